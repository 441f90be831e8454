format: 1
title: Circular, linear and block convolution
instructions: Show your working.
problems:
  - template: circular-shift
  - template: circular-convolution
  - template: aliased-convolution
  - template: aliasing-length
  - template: overlap-add
  - template: overlap-save
