from collections import Counter

import numpy as np
import pytest
from scipy import stats

from recognizer.evaluation import (
    Extra,
    Response,
    Rule,
    Score,
    Verdict,
    across_people,
    label,
    muscle_onset,
    responses_to,
    spliced,
)
from recognizer.evaluation.group import Group
from recognizer.evaluation.statistics import Durations, binned, wilson_interval
from recognizer.events import Edge, Event
from recognizer.formats.datasets import Recording, Span

CUED = ("fist", "wave_in", "wave_out", "open", "double_tap")
# Table I of Benalcázar et al., "Real-Time Hand Gesture Recognition Using the Myo Armband and
# Muscle Activity Detection": a row for each prediction, and a column for each cue.
TABLE_I = {
    "rest": (10, 2, 9, 30, 25),
    "fist": (278, 0, 0, 7, 5),
    "wave_in": (6, 298, 1, 1, 9),
    "wave_out": (1, 0, 290, 18, 1),
    "open": (4, 0, 0, 244, 28),
    "double_tap": (1, 0, 0, 0, 232),
}


def response(cued, *reported, onset=None):
    """Each report is a gesture, or a (gesture, samples held) pair."""
    spans, at = [], 100
    for report in reported:
        gesture, length = (report, 50) if isinstance(report, str) else report
        spans.append(Span(gesture, at, at := at + length))
    return Response(cued, tuple(spans), onset)


def test_the_papers_outcomes_give_the_papers_figures():
    responses = [
        response(cued) if predicted == "rest" else response(cued, predicted)
        for predicted, counts in TABLE_I.items()
        for cued, count in zip(CUED, counts, strict=True)
        for _ in range(count)
    ]
    matrix = Score.of(responses).confusion()
    assert (matrix.columns, matrix.rows) == (CUED, tuple(TABLE_I))
    assert round(matrix.accuracy, 1) == 89.5
    assert [round(matrix.sensitivity(g), 1) for g in CUED] == [92.7, 99.3, 96.7, 81.3, 77.3]
    assert [round(matrix.precision(g), 1) for g in CUED] == [95.9, 94.6, 93.5, 88.4, 99.6]
    assert matrix.precision("rest") == 0


@pytest.mark.parametrize(
    ("reported", "exactly_one", "mode", "first", "unique"),
    [
        ([], "rest", "rest", "rest", "rest"),
        (["open"], "open", "open", "open", "open"),
        (["open", "open"], Extra.EXTRA, "open", "open", "open"),
        (["open", ("wave_out", 90)], Extra.EXTRA, "wave_out", "open", "wave_out"),
        (["double_tap", ("open", 90), "fist"], "double_tap", "open", "double_tap", "fist"),
        (["open", ("fist", 70), "open"], Extra.EXTRA, "open", "open", "fist"),
    ],
)
def test_each_rule_labels_a_cued_open(reported, exactly_one, mode, first, unique):
    answer = response("open", *reported)
    assert [label(answer, rule) for rule in Rule] == [exactly_one, mode, first, unique]


def test_a_right_gesture_followed_by_another_is_an_error_of_its_own():
    answers = [response("fist", *said) for said in (["fist"], ["fist", "open"], ["open"], [])]
    matrix = Score.of(answers).confusion()
    assert matrix.verdicts == dict.fromkeys(Verdict, 1)
    assert (matrix.accuracy, matrix.precision("fist"), matrix.rows[-1]) == (25, 100, Extra.EXTRA)


def test_a_gesture_called_extra_is_only_a_gesture():
    assert Score.of([response("extra", "extra")]).accuracy == 100


def test_an_event_belongs_to_the_slot_whose_samples_decided_it():
    events = [
        Event("fist", Edge.START, 100),
        Event("fist", Edge.END, 130),
        Event("open", Edge.START, 150),
        Event("open", Edge.END, 180),
    ]
    slots = [Span("fist", 0, 100), Span("open", 100, 200)]
    first, second = responses_to(slots, np.zeros((200, 8), np.int8), events)
    assert (first.reported, second.reported) == ((Span("fist", 100, 100),), (Span("open", 50, 80),))


def test_onset_is_the_foot_of_the_rise_and_not_what_was_left_from_before(arm):
    in_mid_gesture = arm.hold("open", 0.4).rest(1.7).hold("fist").samples()[20:]
    assert muscle_onset(in_mid_gesture) in range(395, 420)
    assert muscle_onset(np.zeros((400, 8), np.int8)) is None


def test_latency_counts_only_right_answers_that_follow_their_onset():
    answers = [response("fist", "fist", onset=40), response("fist", "open", onset=0)]
    answers.append(response("fist", "fist", onset=900))
    assert Score.of(answers).latency == (300, 300, 300)


@pytest.mark.parametrize(("right", "total"), [(0, 5), (134, 150), (150, 150)])
def test_the_interval_is_wilsons(right, total):
    low, high = stats.binomtest(right, total).proportion_ci(method="wilson")
    assert wilson_interval(right, total) == pytest.approx((100 * low, 100 * high), abs=1e-9)


def test_the_interval_over_people_is_students():
    values = [70, 80, 75, 85]
    expected = stats.ttest_1samp(values, 0).confidence_interval()
    assert across_people(values).interval == pytest.approx(tuple(expected))


def test_each_person_weighs_the_same_however_many_cues_they_had():
    group = Group()
    group.add("many", Score.of([response("fist", "fist")] * 9))
    group.add("few", Score.of([response("fist")]))
    assert (group.accuracy().mean, group.pooled.accuracy) == (50, 90)


def test_counted_durations_agree_with_the_values_spelled_out():
    values = np.random.default_rng(0).integers(1, 30, 101) * 5.0
    expected = (values.mean(), *np.percentile(values, [50, 95]))
    assert Durations.of(Counter(values.tolist())) == pytest.approx(expected)


@pytest.mark.parametrize("values", [[0.0], [0.3] * 99 + [900], [0.1, 0.2, 0.3, 0.7]])
def test_a_histogram_loses_nothing(values):
    edges, heights, beyond = binned(Counter(values))
    assert sum(heights) + beyond == len(values)
    assert beyond == sum(value > edges[-1] for value in values) == values.count(900)


def test_splicing_makes_five_second_slots_from_the_quiet_rests(arm):
    made = [(g, arm.trial(g).samples) for g in ("fist", "open", "rest")]
    fidget = np.full((400, 8), 99, np.int8)
    signal = spliced([Recording(g, s, "day1", 0) for g, s in [*made, ("rest", fidget)]])
    assert sorted(slot.gesture for slot in signal.slots) == ["fist", "open"]
    for slot in signal.slots:
        piece = signal.samples[slot.start : slot.stop]
        assert len(piece) == 1000
        assert np.array_equal(piece[300:700], dict(made)[slot.gesture])
        assert np.array_equal(piece[:300], dict(made)["rest"][-300:])
