"""Says which gesture a steady hold resembles in people at large, however strong it is.

It is one small layer over what a hold adds to rest. `pretraining` makes its weights.
"""

from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from game.activities.rehab.covariance import PODS, Covariance, power_in
from recognizer.models.arrays import opened_weights
from recognizer.models.base import State
from recognizer.samples import CHANNELS

ANOTHER = ""
"""The name of a movement that is none of the known ones."""
HOLDS = ("fist", "open", "wave_in", "wave_out", ANOTHER)
WEIGHTS = Path(__file__).with_name("holds.npz")

_NEIGHBOURS = (PODS + np.array([[1], [2], [3]])) % CHANNELS
# A pod's rise can't be told from nothing under these shares of its rest and of the strongest rise.
_REST_WANDERS = 0.2
_CROSSTALK = 0.002


def features(held: Covariance, rest: Covariance) -> NDArray[np.float64]:
    """The rise's pattern round the arm, how unsure each pod's part is, and its correlations."""
    rise = held - rest
    power = np.maximum(power_in(rise), 0)[..., None, :]
    floor = _REST_WANDERS * power_in(rest)[..., None, :] + _CROSSTALK * power.max(-1, keepdims=True)
    level = power + floor + 1e-9
    logs, amplitude = np.log(level), np.sqrt(level)
    correlations = rise[..., PODS, _NEIGHBOURS] / amplitude / amplitude[..., 0, _NEIGHBOURS]
    rows = (
        logs - logs.mean(axis=-1, keepdims=True),
        3 * np.sqrt(power / level.sum(axis=-1, keepdims=True)) - 1,
        2 * floor / level,
        3 * correlations.clip(-1, 1),
    )
    return np.concatenate(rows, axis=-2).reshape(*held.shape[:-2], -1)


def resemblance(held: Covariance, rest: Covariance) -> dict[str, float]:
    """The probability of each of `HOLDS`."""
    weights = _weights()
    hidden = np.maximum(features(held, rest) @ weights["hidden"] + weights["hidden_bias"], 0)
    scores = hidden @ weights["output"] + weights["output_bias"]
    odds = np.exp(scores - scores.max())
    return dict(zip(HOLDS, (odds / odds.sum()).tolist(), strict=True))


@cache
def _weights() -> State:
    with opened_weights(WEIGHTS, "the exercises") as file:
        return file.arrays
