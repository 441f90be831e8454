"""Deciding a law: proved on symbols, refuted by a checked example, or else tested."""
