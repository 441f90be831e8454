format: 1
title: Circular and linear convolution
order: 60
laws:
  - id: convolution.theorem
    title: Convolution by way of the DFT
    claim: circular_convolve(x1, x2) == idft(X1*X2)
    explanation: >-
      Transforming two sequences, multiplying bin by bin and transforming back gives their circular
      convolution.
    hint: >-
      Convolve [1, 2, 3] with [0, 1, 0] by hand, and follow the term whose index falls below zero.

  - id: convolution.commutes
    title: Circular convolution commutes
    claim: circular_convolve(x1, x2) == circular_convolve(x2, x1)
    explanation: >-
      It makes no difference which sequence is reversed and slid past the other, as their DFTs
      multiply in either order.
    hint: >-
      If swapping the arguments changes your result, you may be correlating, or taking the result's
      type from one argument alone.

  - id: convolution.associates
    title: Circular convolution associates
    claim: >-
      circular_convolve(circular_convolve(x1, x2), x3) == circular_convolve(x1,
      circular_convolve(x2, x3))
    explanation: >-
      Two circular filters in a row act as one filter, the circular convolution of the two.
    hint: >-
      Here your result is fed back in as an argument. Check its length and type, and that an index
      is not offset by one.

  - id: convolution.impulse
    title: Convolving with a delayed impulse
    claim: circular_convolve(delta((n - m) % N), x) == x[(n - m) % N]
    explanation: >-
      An impulse at position m rotates a sequence by m samples, and every circular convolution is a
      weighted sum of such rotations.
    hint: >-
      An impulse at 0 should change nothing. Once that holds, move it to 1 and see which way your
      output moves.

  - id: convolution.linear
    title: The convolution sum
    claim: linear_convolve(u, h) == sum(u[r]*h[range(L + P - 1) - r] for r in range(L))
    explanation: >-
      Each input sample starts a scaled copy of the impulse response, and the copies add up to L + P
      − 1 output samples.
    hint: >-
      Check both ends: the output starts as the sequences first touch, and goes on until they last
      do.

  - id: aliasing.convolution
    title: Circular convolution is aliased linear convolution
    where: N >= max(L, P)
    claim: circular_convolve(pad(u, N), pad(h, N)) == time_alias(linear_convolve(u, h), N)
    explanation: >-
      An N-point circular convolution is the linear one with all that lies beyond N wrapped round
      and added to the start.
    hint: >-
      Take two short sequences whose linear convolution is longer than N, and find where each of its
      last samples ends up.

  - id: aliasing.none
    title: Enough padding makes it linear
    where: N >= L + P - 1
    claim: idft(dft(pad(u, N))*dft(pad(h, N))) == pad(linear_convolve(u, h), N)
    explanation: >-
      With N at least L + P − 1 nothing is left to wrap round, so multiplying DFTs gives the linear
      convolution.
    hint: >-
      Count the samples of the full convolution, and check that none of them is cut off or wrapped.

  - id: aliasing.clean-tail
    title: The samples that aliasing spares
    where: P <= L
    claim: >-
      circular_convolve(u, pad(h, L))[range(P - 1, L)] == linear_convolve(u, h)[range(P - 1, L)]
    explanation: >-
      In an L-point circular convolution with a filter of length P, only the first P − 1 samples
      wrap, and the rest equal the linear convolution.
    hint: >-
      No index wraps for these outputs, so look at the sum itself: its direction, its limits and its
      alignment.

  - id: aliasing.wrapped-head
    title: The samples that aliasing corrupts
    where: 1 < P <= L
    claim: >-
      circular_convolve(u, pad(h, L))[range(P - 1)] == linear_convolve(u, h)[range(P - 1)] +
      linear_convolve(u, h)[range(L, L + P - 1)]
    explanation: >-
      Each of the first P − 1 samples of an L-point circular convolution is a linear sample plus the
      one L places later.
    hint: >-
      Look at the terms whose index goes below zero. They should neither be skipped nor overwrite
      what is already there.
