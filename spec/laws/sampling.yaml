format: 1
title: Sampling the Fourier transform, and aliasing in time
order: 50
laws:
  - id: sampling.dtft
    title: The DFT samples the DTFT
    claim: X == dtft(x, 2*pi*k/N)
    explanation: >-
      The N bins are the values of the sequence's Fourier transform at N equally spaced frequencies,
      beginning at 0.
    hint: >-
      Check that both transforms use the same sign in the exponent, and that the frequency is in
      radians a sample.

  - id: sampling.unit-circle
    title: The DFT samples the z-transform
    claim: X == ztransform(x, W(N)**(-k))
    explanation: >-
      The N bins are the values of the z-transform at N equally spaced points of the unit circle.
    hint: >-
      Check whether later samples get positive or negative powers of z, and which sample gets the
      power 0.

  - id: sampling.zero-padding
    title: Zero padding samples more finely
    where: N >= L
    claim: dft(pad(u, N)) == dtft(u, 2*pi*k/N)
    explanation: >-
      Zeros at the end do not change the DTFT, so a longer DFT shows more points of the same curve
      and no new detail.
    hint: >-
      The zeros add nothing to the sum, but they do change the spacing of the bins. Which length is
      in your exponent?

  - id: sampling.noncausal
    title: A sequence that starts before time 0
    where: N >= L
    claim: dft(pad(u, N)[(n + m) % N]) == exp(2*pi*j*k*m/N)*dtft(u, 2*pi*k/N)
    explanation: >-
      Samples at negative times belong at the end of the DFT's buffer, and moving them there
      multiplies the spectrum by a linear phase.
    hint: >-
      If the magnitudes agree and the phases do not, check the sign of the exponent and which sample
      is time 0.

  - id: sampling.recover-dtft
    title: The DTFT from its samples
    claim: dtft(x, w) == sum(X[r]*dtft(1 + 0*n, w - 2*pi*r/N) for r in range(N))/N
    explanation: >-
      N samples of the DTFT fix the whole curve for a sequence of length N, and the transform of a
      rectangular window interpolates between them.
    hint: >-
      Your DTFT must be right between the bins too. Check that it does not round the frequency to a
      grid.

  - id: aliasing.replicas
    title: Sampling in frequency repeats in time
    claim: idft(dtft(u, 2*pi*k/N)) == sum(u[n + r*N] for r in range(L))
    explanation: >-
      Inverting N samples of the DTFT gives the sum of copies of the signal N samples apart, which
      overlap if the signal is longer than N.
    hint: The DTFT must sum over every sample of the signal, however few frequencies are asked for.

  - id: aliasing.operator
    title: The DFT of a time-aliased signal
    claim: dft(time_alias(u, N)) == dtft(u, 2*pi*k/N)
    explanation: >-
      Wrapping a long signal onto N samples and taking its DFT gives N exact samples of the long
      signal's DTFT.
    hint: >-
      Samples beyond N must not be lost. Try a signal that is more than twice as long as N, and not
      a multiple of it.

  - id: aliasing.recoverable
    title: No aliasing with enough samples
    where: N >= L
    claim: time_alias(u, N) == pad(u, N)
    explanation: >-
      When N is at least the signal's length the copies do not overlap, and one period is the signal
      followed by zeros.
    hint: Check the length of your result when the signal is shorter than N.

  - id: interpolation.keeps
    title: Interpolation keeps the samples
    claim: interpolate(x, M)[M*n] == x
    explanation: >-
      Padding the spectrum with zeros adds points between the samples, and the curve still passes
      through each of them.
    hint: >-
      The inverse DFT is longer than the forward one was. What does that do to the size of the
      result?

  - id: interpolation.real
    title: Interpolation keeps a real signal real
    claim: im(interpolate(xr, M)) == 0*range(M*N)
    explanation: >-
      The padded spectrum stays conjugate-symmetric only if the zeros go in at the highest
      frequencies and an even length's middle bin is shared between both sides.
    hint: Try an even length, and ask whether bin N/2 is a positive or a negative frequency.

  - id: interpolation.dirichlet
    title: Interpolation by the Dirichlet kernel
    where: N % 2 == 1 and M > 1
    claim: >-
      interpolate(x, M)[M*n + 1] == sum(x[r]*sin(pi*(M*(n - r) + 1)/M)/sin(pi*(M*(n - r) + 1)/(M*N))
      for r in range(N))/N
    explanation: >-
      Padding in frequency is convolution in time with a periodic sinc, so each new point is a
      weighted sum of all the old samples.
    hint: >-
      Which bins hold the negative frequencies, and where do they belong in the longer spectrum?
      Count them for an odd N.

  - id: sampling.poisson
    title: A sampled and repeated Gaussian
    claim: >-
      dft(sum(exp(-pi*(n + r*N)**2/(M*N)) for r in range(-40, 41))) == sqrt(M*N)*sum(exp(-pi*M*(k +
      r*N)**2/N) for r in range(-40, 41))
    explanation: >-
      Sampling in one domain repeats the other, so the DFT of a sampled, repeated Gaussian is its
      continuous transform, also sampled and repeated.
    hint: >-
      The input is real and even, so the sign of the exponent cannot matter here. Look at the scale,
      the time origin and the order of the bins.
