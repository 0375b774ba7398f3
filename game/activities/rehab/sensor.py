"""Reads effort, and whether the gesture that an exercise asks for is being made.

A recognizer may let go of a hold that fades, or cling to one after a hand that stays tense. So here
it is the signal's strength that says when a contraction begins and ends.
"""

from collections import deque
from dataclasses import dataclass

import numpy as np

from game.activities.rehab.contraction import HELD_DOWN_TO, LET_GO_AT, Contraction, Detector, Rest
from game.activities.rehab.covariance import FRAME_SECONDS, Covariance, Framer, Power, power_in
from game.activities.rehab.naming import Namer, Opinion
from game.activities.rehab.strength import Strength
from recognizer.gestures import REST, SAME_SHAPE
from recognizer.live import Tick

# In frames.
_WINDOW, _LONGEST_WINDOW = 3, 8
_JUDGED_EVERY = 3

_CLEAR_CONTRAST = 16.0

# Seconds.
_SLACK_MEMORY = 18.0
_PATTERN_FORMED = 0.5
_PATTERN_SETTLED, _REMEMBERED_BY = 1.5, 2.25
_POSTURE_IF_UNNAMED = 2.0
_POSTURE_IF_UNWANTED = 8.0

_FADED = 0.5
"""Under this share of its mean strength, a hold's pattern is no longer worth judging."""
_MOVED_ON = 0.85
"""Under this cosine with the pattern that the recognizer named, it is another movement."""


@dataclass(frozen=True)
class Sense:
    effort: float = 0.0
    """In percent of the wanted gesture's maximum."""
    gesture: str = REST
    """What the contraction under way has been taken for. Rest until it has been named."""
    lasted: float = 0.0
    """Seconds since the contraction began, or 0 if there is none."""
    co_contraction: float | None = None
    ending: bool = False
    """Whether it may just have been let go, which takes a moment to be sure of."""


@dataclass
class _Movement:
    """What has been made of a contraction so far."""

    gesture: str = REST
    named_for: float = 0.0
    renamed: bool = False
    heard: str = REST
    heard_shape: Power | None = None
    settled: Opinion | None = None


class Sensor:
    def __init__(self, strength: Strength) -> None:
        self.strength = strength
        self._namer = Namer(strength)
        self._detector = Detector(strength.rest)
        self._slack = Rest(strength.rest, _SLACK_MEMORY)
        """What effort counts from. It is slow to change, so a tense hand doesn't pass for rest."""
        self._outworn = REST
        """What the recognizer is still holding from a contraction that is over."""
        self.forget()

    def forget(self) -> None:
        """The signal broke off."""
        self._detector.forget()
        self._framer, self._movement, self._sense = Framer(), _Movement(), Sense()
        self._recent: deque[Power] = deque(maxlen=_LONGEST_WINDOW)

    def read(self, tick: Tick, wanted: str, aim: float | None) -> Sense:
        """`aim` is the least effort that is asked for, or None while the hand should be resting."""
        held = wanted if SAME_SHAPE.get(tick.reading.gesture) == wanted else tick.reading.gesture
        self._outworn = held if held == self._outworn else REST
        for frame in self._framer.push(tick.samples):
            self._follow(frame, held, wanted, aim)
            self._sense = self._measure(frame, wanted)
        return self._sense

    def _follow(self, frame: Covariance, held: str, wanted: str, aim: float | None) -> None:
        detector, movement = self._detector, self._movement
        heard, under_way = REST if held == self._outworn else held, detector.contraction
        # The burst of a release can look like another gesture, and its tail like a fading hold.
        holding = aim is not None and movement.gesture == wanted and not movement.renamed
        detector.advance(frame, HELD_DOWN_TO if holding else LET_GO_AT, begun=heard != REST)
        if contraction := detector.contraction:
            self._name(contraction, heard, wanted, aim or 100)
            limit = _POSTURE_IF_UNNAMED if movement.gesture == REST else _POSTURE_IF_UNWANTED
            if movement.gesture != wanted and contraction.lasted > limit:
                detector.rest.learn(frame)
        elif under_way:
            if movement.settled:
                self._namer.remember(movement.settled)
            self._outworn, self._movement = held, _Movement()

    def _name(self, contraction: Contraction, heard: str, wanted: str, aim: float) -> None:
        movement = self._movement
        name, news = movement.gesture, heard not in (REST, movement.heard)
        due = news or contraction.frames % _JUDGED_EVERY == _JUDGED_EVERY - 1
        if heard != REST:
            movement.heard, movement.heard_shape = heard, None
        # A tap has no hold to judge, so only the recognizer can tell one.
        if contraction.lasted < _PATTERN_FORMED or movement.heard == wanted == "double_tap":
            name = name if heard == REST else heard
            movement.named_for, movement.renamed = 0.0, False
        elif due and (name == REST or contraction.level > _FADED * contraction.mean):
            opinion = self._namer.judge(contraction, movement.heard, wanted)
            if movement.heard_shape is None:
                movement.heard_shape = opinion.shape
            elif movement.heard_shape @ opinion.shape < _MOVED_ON:
                movement.heard = REST
            name = self._namer.name(opinion, wanted, aim, name, movement.named_for)
            if _PATTERN_SETTLED <= contraction.lasted < _REMEMBERED_BY:
                movement.settled = opinion
        if name != movement.gesture:
            movement.renamed |= movement.gesture != REST and movement.named_for > _PATTERN_SETTLED
            movement.gesture, movement.named_for = name, 0.0
        movement.named_for += FRAME_SECONDS

    def _measure(self, frame: Covariance, wanted: str) -> Sense:
        strength, gesture = self.strength, self._movement.gesture
        if gesture == REST and not strength.fresh:
            self._slack.learn(frame)
        rest = self._slack.power
        self._recent.append(power_in(frame))
        # A signal that is close to the noise is averaged for longer, or it would only jitter.
        contrast = strength.peak(wanted).power.sum() / rest.sum()
        window = [*self._recent][-round(_WINDOW * max(_CLEAR_CONTRAST / contrast, 1) ** 0.5) :]
        now = np.add.reduce(window) / len(window)
        effort = strength.effort(strength.without_others(now, rest, wanted), rest, wanted)
        if (contraction := self._detector.contraction) is None:
            return Sense(effort)
        opposed = strength.co_contraction(now, power_in(contraction.rest), wanted)
        return Sense(effort, gesture, contraction.lasted, opposed, self._detector.in_doubt)
