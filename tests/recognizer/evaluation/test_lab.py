import pytest

from recognizer.evaluation.lab import LabScores, add_repetition, recognized
from recognizer.evaluation.responses import Response
from recognizer.formats.datasets import Span

TRUTH = Span("fist", 100, 300)


@pytest.mark.parametrize(
    ("reported", "expected"),
    [
        ([Span("fist", 250, 450)], True),  # an overlap of exactly 0.25
        ([Span("fist", 251, 451)], False),
        ([Span("open", 100, 300)], False),
        ([Span("fist", 100, 200), Span("fist", 210, 300)], False),
        ([], False),
    ],
)
def test_recognition_wants_one_block_of_the_right_gesture_in_its_place(reported, expected):
    assert recognized(Response("fist", tuple(reported)), TRUTH) is expected


def test_no_gesture_counts_in_classification_but_not_in_recognition():
    answers = [
        (Response("fist", (Span("fist", 120, 320),)), TRUTH),
        (Response("fist", (Span("fist", 600, 700),)), TRUTH),
        (Response("rest"), None),
        (Response("rest", (Span("open", 10, 20),)), None),
    ]
    assert LabScores.of(answers) == LabScores(classification=75, recognition=50)


def test_labels_are_filed_from_zero_and_never_back_dated():
    entry = {}
    add_repetition(entry, (Span("double_tap", 70, 130),), 160, [0.1, 0.2, 0.3, 0.4])
    assert {key: value["idx_0"] for key, value in entry.items()} == {
        "class": "pinch",
        "vectorOfTimePoints": [50, 70, 100, 130, 150, 160],
        "vectorOfLabels": ["noGesture", "noGesture", "pinch", "pinch", "noGesture", "noGesture"],
        "vectorOfProcessingTime": [0.1, 0.2, 0.2, 0.3, 0.3, 0.4],
    }
