format: 1
title: Circular shift and convolution
instructions: Treat each sequence as if its samples stood on a circle.
tasks:
  - {operation: circular_shift, points: 3}
  - operation: circular_convolve
    points: 5
    uses: [circular_shift]
    laws: {convolution.commutes: 1, convolution.theorem: 1}
