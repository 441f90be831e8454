format: 1
title: Week 6
course: Signals
instructions: Show your working.
seed: 3
conventions: {norm: forward}
notation: {imaginary: i, brackets: round, modulo: double}
paper: letter
space: 4
templates: [templates.yaml]
problems:
  - middle-bin
  - {template: dft, draw: {N: 4}, points: 5}
  - {topic: [properties], difficulty: [1, 2], count: 2}
