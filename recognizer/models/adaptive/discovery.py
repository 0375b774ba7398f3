"""Learns gestures that the player gave no trials of, from the movements that they make.

One person's scissors can look like another's paper, but it hardly ever looks like their own. So the
movements are sorted into groups first, and the groups are named together.
"""

from collections import deque
from dataclasses import replace
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.models.adaptive import outputs
from recognizer.models.adaptive.frames import Floats
from recognizer.models.adaptive.outputs import unit
from recognizer.models.adaptive.templates import HELD, Templates

_REMEMBERED = 32
_MOST_GROUPS = 9
_APART = 0.05
"""The squared distance from which two movements are different ones."""
_EMBEDDING_SHARE = 0.15
_SHARING = 6.0
"""What it costs, in nats, to give two different movements the same name."""
_NEVER = 1e6
_USUAL_PLAINNESS = 0.6
_PRIOR_EMBEDDING = 1.0


class Movement(NamedTuple):
    patterns: Floats
    """The sum of its views at each age."""
    frames: Floats
    """How many frames each of those sums holds."""
    amplitudes: Floats
    said: Floats


class Discoverer:
    def __init__(self, calibrated: Templates, handicaps: Floats) -> None:
        self._calibrated = calibrated
        self._handicaps = np.where(calibrated.taught, _NEVER, handicaps)
        self._movements: deque[Movement] = deque(maxlen=_REMEMBERED)
        self._groups: Floats = np.empty((0, 0))

    def with_movement(self, templates: Templates, movement: Movement) -> Templates:
        self._movements.append(movement)
        sums, frames, amplitudes, said = map(np.array, zip(*self._movements, strict=True))
        embeddings = unit(said[:, outputs.EMBEDDING])
        outlines = (amplitudes - amplitudes.mean(axis=1, keepdims=True)) / np.sqrt(
            amplitudes.shape[1]
        )
        rows = self._named(np.hstack([outlines, np.sqrt(_EMBEDDING_SHARE) * embeddings]), said)

        calibrated = self._calibrated
        members = (rows == np.arange(len(calibrated.names))[:, None]).astype(float)
        # A movement made only once may have been a chore.
        members *= self._groups.sum(axis=1) @ self._groups > 1
        counts = members.sum(axis=1)
        # An age that was barely seen stays near everyone's pattern.
        usual = calibrated.patterns[:, HELD + 1 :]
        by_age = ((members @ sums.reshape(len(sums), -1)).reshape(usual.shape) + 0.3 * usual) / (
            members @ frames + 0.3
        )[..., None, None]
        patterns = np.concatenate([by_age[:, 3:].mean(axis=1, keepdims=True), by_age], axis=1)
        patterns[counts == 0] = calibrated.patterns[counts == 0]
        means = unit(members @ embeddings + _PRIOR_EMBEDDING * calibrated.embeddings)
        own = calibrated.taught
        patterns[own], means[own] = templates.patterns[own], templates.embeddings[own]
        return replace(
            templates,
            patterns=patterns,
            embeddings=means,
            trials=calibrated.trials + counts,
            plainness=calibrated.plainness + _USUAL_PLAINNESS * (counts > 0),
        )

    def _named(self, points: Floats, said: Floats) -> NDArray[np.int64]:
        """Each movement's row in the templates."""
        # The newest movement starts as a group of its own, and the oldest may have been dropped.
        groups: Floats = np.zeros((len(self._groups) + 1, len(points)))
        groups[:-1, :-1] = self._groups[:, self._groups.shape[1] + 1 - len(points) :]
        groups[-1, -1] = 1
        groups, distances = _joined(groups[groups.any(axis=1)], points)
        self._groups = groups
        calibrated = self._calibrated
        likeness = said[:, outputs.EMBEDDING] @ calibrated.embeddings.T
        scores = (likeness + said[:, outputs.SHAPE] @ calibrated.shapes.T) / 2
        sizes = groups.sum(axis=1)
        scores = groups @ scores / sizes[:, None] - self._handicaps
        # A movement seen once may be a slip, and then it should not push another off its name.
        trust = sizes / (sizes + 1)
        costs = _SHARING * np.clip(distances / _APART - 0.5, 0, 1) * np.outer(trust, trust)
        # Each group takes one of its two likeliest names, and every such naming is tried.
        likeliest = scores.argsort(axis=1)[:, :-3:-1]
        gains = np.take_along_axis(scores, likeliest, axis=1) * trust[:, None]
        rows, each = likeliest.ravel(), likeliest.shape[1]
        clashes = costs.repeat(each, axis=0).repeat(each, axis=1) * (rows == rows[:, None])
        namings = _namings(len(groups), each)
        fits = namings @ gains.ravel() - ((namings @ clashes) * namings).sum(axis=1) / 2
        named: NDArray[np.int64] = rows[namings[fits.argmax()] > 0][groups.argmax(axis=0)]
        return named


@cache
def _namings(groups: int, names: int) -> Floats:
    """Every way for each group to take one of its names, as a row of ones and zeros."""
    choices = np.array(list(product(range(names), repeat=groups)))
    return np.eye(names).take(choices, axis=0).reshape(-1, groups * names)


def _joined(groups: Floats, points: Floats) -> tuple[Floats, Floats]:
    """Joins the nearest groups until all are apart, and gives the squared distances between them.

    A group is a row with a 1 for each of its points.
    """
    while True:
        centres = groups @ points / groups.sum(axis=1, keepdims=True)
        products = centres @ centres.T
        distances = products.diagonal() + products.diagonal()[:, None] - 2 * products
        others = distances + np.diag(np.full(len(groups), np.inf))
        first, second = divmod(int(others.argmin()), len(groups))
        if others[first, second] > _APART and len(groups) <= _MOST_GROUPS:
            return groups, distances
        groups[first] += groups[second]
        groups = np.delete(groups, second, axis=0)
