"""Decides which gesture a contraction is.

A recognizer names a command from its first third of a second, and may not hear a gentle or slow
one at all. A hold lasts long enough for two more opinions, both from its pattern round the arm:
the patient's stored patterns, and what the recognizer called that same movement earlier today.
"""

from collections import Counter, deque

from game.activities.rehab.strength import Power, Strength
from recognizer.gestures import REST, SAME_SHAPE

ANOTHER = ""
"""The name of a movement that is only known not to be the wanted one."""

# Cosines between patterns. Against a sitting's first fists, nine in ten of its later fists pass the
# first of these, and under one in ten of any other wrist movement.
_ALIKE = 0.9
_SAME = 0.95
_UNLIKE = 0.8
_CLEARLY = 0.02
_FAINT = 25.0
_GENTLE = 70.0
_REMEMBERED = 12


class Namer:
    def __init__(self, strength: Strength) -> None:
        self._strength = strength
        self._earlier: deque[tuple[Power, str]] = deque(maxlen=_REMEMBERED)

    def remember(self, shape: Power, heard: str) -> None:
        if heard != REST:
            self._earlier.append((shape, heard))

    def name(self, shape: Power, effort: float, heard: str, wanted: str, so_far: str) -> str:
        """`heard` is the recognizer's word, or rest. `so_far` is what was decided a moment ago."""
        likeness = self._strength.likeness(shape)
        likeness.pop(SAME_SHAPE.get(wanted, ""), None)
        nearest = max(likeness, key=likeness.__getitem__, default=REST)
        alike = likeness.get(nearest, 0.0)
        fresh = self._strength.peak(wanted).fresh
        if fresh and likeness[wanted] < _UNLIKE:
            return REST if effort < _FAINT else ANOTHER
        if nearest == wanted and alike > _SAME:
            # A pattern measured minutes ago knows this arm better than a model does. So does an
            # older one, at an effort far below any that the model was taught.
            doubtful = effort < _GENTLE and likeness.get(heard, 1.0) < alike - _CLEARLY
            if heard == wanted or doubtful or fresh:
                return wanted
        votes = Counter(name for earlier, name in self._earlier if earlier @ shape > _SAME)
        if votes:
            votes.update([heard] if heard != REST else [])
            others = (name for name, _ in votes.most_common() if name != wanted)
            return wanted if 2 * votes[wanted] >= votes.total() else next(others)
        if heard != REST:
            return heard
        unnamed = so_far in (REST, ANOTHER) or likeness.get(so_far, 1.0) < _UNLIKE
        return nearest if unnamed and alike > _ALIKE else so_far
