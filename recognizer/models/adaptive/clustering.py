"""Names several movements together, when there are no trials to name them by.

One person's scissors can look like another's paper, but it hardly ever looks like their own. So the
movements are clustered first, and clusters that differ are pressed to take different names.
"""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from recognizer.signal.frames import Floats

_SPARE_CLUSTERS = 2
"""More clusters than names, as a gesture can be made in two ways, and a chore can slip in."""
_MOST_DOUBTED = 8
_PRICE_OF_A_NAME = 3


def named_together(points: Floats, logits: Floats, cohesion: float) -> NDArray[np.int64]:
    """A column of `logits` for each of (n, d) points.

    The naming maximizes the sum of its logits, less `cohesion` times the scatter within each name.
    Scatter is measured in typical distances between a point and its nearest neighbour.
    """
    count, names = logits.shape
    if count < 3:
        return np.array(logits.argmax(axis=1))
    gram = points @ points.T
    typical = np.median(_distances(gram).min(axis=1)) + 1e-9
    members = _ward_clusters(gram, names + _SPARE_CLUSTERS)
    scores = members @ logits
    # The most doubtful clusters each take one of their two likeliest names, in every combination.
    likeliest = (-scores).argsort(axis=1)[:, :2]
    doubt_ranks = np.ptp(np.take_along_axis(scores, likeliest, axis=1), axis=1).argsort().argsort()
    ranked = zip(likeliest.tolist(), doubt_ranks < _MOST_DOUBTED, strict=True)
    namings = np.array([*product(*(two if doubted else two[:1] for two, doubted in ranked))])
    chosen = np.eye(names)[namings]
    sizes = np.maximum(members.sum(axis=1) @ chosen, 1)
    explained = ((members @ gram @ members.T @ chosen) * chosen).sum(axis=1) / sizes
    # Any split lessens the scatter a little, even of one gesture, so each name in use has a price.
    tightness = explained.sum(axis=1) / typical - _PRICE_OF_A_NAME * chosen.any(axis=1).sum(axis=1)
    fits = (chosen * scores).sum(axis=(1, 2)) + cohesion * tightness
    best: NDArray[np.int64] = namings[fits.argmax()][members.argmax(axis=0)]
    return best


def _ward_clusters(gram: Floats, count: int) -> Floats:
    """A row for each cluster, with a 1 for each of its points.

    SciPy has this, but takes longer to import than the first gesture takes to make.
    """
    members = np.eye(len(gram))
    while len(members) > count:
        sizes = members.sum(axis=1, keepdims=True)
        means = members / sizes
        costs = _distances(means @ gram @ means.T) / (1 / sizes + 1 / sizes.T)
        kept, merged = np.unravel_index(costs.argmin(), costs.shape)
        members[kept] += members[merged]
        members = np.delete(members, merged, axis=0)
    return members


def _distances(gram: Floats) -> Floats:
    """Squared, from inner products. A point is infinitely far from itself."""
    distances: Floats = gram.diagonal() + gram.diagonal()[:, None] - 2 * gram
    np.fill_diagonal(distances, np.inf)
    return distances
