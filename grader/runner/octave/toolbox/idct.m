function y = idct(x, n = [])
  % The inverse of dct, of a vector or of each column, padded or cut to n samples.
  if isrow(x) && ~isscalar(x)
    y = idct(x.', n).';
    return
  end
  if ~isempty(n)
    x = resize(x, n, columns(x));
  end
  basis = dctmtx(rows(x));
  y = basis.' * x;
end
