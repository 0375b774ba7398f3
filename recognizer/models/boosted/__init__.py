"""Boosted SVMs and nearest neighbours for rock-paper-scissors, after Iwamoto et al."""

from recognizer.models.boosted.model import Boosted

__all__ = ["Boosted"]
