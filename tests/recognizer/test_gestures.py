import numpy as np
import pytest

from recognizer.errors import MyoplayError
from recognizer.gestures import canonical, in_order
from recognizer.trials import Band, Trial


@pytest.mark.parametrize(
    ("spelling", "gesture"),
    [
        ("waveIn", "wave_in"),
        ("WAVE-OUT", "wave_out"),
        ("fingersSpread", "open"),
        ("pinch", "double_tap"),
        ("noGesture", "rest"),
        ("Hand_Close", "fist"),
        ("flexion", "wave_in"),
        ("No_Motion", "rest"),
        (" Thumbs  up ", "Thumbs up"),
        ("sen\u0303al", "señal"),
    ],
)
def test_other_spellings_are_understood_and_own_names_kept(spelling, gesture):
    assert canonical(spelling) == gesture


@pytest.mark.parametrize("name", ["", "  ", "a\x1b[2J", "x" * 200])
def test_a_name_that_cannot_be_shown_is_refused(name):
    with pytest.raises(MyoplayError, match="name"):
        canonical(name)


def test_built_in_gestures_come_first():
    assert in_order(["claw", "rest", "rock", "fist", "rock"]) == ("fist", "rock", "claw")


@pytest.mark.parametrize("samples", [np.zeros((8, 9)), np.full((9, 8), 0.5), np.full((9, 8), 200)])
def test_a_trial_holds_raw_counts_only(samples):
    with pytest.raises(MyoplayError, match="Samples must"):
        Trial("fist", samples)


def test_a_left_arm_and_an_upside_down_band_cancel_out():
    assert Band(arm="left").mirrored
    assert Band(upside_down=True).mirrored
    assert not Band(arm="left", upside_down=True).mirrored
