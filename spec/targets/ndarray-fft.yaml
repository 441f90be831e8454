format: 1
title: ndarray-fft
language: node
install: npm install ndarray-fft ndarray
setup: |
  const fft = require("ndarray-fft");
  const ndarray = require("ndarray");
version: require("ndarray-fft/package.json").version
sign: +1
packing: split
overwrites_input: true
functions:
  fft: (x) => (fft(1, ndarray(x[0]), ndarray(x[1])), x)
  ifft: (x) => (fft(-1, ndarray(x[0]), ndarray(x[1])), x)
