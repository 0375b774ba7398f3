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

EACH_POD = np.full(CHANNELS, 1 / CHANNELS, np.float32)
"""A product with this is the mean over the pods, and several times quicker than `mean`."""

# Where each kind of feature sits on the ring, in pods: a pair's is halfway between its two.
_OFFSETS = (0.0, *(0.0 for _ in _LAGS), *(step / 2 for step in _NEIGHBOURS))
# NumPy takes longer to convert a plain number than to add it to a frame.
_QUANTIZATION, _HALF, _PER_FRAME = (np.array(value, np.float32) for value in (0.5, 0.5, 1 / SPAN))
_LEAD_IN = max(_LAGS)
_PODS = np.arange(CHANNELS)
_COLUMNS = np.array(
    [_PODS + (_LEAD_IN - lag) * CHANNELS for lag in _LAGS]
    + [(_PODS + step) % CHANNELS + _LEAD_IN * CHANNELS for step in _NEIGHBOURS]
)
_PAIRS = _PODS * len(_LAGS) * CHANNELS + _COLUMNS
PARTNERS = _COLUMNS % CHANNELS
"""The other pod in each product."""
_PARTNERS_POWER = POWER * CHANNELS + PARTNERS[1:]
_OWN_POWER = POWER * CHANNELS + np.tile(_PODS, (PRODUCTS - 1, 1))
_NO_FRAMES = np.empty((0, KINDS, CHANNELS), np.float32)


def products(samples: Samples, length: int = FRAME) -> Floats:
    """Mean products in each whole stretch of `length` samples, of shape (n, PRODUCTS, 8).

    They are each pod with itself, with its own recent past, and with its neighbours. Products of
    independent signals add, so pre-training can mix and fade recordings in this form.
    """
    return _products(bytes(_LEAD_IN * CHANNELS) + samples.tobytes(), length)


def _products(counts: bytes, length: int) -> Floats:
    """The samples begin with the few that come before the first stretch."""
    shape = ((len(counts) // CHANNELS - _LEAD_IN) // length, length, len(_LAGS) * CHANNELS)
    # Each row is a sample, after the ones before it.
    overlapping = np.ndarray(shape, np.int8, counts, 0, (length * CHANNELS, CHANNELS, 1))
    stretches = overlapping.astype(np.float32, "C")
    # Sums of products of counts are whole numbers, so the order of adding can't change them.
    every_pair = stretches[:, :, -CHANNELS:].swapaxes(1, 2) @ stretches
    wanted = every_pair.reshape(-1, len(_LAGS) * CHANNELS**2).take(_PAIRS, axis=1)
    means: Floats = wanted / np.array(length, np.float32)
    return means


def features(frames: Floats) -> Floats:
    """Log powers and correlations, (n, KINDS, 8), of all frames but the first `SPAN - 1`."""
    pairs = frames[:-1] + frames[1:]
    span = (pairs[:-2] + pairs[2:]) * _PER_FRAME
    found = np.concatenate([frames[SPAN - 1 :, :1], span], axis=1, dtype=np.float32)
    powers, others, flat = found[:, :2], found[:, 2:], found.reshape(-1, FEATURES)
    powers += _QUANTIZATION
    others /= np.sqrt(flat.take(_OWN_POWER, axis=1) * flat.take(_PARTNERS_POWER, axis=1))
    np.multiply(np.log(powers), _HALF, powers)
    return found


class Framer:
    """Cuts a signal into frames, keeping what a block leaves unfinished."""

    def __init__(self) -> None:
        self._pending = bytes(_LEAD_IN * CHANNELS)
        self._recent: Floats | None = None

    def push(self, block: Samples) -> Floats:
        """The features of each frame that these samples complete."""
        pending = self._pending + block.tobytes()
        used = (len(pending) // CHANNELS - _LEAD_IN) // FRAME * FRAME
        self._pending = pending[used * CHANNELS :]
        if not used:
            return _NO_FRAMES
        frames = _products(pending, FRAME)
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
