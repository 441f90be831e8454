"""The law language: load, parse, draw cases, evaluate, compare, prove and typeset."""
