"""Which gesture a frame shows, and how that knowledge follows the wearer during use."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from recognizer.gestures import FIVE
from recognizer.models.adaptive import outputs
from recognizer.models.adaptive.calibration import Calibration
from recognizer.models.adaptive.frames import Floats
from recognizer.models.adaptive.outputs import log_softmax, unit

# Three witnesses: the embedding, the pre-trained names, and the wearer's own signatures.
_EMBEDDING_WEIGHT = 0.7
_SHAPE_WEIGHT = 0.4
_UNCALIBRATED_SHAPE_WEIGHT = 1.2
_SIGNATURE_WEIGHT = 300.0
_UNTAUGHT_DISTANCE = 70.0
_INACTIVE_HANDICAP = 4.0
_LIKENESS_WEIGHT = 7.0
_REST_WEIGHT = 2.0
_REST_ZERO = 0.3
_REST_CAP = 0.5
_UNTAUGHT_HANDICAP = 10.0
_USUAL_LIKENESS = 0.7
_UNTAUGHT_LIKENESS = 0.7

_SIGNATURE_RATE = 0.2
_SHARED_RATE = 0.1
_EMBEDDING_RATE = 0.15
_ANCHOR = 0.2
"""The share of every lesson that pulls back towards the calibration, so that none can run away."""


class Verdict(NamedTuple):
    row: int
    margin: float
    """The lead over the next gesture, in nats."""
    support: float
    """Above 0 where the frame is much like the gesture, and below where it is merely nearest."""


class Namer:
    def __init__(self, calibration: Calibration, active: Collection[str]) -> None:
        """Gestures that are not `active` still compete, so that they aren't taken for one."""
        rows = [
            row
            for row, name in enumerate(calibration.names)
            if name in active or name in FIVE or calibration.taught[row]
        ]
        self.names = [calibration.names[row] for row in rows]
        self._taught = calibration.taught[rows]
        handicaps = np.where(
            self._taught | ~self._taught.any(), _INACTIVE_HANDICAP, _UNTAUGHT_HANDICAP
        )
        self._handicaps = handicaps * [name not in active for name in self.names]
        self._shapes = calibration.shapes[rows]
        self._shape_weight = _SHAPE_WEIGHT if self._taught.any() else _UNCALIBRATED_SHAPE_WEIGHT
        self._whitening = calibration.whitening
        self._calibrated = (
            calibration.embeddings[rows],
            calibration.signatures[rows] @ self._whitening,
        )
        self._rest = calibration.rest @ self._whitening
        self.forget()

    def forget(self) -> None:
        """Go back to the calibration."""
        self._embeddings, self._signatures = (part.copy() for part in self._calibrated)

    def judge(self, said: Floats, signature: Floats) -> Verdict:
        embedding = said[outputs.EMBEDDING]
        matches = self._embeddings @ embedding
        named = np.log(self._shapes @ np.exp(log_softmax(said[outputs.SHAPE])) + 1e-12)
        whitened = signature @ self._whitening
        distances = np.square(whitened - self._signatures).sum(axis=1) + 1
        distances[~self._taught] = _UNTAUGHT_DISTANCE
        nearest = distances.min()
        # On another day every signature is far away, and then they should say little.
        personal = np.log(nearest / distances) * (_SIGNATURE_WEIGHT / max(nearest, 20))
        scores = _EMBEDDING_WEIGHT * matches + self._shape_weight * named + personal
        scores -= self._handicaps
        second, best = np.argsort(scores)[-2:]
        likeness = matches[best] / (np.sqrt(embedding @ embedding) + 1e-9)
        usual = _USUAL_LIKENESS if self._taught[best] else _UNTAUGHT_LIKENESS
        support = _LIKENESS_WEIGHT * (likeness - usual)
        if self._taught[best]:
            from_rest = np.square(whitened - self._rest).sum() + 1
            support += _REST_WEIGHT * min(
                np.log(from_rest / distances[best]) - _REST_ZERO, _REST_CAP
            )
        return Verdict(int(best), float(scores[best] - scores[second]), float(support))

    def learn(self, row: int, said: Floats, signature: Floats) -> None:
        """Move a gesture a little towards an example of it that left no doubt."""
        embeddings, signatures = self._calibrated
        goal = unit(said[outputs.EMBEDDING]) * (1 - _ANCHOR) + embeddings[row] * _ANCHOR
        self._embeddings[row] += _EMBEDDING_RATE * (goal - self._embeddings[row])
        self._embeddings[row] = unit(self._embeddings[row])
        if self._taught[row]:
            goal = signature @ self._whitening * (1 - _ANCHOR) + signatures[row] * _ANCHOR
            step = goal - self._signatures[row]
            # Part of the change is in the skin and the fit, which every gesture shares.
            self._signatures += _SHARED_RATE * step
            self._signatures[row] += _SIGNATURE_RATE * step
