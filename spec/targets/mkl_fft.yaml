format: 1
title: mkl_fft
module: mkl_fft
install: pip install mkl_fft mkl-service
