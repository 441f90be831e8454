function y = downsample(x, factor, phase = 0)
  % Keep one in factor of the samples of a vector, or of the rows of a matrix.
  if isrow(x)
    y = x(1 + phase:factor:end);
  else
    y = x(1 + phase:factor:end, :);
  end
end
