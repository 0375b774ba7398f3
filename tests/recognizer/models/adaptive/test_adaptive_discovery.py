import numpy as np
import pytest

from recognizer.models.adaptive import outputs
from recognizer.models.adaptive.discovery import Discoverer, Movement
from recognizer.models.adaptive.learning import general
from recognizer.models.adaptive.weights import SHIPPED, load_weights

NAMES = ["fist", "open", "scissors"]


@pytest.fixture
def templates():
    return general(load_weights(SHIPPED).prior, NAMES)


def movement(templates, pod, scores):
    """Strongest under one pod, with the network's score for each of `NAMES`."""
    said = np.zeros(outputs.OUTPUTS)
    said[outputs.SHAPE] = 2 * np.array(scores) @ templates.shapes
    return Movement(templates.patterns[0, 1:], np.ones(6), np.eye(8)[pod], said)


def trials_after(templates, movements):
    discoverer = Discoverer(templates, np.zeros(len(NAMES)))
    for pod, scores in movements:
        templates = discoverer.with_movement(templates, movement(templates, pod, scores))
    return dict(zip(NAMES, templates.trials, strict=True))


def test_of_two_movements_that_both_pass_for_scissors_the_less_like_is_paper(templates):
    paper, scissors = (1, [-9, 0, 2]), (2, [-9, 0, 8])
    found = trials_after(templates, [paper] * 4 + [scissors] * 3)
    assert found == {"fist": 0, "open": 4, "scissors": 3}


def test_one_movement_made_again_and_again_keeps_one_name(templates):
    found = trials_after(templates, [(1, [-9, 0, 2]), (1, [-9, 0, 3])] * 30)
    assert found == {"fist": 0, "open": 0, "scissors": 32}


def test_two_ways_of_making_a_plain_fist_are_both_fists(templates):
    found = trials_after(templates, [(1, [9, 0, 0]), (5, [10, 0, 0])] * 4)
    assert found == {"fist": 8, "open": 0, "scissors": 0}
