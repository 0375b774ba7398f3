"""Carries ticks from the listening thread to the draw loop."""

import threading

from recognizer.events import Edge, Event
from recognizer.gestures import REST
from recognizer.live import TICK, Tick
from recognizer.samples import no_samples, sample_count

_LONGEST_BACKLOG = sample_count(1.0) // TICK


class Inbox:
    """While the window is stalled, as when it is dragged on Windows, the player sees no cue.

    So a long backlog is handed over as one gap, and no trial is cut from it.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._ticks: list[Tick] = []
        self._dropped_until: int | None = None
        self._held = REST

    def put(self, tick: Tick) -> None:
        with self._lock:
            self._ticks.append(tick)
            if self._dropped_until is not None or len(self._ticks) > _LONGEST_BACKLOG:
                self._ticks, self._dropped_until = [], tick.stop

    def take(self) -> list[Tick]:
        with self._lock:
            ticks, self._ticks = self._ticks, []
            clock, self._dropped_until = self._dropped_until, None
        if clock is not None:
            ends = () if self._held == REST else (Event(self._held, Edge.END, clock),)
            ticks = [Tick(clock, no_samples(), ends, gap=True)]
        if ticks:
            self._held = ticks[-1].reading.gesture
        return ticks
