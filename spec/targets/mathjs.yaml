format: 1
title: mathjs
language: node
install: npm install mathjs
setup: |
  const math = require("mathjs");
  const toComplex = (x) => (typeof x[0] === "number" ? math.complex(x[0], x[1]) : x.map(toComplex));
  const toPairs = (y) => (Array.isArray(y) ? y.map(toPairs) : [math.re(y), math.im(y)]);
version: math.version
packing: pairs
functions:
  fft: (x) => toPairs(math.fft(toComplex(x)))
  ifft: (x) => toPairs(math.ifft(toComplex(x)))
  fftn: (x) => toPairs(math.fft(toComplex(x)))
  ifftn: (x) => toPairs(math.ifft(toComplex(x)))
