function matrix = dctmtx(n)
  % The n by n matrix of the orthonormal DCT of type 2.
  matrix = sqrt(2 / n) * cos(pi * (0:n - 1).' * (1:2:2 * n) / (2 * n));
  matrix(1, :) /= sqrt(2);
end
