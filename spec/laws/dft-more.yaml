format: 1
title: More on the DFT
order: 40
laws:
  - id: dft.inverse-definition
    title: The synthesis sum
    claim: idft(x) == sum(x[r]*W(N)**(-n*r) for r in range(N))/N
    explanation: >-
      The inverse DFT builds a sequence as a mixture of N complex exponentials, with the bins as
      their weights.
    hint: >-
      Invert a spectrum that has one non-zero bin, k = 1, and check both the size of the result and
      the way it turns.

  - id: dft.inverse-by-conjugate
    title: The inverse from the forward transform
    claim: idft(x) == conj(dft(conj(x)))/N
    explanation: >-
      Conjugating before and after a DFT turns the sign of its exponent, so one routine can serve
      both directions.
    hint: >-
      Try a complex spectrum with no symmetry: a missing conjugate can hide whenever the result is
      real.

  - id: dft.unequal-lengths
    title: Linearity for unequal lengths
    where: N >= max(L, P)
    claim: dft(a*pad(u, N) + b*pad(h, N)) == a*dft(pad(u, N)) + b*dft(pad(h, N))
    explanation: >-
      Two sequences of different lengths can be added bin by bin only after both are padded with
      zeros to one DFT length.
    hint: >-
      Trailing zeros are samples too, and they count towards N. Check where your code gets its
      length from.

  - id: dft.parseval
    title: Parseval's relation
    claim: sum(x1*conj(x2)) == sum(X1*conj(X2))/N
    explanation: >-
      The DFT's exponentials are orthogonal, so it preserves inner products up to a factor of N.
    hint: >-
      If the two sides differ by a constant ratio, look at your scale factor; if not, check that
      your frequencies are evenly spaced round the whole circle.

  - id: dft.energy
    title: Energy in time and in frequency
    claim: sum(x*conj(x)) == sum(X*conj(X))/N
    explanation: >-
      The energy of a sequence can be added up over its samples or over its bins, and the two totals
      differ only by a factor of N.
    hint: >-
      Transform a single impulse and add up the squared magnitudes. Is a bin missing, or is each the
      wrong size?

  - id: dft.correlation
    title: The correlation theorem
    claim: dft(circular_correlate(x1, x2)) == X1*conj(X2)
    explanation: >-
      Correlation is convolution with a reversed, conjugated sequence, so it multiplies one DFT by
      the conjugate of the other.
    hint: >-
      Correlation is not commutative. Check which of the two sequences slides, in which direction,
      and which is conjugated.

  - id: dft.repeated-periods
    title: Repeating a sequence
    claim: dft(x[range(M*N) % N])[M*k] == M*X
    explanation: >-
      Taking M periods in place of one adds no new frequencies: the old bins reappear at every M-th
      place, M times as large.
    hint: >-
      The spacing of the bins must follow the length of the input. Is a length fixed in your code,
      or kept from an earlier call?

  - id: dft.real-half
    title: The half spectrum of a real sequence
    claim: rfft(xr) == Xr[range(N//2 + 1)]
    explanation: >-
      The bins above N/2 of a real sequence mirror those below, so a real FFT returns only the bins
      from 0 to N/2, rounded down.
    hint: >-
      Count the bins that are not mirror images of others, for N = 4 and for N = 5, and compare with
      your result's length.

  - id: dft.real-half-inverse
    title: A real sequence from its half spectrum
    claim: irfft(rfft(xr), N) == xr
    explanation: >-
      The missing bins follow from conjugate symmetry, but N must be given, since an even length and
      the next odd one have equally many bins.
    hint: >-
      When you rebuild the upper half, ask which bins have no mirror image. The answer differs for
      odd and even N.

  - id: dft.centred
    title: The centred spectrum
    claim: centre(X) == X[(k - N//2) % N]
    explanation: >-
      The upper bins are the negative frequencies, so rotating them to the front puts the spectrum
      in order of frequency.
    hint: >-
      Try an odd length, where rotating left and rotating right by half are not the same, and see
      where bin 0 lands.

  - id: dft.bin-frequency
    title: The frequency of a bin
    claim: dtft(x, 2*pi*bin_frequencies(N, 8000)/8000) == X
    explanation: >-
      The N bins divide the sampling rate into equal steps, so at 8000 samples a second they lie
      8000/N hertz apart.
    hint: >-
      Should the last bin reach the sampling rate, or stop short of it? Check whether your axis
      includes its end point.

  - id: shift.either-way
    title: A shift left is a shift right
    claim: circular_shift(x, m) == circular_shift(x, m - N)
    explanation: >-
      On a circle of N samples, moving m places one way ends where moving N − m places the other way
      does.
    hint: >-
      Try a negative shift, and one longer than the sequence: slices do not wrap by themselves.

  - id: shift.compose
    title: Circular shifts add
    claim: circular_shift(circular_shift(x, m), l) == x[(n - m - l) % N]
    explanation: Two circular shifts make one shift by their sum, and no sample is lost on the way.
    hint: >-
      Follow one sample through a shift of 1. Check the way it moves, and what becomes of the sample
      at the end.

  - id: shift.reversal
    title: Circular reversal
    claim: dft(circular_reverse(x)) == X[-k % N]
    explanation: >-
      Reversing a sequence circularly reverses its DFT in the same way, with index 0 staying in
      place in both.
    hint: >-
      A circular reversal is not the list read backwards. Ask which sample is its own mirror image.

  - id: parts.sum
    title: The two parts add up to the sequence
    claim: even_part(x) + odd_part(x) == x
    explanation: >-
      Every sequence is the sum of a periodic conjugate-symmetric part and a periodic
      conjugate-antisymmetric part.
    hint: >-
      The mirrored terms should cancel when the parts are added. Check that both parts mirror alike,
      and check their scale.

  - id: parts.even-unwrapped
    title: The symmetric part without a modulus
    claim: even_part(x) == (x[n] + conj(x[N - n]))/2 + delta(n)*conj(x[0])/2
    explanation: >-
      Sample n pairs with sample N − n, except at n = 0, where that index is out of range and the
      sample pairs with itself.
    hint: >-
      Look at sample 0 on its own: what is its partner, and is the partner conjugated?

  - id: parts.even-as-aliasing
    title: The symmetric part as aliasing
    claim: even_part(x) == sum((x[n - r*N] + conj(x[r*N - n]))/2 for r in range(2))
    explanation: >-
      The ordinary conjugate-symmetric part spreads over 2N − 1 samples, and wrapping it onto N
      gives the periodic one.
    hint: >-
      Your result should be unchanged by a circular reversal with conjugation. Test that on a
      complex input.

  - id: parts.odd-as-aliasing
    title: The antisymmetric part as aliasing
    claim: odd_part(x) == sum((x[n - r*N] - conj(x[r*N - n]))/2 for r in range(2))
    explanation: >-
      The ordinary conjugate-antisymmetric part spreads over 2N − 1 samples, and wrapping it onto N
      gives the periodic one.
    hint: >-
      Sample 0 of this part has no real part, but it need not be zero. Test it on a complex input.

  - id: series.convolution
    title: Convolution, with 1/N in the analysis sum
    claim: dft(circular_convolve(x1, x2))/N == N*(X1/N)*(X2/N)
    explanation: >-
      When the coefficients are defined as the DFT divided by N, circular convolution multiplies
      them and brings in a factor of N.
    hint: >-
      If you are off by a factor of N, check whether your convolution averages its terms or adds
      them.

  - id: series.product
    title: Multiplication, with 1/N in the analysis sum
    claim: dft(x1*x2)/N == circular_convolve(X1/N, X2/N)
    explanation: >-
      When the coefficients are defined as the DFT divided by N, multiplication in time convolves
      them with no further factor.
    hint: >-
      Here your convolution is given spectra, which are complex. Check that it keeps their imaginary
      parts.
