format: 1
title: The FFT
order: 90
laws:
  - id: fft.equals-dft
    title: The FFT computes the DFT
    claim: fft(x) == X
    explanation: >-
      An FFT reorders the DFT's arithmetic to share work between bins, and its values are exactly
      the DFT's.
    hint: >-
      Find the shortest length that fails. Length 2 tests the butterfly alone, and length 4 adds the
      twiddle factors and the ordering.

  - id: fft.inverse
    title: The inverse FFT undoes the FFT
    claim: ifft(fft(x)) == x
    explanation: >-
      The inverse runs the same butterflies with conjugate twiddle factors, and the round trip is
      scaled by 1/N just once.
    hint: >-
      In a recursive inverse, count how many times your scale factor is applied, and check which
      function the recursion calls.

  - id: fft.butterfly-top
    title: "The butterfly: first half of the bins"
    where: N % 2 == 0
    claim: X[range(N//2)] == dft(x[2*range(N//2)]) + W(N)**range(N//2)*dft(x[2*range(N//2) + 1])
    explanation: >-
      The first N/2 bins are the DFT of the even samples plus the DFT of the odd samples, turned by
      a twiddle factor for their delay of one.
    hint: >-
      The twiddle factor belongs to only one of the two halves. Check which, and which length sets
      its angle.

  - id: fft.butterfly-bottom
    title: "The butterfly: second half of the bins"
    where: N % 2 == 0
    claim: X[range(N//2, N)] == dft(x[2*range(N//2)]) - W(N)**range(N//2)*dft(x[2*range(N//2) + 1])
    explanation: >-
      Half a turn later the short DFTs repeat and the twiddle factor changes sign, so the same
      products give the other N/2 bins.
    hint: >-
      Both outputs of a butterfly need the same two inputs. Check that you do not overwrite one
      before you have used it twice.
