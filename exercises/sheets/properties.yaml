format: 1
title: Properties of the DFT
instructions: Name the property that you use in each problem.
problems:
  - template: real-spectrum
  - template: even-odd
  - template: parseval
  - template: dft-shift
  - template: dft-modulation
  - template: dft-conjugate
  - template: dft-real-imaginary
  - template: true-false
