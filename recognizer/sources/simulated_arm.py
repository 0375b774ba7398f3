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
# flexors under pods 6 to 1. They follow the averages over real wearers.
_PATTERNS = {
    REST: (0, 0, 0, 0, 0, 0, 0, 0),
    "fist": (44, 40, 24, 29, 16, 13, 28, 34),
    "open": (18, 27, 45, 25, 11, 10, 13, 22),
    "wave_in": (20, 9, 8, 7, 13, 34, 46, 34),
    "wave_out": (10, 29, 62, 48, 18, 8, 6, 6),
    "double_tap": (10, 13, 22, 17, 12, 10, 14, 16),
    "scissors": (16, 14, 36, 19, 9, 13, 28, 32),
}
_REST_NOISE = 1.8
# In real recordings, neighbouring pods correlate by about 0.5 and successive samples by -0.3.
_CROSSTALK = 0.3
_ECHO = -0.33
_BEFORE, _AFTER = ((np.arange(CHANNELS) + by) % CHANNELS for by in (-1, 1))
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
        self._last_draw = np.zeros((1, CHANNELS))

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
        noise = self._random.normal(0, _REST_NOISE, (count, CHANNELS))
        counts = np.rint(self._carrier(count) * shown + noise)
        samples: Samples = np.minimum(np.maximum(counts, -128), 127).astype(np.int8)
        return samples

    def _carrier(self, count: int) -> NDArray[np.float64]:
        """The model's w, with a standard deviation of 1."""
        draws = np.concatenate([self._last_draw, self._random.standard_normal((count, CHANNELS))])
        self._last_draw = draws[-1:]
        own = draws[1:] + _ECHO * draws[:-1]
        mixed = own + _CROSSTALK * (own.take(_BEFORE, axis=1) + own.take(_AFTER, axis=1))
        return np.asarray(mixed / np.sqrt((1 + _ECHO**2) * (1 + 2 * _CROSSTALK**2)))
