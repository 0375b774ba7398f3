import itertools

import numpy as np
import pytest

from recognizer.models.knn_dtw.dtw import Templates


def plain_dtw(x, y, band):
    """The textbook recurrence, on every channel at once."""
    reach = max(band, abs(len(x) - len(y)))
    cost = np.full((len(x) + 1, len(y) + 1, x.shape[1]), np.inf)
    cost[0, 0] = 0
    for i, j in itertools.product(range(len(x)), range(len(y))):
        if abs(i - j) <= reach:
            best = np.minimum(np.minimum(cost[i, j], cost[i, j + 1]), cost[i + 1, j])
            cost[i + 1, j + 1] = best + np.abs(x[i] - y[j])
    return cost[-1, -1].sum()


def series(*values):
    return np.repeat(np.array(values, np.float32)[:, None], 8, axis=1)


def test_distances_worked_by_hand():
    templates = Templates([series(0, 1, 1, 2), series(2, 2, 2), series(5), series(1, 2, 2)])
    assert templates.distances(series(0, 1, 2), band=3).tolist() == [0, 8 * 3, 8 * 12, 8 * 1]
    # With no band to move in, the last is compared point for point.
    assert templates.distances(series(0, 1, 2), band=0)[3] == 8 * 2


@pytest.mark.parametrize("band", [0, 1, 2, 3, 5, 8, 40])
@pytest.mark.parametrize("rows", [1, 2, 3, 4, 7, 8, 13, 18])
def test_every_small_shape_matches_the_plain_recurrence(rows, band):
    random = np.random.default_rng([rows, band])
    window = random.random((rows, 8), np.float32)
    templates = [random.random((n, 8), np.float32) for n in random.permutation(24) + 1]
    expected = [plain_dtw(window, template, band) for template in templates]
    assert Templates(templates).distances(window, band) == pytest.approx(expected, rel=1e-5)


def test_the_papers_sizes_match_the_plain_recurrence():
    random = np.random.default_rng(0)
    window, *templates = (random.random((n, 8), np.float32) for n in (200, 101, 231, 400))
    expected = [plain_dtw(window, template, 50) for template in templates]
    assert Templates(templates).distances(window, 50) == pytest.approx(expected, rel=1e-5)


def test_each_channel_warps_on_its_own():
    window, template = np.zeros((2, 9, 8), np.float32)
    window[4] = 1
    template[2, 0] = template[6, 1] = template[4, 2:] = 1
    assert Templates([template]).distances(window, 2) == [0]
    assert Templates([template]).distances(window, 1) == [4]


@pytest.mark.parametrize("shape", [(0, 8), (5, 7), (40,)])
def test_a_misshapen_window_never_reaches_the_kernel(shape):
    with pytest.raises(ValueError, match="bounds"):
        Templates([series(1, 2)]).distances(np.zeros(shape, np.float32), 1)


def test_skipping_by_lower_bounds_never_changes_the_nearest():
    random = np.random.default_rng(0)

    def series_near_some_level():
        shape = (random.integers(5, 40), 8)
        return (random.integers(4) + random.random(shape)).astype(np.float32)

    templates = Templates([series_near_some_level() for _ in range(30)])
    skippable = 0
    for _ in range(50):
        window = series_near_some_level()
        distances, bounds = templates.distances(window, 5), templates.lower_bounds(window)
        assert (bounds <= distances).all()
        assert templates.nearest(window, 5, 5).tolist() == np.argsort(distances)[:5].tolist()
        skippable += (bounds > np.sort(distances)[4]).sum()
    assert skippable > 50 * 10
