"""Testing FFT libraries: their values, accuracy, arguments and state."""
