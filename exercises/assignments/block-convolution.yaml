format: 1
title: Block convolution
instructions: Filter a long signal one block at a time, in both of the standard ways.
tasks:
  - {operation: overlap_add, points: 5}
  - {operation: overlap_save, points: 5}
