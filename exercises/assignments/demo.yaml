format: 1
title: "Demo lab: transforms and convolution (a made-up class)"
tasks:
  - {operation: dft, points: 4}
  - {operation: idft, points: 2, uses: [dft]}
  - {operation: circular_convolve, points: 2, uses: [dft, idft]}
  - {operation: overlap_add, points: 2, uses: [dft, idft]}
