"""Turns a label for each window into one start and one end for each gesture."""

from recognizer.gestures import REST


class Latch:
    """Each setting is how many windows in a row must carry the same label.

    The rise and the fall of one gesture often look like another. So to take over from a gesture
    with no rest between, a rival must outlast it, or last `switch` windows.
    """

    def __init__(self, *, start: int = 1, end: int = 1, switch: int = 1) -> None:
        self.held = REST
        self._start, self._end, self._switch = start, end, switch
        self._label: str | None = None
        self._run = 0
        self._support = 0

    def update(self, label: str | None) -> str:
        """Take a window's label, or None if it is in doubt. Give the gesture now held."""
        self._run = self._run + 1 if label == self._label else 1
        self._label = label
        if label == self.held:
            self._support += 1
        elif label is not None and self._run >= self._needed(label):
            self.held, self._support = label, self._run
        return self.held

    def _needed(self, label: str) -> int:
        if label == REST:
            return self._end
        if self.held == REST:
            return self._start
        return max(self._start, min(self._support + 1, self._switch))
