"""Judging coursework: assignments, verdicts, diagnosis and scores."""
