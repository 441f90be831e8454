format: 1
title: jax.numpy.fft
module: jax.numpy.fft
install: pip install jax
# Without this, JAX turns every double into single precision.
setup: jax.config.update("jax_enable_x64", True)
