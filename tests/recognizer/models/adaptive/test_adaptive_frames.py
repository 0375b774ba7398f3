import numpy as np
import pytest

from recognizer.models.adaptive.frames import POWER, Framer, Pose
from recognizer.models.adaptive.placement import POSES, Tracker, usual
from recognizer.models.adaptive.weights import SHIPPED, load_weights


@pytest.fixture
def samples():
    """Each pod has its own strength, and shares some of its neighbour's signal."""
    noise = np.random.default_rng(0).normal(size=(403, 8)) * np.arange(3, 27, 3)
    return (noise + 0.5 * np.roll(noise, 1, axis=1)).astype(np.int8)


def test_frames_are_the_same_however_the_samples_arrive(samples):
    framer = Framer()
    pieces = [framer.push(block) for block in np.array_split(samples, 57)]
    assert np.array_equal(np.concatenate(pieces), Framer().push(samples))


def test_full_scale_samples_do_not_overflow():
    found = Framer().push(np.full((40, 8), -128, np.int8))
    assert np.exp(found[-1, POWER]) == pytest.approx(128, rel=1e-3)


@pytest.mark.parametrize("mirrored", [False, True])
@pytest.mark.parametrize("turn", [0, 3, -2])
def test_standardizing_features_is_the_same_as_reordering_the_pods(samples, turn, mirrored):
    pods = (turn + (-1 if mirrored else 1) * np.arange(8)) % 8
    standardized = Pose(turn, mirrored).standardize(Framer().push(samples))
    assert standardized == pytest.approx(Framer().push(samples[:, pods]), abs=1e-5)


def test_half_a_turn_of_a_pod_lands_between_pods():
    def wave(shift):
        return np.broadcast_to(np.cos((np.arange(8) + shift) * np.pi / 4), (1, 7, 8))

    assert Pose(0.5).standardize(wave(0)) == pytest.approx(wave(0.5), abs=1e-6)


def test_one_gesture_alone_never_moves_the_band_far_but_several_do():
    templates = load_weights(SHIPPED).signatures[:4]
    seen = [np.roll(template.reshape(-1, 8), 3, axis=1).ravel() for template in templates]
    tracker = Tracker(usual(mirrored=False), templates, declared=False)
    for _ in range(30):
        tracker.observe(seen[3], taken_for=3)
    assert abs(POSES[tracker.pose].turn) < 2
    for name in [0, 1, 2, 3] * 2:
        tracker.observe(seen[name], taken_for=name)
    assert POSES[tracker.pose] == Pose(3)
    for _ in range(200):
        tracker.observe(seen[3], taken_for=3)
    assert POSES[tracker.pose] == Pose(3)
