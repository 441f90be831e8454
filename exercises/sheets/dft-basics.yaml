format: 1
title: The DFT by hand
instructions: Show your working, and give exact values where you can.
problems:
  - template: stem-plot
  - template: dft
  - template: idft
  - template: dfs
  - template: dft-sinusoids
  - template: bin-frequency
