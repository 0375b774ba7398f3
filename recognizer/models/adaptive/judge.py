"""The second network: from the comparisons, whether each gesture has just begun, or is held."""

from collections.abc import Mapping

import numpy as np

from recognizer.models.adaptive.frames import Floats
from recognizer.models.adaptive.network import dense, layer
from recognizer.samples import CHANNELS

BEGUN, HOLDING = range(2)

_OVER_PODS = np.full(CHANNELS, 2 / CHANNELS, np.float32)


class Judge:
    def __init__(self, parameters: Mapping[str, Floats]) -> None:
        self._pod, self._alone, self._again, self._rivals, self._out, self._direct = (
            layer(parameters, f"judge.{name}")
            for name in ("pod", "alone", "again", "rivals", "out", "direct")
        )

    def weigh(self, pods: Floats, facts: Floats) -> Floats:
        """Log odds against there being no gesture, by frame and gesture: `BEGUN`, and `HOLDING`."""
        pooled = _OVER_PODS @ np.maximum(dense(pods.swapaxes(2, 3), self._pod), 0)
        given = np.concatenate([pooled, facts], axis=2)
        alone = np.maximum(dense(given, self._alone), 0)
        rivals = dense(alone.max(axis=1, keepdims=True), self._rivals)
        among_rivals = np.maximum(dense(alone, self._again) + rivals, 0)
        odds: Floats = dense(among_rivals, self._out) + dense(given, self._direct)
        return odds
