format: 1
# These draw the DFT and work back to the sequence, so that what the student sees is small.
# The answer then comes from the definition, and the worked steps from the property.
templates:
  - id: dft-linearity
    title: Linearity
    topic: properties
    difficulty: 1
    draw:
      N: 4
      X1: &spectrum {length: N, from: -3, to: 3, complex: true}
      X2: *spectrum
      a: [2, 3]
      b: [-1, -2, j, -j]
    let: &pair
      x1: idft(X1)/(N*forward(N)*inverse(N))
      x2: idft(X2)/(N*forward(N)*inverse(N))
    problem:
      - &two Two sequences $x_1[n]$ and $x_2[n]$ of length <<N>> have the DFTs
      - &spectra {math: ["X_1[k] &= <<X1>>,", "X_2[k] &= <<X2>>."]}
      - Find the DFT $Y[k]$ of $y[n] = <<a*x1[n] + b*x2[n] | expanded>>$.
    answer: dft(a*x1 + b*x2)
    label: Y[k]
    slips_in: []
    mistakes:
      - {id: weights-swapped, answer: b*X1 + a*X2, message: The two weights are exchanged.}
    solution:
      - law: dft.linear
      - Here $a = <<a>>$ and $b = <<b>>$, and the DFTs combine bin by bin.
      - for: k in range(N)
        math: Y[<<k>>] &= <<a*X1[k] + b*X2[k] | numbers>> = <<answer[k]>>

  - id: dft-duality
    title: Duality
    topic: properties
    difficulty: 2
    draw:
      N: 4
      x: {length: N, from: -4, to: 5}
    where: x[1] != x[N - 1]
    given: [N, x, X]
    problem:
      - The sequence $x[n] = <<x>>$ has the <<N>>-point DFT
      - math: X[k] = <<X>>.
      - Without evaluating a DFT sum, find the DFT $Y[k]$ of $y[n] = X[n]$.
    answer: dft(X)
    label: Y[k]
    slips_in: []
    mistakes:
      - {id: exponent-sign, answer: "answer[-k % N]", message: "The reversal is missing: transforming twice mirrors the sequence."}
      - {id: index-origin, answer: "answer[(k + 1) % N]", message: "The sequence is flipped end to end, but a circular reversal leaves sample 0 in place."}
      - {id: scale, answer: answer/N, message: Your result is N times too small.}
    solution:
      - law: dft.duality
      - >-
        The circular reversal keeps $x[0]$ in place and reads the other samples backwards, which
        gives $<<x[-k % N]>>$. Hence
      - for: k in range(N)
        math: Y[<<k>>] &= <<forward(N)**2*N*x[-k % N] | terms>> = <<answer[k]>>

  - id: dft-shift
    title: A circular shift in time
    topic: properties
    difficulty: 2
    draw:
      N: 4
      X: *spectrum
      m: [1, -1, 3, -3]
    let: &signal
      x: idft(X)/(N*forward(N)*inverse(N))
    problem:
      - &one A sequence $x[n]$ of length <<N>> has the DFT
      - &given {math: "X[k] = <<X>>."}
      - Without finding $x[n]$, find the DFT $Y[k]$ of $y[n] = <<x[(n - m) % N] | formula>>$.
    answer: dft(circular_shift(x, m))
    label: Y[k]
    slips_in: []
    mistakes:
      - {id: shift-direction, answer: W(N)**(-k*m)*X, message: The phase factor belongs to a shift the other way.}
      - {id: wrong-domain, answer: "X[(k - m) % N]", message: "You shifted the bins. A shift in time leaves them in place, and turns their phases."}
    solution:
      - law: dft.shift
      - Here $N = <<N>>$ and $m = <<m>>$, so bin $k$ is multiplied by $<<W(N)**(k*m) | formula>>$.
      - for: k in range(N)
        math: Y[<<k>>] &= <<W(N)**(k*m)*X[k] | terms numbers>> = <<answer[k]>>
      - A circular shift changes only the phases, so $|Y[k]| = |X[k]|$.

  - id: dft-modulation
    title: A circular shift in frequency
    topic: properties
    difficulty: 2
    draw:
      N: 6
      X: {length: N, from: -5, to: 6}
      l: [1, 2, -1, -2]
    where: sum(sum(X == X[r]) for r in range(N)) <= N + 2
    let: *signal
    problem:
      - *one
      - *given
      - Without finding $x[n]$, find the DFT $Y[k]$ of $y[n] = <<exp(-sign*j*2*pi*l*n/N)*x[n] | formula>>$.
    answer: dft(W(N)**(-l*n)*x)
    label: Y[k]
    slips_in: []
    mistakes:
      - {id: shift-direction, answer: "X[(k + l) % N]", message: The bins are shifted the other way.}
      - {id: no-wrap, answer: "X[k - l]", message: "Bins that leave at one end are lost, but they should come back at the other."}
    solution:
      - law: dft.modulation
      - The factor is $<<W(N)**(-l*n) | formula>>$, so $\ell = <<l>>$ and $Y[k] = <<X[(k - l) % N] | formula>>$.
      - table:
          - {label: $k$, values: k}
          - {label: "$<<(k - l) % N | formula>>$", values: (k - l) % N}
          - {label: "$Y[k]$", values: "X[(k - l) % N]"}
    check: X[(k - l) % N]

  - id: dft-convolution
    title: The convolution theorem
    topic: properties
    difficulty: 1
    draw:
      N: 4
      X1: &small {length: N, from: -2, to: 2, complex: true}
      X2: *small
    let: *pair
    problem:
      - *two
      - *spectra
      - Find the DFT $Y[k]$ of their <<N>>-point circular convolution, $y[n] = x_1[n] \circledast x_2[n]$.
    answer: dft(circular_convolve(x1, x2))
    label: Y[k]
    slips_in: []
    mistakes:
      - {id: no-reversal, answer: X1*conj(X2)/forward(N), message: "You conjugated one DFT, which gives the DFT of a correlation."}
      - {id: wrong-domain, answer: "circular_convolve(X1, X2)", message: "You convolved the DFTs. Convolution in time is multiplication in frequency."}
      - {id: scale, answer: answer/N, message: Your result is N times too small.}
    solution:
      - law: dft.convolution
      - So the DFTs are multiplied bin by bin.
      - for: k in range(N)
        math: Y[<<k>>] &= <<1/forward(N)*X1[k]*X2[k] | numbers>> = <<answer[k]>>

  - id: dft-product
    title: Multiplication in time
    topic: properties
    difficulty: 3
    draw:
      N: 4
      X1: {length: N, from: -3, to: 4}
      X2: {length: N, from: -2, to: 2}
    let: *pair
    problem:
      - *two
      - *spectra
      - Without finding either sequence, find the DFT $Y[k]$ of their product, $y[n] = x_1[n]\,x_2[n]$.
    answer: dft(x1*x2)
    label: Y[k]
    slips_in: []
    mistakes:
      - {id: scale, answer: N*answer, message: Your result is N times too large.}
      - {id: wrong-domain, answer: X1*X2, message: "You multiplied the DFTs. Multiplication in time is convolution in frequency."}
      - {id: no-reversal, answer: "circular_correlate(X1, X2)/(N*forward(N))", message: "You computed a correlation: neither DFT is reversed."}
    solution:
      - law: dft.product
      - This is a circular convolution of the two DFTs. For $k = 0$ the terms under the sum are
      - math: <<sum(X1[r]*X2[-r % N] for r in range(N)) | terms>>,
      - and each further $k$ moves $X_2$ on by one place.
      - for: k in range(N)
        math: Y[<<k>>] &= <<1/(N*forward(N))*sum(X1[r]*X2[(k - r) % N] for r in range(N)) | numbers>> = <<answer[k]>>

  - id: dft-conjugate
    title: Conjugation and reversal
    topic: properties
    difficulty: 2
    draw:
      N: 4
      X: *spectrum
    where: &lively sum(abs(im(X)) > 0) >= N - 1
    let: *signal
    problem:
      - &complex A complex sequence $x[n]$ of length <<N>> has the DFT
      - *given
      - &without Without finding $x[n]$, find the DFT of each of these sequences.
    parts:
      - ask: $y_1[n] = x^{*}[n]$
        answer: dft(conj(x))
        label: Y_1[k]
        slips_in: []
        mistakes:
          - {id: reversal-missing, answer: conj(X), message: "The bins are conjugated, but they must be circularly reversed as well.", credit: 0.5}
          - {id: index-origin, answer: "conj(X[N - 1 - k])", message: "The bins are flipped end to end, but a circular reversal leaves bin 0 in place."}
        solution:
          - law: dft.conjugate
          - for: k in range(N)
            math: Y_1[<<k>>] &= <<conj(X[-k % N]) | terms numbers>> = <<answer[k]>>
      - ask: $y_2[n] = <<conj(x[-n % N]) | formula>>$
        answer: dft(conj(circular_reverse(x)))
        label: Y_2[k]
        check: conj(X)
        slips_in: []
        mistakes:
          - {id: reversal-extra, answer: "conj(X[-k % N])", message: "The bins are reversed, but the reversal in time undoes that of the conjugation.", credit: 0.5}
        solution:
          - law: dft.conjugate-reversal
          - Each bin is conjugated and stays where it is.

  - id: dft-real-imaginary
    title: Two real DFTs from one complex DFT
    topic: properties
    difficulty: 3
    draw:
      N: 4
      x1: {length: N, from: -2, to: 3}
      x2: {length: N, from: -2, to: 3}
    let:
      X: dft(x1 + j*x2)
    given: [N, X]
    problem:
      - Two real sequences of length <<N>> are combined as $x[n] = x_1[n] + j\,x_2[n]$, which has the DFT
      - *given
      - Find their own DFTs without finding $x[n]$.
    parts:
      - ask: Find $X_1[k]$.
        answer: dft(x1)
        label: X_1[k]
        slips_in: []
        mistakes:
          - {id: wrong-domain, answer: re(X), message: "You took the real part of the DFT, which belongs to the conjugate-symmetric part of the sequence."}
          - {id: scale, answer: 2*answer, message: Your result is 2 times too large.}
        solution:
          - The sequence $x_1[n]$ is the real part of $x[n]$.
          - law: dft.real-part
          - for: k in range(N)
            math: X_1[<<k>>] &= <<(X[k] + conj(X[-k % N]))/2 | terms numbers>> = <<answer[k]>>
      - ask: Find $X_2[k]$.
        answer: dft(x2)
        label: X_2[k]
        slips_in: []
        mistakes:
          - {id: missing-j, answer: j*answer, message: "This is the DFT of j times the sequence; the division by j is missing.", credit: 0.75}
          - {id: wrong-domain, answer: im(X), message: "You took the imaginary part of the DFT, which belongs to the conjugate-antisymmetric part of the sequence."}
        solution:
          - law: dft.imaginary-part
          - The left side is $j\,X_2[k]$, so divide by $j$.
          - for: k in range(N)
            math: X_2[<<k>>] &= <<(X[k] - conj(X[-k % N]))/(2*j) | numbers>> = <<answer[k]>>

  - id: dft-symmetric-parts
    title: The DFTs of the symmetric parts
    topic: properties
    difficulty: 1
    draw:
      N: 4
      X: {length: N, from: -4, to: 4, complex: true}
    let: *signal
    problem:
      - *complex
      - *given
      - *without
    parts:
      - ask: $x_e[n] = \tfrac{1}{2}(<<x[n] + conj(x[-n % N]) | formula>>)$
        answer: dft(even_part(x))
        label: X_e[k]
        check: re(X)
        slips_in: []
        mistakes:
          - {id: wrong-domain, answer: even_part(X), message: "You took the symmetric part of the DFT, which belongs to the real part of the sequence."}
        solution:
          - law: dft.even-part
          - So keep the real part of each bin.
      - ask: $x_o[n] = \tfrac{1}{2}(<<x[n] - conj(x[-n % N]) | formula>>)$
        answer: dft(odd_part(x))
        label: X_o[k]
        check: j*im(X)
        slips_in: []
        mistakes:
          - {id: missing-j, answer: im(X), message: The factor j in front of the imaginary part is missing., credit: 0.75}
        solution:
          - law: dft.odd-part
          - So keep the imaginary part of each bin, with its $j$. The two answers add up to $X[k]$, as they must.
