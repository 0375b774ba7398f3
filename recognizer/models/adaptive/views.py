"""What is compared of a frame: a few rows of numbers, each with one for every pod."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from recognizer.models.adaptive.frames import POWER, Floats, Pose
from recognizer.models.adaptive.signature import ROWS, WINDOW, signatures
from recognizer.samples import CHANNELS

HISTORY = 30
"""How many frames a view draws on."""

_LAGS = np.array([0, 4, 8])
# The rows are the signature's, then the log amplitude now and at each lag, then its recent least.
RECENT = 0
NOW = ROWS
PATTERN = ROWS + len(_LAGS)
"""How many of the rows belong to a gesture, rather than to what came before it."""
BACKGROUND = PATTERN
AMPLITUDES = np.array([RECENT, *range(NOW, PATTERN)])

_KINDS = np.array([*range(POWER, POWER + ROWS), *[POWER] * (len(_LAGS) + 1)])
_LAGGED = -1 - _LAGS
_EARLIER = np.arange(HISTORY)[::-1]


def views(found: Floats, frames: NDArray[np.int64]) -> Floats:
    """Of the given frames among the features `found`: (frames, rows, 8)."""
    earlier = frames[:, None] - _EARLIER
    amplitudes = found[:, POWER].take(earlier, axis=0, mode="clip")
    windows = found.take(earlier[:, -WINDOW:], axis=0, mode="clip")
    parts = (
        signatures(windows).reshape(-1, ROWS, CHANNELS),
        amplitudes.take(_LAGGED, axis=1),
        np.minimum.reduce(amplitudes, axis=1, keepdims=True),
    )
    return np.concatenate(parts, axis=1)


def turned(seen: Floats, pose: Pose) -> Floats:
    """Views as a band in the standard position would give them."""
    standard: Floats = seen.reshape(len(seen), 1, -1) @ _turning(pose)
    return standard.reshape(seen.shape)


@lru_cache(maxsize=8)
def _turning(pose: Pose) -> Floats:
    """Each row's own matrix, as the blocks on the diagonal of one."""
    blocks: Floats = np.einsum("rij,rs->risj", pose.matrices[_KINDS], np.eye(len(_KINDS)))
    return blocks.reshape(len(_KINDS) * CHANNELS, -1).astype(np.float32, order="C")
