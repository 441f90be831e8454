format: 1
title: The DTFT, resampling and LTI systems
order: 100
laws:
  - id: dtft.z-transform
    title: The DTFT is the z-transform on the unit circle
    claim: dtft(u, w) == ztransform(u, exp(j*w))
    explanation: >-
      Setting z to the point of the unit circle at angle ω turns the z-transform's sum into the
      DTFT's.
    hint: Try the sequence [0, 1] in both functions, and compare the signs of their exponents.

  - id: dtft.periodic
    title: The DTFT repeats every 2π
    claim: dtft(u, w + 2*pi*l) == dtft(u, w)
    explanation: >-
      Time is a whole number of samples, so frequencies that differ by 2π give the very same
      exponential.
    hint: >-
      Check that your frequency is in radians a sample, and that your time index takes only whole
      values.

  - id: dtft.linear
    title: Linearity of the DTFT
    claim: dtft(a*x1 + b*x2, w) == a*dtft(x1, w) + b*dtft(x2, w)
    explanation: >-
      At each frequency, the DTFT of a weighted sum of sequences is the same weighted sum of their
      DTFTs.
    hint: >-
      Look for a magnitude, a cast to real, or a dot product that conjugates one of its arguments.

  - id: dtft.delay
    title: Delay
    claim: dtft(u[range(L + M) - M], w) == exp(-j*w*M)*dtft(u, w)
    explanation: >-
      Delaying a signal by M samples leaves its magnitude spectrum alone and adds a phase that is
      linear in frequency.
    hint: >-
      Leading zeros carry timing. Check that they are counted, and which way the phase turns for a
      later sample.

  - id: dtft.modulation
    title: Modulation
    claim: dtft(exp(j*w0*n)*x, w) == dtft(x, w - w0)
    explanation: >-
      Multiplying by a complex exponential slides the whole spectrum along by that exponential's
      frequency.
    hint: >-
      Transform a complex exponential, and see whether the peak appears at its frequency or at the
      negative of it.

  - id: dtft.convolution
    title: The convolution theorem for the DTFT
    claim: dtft(linear_convolve(u, h), w) == dtft(u, w)*dtft(h, w)
    explanation: >-
      Linear convolution multiplies DTFTs, so a filter acts on each frequency by a complex gain.
    hint: >-
      Check that the convolution keeps all of its samples, and that the DTFT counts the first one as
      time 0.

  - id: dtft.product
    title: Multiplication and the DTFT
    claim: dtft(x1*x2, w) == sum(dtft(x1, 2*pi*r/N)*dtft(x2, w - 2*pi*r/N) for r in range(N))/N
    explanation: >-
      Multiplying sequences convolves their DTFTs over one period, and for N samples that integral
      is exactly a sum over N frequencies.
    hint: >-
      This law asks for frequencies outside 0 to 2π. Check that those work, and that you apply no
      scale factor of your own.

  - id: dtft.real-symmetry
    title: The DTFT of a real signal
    claim: dtft(ur, -w) == conj(dtft(ur, w))
    explanation: >-
      A real signal's spectrum at −ω is the conjugate of its spectrum at ω, so the positive
      frequencies say everything.
    hint: Try a negative frequency, and check that its sign survives all the way into the exponent.

  - id: dtft.parseval
    title: Parseval's relation for the DTFT
    where: N >= L
    claim: sum(u*conj(u)) == sum(abs(dtft(u, 2*pi*k/N))**2)/N
    explanation: >-
      A signal's energy is the mean of its squared magnitude spectrum, and L or more equally spaced
      frequencies give that mean exactly.
    hint: The DTFT of a single impulse has magnitude 1 at every frequency. See what yours has.

  - id: dtft.inverse
    title: Inverting the DTFT
    where: N >= L
    claim: pad(u, N) == sum(dtft(u, 2*pi*r/N)*exp(2*pi*j*r*n/N) for r in range(N))/N
    explanation: >-
      For a signal of length L, the inverse transform's integral is exactly an average over any N ≥
      L equally spaced frequencies from 0.
    hint: >-
      See how the signal comes back: reversed points to the sign of the exponent, and moved points
      to the time origin.

  - id: resample.up
    title: Upsampling compresses the spectrum
    claim: dtft(upsample(u, M), w) == dtft(u, M*w)
    explanation: >-
      Putting M − 1 zeros after each sample squeezes the spectrum by M, so that M images of it fit
      in one period.
    hint: Check where the original samples land, and what fills the gaps between them.

  - id: resample.down
    title: Downsampling aliases the spectrum
    claim: dtft(downsample(u, M), w) == sum(dtft(u, (w - 2*pi*r)/M) for r in range(M))/M
    explanation: >-
      Keeping every M-th sample stretches the spectrum by M and averages M shifted copies of it,
      which may overlap.
    hint: >-
      Check which sample you keep first, and the last one when M does not divide the length. No
      filter belongs here.

  - id: lti.eigenfunction
    title: Exponentials pass through a filter
    claim: sum(h[r]*exp(j*w*(n - r)) for r in range(P)) == dtft(h, w)*exp(j*w*n)
    explanation: >-
      A linear time-invariant system returns a complex exponential at the same frequency, multiplied
      by the DTFT of its impulse response.
    hint: Take a filter that only delays by one sample. Should its phase lead or lag?

  - id: lti.periodic-input
    title: A filter's response to a periodic input
    claim: dft(sum(h[r]*x[(n - r) % N] for r in range(P))) == X*dtft(h, 2*pi*k/N)
    explanation: >-
      A periodic input holds only N frequencies, and the filter multiplies each bin by its frequency
      response there.
    hint: >-
      The filter may be longer than the period. Check that your DTFT uses all of it, however few
      frequencies are asked for.

  - id: lti.linear-phase
    title: A symmetric filter has linear phase
    claim: im(exp(j*w*(L - 1)/2)*dtft(ur + ur[L - 1 - range(L)], w)) == 0
    explanation: >-
      A real filter that is symmetric about its middle has a real frequency response, apart from a
      delay of (L − 1)/2 samples.
    hint: >-
      The delay is measured from the first sample. Check that your code counts that one as time 0.

  - id: lti.all-pass
    title: Reflecting a zero keeps the magnitude
    where: a != 0
    claim: abs(abs(a)*dtft([1, -1/a], w)) == abs(dtft([1, -conj(a)], w))
    explanation: >-
      Moving a zero to its conjugate reciprocal changes the magnitude response by a constant only,
      which is why such a pole and zero make an all-pass filter.
    hint: >-
      The coefficients here are complex. Check that your DTFT neither drops nor conjugates their
      imaginary parts.
