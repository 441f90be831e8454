format: 1
title: False statements
order: 140
laws:
  - id: false.modulation-sign
    title: Modulating by a positive power of W
    claim: dft(W(N)**(l*n)*x) == X[(k - l) % N]
    expect: false
    corrected: dft.modulation
    explanation: >-
      The exponent has the wrong sign: this factor moves the spectrum down by l bins, and moving it
      up takes the negative power.
    hint: >-
      Take a constant sequence of length 4 and l = 1, and find the one bin that is not zero on each
      side.

  - id: false.linear-shift
    title: Delaying a finite sequence
    claim: dft(x[n - m]) == W(N)**(k*m)*X
    expect: false
    corrected: dft.shift
    explanation: >-
      A plain delay pushes samples off the end and loses them. The phase factor belongs to a
      circular shift, with the index taken modulo N.
    hint: Delay [0, 1] by one sample. What is left of it among the N samples?

  - id: false.conjugate
    title: The DFT of a conjugate
    claim: dft(conj(x)) == conj(X)
    expect: false
    corrected: dft.conjugate
    explanation: >-
      Conjugating a sequence also makes its exponentials spin the other way, so the bins are
      circularly reversed as well as conjugated.
    hint: A real sequence is its own conjugate. What would this then say about its DFT?

  - id: false.missing-j
    title: The DFT of the imaginary part
    claim: dft(im(x)) == (X[k] - conj(X[-k % N]))/2
    expect: false
    corrected: dft.imaginary-part
    explanation: >-
      The imaginary part of a sequence is a real sequence. The right side is the DFT of j times it,
      so a factor of j is missing.
    hint: Try the sequence whose only sample is j.

  - id: false.hermitian-complex
    title: Conjugate symmetry of any DFT
    claim: X[k] == conj(X[-k % N])
    expect: false
    corrected: dft.real.hermitian
    explanation: >-
      Only a real sequence has a conjugate-symmetric DFT. The bins of a complex one can be any N
      numbers at all.
    hint: See what this says about bin 0, which is the sum of the samples.

  - id: false.real-is-even
    title: Mirrored bins of a real sequence
    claim: Xr[k] == Xr[-k % N]
    expect: false
    corrected: dft.real.hermitian
    explanation: >-
      The mirrored bins of a real sequence are conjugates. They are equal only when the sequence is
      also circularly even.
    hint: Compare bins 1 and 3 of [0, 1, 0, 0].

  - id: false.im-double-negation
    title: The imaginary part of a real sequence's DFT
    claim: im(Xr[k]) == -im(conj(Xr[-k % N]))
    expect: false
    corrected: dft.real.im-odd
    explanation: >-
      The conjugate and the minus sign each negate the imaginary part, so together they call it even
      when it is odd. Only one of them belongs.
    hint: >-
      Simplify the right side first: what does conjugation do to an imaginary part?

  - id: false.phase-double-negation
    title: The phase of a real sequence's DFT
    claim: angle(Xr[k]) == -angle(conj(Xr[-k % N]))
    expect: false
    corrected: dft.real.phase
    explanation: >-
      The conjugate and the minus sign each negate the angle, so together they call the phase even
      when it is odd. Only one of them belongs.
    hint: >-
      Simplify the right side first: what does conjugation do to an angle?

  - id: false.even-part-at-zero
    title: The symmetric part, with N − n as the mirror
    claim: even_part(x) == (x[n] + conj(x[N - n]))/2
    expect: false
    corrected: parts.even-unwrapped
    explanation: >-
      At n = 0 the index N − n falls outside the sequence and reads zero, though sample 0 should
      pair with itself. Every other sample is right.
    hint: Check the indices at each end of the range of n.

  - id: false.kernel-conjugate
    title: The conjugate of a power of W
    claim: conj(W(N)**(m*l)) == W(N)**(m*l)
    expect: false
    corrected: kernel.conjugate
    explanation: >-
      Conjugation negates the exponent. A power of W equals its conjugate only when it is 1 or −1.
    hint: Take N = 4 and m = l = 1, and mark both sides on the unit circle.

  - id: false.unitary-is-dft
    title: The unitary matrix and the DFT
    claim: dft_matrix(N) @ x/sqrt(N) == X
    expect: false
    corrected: matrix.transform
    explanation: >-
      Dividing the matrix by √N makes it unitary, but then it gives the DFT divided by √N. The two
      normalisations cannot be mixed.
    hint: Work out bin 0 of each side for four ones.

  - id: false.cosine-any-bin
    title: The height of a cosine's peak
    claim: dft(cos(2*pi*l*n/N))[l % N] == N/2
    expect: false
    corrected: example.cosine
    explanation: >-
      When l is 0 or N/2, modulo N, the cosine's two exponentials fall in the same bin, and its
      height is N.
    hint: Ask for which l the bins l and N − l are one and the same.

  - id: false.one-point-short
    title: Convolving on L + P − 2 points
    where: N == L + P - 2 and N >= max(L, P)
    claim: circular_convolve(pad(u, N), pad(h, N)) == linear_convolve(u, h)[n]
    expect: false
    corrected: aliasing.convolution
    explanation: >-
      The linear convolution has L + P − 1 samples, so with one point fewer its last sample wraps
      round and is added to its first.
    hint: Convolve [1, 1] with itself both ways, and compare sample 0.

  - id: false.downsample-scales
    title: The spectrum after downsampling by 2
    claim: dtft(downsample(u, 2), w) == dtft(u, w/2)/2
    expect: false
    corrected: resample.down
    explanation: >-
      Downsampling by 2 gives two stretched copies of the spectrum, and this leaves out the shifted
      one, which is the cause of aliasing.
    hint: A single impulse at time 0 survives downsampling unchanged. Try it on both sides.

  - id: false.downsampled-pulse
    title: The DTFT of a downsampled pulse
    claim: dtft(downsample([1, 1, 1, 1], 2), w) == 1 + exp(-2*j*w)
    expect: false
    corrected: example.downsampled
    explanation: >-
      Downsampling closes up the gaps, so the two samples that are kept stand at times 0 and 1. The
      right side leaves them at 0 and 2.
    hint: Write out the downsampled sequence with its time indices before you transform it.

  - id: false.all-pass-pole
    title: The pole of an all-pass filter
    where: a != 0
    claim: abs(abs(a)*dtft([1, -1/a], w)) == abs(dtft([1, -a], w))
    expect: false
    corrected: lti.all-pass
    explanation: >-
      A zero at 1/a is matched by a pole at the conjugate of a. Without the conjugate the magnitudes
      agree at all frequencies only for real a.
    hint: Try a = j at a quarter of the sampling rate.
