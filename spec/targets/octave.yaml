format: 1
title: GNU Octave
language: octave
install: apt install octave
dtypes: [double, single]
functions:
  fft: {arguments: [n, axis]}
  ifft: {arguments: [n, axis]}
  fft2:
  ifft2:
  fftn:
  ifftn:
  fftshift:
  ifftshift:
  conv: {operation: convolve}
  fftconv: {operation: convolve}
  conv2: {operation: convolve2}
