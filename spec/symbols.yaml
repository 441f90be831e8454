format: 1
title: The symbols that any law may use without declaring them
given:
  N: size
  L: size
  P: size
  M: size
  B: size
  m: int
  l: int
  a: complex
  b: complex
  w: angle
  w0: angle
  x: complex(N)
  x1: complex(N)
  x2: complex(N)
  x3: complex(N)
  xr: real(N)
  u: complex(L)
  ur: real(L)
  h: complex(P)
  g: complex(N, M)
  g1: complex(N, M)
  g2: complex(N, M)
let:
  n: range(N)
  k: range(N)
  X: dft(x)
  X1: dft(x1)
  X2: dft(x2)
  X3: dft(x3)
  Xr: dft(xr)
