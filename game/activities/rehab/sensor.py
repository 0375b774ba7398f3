"""Reads effort, and whether the gesture that an exercise asks for is being made.

The recognizer says what a contraction is. But it may let go of a hold that fades, or cling to one
after a hand that stays tense, so it is the signal's strength that says when one begins and ends.
"""

import math
from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from game.activities.rehab.strength import Power, Strength
from recognizer.events import Reading
from recognizer.gestures import REST, SAME_SHAPE
from recognizer.live import Tick
from recognizer.signal.contraction import (
    HELD_DOWN_TO,
    LET_GO_AT,
    STEP,
    STEP_SECONDS,
    Contraction,
    Detector,
)
from recognizer.signal.frames import Floats, Framer, power_of
from recognizer.signal.rest import RestTracker, uncorrelated

# In steps.
_WINDOW, _LONGEST_WINDOW = 3, 8
_NAME_MEMORY = 15

_CLEAR_CONTRAST = 16.0
_SLACK_STRETCHES = 36

# Seconds.
_PATTERN_FORMED = 0.5
_PATTERN_SETTLED = 1.5
_POSTURE_IF_UNNAMED = 2.0
_POSTURE_IF_UNWANTED = 8.0

_FADED = 0.5
"""Under this share of its mean strength, a hold says no more about what it is."""

_LOYALTY = 1.0
"""The log odds that a name gains in its first second, so that it doesn't flicker."""
_LEAST_CHANCE = 0.01
_SURE = 0.8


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
    chances: deque[Mapping[str, float]] = field(default_factory=lambda: deque(maxlen=_NAME_MEMORY))

    def likeliest(self) -> str:
        def evidence(gesture: str) -> float:
            logs = [math.log(each.get(gesture, 0) + _LEAST_CHANCE) for each in self.chances]
            loyalty = min(self.named_for, _LOYALTY) * (gesture == self.gesture != REST)
            return sum(logs) / len(logs) + loyalty

        return max(self.chances[-1], key=evidence)


class Sensor:
    def __init__(self, strength: Strength) -> None:
        self.strength = strength
        self._detector = Detector(uncorrelated(strength.rest))
        self._slack = RestTracker(uncorrelated(strength.rest), _SLACK_STRETCHES, settling=0)
        """What effort counts from. It is slow to change, so a tense hand doesn't pass for rest."""
        self._outworn = REST
        """What the recognizer is still holding from a contraction that is over."""
        self.forget()

    def forget(self) -> None:
        """The signal broke off."""
        self._detector.forget()
        self._framer, self._movement, self._sense = Framer(STEP), _Movement(), Sense()
        self._recent: deque[Power] = deque(maxlen=_LONGEST_WINDOW)

    def read(self, tick: Tick, wanted: str, holding: bool) -> Sense:
        """`holding` is whether the exercise asks for the gesture now, and not for rest."""
        for step in self._framer.push(tick.samples):
            self._follow(step, _as_asked(tick.reading, wanted), wanted, holding)
            self._sense = self._measure(step, wanted)
        return self._sense

    def _follow(self, step: Floats, reading: Reading, wanted: str, holding: bool) -> None:
        detector, movement, under_way = self._detector, self._movement, self._detector.contraction
        self._outworn = reading.gesture if reading.gesture == self._outworn else REST
        heard = REST if reading.gesture == self._outworn else reading.gesture
        # The burst of a release can look like another gesture, and its tail like a fading hold.
        holding = holding and movement.gesture == wanted and not movement.renamed
        # A fist can be quieter than the tense hand before it, and still plainly a fist.
        sure = holding and reading.chances.get(wanted, 0) > _SURE
        ends_at = HELD_DOWN_TO if holding else LET_GO_AT
        detector.advance(step, ends_at, active=sure or (heard != REST and not under_way))
        if contraction := detector.contraction:
            self._name(contraction, heard, reading.chances, wanted)
            limit = _POSTURE_IF_UNNAMED if movement.gesture == REST else _POSTURE_IF_UNWANTED
            if movement.gesture != wanted and contraction.lasted > limit:
                detector.count_as_rest(step)
        elif under_way:
            self._outworn, self._movement = reading.gesture, _Movement()

    def _name(
        self, contraction: Contraction, heard: str, chances: Mapping[str, float], wanted: str
    ) -> None:
        """An event names a gesture from its first moment. A hold is long enough to know better."""
        movement, name = self._movement, self._movement.gesture
        if contraction.steps == 1:
            movement.chances.clear()
        if chances and (name == REST or contraction.level > _FADED * contraction.mean):
            movement.chances.append(chances)
        tapped = wanted == "double_tap" and wanted in (name, heard)
        if contraction.lasted >= _PATTERN_FORMED and movement.chances and not tapped:
            name = movement.likeliest()
        elif heard != REST:
            name = heard
        if name != movement.gesture:
            movement.renamed |= movement.gesture != REST and movement.named_for > _PATTERN_SETTLED
            movement.gesture, movement.named_for = name, 0.0
        movement.named_for += STEP_SECONDS

    def _measure(self, step: Floats, wanted: str) -> Sense:
        strength, gesture = self.strength, self._movement.gesture
        if gesture == REST and not strength.fresh:
            self._slack.observe(step, STEP)
        rest = self._slack.power
        self._recent.append(power_of(step))
        # A signal that is close to the noise is averaged for longer, or it would only jitter.
        contrast = strength.peak(wanted).power.sum() / rest.sum()
        window = [*self._recent][-round(_WINDOW * max(_CLEAR_CONTRAST / contrast, 1) ** 0.5) :]
        now = np.add.reduce(window) / len(window)
        effort = strength.effort(strength.without_others(now, rest, wanted), rest, wanted)
        if (contraction := self._detector.contraction) is None:
            return Sense(effort)
        opposed = strength.co_contraction(now, contraction.rest, wanted)
        return Sense(effort, gesture, contraction.lasted, opposed, self._detector.in_doubt)


def _as_asked(reading: Reading, wanted: str) -> Reading:
    """A fist is rock when rock is asked for."""
    names = {SAME_SHAPE.get(wanted): wanted}
    chances = {names.get(gesture, gesture): chance for gesture, chance in reading.chances.items()}
    return Reading(names.get(reading.gesture, reading.gesture), chances=chances)
