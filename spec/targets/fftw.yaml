format: 1
title: FFTW
language: c
install: apt install libfftw3-dev
flags: [-lfftw3, -lfftw3f]
setup: |
  #include <fftw3.h>
  #define F(name) BY_PRECISION(fftw_##name, fftwf_##name)
  #define RUN(planner, ...) do { \
      F(plan) plan = F(planner)(__VA_ARGS__, FFTW_ESTIMATE); \
      if (!plan) return "no plan"; \
      F(execute)(plan); \
      F(destroy_plan)(plan); \
  } while (0)
version: fftw_version + 5
dtypes: [double, single]
scale: none
functions:
  fft: RUN(plan_dft_1d, n, (F(complex) *)x, (F(complex) *)y, FFTW_FORWARD);
  ifft: RUN(plan_dft_1d, n, (F(complex) *)x, (F(complex) *)y, FFTW_BACKWARD);
  fftn: RUN(plan_dft, rank, shape, (F(complex) *)x, (F(complex) *)y, FFTW_FORWARD);
  ifftn: RUN(plan_dft, rank, shape, (F(complex) *)x, (F(complex) *)y, FFTW_BACKWARD);
  rfft: RUN(plan_dft_r2c_1d, n, x, (F(complex) *)y);
  irfft:
    call: RUN(plan_dft_c2r_1d, n, (F(complex) *)x, y);
    overwrites_input: true
  rfftn: RUN(plan_dft_r2c, rank, shape, x, (F(complex) *)y);
  irfftn:
    call: RUN(plan_dft_c2r, rank, shape, (F(complex) *)x, y);
    overwrites_input: true
  r2hc:
    operation: rfft
    call: RUN(plan_r2r_1d, n, x, y, FFTW_R2HC);
    spectrum: halfcomplex
  hc2r:
    operation: irfft
    call: RUN(plan_r2r_1d, n, x, y, FFTW_HC2R);
    spectrum: halfcomplex
    overwrites_input: true
  dct:
    arguments: [type]
    call: |
      const F(r2r_kind) kinds[] = {FFTW_REDFT00, FFTW_REDFT10, FFTW_REDFT01, FFTW_REDFT11};
      RUN(plan_r2r_1d, n, x, y, kinds[type - 1]);
  dst:
    arguments: [type]
    call: |
      const F(r2r_kind) kinds[] = {FFTW_RODFT00, FFTW_RODFT10, FFTW_RODFT01, FFTW_RODFT11};
      RUN(plan_r2r_1d, n, x, y, kinds[type - 1]);
