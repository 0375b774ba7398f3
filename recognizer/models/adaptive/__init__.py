"""The `adaptive` model. docs/adaptive.md explains it."""

from recognizer.models.adaptive.model import Adaptive

__all__ = ["Adaptive"]
