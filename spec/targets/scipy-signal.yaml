format: 1
title: scipy.signal
module: scipy.signal
install: pip install scipy
functions:
  convolve: {operation: convolven}
  fftconvolve: {operation: convolven}
  oaconvolve: {operation: convolven}
  convolve2d: {operation: convolve2}
