"""A gesture's plain pattern over the pods, which holds what is particular to one wearer."""

import numpy as np

from recognizer.models.adaptive.frames import EACH_POD, KINDS, POWER, Floats
from recognizer.samples import CHANNELS

WINDOW = 10
"""Frames that a signature is taken over."""
ROWS = KINDS - POWER
SIZE = ROWS * CHANNELS

_FADING = (0.8 ** np.arange(WINDOW)[::-1]).astype(np.float32)
_STRENGTH = 1.5 * EACH_POD
# Puts correlations and log amplitudes on one scale, where each varies about as much.
_SCALE = np.repeat([1.0] + [2.5] * (ROWS - 1), CHANNELS).astype(np.float32)


def signatures(windows: Floats) -> Floats:
    """Features (n, WINDOW, KINDS, 8), averaged so that the strong and the recent count most."""
    kept = windows[:, :, POWER:].reshape(*windows.shape[:2], SIZE)
    weights = _FADING[-kept.shape[1] :] * np.exp(kept[..., :CHANNELS] @ _STRENGTH)
    weights /= np.add.reduce(weights, axis=1, keepdims=True)
    means: Floats = np.vecmat(weights, kept) * _SCALE
    return means


def at_height(found: Floats) -> Floats:
    """The signature of a recording's strongest stretch."""
    level = np.exp(found[:, POWER]).mean(axis=1)
    last = int(np.convolve(level, np.ones(6))[: len(found)].argmax())
    strongest: Floats = signatures(found[None, : last + 1][:, -WINDOW:])[0]
    return strongest


def outline(signatures: Floats) -> Floats:
    """What lasts from day to day: not the level, and the correlations only a little."""
    shapes = signatures.copy()
    shapes[..., :CHANNELS] -= shapes[..., :CHANNELS].mean(axis=-1, keepdims=True)
    shapes[..., CHANNELS:] *= 0.3
    return shapes
