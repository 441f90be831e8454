format: 1
templates:
  - id: middle-bin
    title: The middle bin
    topic: transforms
    difficulty: 1
    draw:
      N: [4, 6]
      x: {length: N, from: -3, to: 5}
    where: sum(x) != 0
    problem: Find bin <<N//2>> of the DFT of $x[n] = <<x>>$.
    answer: dft(x)[N//2]
    label: X[<<N//2>>]
    mistakes:
      - {id: no-signs, answer: "dft(x)[0]", message: The signs alternate.}
    solution:
      - At this bin the kernel is $(-1)^n$.
      - math: X[<<N//2>>] = <<answer>>
