format: 1
title: dsp.js
language: node
install: npm install dsp.js
setup: const { FFT, RFFT } = require("dsp.js");
version: require("dsp.js/package.json").version
lengths: powers-of-two
packing: split
spectrum: full
functions:
  FFT_forward:
    operation: rfft
    call: |
      (x) => {
        const plan = new FFT(x.length, 1);
        plan.forward(x);
        return [plan.real, plan.imag];
      }
  FFT_inverse:
    operation: irfft
    call: (x, n) => new FFT(n, 1).inverse(x[0], x[1])
  RFFT_forward:
    operation: rfft
    spectrum: halfcomplex
    min_length: 2
    call: |
      (x) => {
        const plan = new RFFT(x.length, 1);
        plan.forward(x);
        return plan.trans;
      }
