"""The screens of the rehabilitation exercises: large, calm, and worked with one hand."""

from game.scenes.rehab.today import RehabScene

__all__ = ["RehabScene"]
