function y = dct2(x)
  % The orthonormal two-dimensional DCT.
  y = dctmtx(rows(x)) * x * dctmtx(columns(x)).';
end
