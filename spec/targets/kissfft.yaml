format: 1
title: KISS FFT
language: c
install: apt install libkissfft-dev
flags: [-lkissfft-float]
setup: |
  #define kiss_fft_scalar float
  #include <kissfft/kiss_fftnd.h>
  #include <kissfft/kiss_fftr.h>
  #define RUN(transform, allocation) do { \
      void *plan = allocation; \
      if (!plan) return "no plan"; \
      transform(plan, (void *)x, (void *)y); \
      kiss_fft_free(plan); \
  } while (0)
dtypes: [single]
scale: none
functions:
  fft: RUN(kiss_fft, kiss_fft_alloc(n, 0, NULL, NULL));
  ifft: RUN(kiss_fft, kiss_fft_alloc(n, 1, NULL, NULL));
  fftn: RUN(kiss_fftnd, kiss_fftnd_alloc(shape, rank, 0, NULL, NULL));
  ifftn: RUN(kiss_fftnd, kiss_fftnd_alloc(shape, rank, 1, NULL, NULL));
  rfft:
    call: RUN(kiss_fftr, kiss_fftr_alloc(n, 0, NULL, NULL));
    lengths: even
  irfft:
    call: RUN(kiss_fftri, kiss_fftr_alloc(n, 1, NULL, NULL));
    lengths: even
