function y = idct2(x)
  % The inverse of dct2.
  y = dctmtx(rows(x)).' * x * dctmtx(columns(x));
end
