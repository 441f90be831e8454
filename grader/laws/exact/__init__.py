"""Exact numbers, with or without symbols in them, for the evaluator."""
