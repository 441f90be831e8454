function y = cconv(a, b, n = numel(a) + numel(b) - 1)
  % The convolution of a and b, wrapped to n samples.
  y = conv(a(:), b(:));
  y(end + 1:n * ceil(end / n), 1) = 0;
  y = sum(reshape(y, n, []), 2);
  if ~((iscolumn(a) && ~isscalar(a)) || (iscolumn(b) && ~isscalar(b)))
    y = y.';
  end
end
