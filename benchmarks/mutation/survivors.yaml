# Why some changes to these lines of dftref alter no result. The probes decide which changes those are.
format: 1
survivors:
  - reason: >-
      The line refuses bad arguments. The change lets some through, alters the error, or makes the
      same test another way; valid arguments are treated as before.
    lines:
      - "except ValueError as error:"
      - "except TypeError:"
      - "if size < 1:"
      - "if array.ndim != axes:"
      - "if samples.ndim != 1:"
      - "if len(first) != len(second):"
      - "if type == 1 and N == 1:"
      - "if len(X) != N // 2 + 1:"
      - "if next_power_of_two(N) != N:"
      - "return tuple(first + second - 1 for first, second in zip(g1.shape, g2.shape, strict=True))"

  - reason: The line decides how the tables of roots are cached and protected, and not what they hold.
    lines:
      - "_LONGEST_SHORT_TABLE = 4096"
      - "return _short_table(N) if N <= _LONGEST_SHORT_TABLE else _long_table(N)"
      - "_short_table = lru_cache(maxsize=256)(_table)"
      - "_long_table = lru_cache(maxsize=4)(_table)"
      - "table.flags.writeable = False"

  - reason: The line decides how many rows of a direct sum are made at once. Any number gives the same sums.
    lines:
      - "_WEIGHTS_AT_ONCE = 65536"
      - "pieces = 1 + count * len(x) // _WEIGHTS_AT_ONCE"
      - "if pieces == 1:"

  - reason: >-
      The line picks the quarter turn from which an angle is measured. Another one gives the same
      root, to rounding error.
    lines:
      - "nearest = (quarters + N // 2) // N"

  - reason: The line chooses between methods, or memory layouts, that give the same values.
    lines:
      - "_LONGEST_DIRECT = 32"
      - "if len(x) <= _LONGEST_DIRECT:"
      - 'order: Literal["C", "F"] = "C" if half > size else "F"'

  - reason: >-
      Bluestein's convolution works at any length from 2N - 2 up, and the samples that pad its
      filter reach no output that is kept.
    lines:
      - "size = next_power_of_two(2 * N - 1)"
      - "response = np.zeros(size, np.complex128)"

  - reason: A full block waits for one more sample, or for the end of the stream, and is then yielded unchanged.
    lines:
      - "while len(pending) >= size:"

  - reason: >-
      The change means the same for every value that reaches it, as with `2*n | 1` for `2*n + 1`, or
      `<= 0` for `== 0` on a remainder.
    lines:
      - 'if array.dtype.kind == "c":'
      - "table: Signal = np.array([1, -1j, -1, 1j])[nearest % 4] * np.exp(-1j * angle)"
      - "pending: Signal = np.zeros(0)"
      - "return math.sqrt(2 / N) * _edge_gain(k) * _cos_pi(k * (2 * n + 1), 2 * N)"
      - "return math.sqrt(2 / N) * _cos_pi((2 * k + 1) * (2 * n + 1), 4 * N)"
      - "return np.where(index == 0, math.sqrt(0.5), 1.0)"
      - "upper = np.conj(X[N - np.arange(len(X), N)])"
      - "return _radix2(x) if len(x) == next_power_of_two(len(x)) else _bluestein(x)"
      - "while len(spectra) < N:"
      - "order = np.concatenate([2 * order, 2 * order + 1])"
      - "if N % 2 == 0:"
      - "periods = padded(u, len(u) + -len(u) % N).reshape(-1, N)"
