format: 1
title: Lab 5
instructions: Every key of format 1 is used here.
seed: 7
tolerance: 1e-6
conventions: {sign: minus, w: plus, norm: forward, dct: plain, order: natural, length: input, block: hop}
spec: [spec.yaml]
credit: {scale: 0.5, limited: 0.4, imprecise: 0.9}
imports: [numpy]
limits: {seconds: 4, memory_mb: 512}
due: 2026-03-04 23:59
late: {per_day: 0.1, most: 0.5, grace_minutes: 10}
tasks:
  - {operation: dft, points: 4, largest: 16, laws: {own.alternate: 1}, instructions: Use the sum.}
  - {operation: idft, points: 2, largest: 16, uses: [dft], lengths: any, tolerance: 1e-5}
  - {operation: energy, points: 2, inputs: complex}
  - {operation: circular_shift, points: 1, function: turn, arguments: [m, x], where: m >= 0, allow: [numpy.roll]}
  - {operation: dct, points: 1, fixed: {type: 2}, largest: 16, conventions: {dct: doubled}}
