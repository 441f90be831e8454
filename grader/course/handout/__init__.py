"""What students get: a statement, starter files, and what `dftcheck check` needs."""
