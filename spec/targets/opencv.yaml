format: 1
title: OpenCV
setup: import cv2
version: cv2.__version__
install: pip install opencv-python-headless
dtypes: [double, single]
scale: none
packing: pairs
spectrum: packed
functions:
  fft: "lambda x: cv2.dft(np.asarray(x)[None])[0]"
  ifft: "lambda x: cv2.idft(np.asarray(x)[None])[0]"
  rfft: "lambda x: cv2.dft(np.asarray(x)[None])[0]"
  irfft: "lambda x: cv2.idft(np.asarray(x)[None])[0]"
  fft2: cv2.dft
  ifft2: cv2.idft
  dct: {call: "lambda x: cv2.dct(np.asarray(x)[None])[0]", scale: ortho, lengths: even}
  idct: {call: "lambda x: cv2.idct(np.asarray(x)[None])[0]", scale: ortho, lengths: even}
  dct2: {call: cv2.dct, scale: ortho, lengths: even}
  idct2: {call: cv2.idct, scale: ortho, lengths: even}
arguments: []
