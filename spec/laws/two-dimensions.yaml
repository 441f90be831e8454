format: 1
title: Two dimensions
order: 110
laws:
  - id: dft2.separable
    title: The 2-D DFT is separable
    claim: dft2(g) == dft_matrix(N) @ g @ dft_matrix(M)
    explanation: >-
      The 2-D kernel is a product of two 1-D kernels, so transforming every column and then every
      row gives the 2-D DFT.
    hint: >-
      Try an array that is not square. Each axis needs its own length, and the result must not come
      out transposed.

  - id: dft2.inverse
    title: The inverse undoes the 2-D DFT
    claim: idft2(dft2(g)) == g
    explanation: >-
      Inverting along each axis in turn recovers the array, with one scale factor for each axis.
    hint: >-
      If the round trip is off by a constant, compare that constant with the number of rows and the
      number of columns.

  - id: dft2.filtering
    title: Filtering an image with the DFT
    claim: >-
      idft2(dft2(pad(g1, 2*N - 1, 2*M - 1))*dft2(pad(g2, 2*N - 1, 2*M - 1))) == convolve2(g1, g2)
    explanation: >-
      Padded to the full size of the result along both axes, two arrays convolve linearly when their
      2-D DFTs are multiplied.
    hint: >-
      Use a kernel with no symmetry, and check that it is flipped along both axes and that the
      borders are kept.

  - id: dft2.cascade
    title: Two image filters in a row
    claim: convolve2(convolve2(g, g1), g2) == convolve2(g, convolve2(g1, g2))
    explanation: >-
      2-D convolution associates, so applying two kernels in turn equals applying their convolution
      once.
    hint: >-
      Here the arguments have different shapes. Check that you neither mix up their sizes nor crop
      the result.
