"""The reports of `dftcheck conform`."""
