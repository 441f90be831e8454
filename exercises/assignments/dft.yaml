format: 1
title: The DFT and its inverse
instructions: Write both transforms from their definitions, for complex sequences of any length.
tasks:
  - {operation: dft, points: 6}
  - {operation: idft, points: 4, uses: [dft]}
