function y = upsample(x, factor, phase = 0)
  % Put factor - 1 zeros after each sample of a vector, or each row of a matrix.
  if isrow(x) && ~isscalar(x)
    y = upsample(x.', factor, phase).';
    return
  end
  y = zeros(rows(x) * factor, columns(x));
  y(1 + phase:factor:end, :) = x;
end
