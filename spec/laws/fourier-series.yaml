format: 1
title: "Table 8.1: the discrete Fourier series"
order: 20
given:
  x: periodic(N)
  x1: periodic(N)
  x2: periodic(N)
  xr: real_periodic(N)
let:
  X: dfs(x)
  X1: dfs(x1)
  X2: dfs(x2)
  Xr: dfs(xr)
laws:
  - id: dfs.periodic
    title: The coefficients are periodic
    source: Table 8.1, row 1
    claim: X[k + l*N] == sum(x[r]*W(N)**((k + l*N)*r) for r in range(m, m + N))
    explanation: >-
      A sequence of period N has coefficients of period N, and the analysis sum gives the same value
      over any N consecutive samples.
    hint: >-
      Work out a period of two samples by hand, then compare the sign, the scale and the number of
      terms with your code's.

  - id: dfs.pair
    title: Synthesis undoes analysis
    source: Table 8.1, row 2
    claim: join(idfs(X1), idfs(X2)) == join(x1, x2)
    explanation: >-
      One period of coefficients holds all that there is to know of a periodic sequence, so the
      synthesis sum rebuilds it exactly.
    hint: >-
      Put your two sums side by side. They should differ in the direction of rotation, and a round
      trip should not change the size.

  - id: dfs.linear
    title: Linearity
    source: Table 8.1, row 3
    claim: dfs(a*x1 + b*x2) == a*X1 + b*X2
    explanation: >-
      The coefficients of a weighted sum of sequences with the same period are the same weighted sum
      of their coefficients.
    hint: >-
      Look for a step that is not linear, such as rounding, taking a magnitude, or storing a complex
      value in a real array.

  - id: dfs.duality
    title: Duality
    source: Table 8.1, row 4
    claim: dfs(X[n]) == N*x[-k]
    explanation: >-
      The coefficients are themselves a periodic sequence, and analysing them gives back the
      original, reversed in time and scaled by N.
    hint: >-
      Apply your function twice to a short sequence. If only the size is off, look at the scale
      factor; if the order is, look at the exponent.

  - id: dfs.shift
    title: Shift in time
    source: Table 8.1, row 5
    claim: dfs(x[n - m]) == W(N)**(k*m)*X[k]
    explanation: >-
      Delaying a periodic sequence by m samples leaves each coefficient's magnitude alone and turns
      its phase in proportion to k and m.
    hint: Analyse an impulse delayed by one sample, and see which way the phase turns as k rises.

  - id: dfs.modulation
    title: Shift in frequency
    source: Table 8.1, row 6
    claim: dfs(W(N)**(-l*n)*x[n]) == X[k - l]
    explanation: Multiplying by the l-th harmonic moves every coefficient along by l places.
    hint: >-
      Feed in a single harmonic. Exactly one coefficient in each period should respond: is it the
      one you expect?

  - id: dfs.convolution
    title: Periodic convolution
    source: Table 8.1, row 7
    claim: dfs(sum(x1[r]*x2[n - r] for r in range(N))) == X1*X2
    explanation: >-
      Convolving two sequences over one period multiplies their coefficients, harmonic by harmonic.
    hint: >-
      A scale factor counts once on the left and twice on the right, so this law exposes one that is
      out of place.

  - id: dfs.product
    title: Multiplication in time
    source: Table 8.1, row 8
    claim: dfs(x1*x2) == sum(X1[r]*X2[k - r] for r in range(N))/N
    explanation: >-
      Multiplying two periodic sequences convolves their coefficients over one period, with a factor
      of 1/N.
    hint: >-
      Try two constant sequences: the result shows at once whether your scale is the assignment's.

  - id: dfs.conjugate
    title: Conjugation
    source: Table 8.1, row 9
    claim: dfs(conj(x)) == conj(X[-k])
    explanation: >-
      Conjugating a sequence makes each harmonic spin the other way, so the coefficients are both
      conjugated and reversed.
    hint: >-
      Harmonics k and N − k must be exact mirror images. Check the period that your exponent uses.

  - id: dfs.conjugate-reversal
    title: Conjugation with time reversal
    source: Table 8.1, row 10
    claim: dfs(conj(x[-n])) == conj(X)
    explanation: >-
      Conjugation and time reversal each reverse the coefficients, so together they leave the order
      alone and only conjugate.
    hint: >-
      Check that your time index starts at 0, since that is the sample about which the reversal
      turns.

  - id: dfs.real-part
    title: The real part
    source: Table 8.1, row 11
    claim: dfs(re(x)) == (X[k] + conj(X[-k]))/2
    explanation: >-
      The real part of a sequence carries the conjugate-symmetric part of its coefficients.
    hint: >-
      A real input still has complex coefficients. Does the type of your result depend on the type
      of the input?

  - id: dfs.imaginary-part
    title: The imaginary part
    source: Table 8.1, row 12
    claim: dfs(j*im(x)) == (X[k] - conj(X[-k]))/2
    explanation: >-
      The imaginary part of a sequence, with its factor j, carries the conjugate-antisymmetric part
      of its coefficients.
    hint: Try a purely imaginary input, and look for a place where it is cast to real.

  - id: dfs.even-part
    title: The conjugate-symmetric part
    source: Table 8.1, row 13
    claim: dfs((x[n] + conj(x[-n]))/2) == re(X)
    explanation: >-
      In the conjugate-symmetric part of a sequence, terms n and −n are conjugates of each other, so
      its coefficients are the real parts of the original's.
    hint: >-
      An impulse at n = 0 should give real coefficients. If they have a phase, your time origin has
      moved.

  - id: dfs.odd-part
    title: The conjugate-antisymmetric part
    source: Table 8.1, row 14
    claim: dfs((x[n] - conj(x[-n]))/2) == j*im(X)
    explanation: >-
      In the conjugate-antisymmetric part of a sequence, the real parts of terms n and −n cancel,
      leaving j times the imaginary parts of the coefficients.
    hint: The result here is purely imaginary. Check that your sum keeps its sine terms.

  - id: dfs.real.hermitian
    title: "Real sequences: conjugate symmetry"
    source: Table 8.1, row 15
    claim: Xr[k] == conj(Xr[-k])
    explanation: >-
      A real sequence equals its own conjugate, so each coefficient at −k is the conjugate of the
      one at k.
    hint: >-
      For a real input, print coefficients 1 and N − 1. If they are not conjugates, check the
      spacing and order of your harmonics.

  - id: dfs.real.re-even
    title: "Real sequences: the real part is even"
    source: Table 8.1, row 15
    claim: re(Xr[k]) == re(Xr[-k])
    explanation: >-
      For a real sequence the real part of each coefficient is a sum of cosines, and the cosine is
      even.
    hint: >-
      The mirror of harmonic k is N − k. Check that your harmonics begin at 0 and divide the circle
      into N equal steps.

  - id: dfs.real.im-odd
    title: "Real sequences: the imaginary part is odd"
    source: Table 8.1, row 15
    claim: im(Xr[k]) == -im(Xr[-k])
    explanation: >-
      For a real sequence the imaginary part of each coefficient is a sum of sines, and the sine is
      odd.
    hint: >-
      Coefficient 0 of a real sequence has no imaginary part. If yours has, look at where k starts.

  - id: dfs.real.magnitude
    title: "Real sequences: the magnitude is even"
    source: Table 8.1, row 15
    claim: abs(Xr[k]) == abs(Xr[-k])
    explanation: >-
      Conjugates have equal magnitudes, so a real sequence is as strong at harmonic −k as at
      harmonic k.
    hint: >-
      Plot the magnitudes for a real input. They should mirror about N/2; see where yours mirror
      instead.

  - id: dfs.real.phase
    title: "Real sequences: the phase is odd"
    source: Table 8.1, row 15
    claim: angle(Xr[k]) == -angle(Xr[-k])
    explanation: >-
      Conjugates have opposite angles, so the phase of a real sequence's coefficients changes sign
      with k, modulo 2π.
    hint: >-
      A phase that is off while the magnitude is right points to an index that is offset inside the
      exponent.

  - id: dfs.real.even-part
    title: "Real sequences: the even part"
    source: Table 8.1, row 16
    claim: dfs((xr[n] + xr[-n])/2) == re(Xr)
    explanation: >-
      The even part of a real sequence is made of cosines alone, and its coefficients are the real
      parts of the original's.
    hint: >-
      A real, even input should give real coefficients. Which sample does your code treat as time 0?

  - id: dfs.real.odd-part
    title: "Real sequences: the odd part"
    source: Table 8.1, row 17
    claim: dfs((xr[n] - xr[-n])/2) == j*im(Xr)
    explanation: >-
      The odd part of a real sequence is made of sines alone, and its coefficients are j times the
      imaginary parts of the original's.
    hint: >-
      A real, odd input should give purely imaginary coefficients. Check that you return more than
      the real part or the magnitude.
