format: 1
title: "Table 8.2: the DFT"
order: 30
laws:
  - id: dft.definition
    title: The analysis sum
    source: Table 8.2, row 1
    claim: X == sum(x[r]*W(N)**(k*r) for r in range(N))
    explanation: >-
      Bin k measures how much the N samples resemble a complex exponential that makes k full turns
      in that time.
    hint: >-
      Work out the DFT of [0, 1, 0, 0] by hand, then compare the sign, the scale and the order of
      the bins with your code's.

  - id: dft.pair
    title: The inverse undoes the DFT
    source: Table 8.2, row 2
    claim: join(idft(X1), idft(X2)) == join(x1, x2)
    explanation: >-
      N bins hold exactly the information of N samples, so the inverse DFT recovers any sequence
      from its transform.
    hint: >-
      Put the two sums side by side. They should differ in the direction of rotation, and a round
      trip should not change the size.

  - id: dft.linear
    title: Linearity
    source: Table 8.2, row 3
    claim: dft(a*x1 + b*x2) == a*X1 + b*X2
    explanation: >-
      The DFT of a weighted sum of sequences is the same weighted sum of their DFTs, even when the
      weights are complex.
    hint: >-
      Look for a step that is not linear, such as rounding, taking a magnitude, or storing a complex
      value in a real array.

  - id: dft.duality
    title: Duality
    source: Table 8.2, row 4
    claim: dft(X[n]) == N*x[-k % N]
    explanation: >-
      The forward and inverse sums are so alike that transforming twice gives back the sequence,
      circularly reversed and scaled by N.
    hint: >-
      Apply your function twice to a short sequence. If only the size is off, look at the scale
      factor; if the order is, look at the exponent.

  - id: dft.shift
    title: Circular shift in time
    source: Table 8.2, row 5
    claim: dft(x[(n - m) % N]) == W(N)**(k*m)*X[k]
    explanation: >-
      Rotating a sequence by m samples leaves each bin's magnitude alone and turns its phase in
      proportion to k and m.
    hint: >-
      Transform an impulse at n = 1, and see which way, and how far, the phase turns from one bin to
      the next.

  - id: dft.modulation
    title: Circular shift in frequency
    source: Table 8.2, row 6
    claim: dft(W(N)**(-l*n)*x[n]) == X[(k - l) % N]
    explanation: >-
      Multiplying by a complex exponential of l whole turns rotates the spectrum by l bins.
    hint: >-
      Feed in an exponential that makes one full turn. Exactly one bin should respond: is it the one
      you expect?

  - id: dft.convolution
    title: Circular convolution
    source: Table 8.2, row 7
    claim: dft(sum(x1[r]*x2[(n - r) % N] for r in range(N))) == X1*X2
    explanation: >-
      Convolving two sequences circularly multiplies their DFTs bin by bin, which is what makes fast
      filtering possible.
    hint: >-
      A scale factor counts once on the left and twice on the right, so this law exposes one that is
      out of place.

  - id: dft.product
    title: Multiplication in time
    source: Table 8.2, row 8
    claim: dft(x1*x2) == sum(X1[r]*X2[(k - r) % N] for r in range(N))/N
    explanation: >-
      Multiplying two sequences convolves their DFTs circularly, with a factor of 1/N. This is how a
      window smears a spectrum.
    hint: >-
      Try two constant sequences: the result shows at once whether your scale is the assignment's.

  - id: dft.conjugate
    title: Conjugation
    source: Table 8.2, row 9
    claim: dft(conj(x)) == conj(X[-k % N])
    explanation: >-
      Conjugating a sequence makes each exponential in it spin the other way, so the DFT is both
      conjugated and circularly reversed.
    hint: >-
      Bins k and N − k must stand for opposite frequencies. Check the length that your exponent
      divides by.

  - id: dft.conjugate-reversal
    title: Conjugation with circular reversal
    source: Table 8.2, row 10
    claim: dft(conj(x[-n % N])) == conj(X)
    explanation: >-
      Conjugation and circular reversal each reverse the spectrum, so together they leave the order
      alone and only conjugate it.
    hint: >-
      Check that your time index starts at 0, since that is the sample about which the reversal
      turns.

  - id: dft.real-part
    title: The real part
    source: Table 8.2, row 11
    claim: dft(re(x)) == (X[k] + conj(X[-k % N]))/2
    explanation: >-
      The real part of a sequence carries the periodic conjugate-symmetric part of its DFT.
    hint: >-
      A real input still has a complex DFT. Does the type of your result depend on the type of the
      input?

  - id: dft.imaginary-part
    title: The imaginary part
    source: Table 8.2, row 12
    claim: dft(j*im(x)) == (X[k] - conj(X[-k % N]))/2
    explanation: >-
      The imaginary part of a sequence, with its factor j, carries the periodic
      conjugate-antisymmetric part of its DFT.
    hint: Try a purely imaginary input, and look for a place where it is cast to real.

  - id: dft.even-part
    title: The periodic conjugate-symmetric part
    source: Table 8.2, row 13
    claim: dft((x[n] + conj(x[-n % N]))/2) == re(X)
    explanation: >-
      In the conjugate-symmetric part of a sequence, terms n and N − n are conjugates of each other,
      so its DFT is the real part of the original's.
    hint: >-
      An impulse at n = 0 should have a real DFT. If yours has a phase, your time origin has moved.

  - id: dft.odd-part
    title: The periodic conjugate-antisymmetric part
    source: Table 8.2, row 14
    claim: dft((x[n] - conj(x[-n % N]))/2) == j*im(X)
    explanation: >-
      In the conjugate-antisymmetric part of a sequence, the real parts of terms n and N − n cancel,
      leaving j times the imaginary part of the DFT.
    hint: The result here is purely imaginary. Check that your sum keeps its sine terms.

  - id: dft.real.hermitian
    title: "Real sequences: conjugate symmetry"
    source: Table 8.2, row 15
    claim: Xr[k] == conj(Xr[-k % N])
    explanation: >-
      A real sequence equals its own conjugate, so bin N − k is the conjugate of bin k and about
      half of the bins say everything.
    hint: >-
      For a real input, print bins 1 and N − 1. If they are not conjugates, check the spacing and
      order of your frequencies.

  - id: dft.real.re-even
    title: "Real sequences: the real part is even"
    source: Table 8.2, row 15
    claim: re(Xr[k]) == re(Xr[-k % N])
    explanation: >-
      For a real sequence the real part of each bin is a sum of cosines, which take the same values
      at k and N − k.
    hint: >-
      Bin 1 should mirror the last bin. Check that your frequencies begin at 0 and stop one step
      short of a full turn.

  - id: dft.real.im-odd
    title: "Real sequences: the imaginary part is odd"
    source: Table 8.2, row 15
    claim: im(Xr[k]) == -im(Xr[-k % N])
    explanation: >-
      For a real sequence the imaginary part of each bin is a sum of sines, which take opposite
      values at k and N − k.
    hint: Bin 0 of a real sequence has no imaginary part. If yours has, look at where k starts.

  - id: dft.real.magnitude
    title: "Real sequences: the magnitude is even"
    source: Table 8.2, row 15
    claim: abs(Xr[k]) == abs(Xr[-k % N])
    explanation: >-
      Conjugates have equal magnitudes, so the magnitude spectrum of a real sequence mirrors about
      N/2.
    hint: Plot the magnitudes for a real input, and see about which bin yours mirror, if any.

  - id: dft.real.phase
    title: "Real sequences: the phase is odd"
    source: Table 8.2, row 15
    claim: angle(Xr[k]) == -angle(Xr[-k % N])
    explanation: >-
      Conjugates have opposite angles, so a real sequence has opposite phases in bins k and N − k,
      modulo 2π.
    hint: >-
      A phase that is off while the magnitude is right points to an index that is offset inside the
      exponent.

  - id: dft.real.even-part
    title: "Real sequences: the periodic even part"
    source: Table 8.2, row 16
    claim: dft((xr[n] + xr[-n % N])/2) == re(Xr)
    explanation: >-
      The periodic even part of a real sequence is made of cosines alone, and its DFT is the real
      part of the original's.
    hint: The DFT of [2, 1, 0, 1] should be real. Which sample does your code treat as time 0?

  - id: dft.real.odd-part
    title: "Real sequences: the periodic odd part"
    source: Table 8.2, row 17
    claim: dft((xr[n] - xr[-n % N])/2) == j*im(Xr)
    explanation: >-
      The periodic odd part of a real sequence is made of sines alone, and its DFT is j times the
      imaginary part of the original's.
    hint: >-
      The DFT of [0, 1, 0, −1] should be purely imaginary. Check that you return more than the real
      part or the magnitude.
