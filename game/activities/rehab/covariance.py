"""Mean products of the pods' signals.

Muscle and noise are independent, so their products add, and rest can be taken out exactly. That is
what keeps a weak signal measurable.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from recognizer.samples import CHANNELS, RATE, Samples, no_samples, sample_count

Covariance = NDArray[np.float64]
"""Of each pod with each, 8 × 8."""
Power = NDArray[np.float64]
"""The mean square of each pod."""

PODS = np.arange(CHANNELS)
FRAME = sample_count(0.1)
FRAME_SECONDS = FRAME / RATE
QUANTUM = 0.5
"""A power too small for whole counts to show."""
AS_QUIET = 0.3
"""A difference in `level_of` that is within the wandering of rest."""


def covariance(samples: NDArray[Any]) -> Covariance:
    """Of samples of shape (n, 8), or of each of a stack of them."""
    signal = samples.astype(np.float64)
    products: Covariance = signal.swapaxes(-1, -2) @ signal / samples.shape[-2]
    return products


def power_in(found: Covariance) -> Power:
    return found.diagonal(axis1=-2, axis2=-1)


def level_of(powers: Power) -> NDArray[np.float64]:
    """The mean log power, in which one noisy pod counts no more than any other."""
    levels: NDArray[np.float64] = np.log(powers + QUANTUM).sum(axis=-1) / CHANNELS
    return levels


class Framer:
    """Cuts a signal into frames, keeping what a tick leaves unfinished."""

    def __init__(self) -> None:
        self._pending = no_samples()

    def push(self, samples: Samples) -> list[Covariance]:
        pending = np.concatenate([self._pending, samples])
        whole = len(pending) // FRAME * FRAME
        self._pending = pending[whole:]
        return [covariance(pending[start : start + FRAME]) for start in range(0, whole, FRAME)]
