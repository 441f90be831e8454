# A made-up submission: all right, with other spellings and a demo that asks for input and plots.
import matplotlib.pyplot as plt
import numpy as np


def DFT(x):
    n = np.arange(len(x))
    return np.exp(-2j * np.pi * np.outer(n, n) / len(x)) @ x


def IDFT(X):
    return np.conj(DFT(np.conj(X))) / len(X)


def circularConvolve(x1, x2):
    return np.fft.ifft(np.fft.fft(x1) * np.fft.fft(x2)).real


def overlap_add(u, h, B):
    size = B + len(h) - 1
    H = np.fft.fft(h, size)
    y = np.zeros(len(u) + size)
    for start in range(0, len(u), B):
        y[start : start + size] += np.fft.ifft(np.fft.fft(u[start : start + B], size) * H).real
    return y[: len(u) + len(h) - 1]


x = eval(input("Enter the sequence: "))
print(np.allclose(DFT(x), np.fft.fft(x)))
plt.stem(np.abs(DFT(x)))
plt.show()
