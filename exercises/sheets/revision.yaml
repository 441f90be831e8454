format: 1
title: Revision problems
instructions: Show your working, and give exact values where you can.
problems:
  - template: dft
  - {topic: properties, difficulty: 2, count: 2}
  - {topic: [convolution, aliasing], difficulty: 2, count: 2}
  - {topic: blocks}
  - {topic: fft}
  - {topic: [frequency, dtft, resampling]}
  - {topic: [matrices, images]}
  - template: true-false
