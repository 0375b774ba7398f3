import math

import numpy as np
import pytest
from scipy.signal import butter, sosfilt

from recognizer.errors import MyoplayError
from recognizer.events import Edge
from recognizer.gestures import REST
from recognizer.models import create_model
from recognizer.models.moments.features import (
    SPAN,
    fused_features,
    high_passed,
    orientation,
    spans_of,
    spectral_features,
    summed_mav,
)
from recognizer.models.moments.model import UNKNOWN, answer
from recognizer.models.moments.network import train


def by_hand(total, slope, bend):
    """Equations 9 to 12, from the three mean or summed squares."""
    m0, m2, m4 = (10 * math.sqrt(energy) ** 0.1 for energy in (total, slope, bend))
    gap2, gap4 = abs(m0 - m2), abs(m0 - m4)
    return np.log([m0, gap2, gap4, m0 / math.sqrt(gap2 * gap4), m2 / math.sqrt(m0 * m4)])


def test_the_five_features_worked_by_hand():
    # Differences -3, 5, -3 and then 8, -8. Here m4 is above m0, so its gap would be negative.
    found = spectral_features(np.array([1.0, -2, 3, 0]))
    assert found == pytest.approx(by_hand(14, 43 / 4, 128 / 4), rel=1e-6)


def test_the_orientation_worked_by_hand():
    # The log-scaled signal is s, 0, 0, 0, where s = log(3² + 1).
    s = math.log(10)
    a, b = by_hand(9, 9 / 4, 9 / 4), by_hand(s**2, s**2 / 4, s**2 / 4)
    assert orientation(np.array([-3.0, 0, 0, 0])) == pytest.approx(-2 * a * b / (a**2 + b**2))


@pytest.mark.parametrize(("hertz", "gain"), [(10, 0), (45, math.sqrt(0.5)), (90, 1)])
def test_the_high_pass_turns_at_45_hz(hertz, gain):
    wave = np.sin(2 * np.pi * hertz * np.arange(SPAN) / 200)
    assert high_passed(wave)[-40:].std() * math.sqrt(2) == pytest.approx(gain, abs=0.01)


def test_features_are_fused_with_the_third_window_before(arm):
    samples = arm.hold("fist", 1).samples()
    filtered = sosfilt(butter(4, 45, "highpass", fs=200, output="sos"), samples, axis=0).T
    expected = orientation(filtered[:, 160:200]) * orientation(filtered[:, 130:170])
    assert fused_features(spans_of(samples))[-1] == pytest.approx(expected.ravel(), abs=1e-4)


def test_summed_mav_is_in_raw_counts():
    samples = np.tile(np.array([[-128, 1, -2, 3, 0, 0, 0, 0]], np.int8), (50, 1))
    assert summed_mav(spans_of(samples)).tolist() == [33.5, 67, 100.5, 134, 134]


@pytest.mark.parametrize(
    ("outputs", "expected"), [((0.9, 0.1), "a"), ((0.6, 0.1), UNKNOWN), ((0.9, 0.8), UNKNOWN)]
)
def test_exactly_one_output_must_be_high(outputs, expected):
    assert answer(dict(zip("ab", outputs, strict=True)), 0.7) == expected


def test_the_network_learns_exclusive_or_from_unscaled_inputs():
    corners = np.array([[0, 0], [0, 1], [1, 0], [1, 1]])
    wanted = np.array([[1, 0], [0, 1], [0, 1], [1, 0]], bool)
    features = corners * [0.001, 50] + [7, -300]
    assert train(features, wanted, hidden=8).outputs(features) == pytest.approx(wanted * 1, abs=0.1)


def test_it_learns_eight_gestures_of_the_players_own(arm):
    own = [f"sign {letter}" for letter in "abcdefgh"]
    model = create_model("moments").fit(arm.trials(own, each=3))
    for gesture in own:
        arm.rest(1).hold(gesture, 1)
    events = model.stream().push(arm.samples())
    assert [event.gesture for event in events if event.edge is Edge.START] == own


def test_dropped_pods_change_no_answer(arm):
    model = create_model("moments:drop=56,activity=60").fit(arm.trials(["fist", "open"], each=2))
    samples = arm.hold("fist", 1).samples()[40:]
    faulty = samples.copy()
    faulty[:, 4:6] = faulty[:, [5, 4]]
    assert model.state()["learned.hidden"].shape[0] == 30
    assert model.answers(faulty) == model.answers(samples)
    assert model.answers(samples)[-1] == "fist"


def test_a_gesture_that_never_crosses_the_threshold_is_named(arm):
    with pytest.raises(MyoplayError, match=r"No trial of fist .* moments:activity=450"):
        create_model("moments:activity=900").fit(arm.trials(["fist", REST], each=1))
