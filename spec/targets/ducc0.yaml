format: 1
title: ducc0.fft
module: ducc0.fft
install: pip install ducc0
setup: |
  def inorm(norm, scaled_by):
      return 1 if norm == "ortho" else 2 if norm == scaled_by else 0
scale: none
dtypes: [double, single]
functions:
  fft: 'lambda x, axis=-1, norm=None, out=None: ducc0.fft.c2c(x, [axis], True, inorm(norm, "forward"), out)'
  ifft: 'lambda x, axis=-1, norm=None, out=None: ducc0.fft.c2c(x, [axis], False, inorm(norm, "backward"), out)'
  fftn: 'lambda x, axes=None, norm=None, out=None: ducc0.fft.c2c(x, axes, True, inorm(norm, "forward"), out)'
  ifftn: 'lambda x, axes=None, norm=None, out=None: ducc0.fft.c2c(x, axes, False, inorm(norm, "backward"), out)'
  rfft: 'lambda x, axis=-1, norm=None, out=None: ducc0.fft.r2c(x, [axis], True, inorm(norm, "forward"), out)'
  irfft: 'lambda x, n, axis=-1, norm=None, out=None: ducc0.fft.c2r(x, [axis], n, False, inorm(norm, "backward"), out)'
  rfftn: 'lambda x, axes=None, norm=None, out=None: ducc0.fft.r2c(x, axes, True, inorm(norm, "forward"), out)'
  irfftn: 'lambda x, n, axes=None, norm=None, out=None: ducc0.fft.c2r(x, axes, n, False, inorm(norm, "backward"), out)'
  dct: 'lambda x, type=2, axis=-1, norm=None, out=None: ducc0.fft.dct(x, type, [axis], inorm(norm, "forward"), out)'
  dst: 'lambda x, type=2, axis=-1, norm=None, out=None: ducc0.fft.dst(x, type, [axis], inorm(norm, "forward"), out)'
