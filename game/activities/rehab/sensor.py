"""Reads effort, and whether the gesture that an exercise asks for is being made.

A recognizer is built for brisk commands. It may not hear a gentle or slow contraction at all, and
may let go of a hold that fades. So here the signal's strength says when a contraction begins and
ends, and the recognizer, backed by the patient's own patterns, says which gesture it is.
"""

from collections import deque
from dataclasses import dataclass

import numpy as np

from game.activities.rehab.strength import Power, Strength, power
from recognizer.gestures import REST, SAME_SHAPE
from recognizer.live import TICK, Tick
from recognizer.samples import CHANNELS, RATE, sample_count

_WINDOW_TICKS = sample_count(0.3) // TICK
_PATTERN_SECONDS = 0.6
_QUIET_WINDOWS = 60
_QUIET_PERCENTILE = 0.25

_STARTS_AT = 10.0
_ENDS_AT = 5.0
_ENDS_AT_SHARE_OF_TOP = 0.12
_RISE = 1.6
_ENDS_AFTER = 0.2
# The recognizer has this long to name a contraction before the patterns are asked.
_RECOGNIZER_FIRST = 0.5
_ALIKE = 0.9
_UNMISTAKABLE = 0.95
_GENTLE = 70.0
_CLEARLY = 0.02
_UNLIKE = 0.8


@dataclass(frozen=True)
class Sense:
    effort: float = 0.0
    """In percent of the wanted gesture's maximum."""
    gesture: str = REST
    """What the contraction under way has been taken for. Rest until it has been named."""
    lasted: float = 0.0
    """Seconds since the contraction began, or 0 if there is none."""
    co_contraction: float | None = None


class Sensor:
    def __init__(self, strength: Strength) -> None:
        self.strength = strength
        self._rest = strength.rest
        self._recent: deque[Power] = deque(maxlen=_WINDOW_TICKS)
        self._quiet: deque[Power] = deque(maxlen=_QUIET_WINDOWS)
        self._quiet_ticks = 0
        self._pattern = np.zeros(CHANNELS)
        self._gesture = REST
        self._lasted = self._faded = self._top = self._trough = 0.0

    def forget(self) -> None:
        """The signal broke off."""
        self._recent.clear()
        self._end(0.0)

    def read(self, tick: Tick, wanted: str, ends_below: float = 0.0) -> Sense:
        """`ends_below` is an effort that passes for letting go: few hands go quite slack."""
        seconds = len(tick.samples) / RATE
        self._recent.append(power(tick.samples))
        now = sum(self._recent, np.zeros(CHANNELS)) / len(self._recent)
        effort = self.strength.effort(now, self._rest, wanted)
        named = tick.reading.gesture
        named = wanted if SAME_SHAPE.get(named) == wanted else named
        if self._lasted:
            self._go_on(effort, named, seconds, ends_below)
        elif named != REST or effort > max(_STARTS_AT, _RISE * self._trough):
            self._lasted, self._pattern = seconds, now - self._rest
        else:
            self._trough = min(effort, self._trough + 2 * seconds)
        if self._lasted:
            self._pattern += (now - self._rest - self._pattern) * seconds / _PATTERN_SECONDS
            self._gesture = self._identify(named, wanted, effort)
        if named == REST and self._gesture == REST:
            self._follow_rest(now)
        opposed = self.strength.co_contraction(now - self._rest, wanted) if self._lasted else None
        return Sense(effort, self._gesture, self._lasted, opposed)

    def _go_on(self, effort: float, named: str, seconds: float, ends_below: float) -> None:
        self._lasted += seconds
        self._top = max(self._top, effort)
        weak = effort < max(_ENDS_AT, ends_below, _ENDS_AT_SHARE_OF_TOP * min(self._top, 100))
        self._faded = self._faded + seconds if weak and named == REST else 0.0
        if self._faded >= _ENDS_AFTER:
            self._end(effort)

    def _end(self, effort: float) -> None:
        self._gesture, self._trough = REST, effort
        self._lasted = self._faded = self._top = 0.0

    def _identify(self, named: str, wanted: str, effort: float) -> str:
        if named == wanted:
            return wanted
        likeness = self.strength.likeness(self._pattern)
        likeness.pop(SAME_SHAPE.get(wanted, ""), None)
        nearest = max(likeness, key=likeness.__getitem__, default=REST)
        alike = likeness.get(nearest, 0.0)
        if named != REST:
            # A model is overruled by a pattern measured minutes ago. It is also overruled at an
            # effort far below any that it was taught, where its own choice's pattern fits worse.
            doubtful = effort < _GENTLE and likeness.get(named, 1.0) < alike - _CLEARLY
            fresh = self.strength.peak(wanted).fresh
            sure = nearest == wanted and alike > _UNMISTAKABLE and (fresh or doubtful)
            return wanted if sure else named
        if self._gesture == REST and self._lasted > _RECOGNIZER_FIRST and alike > _ALIKE:
            return nearest
        if self._gesture != nearest and alike > _ALIKE and likeness.get(self._gesture, 1) < _UNLIKE:
            return nearest
        return self._gesture

    def _follow_rest(self, now: Power) -> None:
        """Rest differs from fitting to fitting, so unless it was just measured it is learned."""
        self._quiet_ticks += 1
        if self.strength.fresh or self._quiet_ticks % _WINDOW_TICKS:
            return
        self._quiet.append(now)
        quiet = sorted(self._quiet, key=np.sum)[: 1 + int(2 * _QUIET_PERCENTILE * len(self._quiet))]
        self._rest = np.maximum(np.mean(quiet, axis=0), 0.5)
