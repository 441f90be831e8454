format: 1
title: The radix-2 FFT
instructions: Write a fast transform and its inverse, for lengths that are powers of two.
tasks:
  - {operation: fft, points: 7}
  - {operation: ifft, points: 3, uses: [fft]}
