"""Finds where contractions begin and end, from the signal's strength next to rest.

The signal is first whitened by rest, so whatever is quiet at rest counts most, be it a pod or a
difference between pods. That needs no pattern, and so no calibration and no band position. Evidence
is summed until it suffices (Page's CUSUM): a clear change takes one frame, and a faint one longer.
"""

import math
from collections import deque
from dataclasses import dataclass

import numpy as np

from game.activities.rehab.covariance import (
    AS_QUIET,
    FRAME_SECONDS,
    PODS,
    QUANTUM,
    Covariance,
    Power,
    level_of,
    power_in,
)

HELD_DOWN_TO = 0.12
"""The share of its mean strength to which a hold may fade and still be a hold."""
LET_GO_AT = 0.45
"""The share that passes for letting go, when that is what is asked: few hands go quite slack."""

# In frames.
_STRETCH = 4
_LEVEL_LAG = 4
_PATTERN_LAG = (6, 20)
_SURGE_AFTER = 6

_REST_SECONDS = 4.0
_CHANCE_STRETCHES = 2
# Whitened power, as a multiple of rest's, and sums of its logarithm.
_RISEN, _RISE_EVIDENCE = 1.18, 0.8
_FALLEN, _FALL_EVIDENCE = 1.1, 0.5
_MOST_IN_A_FRAME = 0.2
# Amplitudes, as multiples of what came just before.
_RISES_AGAIN = 1.6
_SURGE = 2.5


class Rest:
    """The signal of a hand that is doing nothing: the quieter stretches of the last `seconds`."""

    def __init__(self, expected: Power, seconds: float) -> None:
        self._stretches: deque[Covariance] = deque(maxlen=round(seconds / FRAME_SECONDS / _STRETCH))
        self._frames: list[Covariance] = []
        self._take(np.diag(expected), 0)

    @property
    def known(self) -> bool:
        return bool(self._stretches)

    def ratio(self, found: Covariance) -> float:
        """The whitened power, where rest's is 1."""
        return float(np.vdot(self._whitening, found)) + self._offset

    def learn(self, frame: Covariance) -> None:
        self._frames.append(frame)
        if len(self._frames) == _STRETCH:
            self._stretches.append(np.sum(self._frames, axis=0) / _STRETCH)
            self._frames = []
            stretches = np.array(self._stretches)
            levels = level_of(power_in(stretches))
            quiet = stretches[levels < np.sort(levels)[len(levels) // 5] + AS_QUIET]
            self._take(quiet.sum(axis=0) / len(quiet), len(quiet))

    def _take(self, found: Covariance, stretches: int) -> None:
        self.covariance = found
        self.power: Power = np.maximum(power_in(found), QUANTUM)
        # Correlations in a moment of signal are mostly chance.
        trusted = found * stretches / (stretches + _CHANCE_STRETCHES)
        trusted[PODS, PODS] = power_in(found) + QUANTUM
        inverse = np.linalg.inv(trusted)
        offset = QUANTUM * float(inverse.trace())
        whole = float(np.vdot(inverse, found)) + offset
        self._whitening, self._offset = inverse / whole, offset / whole


@dataclass(eq=False)
class Contraction:
    """Its strength is the whitened amplitude that it adds to rest."""

    held: Covariance
    """Its latest signal, over longer the fainter it is."""
    rest: Covariance
    """The signal before it."""
    frames: int = 0
    mean: float = 0.0
    level: float = 0.0

    @property
    def lasted(self) -> float:
        return self.frames * FRAME_SECONDS

    def extend(self, frame: Covariance, strength: float) -> None:
        self.frames += 1
        self.level += (strength - self.level) / min(self.frames, _LEVEL_LAG)
        if self.frames > _SURGE_AFTER and self.level > _SURGE * self.mean:
            self.frames = 1  # what came before was only the arm stirring
        self.mean += (strength - self.mean) / self.frames
        shortest, longest = _PATTERN_LAG
        lag = min(shortest + longest / max(self.mean, 1), longest, self.frames)
        self.held = self.held + (frame - self.held) / lag


class Detector:
    def __init__(self, expected_rest: Power) -> None:
        self.rest = Rest(expected_rest, _REST_SECONDS)
        self.contraction: Contraction | None = None
        self._undecided: list[Covariance] = []
        self._evidence = 0.0
        self._trough = 0.0
        """The least strength since the last contraction, which may have left the hand tense."""

    @property
    def in_doubt(self) -> bool:
        """Whether the latest frames point to a change that is not yet sure."""
        return bool(self._undecided)

    def forget(self) -> None:
        """The signal broke off."""
        self.contraction, self._undecided, self._evidence, self._trough = None, [], 0.0, 0.0

    def advance(self, frame: Covariance, ends_at: float, *, begun: bool = False) -> None:
        """`ends_at` is a share of the mean strength. `begun` is another's word that one has."""
        ratio, contraction = self.rest.ratio(frame), self.contraction
        if contraction:
            fallen = max(_FALLEN, 1 + (ends_at * contraction.mean) ** 2)
            step, enough = min(math.log(fallen / ratio), _MOST_IN_A_FRAME), _FALL_EVIDENCE
        else:
            risen = max(_RISEN, 1 + (_RISES_AGAIN * self._trough) ** 2)
            step, enough = self.rest.known * math.log(ratio / risen), _RISE_EVIDENCE
        self._evidence = max(self._evidence + step, 0.0)
        self._undecided.append(frame)
        if self._evidence >= enough or (begun and not contraction):
            self.contraction = None if contraction else self._begin(ratio)
            self._evidence, self._trough = 0.0, ends_at * contraction.mean if contraction else 0.0
        if not self._evidence:
            self._settle()

    def _begin(self, ratio: float) -> Contraction:
        """Before a clear onset, a frame or two of rest may have looked risen by chance."""
        least = 1 + HELD_DOWN_TO * (ratio - 1)
        while len(self._undecided) > 1 and self.rest.ratio(self._undecided[0]) < least:
            del self._undecided[0]
        return Contraction(self._undecided[0], self.rest.covariance)

    def _settle(self) -> None:
        frames, self._undecided = self._undecided, []
        for frame in frames:
            strength = math.sqrt(max(self.rest.ratio(frame) - 1, 0))
            if self.contraction:
                self.contraction.extend(frame, strength)
            else:
                self._trough -= max(self._trough - strength, 0) / _LEVEL_LAG
                self.rest.learn(frame)
