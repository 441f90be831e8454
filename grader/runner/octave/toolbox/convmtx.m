function matrix = convmtx(h, n)
  % The matrix that convolves h with a vector of n samples that lies as h does.
  matrix = toeplitz([h(:); zeros(n - 1, 1)], [h(1), zeros(1, n - 1)]);
  if isrow(h)
    matrix = matrix.';
  end
end
