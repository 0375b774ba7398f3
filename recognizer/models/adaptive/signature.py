"""A gesture's plain pattern over the pods, which holds what is particular to one wearer."""

import numpy as np

from recognizer.models.adaptive.frames import KINDS, POWER, Floats, Pose
from recognizer.samples import CHANNELS

WINDOW = 10
"""Frames that a signature is taken over."""
SIZE = (KINDS - POWER) * CHANNELS

_FADING = 0.8 ** np.arange(WINDOW)[::-1]
# Puts correlations and log amplitudes on one scale, where each varies about as much.
_SCALE = np.repeat([1.0] + [2.5] * (KINDS - POWER - 1), CHANNELS)


def signature(found: Floats) -> Floats:
    """The features of the latest frames, averaged so that the strong and the recent count most."""
    window = found[-WINDOW:, POWER:].reshape(-1, SIZE)
    weights = _FADING[-len(window) :] * np.exp(window[:, :CHANNELS].sum(axis=1) * (1.5 / CHANNELS))
    mean: Floats = weights @ window * (_SCALE / weights.sum())
    return mean


def at_height(found: Floats) -> Floats:
    """The signature of a recording's strongest stretch."""
    level = np.exp(found[:, POWER]).mean(axis=1)
    return signature(found[: int(np.convolve(level, np.ones(6))[: len(found)].argmax()) + 1])


def level_of(seen: Floats) -> float:
    """A signature's log amplitude, over all the pods."""
    return float(seen[:CHANNELS].sum()) / CHANNELS


def standardized(seen: Floats, pose: Pose) -> Floats:
    return (seen.reshape(-1, 1, CHANNELS) @ pose.matrices[POWER:]).ravel()


def outline(signatures: Floats) -> Floats:
    """What lasts from day to day: not the level, and the correlations only a little."""
    shapes = signatures.copy()
    shapes[..., :CHANNELS] -= shapes[..., :CHANNELS].mean(axis=-1, keepdims=True)
    shapes[..., CHANNELS:] *= 0.3
    return shapes
