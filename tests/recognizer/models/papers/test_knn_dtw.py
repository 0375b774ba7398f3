import numpy as np
import pytest

from recognizer.events import Edge
from recognizer.gestures import FIVE, REST
from recognizer.models import create_model
from recognizer.models.knn_dtw.model import window_envelope
from recognizer.models.published.activity import envelope
from recognizer.trials import Trial


def steady(counts, length=400):
    return np.full((length, 8), counts, np.int8)


def voters(spec, near):
    """A model for which `near` of the five templates nearest to 40 counts are fists."""
    sizes = {"fist": [40] * near + [120] * (5 - near), REST: [0] * 5, "open": [80] * 5}
    sizes[REST][: 5 - near] = [41] * (5 - near)
    sizes |= {"wave_in": [110] * 5}
    return create_model(spec).fit(Trial(g, steady(s)) for g, each in sizes.items() for s in each)


def test_the_window_filter_is_the_envelope_filter(arm):
    window = arm.rest(0.4).hold("fist", 0.6).samples()
    assert window_envelope(window) == pytest.approx(envelope(window), abs=1e-5)


@pytest.mark.parametrize(
    ("each", "whole", "trimmed"), [(1, 1, 1), (3, 3, 3), (5, 5, 5), (10, 6, 7), (45, 9, 9)]
)
def test_k_follows_the_number_of_trials(each, whole, trimmed):
    trials = [Trial(gesture, steady(9, 50)) for gesture in (*FIVE, REST)] * each
    assert create_model("knn-dtw-whole").fit(trials).neighbours == whole
    assert create_model("knn-dtw").fit(trials).neighbours == trimmed


def test_only_the_second_method_trims_its_templates(arm):
    trials = arm.trials(["fist", REST], each=1)
    whole, trimmed = (create_model(name).fit(trials) for name in ("knn-dtw-whole", "knn-dtw"))
    assert [len(template) for template in whole.templates] == [400, 400]
    rest, fist = map(len, trimmed.templates)
    assert rest == 400
    assert 180 + 40 < fist < 180 + 80


@pytest.mark.parametrize(
    ("near", "sensitivity", "confidence"),
    [(5, 0.5, 1), (4, 0.5, 0.8), (3, 0.5, None), (4, 0, None), (3, 1, 0.6)],
)
def test_four_of_five_neighbours_must_agree(near, sensitivity, confidence):
    events = voters("knn-dtw", near).stream(sensitivity=sensitivity).push(steady(40))
    expected = [("fist", 200, confidence)] if confidence else []
    assert [(e.gesture, e.sample, e.confidence) for e in events] == expected


def test_two_windows_can_be_asked_to_agree():
    (event,) = voters("knn-dtw:agree=2", 5).stream().push(steady(40))
    assert event.sample == 250


@pytest.mark.parametrize(("spec", "count"), [("knn-dtw", 1), ("knn-dtw:latch=no", 2)])
def test_a_split_vote_repeats_a_gesture_only_by_the_papers_rule(spec, count):
    sizes = {"fist": [40, 40, 40, 44, 48], "open": [50, 51, 90, 90, 90]}
    sizes |= {REST: [0] * 5, "wave_in": [120] * 5}
    model = create_model(spec).fit(Trial(g, steady(s)) for g, each in sizes.items() for s in each)
    events = model.stream().push(np.vstack([steady(40), steady(48), steady(40)]))
    assert [e.gesture for e in events if e.edge is Edge.START] == ["fist"] * count


def test_only_the_latest_fifty_trials_of_a_gesture_are_kept():
    fists = [Trial("fist", steady(size, 50)) for size in range(60)]
    model = create_model("knn-dtw-whole").fit([*fists, Trial(REST, steady(100, 50))])
    assert sorted(round(128 * t.mean()) for t in model.templates) == [*range(10, 60), 100]
