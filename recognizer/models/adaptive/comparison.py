"""Sets each frame beside each of a player's gestures, for the judge to weigh.

Nothing here says which pod or which gesture a number is about, so what the judge learns holds for
any gesture on any arm. Constants only bring the numbers to about the same size.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.models.adaptive import outputs
from recognizer.models.adaptive.affine import as_matrices
from recognizer.models.adaptive.frames import EACH_POD, Floats
from recognizer.models.adaptive.inputs import USUAL_STRENGTH
from recognizer.models.adaptive.signature import ROWS
from recognizer.models.adaptive.templates import HELD, Templates
from recognizer.models.adaptive.views import AMPLITUDES, BACKGROUND, NOW, PATTERN, RECENT
from recognizer.samples import CHANNELS

_HELD_ROWS = np.array([RECENT, NOW, 1, 2, 3])
# The rows of differences: from the pattern at the frame's likely age, and then from the held one.
_DIFFERENCES = np.array([*range(PATTERN), *_HELD_ROWS])
_OF_LEVELS = np.array([*AMPLITUDES, PATTERN, PATTERN + 1])
_IS_LEVEL = np.isin(np.arange(len(_DIFFERENCES)), _OF_LEVELS)
_LATEST_ROWS = slice(RECENT, NOW + 1, NOW - RECENT)
_ONSET_LAGS = np.array([0, 1, 3, 6])
_AGES = len(outputs.AGE_EDGES) - 1
# For each age, the rows of a gesture's patterns, end to end, that those differences are from.
_EXPECTED = np.tile(HELD * PATTERN + _DIFFERENCES, (_AGES, 1))
_EXPECTED[:, :PATTERN] += PATTERN * np.arange(1, _AGES + 1)[:, None]

POD_FACTS = len(_DIFFERENCES) + 5
FACTS = 47
_OF_PODS = CHANNELS * POD_FACTS
# Where the facts go that are not sums.
_DISTANCES = slice(6, 14)
_MATCH, _NAMED, _COSINE, _LENGTH = 14, 15, 20, 38
_LEADS = slice(16, 20)
_FROM_RESTS = slice(43, 45)
_SCORES = np.array([_MATCH, _NAMED, _DISTANCES.start, _DISTANCES.stop - 1])
_BETTER = np.array([1, 1, -1, -1], np.float32)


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
        ages = outputs.softmax(said[:, 1 : outputs.AGE.stop])
        return cls(views, said, odds.take(frames[:, None] - _ONSET_LAGS, mode="clip"), ages)


def _distance_weights() -> Floats:
    """From squares to distances: each row of levels, the correlations together, the unusual."""
    weights = np.zeros((CHANNELS, POD_FACTS, len(_OF_LEVELS) + 2))
    weights[:, _OF_LEVELS, np.arange(len(_OF_LEVELS))] = 1 / 4  # levels have been doubled
    weights[:, 1:ROWS, -2] = 1 / (ROWS - 1)
    unusual = np.zeros((CHANNELS, weights.shape[2]))
    unusual[:, -1] = 1 / 20
    return (np.vstack([weights.reshape(_OF_PODS, -1), unusual]) / CHANNELS).astype(np.float32)


_TO_DISTANCES = _distance_weights()


class Comparer:
    def __init__(self, templates: Templates) -> None:
        self._whitening = np.linalg.cholesky(np.linalg.inv(templates.covariance))
        centring = np.eye(CHANNELS) - 1 / CHANNELS
        self._spread = np.log(np.diag(centring @ templates.covariance @ centring) / 0.02)
        self._calibrated = templates.wearer is not None
        self._wearer = USUAL_STRENGTH if templates.wearer is None else templates.wearer
        self._shapes = templates.shapes.T.astype(np.float32)
        of_frame = [(BACKGROUND + 1) * CHANNELS, len(_ONSET_LAGS), 1, _AGES]
        of_gesture = [len(_DIFFERENCES) * CHANNELS, 3, CHANNELS, 1]
        matrices, self._constant = as_matrices(self._sums, [*of_frame, *of_gesture])
        self._from_frame = np.vstack(matrices[: len(of_frame)])
        self._from_pattern, self._from_traits, *from_rests = matrices[len(of_frame) :]
        self._from_rests = np.vstack(from_rests)
        self._templates: Templates | None = None
        self.follow(templates)

    def follow(self, templates: Templates) -> None:
        """Take up the parts that change during use."""
        if self._templates is None or templates.patterns is not self._templates.patterns:
            count = len(templates.names)
            rows = templates.patterns.astype(np.float32).reshape(count, -1, CHANNELS)
            expected = rows.take(_EXPECTED, axis=1).swapaxes(0, 1).reshape(_AGES, count, -1)
            traits = [templates.taught, np.minimum(templates.trials / 4, 1), templates.plainness]
            # Row by row: one large product would wake BLAS's threads, which then spin for long.
            self._of_gestures = np.vecmat(expected, self._from_pattern)
            self._of_gestures += np.array(traits, np.float32).T @ self._from_traits
            self._embeddings = templates.embeddings.T.astype(np.float32)
        self._templates = templates
        self._rests = templates.rests.astype(np.float32)
        loudest = (self._rests @ EACH_POD).max(keepdims=True)
        of_rests = np.concatenate([templates.rest, loudest], dtype=np.float32) @ self._from_rests
        # The chances of the ages add up to 1, so what is added to each age is added once.
        self._by_age = (self._of_gestures + (of_rests + self._constant)).reshape(_AGES, -1)

    def compare(self, moments: Moments) -> tuple[Floats, Floats]:
        """Facts by frame and gesture: those with a number for each pod, and those with one."""
        seen, said, onsets, ages = moments
        count = len(seen)
        known = [seen.reshape(count, -1), onsets, said[:, outputs.ACTIVE, None], ages]
        sums = (ages[:, None] @ self._by_age).reshape(count, len(self._embeddings.T), -1)
        sums += np.concatenate(known, axis=1, dtype=np.float32)[:, None] @ self._from_frame
        facts = sums[..., -FACTS:]

        facts[..., _DISTANCES] = np.log(np.square(sums[..., :-FACTS]) @ _TO_DISTANCES + 0.01) + 2.5
        embedding = said[:, None, outputs.EMBEDDING]
        length = np.sqrt(np.vecdot(embedding, embedding)) + 1e-6
        matches = (embedding @ self._embeddings)[:, 0]
        named = (outputs.softmax(said[:, None, outputs.SHAPE]) @ self._shapes)[:, 0]
        facts[..., _MATCH] = matches / 5
        facts[..., _NAMED] = np.log(named + 1e-5) / 4
        facts[..., _COSINE] = matches * (2 / length)
        facts[..., _LENGTH] = length / 10
        scores = facts.take(_SCORES, axis=2) * _BETTER
        facts[..., _LEADS] = scores - np.maximum.reduce(scores, axis=1, keepdims=True)
        from_rests = np.square(seen[:, None, _LATEST_ROWS, None] - self._rests) @ EACH_POD
        facts[..., _FROM_RESTS] = np.log(np.minimum.reduce(from_rests, axis=3) + 0.02) + 1
        return sums[..., :_OF_PODS].reshape(count, -1, CHANNELS, POD_FACTS), facts

    def _sums(
        self,
        seen: Floats,
        onsets: Floats,
        active: Floats,
        ages: Floats,
        expected: Floats,
        traits: Floats,
        rest: Floats,
        loudest_rest: Floats,
    ) -> Floats:
        """All that is a weighted sum of a frame's numbers and a gesture's, a row for each pair.

        That is the facts by pod, the whitened difference in level, and the facts, with gaps for
        the other ones. It is run once, to find the matrices that then do its work.
        """
        count = len(seen)
        seen, expected = (each.reshape(count, -1, CHANNELS) for each in (seen, expected))
        differences = seen[:, _DIFFERENCES] - expected
        louder = differences.mean(axis=2) * _IS_LEVEL
        own, levels = expected[:, RECENT], seen.mean(axis=2)
        own_level, level = own.mean(axis=1, keepdims=True), levels[:, RECENT, None]
        context = [
            own - own_level,
            own - rest - 1,
            seen[:, RECENT] - seen[:, BACKGROUND] - 1,
            seen[:, RECENT] - rest - 1,
            np.tile(self._spread, (count, 1)),
        ]
        outlines = (differences - louder[..., None]) * (1 + _IS_LEVEL[:, None])
        pods = np.dstack([outlines.swapaxes(1, 2), *context])
        parts = [
            pods.reshape(count, -1),
            differences[:, RECENT] @ self._whitening,
            2 * louder[:, _OF_LEVELS],
            np.zeros((count, _COSINE + 1 - _DISTANCES.start)),
            own_level - rest.mean(axis=1, keepdims=True) - 1,
            own_level - self._wearer,
            traits,
            np.full((count, 1), self._calibrated),
            onsets / 4,
            active / 4,
            ages,
            np.zeros((count, 1)),
            levels[:, AMPLITUDES] - (self._wearer - 1),
            np.zeros((count, _FROM_RESTS.stop - _FROM_RESTS.start)),
            level - loudest_rest - 0.5,
            level - levels[:, BACKGROUND, None] - 1,
        ]
        return np.hstack(parts)
