"""Reads effort, and whether the gesture that an exercise asks for is being made.

A recognizer may let go of a hold that fades, or cling to one after a hand that stays tense. So here
it is the signal's strength that says when a contraction begins and ends.
"""

from collections import deque
from dataclasses import dataclass

import numpy as np

from game.activities.rehab.naming import Namer
from game.activities.rehab.strength import Power, Strength, power, shape_of
from recognizer.gestures import REST, SAME_SHAPE
from recognizer.live import TICK, Tick
from recognizer.samples import RATE, Samples, no_samples, sample_count

_WINDOW = sample_count(0.3)
_LONGEST_WINDOW = sample_count(0.8)
_CLEAR_CONTRAST = 16.0
_QUIET_WINDOWS = 60

# Efforts, in percent.
_STARTS_AT = 10.0
_ENDS_AT = 5.0
_ENDS_AT_SHARE_OF_TOP = 0.12
_RISE = 1.6

# Seconds.
_ENDS_AFTER = 0.2
_PATTERN_LAG = 0.6
_PATTERN_FORMED = 0.5
_PATTERN_SETTLED = 1.5


@dataclass(frozen=True)
class Sense:
    effort: float = 0.0
    """In percent of the wanted gesture's maximum."""
    gesture: str = REST
    """What the contraction under way has been taken for. Rest until it has been named."""
    lasted: float = 0.0
    """Seconds since the contraction began, or 0 if there is none."""
    co_contraction: float | None = None


@dataclass
class _Contraction:
    pattern: Power
    gesture: str = REST
    heard: str = REST
    lasted: float = 0.0
    faded: float = 0.0
    top: float = 0.0
    remembered: bool = False


class Sensor:
    def __init__(self, strength: Strength) -> None:
        self.strength = strength
        self._namer = Namer(strength)
        self._rest = strength.rest
        self._recent: Samples = no_samples()
        self._quiet: deque[Power] = deque(maxlen=_QUIET_WINDOWS)
        self._quiet_ticks = 0
        self._contraction: _Contraction | None = None
        self._trough = 0.0
        self._outworn = REST
        """What the recognizer is still holding from a contraction that is over."""

    def forget(self) -> None:
        """The signal broke off."""
        self._recent, self._contraction, self._trough = no_samples(), None, 0.0

    def read(self, tick: Tick, wanted: str, ends_below: float = 0.0) -> Sense:
        """`ends_below` is an effort that passes for letting go: few hands go quite slack."""
        seconds = len(tick.samples) / RATE
        self._recent = np.concatenate([self._recent, tick.samples])[-_LONGEST_WINDOW:]
        now = power(self._recent[-self._window(wanted) :])
        excess, effort = now - self._rest, self.strength.effort(now, self._rest, wanted)
        held = wanted if SAME_SHAPE.get(tick.reading.gesture) == wanted else tick.reading.gesture
        self._outworn = held if held == self._outworn else REST
        heard = REST if held == self._outworn else held
        rising = heard != REST or effort > max(_STARTS_AT, _RISE * self._trough)
        if self._contraction is None and rising:
            self._contraction = _Contraction(excess.copy())
        contraction = self._contraction
        if contraction and self._fades(contraction, effort, ends_below, seconds):
            contraction = self._contraction = None
            self._trough, self._outworn = effort, held
        if contraction is None or contraction.gesture == REST:
            self._follow_rest(now)
        if contraction is None:
            self._trough = min(effort, self._trough + 2 * seconds)
            return Sense(effort)
        contraction.lasted += seconds
        contraction.pattern += (excess - contraction.pattern) * (seconds / _PATTERN_LAG)
        self._name(contraction, effort, heard, wanted)
        opposed = self.strength.co_contraction(excess, wanted)
        return Sense(effort, contraction.gesture, contraction.lasted, opposed)

    def _window(self, wanted: str) -> int:
        """A signal that is close to the noise is averaged for longer, or it would only jitter."""
        contrast = self.strength.peak(wanted).power.sum() / self.strength.rest.sum()
        return int(_WINDOW * max(_CLEAR_CONTRAST / contrast, 1) ** 0.5)

    @staticmethod
    def _fades(contraction: _Contraction, effort: float, ends_below: float, seconds: float) -> bool:
        contraction.top = min(max(contraction.top, effort), 100)
        weak = effort < max(_ENDS_AT, ends_below, _ENDS_AT_SHARE_OF_TOP * contraction.top)
        contraction.faded = contraction.faded + seconds if weak else 0.0
        return contraction.faded >= _ENDS_AFTER

    def _name(self, contraction: _Contraction, effort: float, heard: str, wanted: str) -> None:
        if heard != REST:
            contraction.heard = heard
        if contraction.lasted < _PATTERN_FORMED:
            contraction.gesture = contraction.heard
            return
        shape = shape_of(contraction.pattern)
        name = self._namer.name(shape, effort, heard, wanted, contraction.gesture)
        contraction.gesture = self._outworn if name == REST else name
        if contraction.lasted > _PATTERN_SETTLED and not contraction.remembered:
            contraction.remembered = True
            self._namer.remember(shape, contraction.heard)

    def _follow_rest(self, now: Power) -> None:
        """Rest differs from fitting to fitting, so unless it was just measured it is learned."""
        self._quiet_ticks += 1
        if self.strength.fresh or self._quiet_ticks % (_WINDOW // TICK):
            return
        self._quiet.append(now)
        windows = np.array(self._quiet)
        quieter_half = windows[windows.sum(axis=1).argsort()[: 1 + len(windows) // 2]]
        self._rest = np.maximum(quieter_half.mean(axis=0), 0.5)
