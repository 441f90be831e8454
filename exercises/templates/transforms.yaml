format: 1
templates:
  - id: dft
    title: A DFT by hand
    topic: transforms
    difficulty: 1
    draw:
      N: 4
      x: {length: N, from: -4, to: 5}
    problem:
      - Compute the <<N>>-point DFT $X[k]$ of
      - math: x[n] = <<x>>.
    answer: dft(x)
    label: X[k]
    solution:
      - Start from the definition,
      - math: X[k] = <<forward(N)*sum(x[n]*W(N)**(k*n) for n in range(N)) | formula>>.
      - The powers of $W_{<<N>>}$ repeat after <<N>> steps, so only these values occur.
      - table:
          - {label: $m$, values: n}
          - {label: "$<<W(N)**m | formula>>$", values: W(N)**n}
      - Write out the sum for each $k$.
      - for: k in range(N)
        math: X[<<k>>] &= <<forward(N)*sum(x[n]*W(N)**(k*n) for n in range(N)) | numbers>> = <<answer[k]>>
      - >-
        As a check, $x[n]$ is real, so $X[<<N - 1>>]$ must be the conjugate of $X[1]$, and it is.

  - id: idft
    title: An inverse DFT by hand
    topic: transforms
    difficulty: 1
    draw:
      N: 4
      x: {length: N, from: -4, to: 5}
    given: [N, X]
    problem:
      - Compute the <<N>>-point inverse DFT $x[n]$ of
      - math: X[k] = <<X>>.
    answer: idft(X)
    label: x[n]
    solution:
      - The synthesis sum is
      - math: x[n] = <<inverse(N)*sum(X[k]*W(N)**(-k*n) for k in range(N)) | formula>>,
      - where the powers of $W_{<<N>>}$ take these values and then repeat.
      - table:
          - {label: $m$, values: n}
          - {label: "$<<W(N)**(-m) | formula>>$", values: W(N)**(-n)}
      - Write out the sum for each $n$.
      - for: n in range(N)
        math: x[<<n>>] &= <<inverse(N)*sum(X[k]*W(N)**(-k*n) for k in range(N)) | numbers>> = <<answer[n]>>
      - The result is real, as it must be for a conjugate-symmetric $X[k]$.

  - id: dft-8
    title: An 8-point DFT
    topic: transforms
    difficulty: 3
    draw:
      a: {from: 1, to: 5}
      b: {from: -3, to: 3}
      c: {from: -3, to: 3}
      p: [1, 3, 5, 7]
      q: [2, 6]
    where: a != b and a != c
    let:
      N: 8
      x: a*delta(n) + b*delta(n - p) + c*delta(n - q)
      places: "[0, min(p, q), max(p, q)]"
    given: [N, x]
    problem:
      - Compute the 8-point DFT $X[k]$ of
      - math: x[n] = <<sum(x[r]*delta(n - r) for r in places) | expanded>>.
      - Give exact values, and use symmetry to shorten the work.
    answer: dft(x)
    label: X[k]
    solution:
      - Only three samples are not zero, so the sum has three terms,
      - math: X[k] = <<forward(N)*sum(x[r]*W(N)**(k*r) if r else x[r] for r in places) | expanded>>.
      - The powers of $W_8$ step round the unit circle by $45^\circ$, and $W_8^{m+4} = -W_8^m$.
      - table:
          - {label: $m$, values: range(4)}
          - {label: "$<<W(N)**m | formula>>$", values: W(N)**range(4)}
      - for: k in range(5)
        math: X[<<k>>] &= <<forward(N)*sum(x[r]*W(N)**(k*r) for r in places) | numbers>> = <<answer[k]>>
      - The sequence is real, so the other bins follow by symmetry.
      - law: dft.real.hermitian
      - for: k in range(5, 8)
        math: X[<<k>>] &= <<conj(X[N - k]) | terms>> = <<answer[k]>>

  - id: dft-sinusoids
    title: The DFT of sinusoids
    topic: transforms
    difficulty: 2
    draw:
      a: {from: 1, to: 4}
      b: {from: -4, to: 4}
      c: {from: -4, to: 4}
      l: [1, 2, 3]
      m: [1, 2, 3]
    where: l != m
    let:
      N: 8
      x: a + b*cos(2*pi*l*n/N) + c*sin(2*pi*m*n/N)
      height: forward(N)*N
    given: [N, x]
    problem:
      - Without evaluating any sum, find the 8-point DFT $X[k]$ of
      - math: x[n] = <<a + b*cos(2*pi*l*n/N) + c*sin(2*pi*m*n/N) | formula>>, \qquad 0 \le n \le 7.
    answer: dft(x)
    label: X[k]
    check: height*(a*delta(k) + b/2*(delta(k - l) + delta(k + l - N)) + sign*j*c/2*(delta(k - m) - delta(k + m - N)))
    slips_in: []
    mistakes:
      - {id: exponent-sign, answer: conj(answer), message: The two bins of the sine have their signs exchanged.}
      - {id: scale, answer: answer*(2 - delta(k)), message: "Each sinusoid shares its amplitude between two bins, so each gets half."}
      - {id: one-sided, answer: answer*(k < 4), message: "The bins of the negative frequencies, at N - k, are missing.", credit: 0.5}
    solution:
      - >-
        A complex exponential that makes a whole number of turns in $N$ samples falls in one bin:
      - math: \mathrm{DFT}\{<<exp(-sign*j*2*pi*l*n/N) | general>>\} = <<forward(N)*N*delta((k - l) % N) | general>>.
      - >-
        By Euler's formulas, $\cos\theta = (e^{j\theta} + e^{-j\theta})/2$ and
        $\sin\theta = (e^{j\theta} - e^{-j\theta})/(2j)$. So the constant fills bin 0, the cosine
        fills bins <<l>> and <<N - l>>, and the sine fills bins <<m>> and <<N - m>>.
      - math:
          - X[0] &= <<height*a | numbers>> = <<answer[0]>>
          - X[<<l>>] = X[<<N - l>>] &= <<height*(b/2) | numbers>> = <<answer[l]>>
          - X[<<m>>] = -X[<<N - m>>] &= <<height>> \cdot \frac{<<c>>}{<<-2*sign*j>>} = <<answer[m]>>
      - Every other bin is zero.
      - plot: {"$|X[k]|$": abs(answer)}
        axis: k

  - id: stem-plot
    title: Reading a stem plot
    topic: transforms
    difficulty: 1
    draw:
      N: 6
      x: {length: N, from: -3, to: 4, zeros: true}
    where: sum(x == 0) <= 1 and sum(x) != 0 and sum(x*(-1)**n) != 0 and x[0] != 0 and min(x) < 0 and max(x) > 1
    problem:
      - The plot shows a sequence of length <<N>> whose samples are whole numbers. Its <<N>>-point DFT is $X[k]$.
      - plot: {"$x[n]$": x}
    parts:
      - ask: Find $X[0]$.
        answer: dft(x)[0]
        label: X[0]
        mistakes:
          - {id: scale, answer: answer/N, message: Your result has a factor 1/N too many.}
        solution:
          - The plot gives $x[n] = <<x>>$. At $k = 0$ every power of $W_{<<N>>}$ is 1, so
          - math: X[0] = <<forward(N)*sum(x[n] for n in range(N)) | numbers>> = <<answer>>.
      - ask: Find $X[<<N//2>>]$.
        answer: dft(x)[N//2]
        label: X[<<N//2>>]
        mistakes:
          - {id: index-origin, answer: -answer, message: "The signs alternate the wrong way: sample 0 takes a plus."}
        solution:
          - At $k = N/2$ the kernel is $(-1)^n$, so the samples are added with alternating signs,
          - math: X[<<N//2>>] = <<forward(N)*sum(x[n]*(-1)**n for n in range(N)) | numbers>> = <<answer>>.
      - ask: Find the sum of all <<N>> values of $X[k]$.
        answer: sum(dft(x))
        label: \sum_k X[k]
        mistakes:
          - {id: scale, answer: answer/N, message: Your result has a factor 1/N too many.}
        solution:
          - Summed over $k$, the powers of $W_{<<N>>}$ cancel for every sample but $x[0]$, so
          - math: \sum\limits_{k=0}^{<<N - 1>>} X[k] = <<forward(N)*N>> \cdot x[0] = <<answer>>.

  - id: dfs
    title: A discrete Fourier series
    topic: series
    difficulty: 1
    draw:
      N: 4
      x: {length: N, from: -3, to: 4, zeros: true}
    where: sum(x == 0) <= 1
    periodic: [x, X]
    problem:
      - The plot shows three periods of a periodic sequence whose samples are whole numbers.
      - plot: {'$\tilde{x}[n]$': "x[range(3*N)]"}
      - Find one period of its DFS coefficients, $\tilde{X}[k]$ for $k = 0, \ldots, <<N - 1>>$.
    answer: dfs(x)
    label: \tilde{X}[k]
    solution:
      - The period is $N = <<N>>$, and one period is $<<x>>$. The analysis sum runs over that period,
      - math: \tilde{X}[k] = <<forward(N)*sum(x[n]*W(N)**(k*n) for n in range(N)) | formula>>.
      - Since $<<W(N) | terms>> = <<W(N)>>$,
      - for: k in range(N)
        math: \tilde{X}[<<k>>] &= <<forward(N)*sum(x[n]*W(N)**(k*n) for n in range(N)) | numbers>> = <<answer[k]>>
      - The coefficients repeat with the same period, $\tilde{X}[k + <<N>>] = \tilde{X}[k]$.
