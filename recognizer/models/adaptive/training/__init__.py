"""Rebuilds the shipped weights. It needs the `train` extra and the public recordings."""
