"""The second network: from the comparisons, whether each gesture has just begun, or is held."""

from collections.abc import Mapping

import numpy as np

from recognizer.models.adaptive.frames import Floats
from recognizer.models.adaptive.network import ZERO, dense, layer
from recognizer.samples import CHANNELS

BEGUN, HOLDING = range(2)

_OVER_PODS = np.full(CHANNELS, 2 / CHANNELS, np.float32)


class Judge:
    def __init__(self, parameters: Mapping[str, Floats]) -> None:
        self._pod, self._alone, again, rivals, out, direct = (
            layer(parameters, f"judge.{name}")
            for name in ("pod", "alone", "again", "rivals", "out", "direct")
        )
        # Layers whose results are added need only one bias between them.
        self._again, self._rivals = again[0], (rivals[0], rivals[1] + again[1])
        self._direct, self._out = direct[0], (out[0], out[1] + direct[1])

    def weigh(self, pods: Floats, facts: Floats) -> Floats:
        """Log odds against there being no gesture, by frame and gesture: `BEGUN`, and `HOLDING`."""
        each = np.maximum(dense(pods.reshape(len(pods), -1, pods.shape[3]), self._pod), ZERO)
        pooled = _OVER_PODS @ each.reshape(*pods.shape[:3], -1)
        given = np.concatenate([pooled, facts], axis=2)
        alone = np.maximum(dense(given, self._alone), ZERO)
        rivals = dense(np.maximum.reduce(alone, axis=1, keepdims=True), self._rivals)
        among_rivals = np.maximum(alone @ self._again + rivals, ZERO)
        odds: Floats = dense(among_rivals, self._out) + given @ self._direct
        return odds
