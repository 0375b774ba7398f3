"""Scoring a recognizer against cues.

signal = spliced(person.select("day2"))
score = score_stream(model.stream(), signal)
print(score.accuracy, score.latency, score.confusion(Rule.MODE).accuracy)
"""

from recognizer.evaluation.responses import Response, muscle_onset, push_timed, responses_to
from recognizer.evaluation.rules import Extra, Rule, Verdict, label, verdict
from recognizer.evaluation.score import Confusion, Score
from recognizer.evaluation.signals import Signal, joined, spliced
from recognizer.evaluation.statistics import across_people
from recognizer.models.stream import Stream

__all__ = [
    "Confusion",
    "Extra",
    "Response",
    "Rule",
    "Score",
    "Signal",
    "Verdict",
    "across_people",
    "joined",
    "label",
    "muscle_onset",
    "responses_to",
    "score_stream",
    "spliced",
    "verdict",
]


def score_stream(stream: Stream, signal: Signal) -> Score:
    """Play a signal to a new stream, and score what it reports."""
    events, seconds = push_timed(stream, signal.samples)
    return Score.of(responses_to(signal.slots, signal.samples, events), seconds)
