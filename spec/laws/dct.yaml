format: 1
title: The discrete cosine transform
order: 120
laws:
  - id: dct.inverse
    title: The inverse undoes each DCT
    where: N > 1
    claim: idct(dct(xr, 1 + m % 4), 1 + m % 4) == xr
    explanation: >-
      Each of the four orthonormal DCTs is an orthogonal matrix, so its transpose recovers the
      sequence.
    hint: >-
      Not every type is its own inverse. Ask which types keep their form when n and k are swapped.

  - id: dct.energy
    title: The DCT preserves energy
    where: N > 1
    claim: sum(dct(xr, 1 + m % 4)**2) == sum(xr**2)
    explanation: >-
      The cosines of an orthonormal DCT have unit length and are orthogonal, so the coefficients
      hold the same energy as the samples.
    hint: >-
      Try a constant input. In some types the terms at the ends need a different weight from the
      others.

  - id: dct.type1-extension
    title: DCT type 1 as a DFT
    where: N > 1
    claim: >-
      dct(xr, 1)*sqrt(2*N - 2)*(1 + (sqrt(2) - 1)*delta(k % (N - 1))) == dft(join(xr*(1 + (sqrt(2) -
      1)*delta(n % (N - 1))), xr[N - 2 - range(N - 2)]))[k]
    explanation: >-
      Mirroring a sequence about its end samples gives an even sequence of period 2N − 2, whose DFT
      is the type 1 DCT apart from weights.
    hint: >-
      The end samples appear once in a period and the rest twice. Check the weights at both ends, in
      time and in frequency.

  - id: dct.type2-extension
    title: DCT type 2 as a DFT
    claim: >-
      dct(xr, 2)*sqrt(2*N)*(1 + (sqrt(2) - 1)*delta(k)) == W(4*N)**k*dft(join(xr, xr[N - 1 - n]))[k]
    explanation: >-
      Mirroring a sequence with its end samples repeated gives a period of 2N with no jump, whose
      DFT is the type 2 DCT apart from weights and a half-sample delay.
    hint: >-
      The mirror stands half-way between two samples. Check which of your two indices carries the
      half, and the weight of coefficient 0.

  - id: dct.type3-transpose
    title: Type 3 inverts type 2
    claim: dct(dct(xr, 2), 3) == xr
    explanation: >-
      The type 3 matrix is the transpose of the type 2 matrix, and for an orthogonal matrix that is
      the inverse.
    hint: When n and k change roles, the special weight must move with them.

  - id: dct.type4-involution
    title: Type 4 is its own inverse
    claim: dct(dct(xr, 4), 4) == xr
    explanation: >-
      The type 4 matrix is both symmetric and orthogonal, so applying it twice changes nothing.
    hint: >-
      Your formula should read the same with n and k swapped. Check the offsets of both, and whether
      any term needs a special weight.

  - id: dct2.inverse
    title: The inverse undoes the 2-D DCT
    claim: idct2(dct2(re(g))) == re(g)
    explanation: >-
      The 2-D DCT applies type 2 along each axis, and type 3 along each axis brings the image back.
    hint: >-
      Try an array that is not square, and check the length and the weights that you use on each
      axis.

  - id: dct2.threshold-error
    title: The error of dropping small coefficients
    claim: >-
      sum((re(g) - idct2(dct2(re(g))*(abs(dct2(re(g))) > 0.5)))**2) ==
      sum(dct2(re(g))**2*(abs(dct2(re(g))) <= 0.5))
    explanation: >-
      An orthonormal transform preserves energy, so the squared error of a compressed image is
      exactly the energy of the coefficients thrown away.
    hint: >-
      A round trip can work while the two directions are scaled unevenly. Check that the forward
      transform alone preserves energy.
