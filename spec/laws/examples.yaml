format: 1
title: Worked examples
order: 130
laws:
  - id: example.impulse
    title: The DFT of an impulse
    claim: dft(delta(n)) == 1 + 0*k
    explanation: An impulse at time 0 holds every frequency equally, with no phase.
    hint: >-
      Only the term for n = 0 is left. Check that your sum includes it, and what it is multiplied
      by.

  - id: example.constant
    title: The DFT of a constant
    claim: dft(1 + 0*n) == N*delta(k)
    explanation: >-
      A constant has frequency zero alone: its samples add up in bin 0 and cancel in every other.
    hint: If the other bins do not cancel, check that your sum covers exactly one full period.

  - id: example.cosine
    title: The DFT of a cosine on a bin
    claim: dft(cos(2*pi*l*n/N)) == N/2*(delta((k - l) % N) + delta((k + l) % N))
    explanation: >-
      A cosine of l whole cycles is two complex exponentials, which put N/2 in bins l and N − l, or
      N in one bin where those coincide.
    hint: >-
      A whole number of cycles should leak into no other bin. If it does, check the length in your
      exponent.

  - id: example.pulse-5-of-10
    title: Five ones in ten samples
    claim: >-
      dft(pad([1, 1, 1, 1, 1], 10))[range(1, 10)] == exp(-4*pi*j*range(1, 10)/10)*sin(pi*range(1,
      10)/2)/sin(pi*range(1, 10)/10)
    explanation: >-
      A rectangular pulse has a periodic sinc as its DFT, with the linear phase of a delay to its
      middle, here two samples.
    hint: >-
      The even bins other than 0 should vanish. If they do and the rest are wrong, look at the phase
      and the scale.

  - id: example.pulse-dtft
    title: The DTFT of five ones
    claim: dtft([1, 1, 1, 1, 1], w)*sin(w/2) == exp(-2*j*w)*sin(5*w/2)
    explanation: Summing the geometric series gives a ratio of sines, times a delay of two samples.
    hint: >-
      At frequency 0 the result is the sum of the samples. If that holds, check the phase at a small
      positive frequency.

  - id: example.pulse-duality
    title: Transforming a pulse twice
    claim: dft(dft(pad([1, 1, 1, 1, 1], 10))) == [10, 0, 0, 0, 0, 0, 10, 10, 10, 10]
    explanation: >-
      Two DFTs give the pulse back ten times as tall and circularly reversed, so sample 0 stays and
      the other four move to the end.
    hint: The second call gets a complex input. Check that its imaginary part is used.

  - id: example.pulse-10-of-20
    title: A square wave of period 20
    claim: >-
      dft(1.0*(range(20) < 10))[range(1, 20)]/20 == exp(-9*pi*j*range(1, 20)/20)*sin(pi*range(1,
      20)/2)/(20*sin(pi*range(1, 20)/20))
    explanation: >-
      A square wave that is on for half of its period has only odd harmonics besides its mean, and
      its phase shows a delay of 4.5 samples.
    hint: >-
      Bins 2, 4, 6 and so on should vanish. If they do not, check the spacing of your frequencies.

  - id: example.pulse-aliased
    title: Five ones wrapped onto four samples
    claim: time_alias([1, 1, 1, 1, 1], 4) == [2, 1, 1, 1]
    explanation: With a period of four, the fifth sample lands on the first and adds to it.
    hint: >-
      The samples should add up to the same total before and after. What happens to the fifth one in
      your code?

  - id: example.shift-left
    title: A circular shift by −2
    claim: circular_shift([6, 5, 4, 3, 2, 1], -2) == [4, 3, 2, 1, 6, 5]
    explanation: >-
      A negative shift is an advance: the samples move two places left, and the first two come round
      to the end.
    hint: >-
      Check which way a negative shift moves the samples, and that the ones that leave come back.

  - id: example.pulses-6
    title: Two full pulses, convolved circularly
    claim: circular_convolve([1, 1, 1, 1, 1, 1], [1, 1, 1, 1, 1, 1]) == [6, 6, 6, 6, 6, 6]
    explanation: >-
      When both sequences fill the whole circle, every rotation overlaps completely and each output
      is 6.
    hint: >-
      Every output needs six terms. If yours rise like a ramp, the terms that wrap round are
      missing.

  - id: example.pulses-12
    title: Two padded pulses, convolved circularly
    claim: >-
      circular_convolve(1.0*(range(12) < 6), 1.0*(range(12) < 6)) == [1, 2, 3, 4, 5, 6, 5, 4, 3, 2,
      1, 0]
    explanation: >-
      With twelve points there is room for all eleven samples of the linear convolution, and its
      triangle appears intact.
    hint: >-
      The triangle should start at sample 0. If it is moved or split, check the sign and the offset
      of your index.

  - id: example.ramps
    title: Two ramps, convolved circularly
    claim: circular_convolve(range(6), range(6)) == [35, 44, 47, 44, 35, 20]
    explanation: >-
      Each output pairs the ramp with a reversed and rotated copy of itself, and the six outputs add
      up to 15 × 15.
    hint: >-
      Write out the six products for output 0 by hand, and compare the pairs with those in your
      code.

  - id: example.notch-dft
    title: The DFT of a second difference
    claim: dft([-0.5, 1, -0.5, 0]) == [0, -j, -2, j]
    explanation: >-
      The taps add up to zero, so this filter removes a constant, and its gain is greatest at the
      highest frequency.
    hint: >-
      Bins 1 and 3 are purely imaginary. If they are swapped, check the sign of your exponent; if
      zero, check your result's type.

  - id: example.notch-4
    title: A constant through the filter, on four points
    claim: circular_convolve([1, 1, 1, 1], [-0.5, 1, -0.5, 0]) == [0, 0, 0, 0]
    explanation: >-
      On four points the pulse is a constant, which the filter removes entirely: the edges of the
      linear convolution wrap round and cancel.
    hint: Each output should use every tap exactly once. Look at the outputs where an index wraps.

  - id: example.notch-5
    title: The same filter, on five points
    claim: circular_convolve([1, 1, 1, 1, 0], [-0.5, 1, -0.5, 0, 0]) == [-1, 0.5, 0, 0, 0.5]
    explanation: >-
      Five points are one short of the six that the linear convolution needs, so its last sample
      wraps round onto its first.
    hint: Only sample 0 differs from the linear convolution. Work out which extra term reaches it.

  - id: example.notch-linear
    title: The same filter, convolved linearly
    claim: linear_convolve([1, 1, 1, 1], [-0.5, 1, -0.5]) == [-0.5, 0.5, 0, 0, 0.5, -0.5]
    explanation: >-
      A second difference is zero wherever the input is flat, so it responds only at the two edges
      of the pulse.
    hint: >-
      Both edges should show. Check the length of your result, and that fractions are not cut to
      integers.

  - id: example.matrix-4
    title: The four-point matrix
    claim: conj(dft_matrix(4)) == [[1, 1, 1, 1], [1, j, -1, -j], [1, -1, 1, -1], [1, -j, -1, j]]
    explanation: >-
      The fourth roots of unity are 1, j, −1 and −j, so a four-point transform needs no true
      multiplications. Shown here is the conjugate, which the inverse uses.
    hint: Each row should advance by its own number of quarter turns. Check the direction in row 1.

  - id: example.symmetric-fir
    title: A delayed symmetric filter
    claim: dtft([0, 0, 0, 0.5, 1.1, 0.5], w) == exp(-4*j*w)*(1.1 + cos(w))
    explanation: >-
      Three taps that are symmetric about sample 4 give a real response, 1.1 + cos ω, times a delay
      of four samples.
    hint: The three leading zeros are part of the delay. Check that your time index counts them.

  - id: example.moving-average
    title: The nulls of a moving average
    claim: dtft(0.1 + 0*range(10), 2*pi*range(1, 10)/10) == 0*range(1, 10)
    explanation: >-
      A ten-point average removes every frequency that fits a whole number of cycles into ten
      samples, other than a constant.
    hint: >-
      The terms cancel only if all ten are there, at the right angles. Check the limits of your sum
      and the unit of frequency.

  - id: example.downsampled
    title: Downsampling a short pulse
    claim: dtft(downsample([1, 1, 1, 1], 2), w) == 1 + exp(-j*w)
    explanation: >-
      Keeping every second sample of four ones leaves two ones, which are now next to each other.
    hint: >-
      The samples that you drop should vanish, not turn into zeros. Check the length of your result.
