function matrix = dftmtx(n)
  % The n by n DFT matrix.
  matrix = fft(full(eye(n)));
end
