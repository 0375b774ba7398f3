"""Which gesture a frame shows, and how that knowledge follows the wearer during use."""

import math
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from recognizer.gestures import FIVE
from recognizer.models.adaptive import outputs
from recognizer.models.adaptive.calibration import Calibration
from recognizer.models.adaptive.frames import Floats
from recognizer.models.adaptive.outputs import unit
from recognizer.models.adaptive.signature import level_of

# Three witnesses: the embedding, the pre-trained names, and the wearer's own signatures.
_EMBEDDING_WEIGHT = 0.7
_SHAPE_WEIGHT = 0.2
_UNCALIBRATED_SHAPE_WEIGHT = 1.0
_SIGNATURE_WEIGHT = 600.0

# Against a gesture that is not listened for. The player's own trials make the best rival.
_TAUGHT_HANDICAP = 1.0
_UNCALIBRATED_HANDICAP = 4.0
_UNTAUGHT_HANDICAP = 10.0

# Squared distances between whitened signatures. Half of all repetitions lie within about 150.
_CLOSEST = 60.0
_FAMILIAR = 150.0
_UNTAUGHT_DISTANCE = 250.0

_LIKENESS_WEIGHT = 7.0
_USUAL_LIKENESS = 0.7
_UNTAUGHT_DOUBT = 0.5
_REST_WEIGHT = 2.0
_USUAL_REST_RATIO = 2.5
_FAMILIAR_REST_RATIO = 5.0
_WEAKNESS_WEIGHT = 10.0
_LEAST_HEIGHT = 0.65
"""How far a gesture should get from the player's level at rest to its own usual level."""
_MOST_WEAKNESS = 0.5
_FADE = 0.7

_SIGNATURE_RATE = 0.2
_SHARED_RATE = 0.1
_EMBEDDING_RATE = 0.15
_ANCHOR = 0.2
"""The share of every lesson that pulls back towards the calibration, so that none can run away."""


class Verdict(NamedTuple):
    row: int
    margin: float
    """The lead over the next gesture, in nats."""
    scores: list[float]
    support: float
    """Above 0 where the frame is much like the gesture, and below where that is merely nearest."""
    familiar_above: float = math.inf
    """If the frame is just like the player's own trials, the level down to which it stays so."""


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
        self._untaught = np.flatnonzero(~self._taught)
        self._handicaps = np.where(self._taught, _TAUGHT_HANDICAP, _UNCALIBRATED_HANDICAP)
        self._shape_weight = _UNCALIBRATED_SHAPE_WEIGHT
        if self._taught.any():
            self._handicaps[self._untaught] = _UNTAUGHT_HANDICAP
            self._shape_weight = _SHAPE_WEIGHT
        self._handicaps *= [name not in active for name in self.names]
        self._shapes = calibration.shapes[rows]
        self._whitening = calibration.whitening
        self._rest = calibration.rest @ self._whitening
        self._rest_level = level_of(calibration.rest)
        self._levels = [level_of(signature) for signature in calibration.signatures[rows]]
        self._calibrated = (
            calibration.embeddings[rows],
            calibration.signatures[rows] @ self._whitening,
        )
        self.forget()

    @property
    def faintest(self) -> float:
        """The level under which no frame is familiar."""
        return min(map(self._faded, np.flatnonzero(self._taught).tolist()), default=math.inf)

    def forget(self) -> None:
        """Go back to the calibration."""
        self._embeddings, self._signatures = (part.copy() for part in self._calibrated)

    def judge(self, said: Floats, signature: Floats) -> Verdict:
        embedding = said[outputs.EMBEDDING]
        matches = self._embeddings @ embedding
        named = np.log(self._shapes @ np.exp(said[outputs.SHAPE]))
        whitened = signature @ self._whitening
        distances = np.square(whitened - self._signatures).sum(axis=1) + 1
        distances[self._untaught] = _UNTAUGHT_DISTANCE
        # On another day every signature is far away, and then they should say little.
        personal = np.log(distances) * (_SIGNATURE_WEIGHT / max(distances.min(), _CLOSEST))
        scores = _EMBEDDING_WEIGHT * matches + self._shape_weight * named - personal
        scores -= self._handicaps
        second, best = scores.argsort()[-2:].tolist()
        margin = float(scores[best] - scores[second])
        likeness = float(matches[best]) / (math.sqrt(embedding @ embedding) + 1e-9)
        support = _LIKENESS_WEIGHT * (likeness - _USUAL_LIKENESS)
        if not self._taught[best]:
            return Verdict(best, margin, scores.tolist(), support - _UNTAUGHT_DOUBT)

        from_rest = whitened - self._rest
        ratio = float((from_rest @ from_rest + 1) / distances[best])
        support += _REST_WEIGHT * math.log(min(ratio, _FAMILIAR_REST_RATIO) / _USUAL_REST_RATIO)
        usual_rise = max(self._levels[best] - self._rest_level, 0.1)
        height = (level_of(signature) - self._rest_level) / usual_rise
        support -= _WEAKNESS_WEIGHT * min(max(_LEAST_HEIGHT - height, 0), _MOST_WEAKNESS)
        familiar = distances[best] < _FAMILIAR and ratio > _FAMILIAR_REST_RATIO and support > 0
        least = self._faded(best) if familiar else math.inf
        return Verdict(best, margin, scores.tolist(), support, least)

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

    def _faded(self, row: int) -> float:
        """The level to which a hold may fade and still be a hold."""
        return max(self._levels[row] - _FADE, (self._levels[row] + self._rest_level) / 2)
