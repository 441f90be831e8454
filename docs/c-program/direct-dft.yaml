format: 1
title: A direct DFT in C
language: program
command: [./server]
scale: none
max_length: 4096
functions:
  fft:
  ifft:
