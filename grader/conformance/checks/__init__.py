"""The checks, one kind to a module."""
