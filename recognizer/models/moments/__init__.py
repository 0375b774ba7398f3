"""Spectral moments into a tanh network, after He et al. (2017)."""

from recognizer.models.moments.model import Moments

__all__ = ["Moments"]
