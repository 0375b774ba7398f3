"""Decides which gesture a contraction is.

A recognizer names a command from its first third of a second, and may not hear a gentle or slow
one at all. A hold lasts long enough for more opinions, which are added as log odds: how it looks in
people at large, how it fits the patient's own patterns, and what the same movement was before.
"""

import math
from collections import deque
from typing import NamedTuple

import numpy as np

from game.activities.rehab.contraction import Contraction
from game.activities.rehab.covariance import Power, power_in
from game.activities.rehab.holds import resemblance
from game.activities.rehab.strength import TURNS, Basis, Peak, Strength, shape_of
from recognizer.gestures import REST, SAME_SHAPE

# Weights of evidence, set from logistic fits to the second sitting of myo-readings.
_HEARD, _HEARD_AS_TAUGHT = 1.7, 2.2
_RESEMBLANCE = 0.45
_BESIDE_FRESH = 0.6
"""What those are worth beside a pattern that was measured minutes ago."""
_ASKED_FOR = 0.6
_FAINTNESS = 2.0
_LOYALTY, _LOYALTY_IF_WANTED = 0.8, 2.0
_LEAST_DOUBT = 0.02
_EVEN_CHANCE = 0.2

_SAME = 0.95
"""The cosine between the patterns of one movement made twice."""
_REMEMBERED, _LATEST = 12, 5
_FAINT_SHARE = 0.7
_TOO_FAINT_TO_CORRECT = 0.5


class _Trust(NamedTuple):
    """In a stored pattern."""

    weight: float
    even_misfit: float
    """The misfit that says nothing either way."""
    turn_costs: Power


_FRESH = _Trust(2.4, 0.14, 2 * TURNS**2)
_FROM_ANOTHER_FITTING = _Trust(1.6, 0.16, np.minimum(TURNS**2 / 2, 0.9))


class _Efforts(NamedTuple):
    """In percent."""

    least: float
    first: float
    """What a visit's first movement is expected to reach."""


_OF_THEIR_OWN = _Efforts(7, 40)
_OF_A_TYPICAL_ARM = _Efforts(3.5, 70)


class Opinion(NamedTuple):
    scores: dict[str, float]
    """For each gesture, the evidence that the contraction is that one."""
    shape: Power
    effort: float
    heard: bool


class Namer:
    def __init__(self, strength: Strength) -> None:
        self._strength = strength
        self._earlier: deque[Opinion] = deque(maxlen=_REMEMBERED)

    def judge(self, contraction: Contraction, heard: str, wanted: str) -> Opinion:
        """`heard` is the recognizer's word, or rest."""
        now, rest = power_in(contraction.held), power_in(contraction.rest)
        strength, chances = self._strength, resemblance(contraction.held, contraction.rest)
        worth = _BESIDE_FRESH if strength.peak(wanted).fresh else 1.0
        scores: dict[str, float] = {}
        for gesture in dict.fromkeys([*chances, *strength.peaks, heard]):
            if gesture in (REST, "double_tap"):  # neither is a hold
                continue
            twin, peak = SAME_SHAPE.get(gesture, gesture), strength.peaks.get(gesture)
            name = wanted if twin == wanted else gesture
            chance = chances.get(gesture, chances.get(twin, _EVEN_CHANCE))
            score = _RESEMBLANCE * math.log(chance + _LEAST_DOUBT)
            score += (name == heard) * (_HEARD_AS_TAUGHT if peak else _HEARD)
            if name == gesture or name not in scores:
                scores[name] = worth * score + (_fit(peak, now, rest) if peak else 0.0)
        effort = strength.effort(now, rest, wanted)
        return Opinion(scores, shape_of(now - rest), effort, heard != REST)

    def remember(self, opinion: Opinion) -> None:
        self._earlier.append(opinion)

    def name(self, opinion: Opinion, wanted: str, aim: float, so_far: str, held: float) -> str:
        """Rest if it is too slight to be meant. It has been taken for `so_far` for `held` seconds.

        `aim` is the least effort that the exercise asks for.
        """
        typical = self._strength.peak(wanted).basis is Basis.TYPICAL
        efforts = _OF_A_TYPICAL_ARM if typical else _OF_THEIR_OWN
        if opinion.effort < efforts.least:
            return REST
        alike = [opinion, *(e for e in self._earlier if e.shape @ opinion.shape > _SAME)]
        scores = {
            gesture: sum(each.scores.get(gesture, score) for each in alike) / len(alike)
            for gesture, score in opinion.scores.items()
        }
        expected = min(self._usual_effort(efforts.first), aim)
        faintness = max(math.log(_FAINT_SHARE * expected / opinion.effort), 0.0)
        if wanted in scores:
            scores[wanted] += _ASKED_FOR - _FAINTNESS * faintness
            if not opinion.heard and not typical:
                scores[wanted] += math.log(self._chance_unheard())
        if so_far in scores:
            scores[so_far] += min(held / 2, _LOYALTY_IF_WANTED if so_far == wanted else _LOYALTY)
        best = max(scores, key=scores.__getitem__)
        return REST if best != wanted and faintness > _TOO_FAINT_TO_CORRECT else best

    def _usual_effort(self, first: float) -> float:
        latest = [earlier.effort for earlier in self._earlier][-_LATEST:]
        return max(*latest, first / 3) if latest else first

    def _chance_unheard(self) -> float:
        """The recognizer's silence says something only of an arm that it has been hearing."""
        return 1 - sum(earlier.heard for earlier in self._earlier) / (len(self._earlier) + 2)


def _fit(peak: Peak, now: Power, rest: Power) -> float:
    """At the turn of the band that suits it best, less that turn's cost."""
    trust = _FRESH if peak.fresh else _FROM_ANOTHER_FITTING
    misfits = np.log((peak.misfits(now, rest) + _LEAST_DOUBT) / trust.even_misfit)
    return -trust.weight * float((misfits + trust.turn_costs).min())
