format: 1
title: The kernel
order: 10
laws:
  - id: kernel.periodic
    title: Powers of W repeat every N
    claim: W(N)**(m + l*N) == W(N)**m
    explanation: >-
      W is an N-th root of unity, so N more steps round the unit circle end where they began, and
      only the exponent modulo N matters.
    hint: Check that N steps of your angle make exactly one full turn.

  - id: kernel.conjugate
    title: Conjugating a power of W
    claim: conj(W(N)**(m*l)) == W(N)**((N - m)*l)
    explanation: >-
      On the unit circle the conjugate is the reciprocal, and m steps backward land on the same
      point as N − m steps forward.
    hint: Conjugation changes the sign of the angle and nothing else. Sketch both points for N = 4.

  - id: kernel.orthogonal
    title: The roots of unity sum to zero
    claim: sum(W(N)**(m*r) for r in range(N)) == N*delta(m % N)
    explanation: >-
      Points spaced evenly round the circle cancel, unless m is a multiple of N and all of them sit
      at 1. This is why the inverse DFT can pick out one sample.
    hint: >-
      Count your terms: the cancellation needs exactly one full period, with no point taken twice.

  - id: kernel.halving
    title: Squaring halves the order
    claim: W(2*N)**(2*m) == W(N)**m
    explanation: >-
      Two steps round a circle of 2N points make one step round a circle of N, which lets an FFT
      treat half of its sum as a shorter DFT.
    hint: Ask which length belongs in the denominator of the angle at each level of the recursion.

  - id: kernel.half-turn
    title: Half a turn changes the sign
    claim: W(2*N)**(m + N) == -W(2*N)**m
    explanation: >-
      Going half-way round the circle multiplies by −1, so one product serves both outputs of a
      butterfly.
    hint: Compare the factors at two opposite points of the circle, for example bins 1 and 5 of 8.
