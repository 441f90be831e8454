function [r, lags] = xcorr(x, y = x)
  % The cross-correlation of two vectors, with the shorter one padded.
  n = max(numel(x), numel(y));
  r = conv(resize(x(:), n, 1), conj(flipud(resize(y(:), n, 1))));
  lags = 1 - n:n - 1;
  if isrow(x)
    r = r.';
  end
end
