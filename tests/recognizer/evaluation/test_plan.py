from collections import Counter

import pytest

from recognizer.errors import MyoplayError
from recognizer.evaluation.plan import cue_order


def test_the_papers_order_is_thirty_rounds_and_then_the_double_taps():
    assert cue_order() == ("fist", "open", "wave_in", "wave_out") * 30 + ("double_tap",) * 30


def test_a_shuffle_has_the_same_cues_in_an_order_that_its_seed_fixes():
    assert Counter(cue_order(seed=0)) == Counter(cue_order())
    assert cue_order() != cue_order(seed=0) != cue_order(seed=1)
    # A published seed must give the same test for ever.
    assert cue_order(repetitions=1, seed=7) == ("wave_out", "open", "fist", "double_tap", "wave_in")


@pytest.mark.parametrize(
    ("gestures", "why"), [(["rest"], "at least one gesture"), (["fist", "rock"], "one shape")]
)
def test_a_set_that_cannot_be_tested_is_refused(gestures, why):
    with pytest.raises(MyoplayError, match=why):
        cue_order(gestures)
