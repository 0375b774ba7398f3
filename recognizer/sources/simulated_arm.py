"""A forearm after the papers' EMG model, E(t) = w(t)·s(t) + n(t).

Gaussian noise w is modulated by a slow activity s, which has its own strength under each pod,
and a much weaker Gaussian noise n is added.
"""

import zlib

import numpy as np
from numpy.typing import NDArray

from recognizer.gestures import REST, SAME_SHAPE
from recognizer.samples import CHANNELS, RATE, Samples

# Standard deviations in counts, pod by pod, on a right arm: extensors lie under pods 2 to 4 and
# flexors under pods 7 to 1.
_PATTERNS = {
    REST: (0, 0, 0, 0, 0, 0, 0, 0),
    "fist": (34, 26, 24, 20, 16, 14, 24, 40),
    "open": (14, 30, 40, 26, 20, 12, 12, 16),
    "wave_in": (36, 10, 7, 7, 10, 16, 34, 48),
    "wave_out": (12, 38, 62, 34, 14, 7, 6, 10),
    "double_tap": (10, 14, 22, 16, 16, 12, 14, 14),
    "scissors": (12, 18, 32, 30, 14, 10, 22, 14),
}
_REST_NOISE = 1.8
_RISE_SECONDS = 0.05
_FALL_SECONDS = 0.07
_TAP_SECONDS = 0.22


def _pattern(gesture: str) -> NDArray[np.float64]:
    if known := _PATTERNS.get(gesture) or _PATTERNS.get(SAME_SHAPE.get(gesture, "")):
        return np.array(known, float)
    # A player's own gesture gets a pattern from its name, the same on every run.
    return np.random.default_rng(zlib.crc32(gesture.encode())).uniform(2, 7, CHANNELS) ** 2


class SimulatedArm:
    def __init__(self, seed: int | None = None) -> None:
        self._random = np.random.default_rng(seed)
        self._activity = np.zeros(CHANNELS)
        self._gesture = REST
        self._target = _pattern(REST)
        self._held_for = 0

    def make(self, gesture: str, count: int, effort: float = 1.0) -> Samples:
        """The next `count` samples, while the hand makes or goes on making a gesture."""
        if gesture != self._gesture:
            self._gesture, self._held_for = gesture, 0
            # Nobody makes a gesture the same way twice.
            strength = self._random.lognormal(0, 0.1) * self._random.lognormal(0, 0.08, CHANNELS)
            self._target = _pattern(gesture) * strength
        steps = np.arange(1, count + 1)[:, None]
        target = self._target * effort
        lag = RATE * (_FALL_SECONDS if gesture == REST else _RISE_SECONDS)
        activity = target + (self._activity - target) * np.exp(-steps / lag)
        if gesture == "double_tap":
            taps = (self._held_for + steps) / (RATE * _TAP_SECONDS)
            shown = activity * np.where(taps < 2, 0.4 + 0.9 * np.sin(np.pi * taps) ** 2, 0.0)
            # Two taps are all there is, however long the key stays down.
            self._activity = np.zeros(CHANNELS) if taps[-1, 0] >= 2 else activity[-1]
        else:
            shown, self._activity = activity, activity[-1]
        self._held_for += count
        muscle, noise = self._random.standard_normal((2, count, CHANNELS))
        counts = np.rint(muscle * shown + noise * _REST_NOISE)
        samples: Samples = np.clip(counts, -128, 127).astype(np.int8)
        return samples
