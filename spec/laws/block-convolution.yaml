format: 1
title: Block convolution
order: 70
laws:
  - id: overlap-add.result
    title: Overlap-add gives the linear convolution
    claim: overlap_add(u, h, B) == linear_convolve(u, h)
    explanation: >-
      Convolution is linear and time-invariant, so a signal can be filtered in disjoint blocks whose
      results are added at their own offsets.
    hint: >-
      Each block's result is longer than the block. Follow those extra samples, and the last block
      when it is not full.

  - id: overlap-add.blocks
    title: Overlap-add, block by block
    claim: >-
      linear_convolve(u, h) == sum(idft(dft(pad(u[range(B) + r*B], B + P - 1))*dft(pad(h, B + P -
      1)))[range(L + P - 1) - r*B] for r in range(L))
    explanation: >-
      A block of B samples convolves to B + P − 1, so DFTs of that length do not alias, and the
      delayed results add up to the whole.
    hint: >-
      Check that each block's transform has room for its whole convolution, and how far apart the
      results are placed.

  - id: overlap-add.block-size
    title: The block size does not change the result
    claim: overlap_add(u, h, B) == overlap_add(u, h, M)
    explanation: >-
      The size of the blocks decides the cost and the delay of overlap-add, and never its output.
    hint: >-
      Try a block shorter than the filter, one that does not divide the signal, and one longer than
      the signal.

  - id: overlap-save.result
    title: Overlap-save gives the linear convolution
    where: B >= P
    claim: overlap_save(u, h, B) == linear_convolve(u, h)
    explanation: >-
      Overlapping the input blocks by P − 1 samples lets the aliased start of each circular
      convolution be thrown away with nothing lost.
    hint: >-
      Check both ends: what comes before the signal in the first block, and whether there are enough
      blocks to reach the end of the output.

  - id: overlap-save.blocks
    title: Overlap-save, block by block
    where: B >= P
    claim: >-
      circular_convolve(u[range(B) + l*(B - P + 1) - (P - 1)], pad(h, B))[range(P - 1, B)] ==
      linear_convolve(u, h)[range(B - P + 1) + l*(B - P + 1)]
    explanation: >-
      Each B-point circular convolution gives B − P + 1 true output samples, so the blocks advance
      by that many.
    hint: >-
      Work out which outputs of one block depend on wrapped input, and check that the others match
      the plain convolution sum.

  - id: overlap.agree
    title: Overlap-add and overlap-save agree
    where: B >= P
    claim: overlap_add(u, h, M) == overlap_save(u, h, B)
    explanation: >-
      One method overlaps its outputs and the other its inputs, and both compute the same linear
      convolution.
    hint: >-
      Compare each method with a direct convolution to find the one at fault, then see whether its
      errors sit at the block boundaries.
