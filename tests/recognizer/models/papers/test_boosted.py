import math
from itertools import combinations

import numpy as np
import pytest
import pywt
from sklearn.cluster import KMeans
from sklearn.svm import SVC

from recognizer.errors import MyoplayError
from recognizer.models import create_model
from recognizer.models.boosted import features
from recognizer.models.boosted.clustering import gap_statistic, k_means, purity, search
from recognizer.models.boosted.ensemble import WEAK, Ensemble
from recognizer.models.boosted.features import Choice, Measures, paper_choice
from recognizer.models.boosted.learners import adaboost_m1, two_hop_knn
from recognizer.models.boosted.onsets import Onsets, Phase


def blobs(centres, each=30, spread=0.3, seed=0):
    labels = np.repeat(np.arange(len(centres)), each)
    points = np.array(centres, float)[labels]
    return points + np.random.default_rng(seed).normal(0, spread, points.shape), labels


def test_the_moving_rms_worked_by_hand():
    samples = np.array([3, -4, *[0] * 10, -128], np.int8)[:, None]
    found = features.moving_rms(samples)[[0, 1, 9, 10, 11, 12], 0]
    assert found**2 == pytest.approx([9, 12.5, 2.5, 1.6, 0, 1638.4])


def test_each_channel_is_clipped_at_two_deviations():
    # The mean is 1 and the deviation 3.
    spike = np.array([*[0.0] * 9, 10])
    assert features.clipped(np.c_[spike, -2 * spike])[-2:].tolist() == [[0, 0], [7, -14]]


def test_channels_are_normalized_together():
    assert features.normalized(np.array([[2.0, 4], [3, 10]])).tolist() == [[0, 0.25], [0.125, 1]]
    assert not features.normalized(np.ones((2, 2))).any()


def test_the_spectral_sum_worked_by_hand():
    wave = 0.5 + 0.25 * np.cos(2 * np.pi * 7 * np.arange(200) / 200)
    assert features.spectral_sums(wave[:, None]) == pytest.approx([200 * 0.5 + 100 * 0.25])


def test_the_rank_feature_leaves_out_channels_5_and_6():
    sums = np.array([[10.0, 50, 30, 20, 99, 98, 60, 5]])
    ranking, a, b, c = paper_choice().features(Measures(sums, np.arange(48.0)[None]))
    assert ranking.tolist() == [[3, 1, 6]]
    pairs = [[(column // 6 + 1, column % 6 + 1) for column in found[0]] for found in (a, b, c)]
    assert pairs == [
        [(4, 4), (4, 5), (7, 4), (8, 5)],
        [(4, 5), (7, 4), (8, 5)],
        [(4, 4), (7, 4), (8, 5)],
    ]
    assert paper_choice([4, 5, 6, 7, 0, 1, 2, 3]).ranked == (6, 2, 3)


def test_the_morlet_transform_matches_pywavelets():
    signal = np.random.default_rng(0).random(200)
    scales = 200 / features.FREQUENCIES
    theirs, _ = pywt.cwt(signal, scales, pywt.ContinuousWavelet("cmor32.0-1.0"))
    ours = features.scalogram(signal[:, None])[0]
    # PyWavelets averages the wavelet over each sample, and cuts it off at two deviations.
    expected = np.abs(theirs).mean(axis=1) / np.sinc(1 / scales)
    assert ours.mean(axis=1)[1:] == pytest.approx(expected[1:], rel=0.1)


def test_the_morlet_transform_is_the_sum_that_defines_it():
    signal = np.random.default_rng(0).random(200)
    scale = 200 / features.FREQUENCIES[3]
    cycles = (np.arange(200) - 170) / scale
    wavelet = np.exp(-(cycles**2) / 32 - 2j * np.pi * cycles) / math.sqrt(32 * math.pi * scale)
    found = features.scalogram(signal[:, None])[0, 3, 170]
    assert found == pytest.approx(abs(signal @ wavelet), rel=1e-3)


def test_the_six_areas():
    magnitudes = np.zeros((1, 20, 200), np.float32)
    magnitudes[0, 10:, 100:125] = 8  # half of the high band's middle area
    magnitudes[0, :5, :100] = 6  # half of the low band's first
    assert features.area_means(magnitudes).tolist() == [[0, 4, 0, 3, 0, 0]]


def test_k_means_matches_scikit_learns():
    points, _ = blobs([[0, 0], [2, 1], [1, 5]], spread=0.6)
    start = points[np.argsort(points.sum(axis=1))[[15, 45, 75]]]
    theirs = KMeans(3, init=start, n_init=1).fit(points)
    assigned, spread = k_means(np.stack([points.T, 2 * points.T]), 3)
    assert assigned.tolist() == [theirs.labels_.tolist()] * 2
    assert spread == pytest.approx([theirs.inertia_, 4 * theirs.inertia_], rel=1e-4)


def test_purity_counts_each_clusters_commonest_label():
    points = np.repeat([0.0, 10], 4)[None, None]
    assert purity(points, np.array([0, 0, 0, 1, 1, 1, 1, 1])) == pytest.approx([7 / 8])


@pytest.mark.parametrize("count", [1, 2, 4])
def test_the_gap_statistic_counts_the_clusters(count):
    assert gap_statistic(blobs([[0, 0], [9, 2], [3, 11], [25, 20]][:count])[0]) == count


def test_the_search_finds_the_planted_features():
    random = np.random.default_rng(0)
    planted, labels = blobs([[0, 0], [3, 0], [0, 3]], each=15)
    areas, sums = random.normal(0, 3, (45, 12)), random.random((45, 8))
    areas[:, [4, 9]] = planted
    sums[np.arange(45), np.array([1, 4, 6])[labels]] = 2
    choice = search(Measures(sums, areas), labels)
    assert choice.combinations[0] == (4, 9)
    assert len({1, 4, 6} & set(choice.ranked)) >= 2


def test_a_wide_beam_tries_every_combination():
    random = np.random.default_rng(1)
    areas, labels = random.random((30, 6)), np.arange(30) % 3
    every = [c for size in (2, 3, 4) for c in combinations(range(6), size)]
    scores = {c: purity(areas.T[None, c], labels)[0] for c in every}
    choice = search(Measures(random.random((30, 8)), areas), labels, beam=100)
    assert [scores[c] for c in choice.combinations] == sorted(scores.values(), reverse=True)[:3]


def test_the_second_hop_outvotes_two_stray_neighbours():
    points = np.array([[-1.0], [1], [-1.5], [-1.7], [1.5], [1.7], [9], [9.1], [9.2]])
    predict = two_hop_knn(points, np.array([1, 1, 0, 0, 0, 0, 1, 1, 1]), k=2)
    assert predict(np.array([[0.0], [9.0]])).tolist() == [0, 1]


MISTAKES = np.array([[1, 0, 0, 0, 0], [0, 1, 1, 0, 0], [1, 0, 0, 1, 1]], bool)


def test_adaboost_worked_by_hand():
    # The first errs on 1/5, and its mistake then weighs 1/2. The second then errs on 2/8.
    found = adaboost_m1(MISTAKES, reweighted=False, rounds=2)
    assert found == pytest.approx([math.log(4), math.log(3), 0])


def test_the_reweighted_form_doubles_the_first_and_gives_the_others_one():
    assert adaboost_m1(MISTAKES, reweighted=True, rounds=2) == pytest.approx([math.log(16), 1, 0])


def test_only_plain_boosting_stops_at_an_error_of_a_half():
    wrong = np.array([[1, 1, 1, 0], [1, 0, 0, 0]], bool)
    assert adaboost_m1(wrong, reweighted=False) == pytest.approx([0, math.log(3)])
    assert adaboost_m1(wrong, reweighted=True).sum() >= 20


def test_the_tables_answer_as_the_classifiers_do():
    def measures(seed):
        areas, labels = blobs([[0, 0, 1, 0], [2, 0, 0, 1], [0, 2, 1, 1]], 60, 0.7, seed)
        return Measures(np.c_[areas, -areas], areas), labels

    (taught, labels), (unseen, _) = measures(0), measures(1)
    choice = Choice((6, 7), (0, 1, 2), ((0, 1, 2, 3), (0, 1, 2), (0, 1)))
    saved = Ensemble.train(taught, labels, choice).parameters()
    answers = Ensemble.from_parameters(saved).answers(unseen)
    pairs = zip(choice.features(taught), choice.features(unseen), strict=True)
    agreement = [
        np.mean(SVC().fit(old, labels).predict(new) == answers[row])
        for row, (old, new) in enumerate(pairs)
    ]
    assert WEAK[0] == "svm-f"
    assert agreement[0] == 1
    assert min(agreement) > 0.93


def ready_at(levels):
    onsets = Onsets(35)
    return [i for i, level in enumerate(levels) if onsets.update(level) is Phase.READY]


@pytest.mark.parametrize(
    ("levels", "expected"),
    [
        ([12] * 10 + [30] * 40, []),
        ([12] * 10 + [200] * 60 + [12] * 10 + [50] * 20, [27, 97]),
        ([200] * 30, [17]),
        ([45] * 30, []),
        ([12] * 10 + [50] * 3 + [12] * 8 + [150] * 30, [38]),
        ([12] * 10 + [150] * 5 + [40] * 35 + [100] * 4 + [12] * 30, [27]),
        ([12] * 10 + [150] * 5 + [40] * 35 + [200] * 30, [27, 67]),
    ],
    ids=["faint", "two", "at once", "tense", "twitch first", "release", "no rest between"],
)
def test_onsets(levels, expected):
    assert ready_at(levels) == expected


def test_one_gesture_is_too_few(arm):
    with pytest.raises(MyoplayError, match="only fist has trials"):
        create_model("boosted").fit(arm.trials(["fist", "rest"], each=1))


@pytest.mark.parametrize("choice", ["search", "turned", "paper"])
def test_one_trial_of_each_is_enough(arm, choice):
    model = create_model(f"boosted:features={choice}").fit(arm.trials(["fist", "open"], each=1))
    assert model.stream().push(arm.rest(1).hold("open", 1.2).samples())[0].gesture == "open"
    assert not model.pretrained_on
