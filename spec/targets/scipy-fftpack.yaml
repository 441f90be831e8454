format: 1
title: scipy.fftpack
module: scipy.fftpack
install: pip install scipy
rename: {s: shape}
norms: [ortho]
# Its rfftfreq follows the packed order, and its convolve is a submodule.
omit: [rfftfreq, convolve]
functions:
  rfft: {spectrum: packed}
  irfft: {spectrum: packed, arguments: [axis, overwrite_x]}
  idct: {scale: none}
  idst: {scale: none}
  idctn: {scale: none}
  idstn: {scale: none}
