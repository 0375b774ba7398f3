"""Learns gestures that the player gave no trials of, from the movements that they make.

One person's scissors can look like another's paper, but it hardly ever looks like their own. So the
movements are sorted into groups first, and the groups are named together.
"""

from dataclasses import replace
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.models.adaptive import outputs
from recognizer.models.adaptive.frames import EACH_POD, Floats
from recognizer.models.adaptive.outputs import unit
from recognizer.models.adaptive.templates import HELD, Templates
from recognizer.samples import CHANNELS

PRIOR_FRAMES = 0.3
"""What a pattern counts for beside new frames, so that an age that was barely seen barely moves."""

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
        self._remembered: list[Floats] = []
        self._groups: Floats = np.empty((0, 0))

    def with_movement(self, templates: Templates, movement: Movement) -> Templates:
        sums, frames, embeddings, points, scores = self._remember(movement)
        rows = self._named(points, scores)

        calibrated = self._calibrated
        members = (rows == np.arange(len(calibrated.names))[:, None]).astype(float)
        # A movement made only once may have been a chore.
        members *= self._groups.sum(axis=1) @ self._groups > 1
        counts = members.sum(axis=1)
        usual = calibrated.patterns[:, HELD + 1 :]
        by_age = (members @ sums).reshape(usual.shape) + PRIOR_FRAMES * usual
        by_age /= (members @ frames + PRIOR_FRAMES)[..., None, None]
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

    def _remember(self, movement: Movement) -> list[Floats]:
        """Five arrays, with a row for each of the latest movements."""
        patterns, frames, amplitudes, said = movement
        embedding, calibrated = unit(said[outputs.EMBEDDING]), self._calibrated
        outline = (amplitudes - amplitudes @ EACH_POD) / CHANNELS**0.5
        point = np.concatenate([outline, _EMBEDDING_SHARE**0.5 * embedding])
        likeness = calibrated.embeddings @ said[outputs.EMBEDDING]
        scores = (likeness + calibrated.shapes @ said[outputs.SHAPE]) / 2 - self._handicaps
        rows = [part.reshape(1, -1) for part in (patterns, frames, embedding, point, scores)]
        if self._remembered:
            pairs = zip(self._remembered, rows, strict=True)
            rows = [np.concatenate([old[1 - _REMEMBERED :], new]) for old, new in pairs]
        self._remembered = rows
        return rows

    def _named(self, points: Floats, scores: Floats) -> NDArray[np.int64]:
        """Each movement's row in the templates."""
        # The newest movement starts as a group of its own, and the oldest may have been dropped.
        groups: Floats = np.zeros((len(self._groups) + 1, len(points)))
        groups[:-1, :-1] = self._groups[:, self._groups.shape[1] + 1 - len(points) :]
        groups[-1, -1] = 1
        groups, distances = _joined(groups[groups.any(axis=1)], points)
        self._groups = groups
        sizes = groups.sum(axis=1, keepdims=True)
        scores = groups @ scores / sizes
        # A movement seen once may be a slip, and then it should not push another off its name.
        trust = sizes / (sizes + 1)
        costs = _SHARING * (distances / _APART - 0.5).clip(0, 1) * (trust * trust.T)
        # Each group takes one of its two likeliest names, and every such naming is tried.
        likeliest = scores.argsort(axis=1)[:, :-3:-1]
        gains = scores[np.arange(len(groups))[:, None], likeliest] * trust
        rows, each = likeliest.ravel(), likeliest.shape[1]
        clashes = costs.repeat(each, axis=0).repeat(each, axis=1) * (rows == rows[:, None])
        namings = _namings(len(groups), each)
        fits = namings @ gains.ravel() - np.vecdot(namings @ clashes, namings) / 2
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
        others = distances + _NEVER * np.eye(len(groups))
        first, second = divmod(int(others.argmin()), len(groups))
        if others[first, second] > _APART and len(groups) <= _MOST_GROUPS:
            return groups, distances
        groups[first] += groups[second]
        groups = np.delete(groups, second, axis=0)
