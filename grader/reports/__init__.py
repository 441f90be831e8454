"""Pages and plots. They show results and compute none."""
