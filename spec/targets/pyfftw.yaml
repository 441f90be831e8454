format: 1
title: pyFFTW
module: pyfftw.interfaces.numpy_fft
install: pip install pyfftw
