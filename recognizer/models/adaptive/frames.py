"""From samples to the features of each 50 ms frame, and from one band position to another."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from recognizer.samples import CHANNELS, RATE, Samples

Floats = NDArray[np.floating[Any]]

FRAME = 10
FRAME_RATE = RATE // FRAME
SPAN = 4
"""Frames that a correlation is taken over. One frame alone is too few samples."""

_LAGS = (0, 1, 2)
_NEIGHBOURS = (1, 2, 3)
PRODUCTS = len(_LAGS) + len(_NEIGHBOURS)
KINDS = 1 + PRODUCTS
FEATURES = KINDS * CHANNELS
POWER = 1
"""The kind of feature that is log power over the span. Kind 0 is log power in the frame alone."""

# Where each kind of feature sits on the ring, in pods: a pair's is halfway between its two.
_OFFSETS = (0.0, *(0.0 for _ in _LAGS), *(step / 2 for step in _NEIGHBOURS))
_QUANTIZATION = 0.5
_LEAD_IN = max(_LAGS)
_PODS = np.arange(CHANNELS)
_COLUMNS = np.array(
    [_PODS + lag * CHANNELS for lag in _LAGS] + [(_PODS + step) % CHANNELS for step in _NEIGHBOURS]
)
_PAIRS = _PODS * len(_LAGS) * CHANNELS + _COLUMNS
PARTNERS = _COLUMNS % CHANNELS
"""The other pod in each product."""


def products(samples: Samples, length: int = FRAME, before: Samples | None = None) -> Floats:
    """Mean products in each whole stretch of `length` samples, of shape (n, PRODUCTS, 8).

    They are each pod with itself, with its own recent past, and with its neighbours. Products of
    independent signals add, so pre-training can mix and fade recordings in this form.
    """
    count = len(samples) // length * length
    lead_in = np.zeros((_LEAD_IN, CHANNELS), np.int8) if before is None else before
    signal = np.concatenate([lead_in, samples[:count]], dtype=np.float32)
    delayed = np.concatenate([signal[_LEAD_IN - lag : len(signal) - lag] for lag in _LAGS], axis=1)
    stretches = delayed.reshape(-1, length, len(_LAGS) * CHANNELS)
    # Sums of products of counts are whole numbers, so the order of adding can't change them.
    every_pair = stretches[:, :, :CHANNELS].swapaxes(1, 2) @ stretches
    wanted = every_pair.reshape(-1, len(_LAGS) * CHANNELS**2).take(_PAIRS, axis=1)
    means: Floats = wanted / np.float32(length)
    return means


def features(frames: Floats) -> Floats:
    """Log powers and correlations, (n, KINDS, 8), of all frames but the first `SPAN - 1`."""
    count = len(frames) - SPAN + 1
    span = frames[:count] + frames[1 : 1 + count]
    for start in range(2, SPAN):
        span += frames[start : start + count]
    span /= SPAN
    found = np.empty((count, KINDS, CHANNELS), np.float32)
    amplitude = np.sqrt(span[:, 0] + _QUANTIZATION)
    found[:, 0] = np.log(frames[SPAN - 1 :, 0] + _QUANTIZATION) / 2
    found[:, POWER] = np.log(amplitude)
    found[:, 2:] = span[:, 1:] / (amplitude[:, None] * amplitude.take(PARTNERS[1:], axis=1))
    return found


class Framer:
    """Cuts a signal into frames, keeping what a block leaves unfinished."""

    def __init__(self) -> None:
        self._pending: Samples = np.zeros((_LEAD_IN, CHANNELS), np.int8)
        self._recent: Floats | None = None

    def push(self, block: Samples) -> Floats:
        """The features of each frame that these samples complete."""
        pending = np.concatenate([self._pending, block])
        used = (len(pending) - _LEAD_IN) // FRAME * FRAME
        self._pending = pending[used:]
        if not used:
            return np.empty((0, KINDS, CHANNELS), np.float32)
        frames = products(pending[_LEAD_IN:], before=pending[:_LEAD_IN])
        recent = frames[[0] * (SPAN - 1)] if self._recent is None else self._recent
        frames = np.concatenate([recent, frames])
        self._recent = frames[1 - SPAN :]
        return features(frames)


@dataclass(frozen=True)
class Pose:
    """How a band sits: the muscle under the standard pod `p` is under pod `turn ± p`."""

    turn: float = 0.0
    mirrored: bool = False

    @cached_property
    def matrices(self) -> Floats:
        """For each kind of feature, the 8 × 8 matrix that takes it to the standard position."""
        offsets = np.array(_OFFSETS)[:, None, None]
        wanted = self.turn + (-1 if self.mirrored else 1) * (_PODS + offsets)
        angle = (wanted - offsets - _PODS[:, None]) * (2 * np.pi / CHANNELS)
        # Fourier interpolation round the ring: exact for whole pods, and it doesn't blur between.
        waves = 1 + 2 * (np.cos(angle) + np.cos(2 * angle) + np.cos(3 * angle)) + np.cos(4 * angle)
        return np.asarray(waves / CHANNELS, np.float32)

    def standardize(self, found: Floats) -> Floats:
        """Features of shape (n, KINDS, 8), as a band in the standard position would give them."""
        by_kind: Floats = found.swapaxes(0, 1) @ self.matrices
        return by_kind.swapaxes(0, 1)
