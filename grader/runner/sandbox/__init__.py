"""Confinement on Linux, and the server that forks confined children. See docs/confinement.md."""
