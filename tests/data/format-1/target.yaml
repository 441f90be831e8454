format: 1
title: numpy with the plus sign and no scale
setup: from numpy.fft import fft, ifft
sign: +1
scale: none
lengths: powers-of-two
functions:
  fft: "lambda x: ifft(x, norm='forward')"
  ifft: "lambda x: fft(x)"
