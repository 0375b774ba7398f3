"""What the network says about each frame."""

import numpy as np

from recognizer.models.adaptive.frames import Floats

SHAPES = (
    *("fist", "open", "wave_in", "wave_out", "double_tap", "scissors"),
    *("finger_gun", "point", "snap", "thumbs_up", "radial", "ulnar", "pronation", "supination"),
)
"""The gestures of pre-training. Rock counts as a fist, and paper as an open hand."""

AGE_EDGES = np.array([0.0, 0.1, 0.2, 0.3, 0.45, 0.65, 0.9])
"""Seconds since a gesture began. Class 0 is "none began that recently", then one class a bin."""

EMBEDDING_SIZE = 32

AGE = slice(0, len(AGE_EDGES))
ACTIVE = AGE.stop
SHAPE = slice(ACTIVE + 1, ACTIVE + 1 + len(SHAPES))
EMBEDDING = slice(SHAPE.stop, SHAPE.stop + EMBEDDING_SIZE)
OUTPUTS = EMBEDDING.stop


def unit(vectors: Floats) -> Floats:
    scaled: Floats = vectors / (np.sqrt(np.square(vectors).sum(axis=-1, keepdims=True)) + 1e-9)
    return scaled


def softmax(logits: Floats) -> Floats:
    chances: Floats = np.exp(logits - np.logaddexp.reduce(logits, axis=-1, keepdims=True))
    return chances


def onset_odds(said: Floats) -> Floats:
    """The log odds that a gesture has just begun."""
    odds: Floats = np.logaddexp.reduce(said[..., 1 : AGE.stop], axis=-1) - said[..., 0]
    return odds
