"""Sets each frame beside each of a player's gestures, for the judge to weigh.

Nothing here says which pod or which gesture a number is about, so what the judge learns holds for
any gesture on any arm. Constants only bring the numbers to about the same size.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.models.adaptive import outputs
from recognizer.models.adaptive.frames import Floats
from recognizer.models.adaptive.inputs import USUAL_STRENGTH
from recognizer.models.adaptive.signature import ROWS
from recognizer.models.adaptive.templates import HELD, Templates
from recognizer.models.adaptive.views import AMPLITUDES, BACKGROUND, NOW, PATTERN, RECENT
from recognizer.samples import CHANNELS

_HELD_ROWS = np.array([RECENT, NOW, 1, 2, 3])
# The rows of differences: from the pattern at the frame's likely age, and then from the held one.
_DIFFERENCES = np.array([*range(PATTERN), *_HELD_ROWS])
_OF_LEVELS = np.array([*AMPLITUDES, PATTERN, PATTERN + 1])
_LATEST_ROWS = np.array([RECENT, NOW])
_CONTEXT = 5
_ONSET_LAGS = np.array([0, 1, 3, 6])

POD_FACTS = len(_DIFFERENCES) + _CONTEXT
FACTS = 47

_EACH_POD = np.full(CHANNELS, 1 / CHANNELS, np.float32)
_IS_LEVEL = np.isin(np.arange(len(_DIFFERENCES)), _OF_LEVELS).astype(np.float32)
_GAINS = 1 + _IS_LEVEL[:, None]
# Sums squared differences into distances: each row of levels, then the correlations together.
_DISTANCES = np.zeros((len(_DIFFERENCES), len(_OF_LEVELS) + 1), np.float32)
_DISTANCES[_OF_LEVELS, np.arange(len(_OF_LEVELS))] = 1
_DISTANCES[1:ROWS, -1] = 1 / (ROWS - 1)


class Moments(NamedTuple):
    """Frames to be compared, in the standard position."""

    views: Floats
    said: Floats
    onsets: Floats
    """The network's log odds of an onset, on each frame and on a few before it."""
    ages: Floats
    """The chance of each age, if a gesture has just begun."""

    @classmethod
    def of(cls, views: Floats, said: Floats, odds: Floats, frames: NDArray[np.int64]) -> "Moments":
        """`odds` are of a whole stream, in which `frames` says where each view belongs."""
        ages = outputs.softmax(said[:, outputs.AGE][:, 1:])
        return cls(views, said, odds.take(frames[:, None] - _ONSET_LAGS, mode="clip"), ages)


class Comparer:
    def __init__(self, templates: Templates) -> None:
        self._whitening = np.linalg.cholesky(np.linalg.inv(templates.covariance)).astype("f4")
        centring = np.eye(CHANNELS) - 1 / CHANNELS
        self._spread = np.log(np.diag(centring @ templates.covariance @ centring) / 0.02)
        self._wearer = USUAL_STRENGTH if templates.wearer is None else templates.wearer
        self._shapes = templates.shapes.T.astype(np.float32)
        self.follow(templates)

    def follow(self, templates: Templates) -> None:
        """Take up the parts that change during use."""
        patterns = templates.patterns.astype(np.float32).swapaxes(0, 1)
        by_age = patterns[HELD + 1 :, :, _DIFFERENCES]
        by_age[:, :, PATTERN:] = patterns[HELD][:, _HELD_ROWS]
        self._by_age = by_age.reshape(len(by_age), -1)
        self._rests = templates.rests.astype(np.float32)
        self._rest = templates.rest.astype(np.float32) + 1
        self._heights = np.array([self._rest @ _EACH_POD, self._wearer], np.float32)
        self._loudest_rest = float((self._rests @ _EACH_POD).max())
        self._embeddings = templates.embeddings.T.astype(np.float32)
        calibrated = np.full(len(templates.names), templates.wearer is not None)
        traits = (templates.taught, np.minimum(templates.trials / 4, 1), templates.plainness)
        self._traits = np.array([*traits, calibrated], np.float32).T

    def compare(self, moments: Moments) -> tuple[Floats, Floats]:
        """Facts by frame and gesture: those with a number for each pod, and those with one."""
        seen = moments.views
        size = (len(seen), len(self._traits))
        expected = (moments.ages[:, None] @ self._by_age).reshape(*size, -1, CHANNELS)
        differences = seen.take(_DIFFERENCES, axis=1)[:, None] - expected
        unusual = np.square(differences[:, :, RECENT] @ self._whitening) @ _EACH_POD
        louder = (differences @ _EACH_POD) * _IS_LEVEL
        differences -= louder[..., None]
        own = expected[:, :, RECENT]
        own_level = own @ _EACH_POD

        pods = np.empty((*size, POD_FACTS, CHANNELS), np.float32)
        np.multiply(differences, _GAINS, out=pods[:, :, :-_CONTEXT])
        pods[:, :, -5] = own - own_level[..., None]
        pods[:, :, -4] = own - self._rest
        pods[:, :, -3] = seen[:, None, RECENT] - seen[:, None, BACKGROUND] - 1
        pods[:, :, -2] = seen[:, None, RECENT] - self._rest
        pods[:, :, -1] = self._spread

        distances = (np.square(differences) @ _EACH_POD) @ _DISTANCES
        distances = (
            np.log(np.concatenate([distances, unusual[..., None] / 20], axis=2) + 0.01) + 2.5
        )
        embedding = moments.said[:, None, outputs.EMBEDDING]
        length = np.sqrt(embedding @ embedding.swapaxes(1, 2))[:, 0] + 1e-6
        matches = (embedding @ self._embeddings)[:, 0]
        named = (outputs.softmax(moments.said[:, None, outputs.SHAPE]) @ self._shapes)[:, 0]
        by_score = [matches / 5, np.log(named + 1e-5) / 4, -distances[..., 0], -distances[..., -1]]
        scores = np.array(by_score).transpose(1, 2, 0)
        parts = (
            2 * louder.take(_OF_LEVELS, axis=2),
            distances,
            scores[..., :2],
            scores - scores.max(axis=1, keepdims=True),
            (2 * matches / length)[..., None],
            own_level[..., None] - self._heights,
            self._traits,
            self._of_frames(moments, length)[:, None],
        )
        facts, start = np.empty((*size, FACTS), np.float32), 0
        for part in parts:
            facts[..., start : (start := start + part.shape[-1])] = part
        return pods, facts

    def _of_frames(self, moments: Moments, length: Floats) -> Floats:
        """The facts that are the same for every gesture."""
        seen = moments.views
        levels = seen @ _EACH_POD
        from_rests = (
            np.square(seen.take(_LATEST_ROWS, axis=1)[:, :, None] - self._rests) @ _EACH_POD
        )
        parts = (
            moments.onsets / 4,
            moments.said[:, outputs.ACTIVE, None] / 4,
            moments.ages,
            length / 10,
            levels.take(AMPLITUDES, axis=1) - (self._wearer - 1),
            np.log(from_rests.min(axis=2) + 0.02) + 1,
            levels[:, RECENT, None] - (self._loudest_rest + 0.5),
            levels[:, RECENT, None] - levels[:, BACKGROUND, None] - 1,
        )
        return np.concatenate(parts, axis=1)
