format: 1
title: fft.js
language: node
install: npm install fft.js
setup: |
  const FFT = require("fft.js");
  const plans = {};
  const run = (method, n, x) => {
    const plan = (plans[n] ??= new FFT(n)), y = plan.createComplexArray();
    plan[method](y, x);
    return y;
  };
version: require("fft.js/package.json").version
lengths: powers-of-two
min_length: 2
functions:
  fft: (x) => run("transform", x.length / 2, x)
  ifft: (x) => run("inverseTransform", x.length / 2, x)
  rfft: (x) => run("realTransform", x.length, x).slice(0, x.length + 2)
