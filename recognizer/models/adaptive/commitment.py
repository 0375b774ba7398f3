"""When to commit to a gesture, and when it has ended."""

import math
from collections.abc import Callable
from typing import NamedTuple

from recognizer.models.adaptive.naming import Verdict

# Evidence, support and margins are log odds. Ages are seconds, and other times are frames.
_EVIDENCE = 0.2
_EVIDENCE_RANGE = 5.0
_EVIDENCE_MEMORY = 0.65
_MOST_SUPPORT = 4.0
_EARLIEST = 0.22
_LATEST = 0.76
_DELAY_RANGE = 0.25
_EARLY_MARGIN = 10.0
_IMPATIENCE = 2.0

_DEAD_TIME = 8
_ECHO = 6.0
"""Extra evidence asked just after a gesture, when a burst is most likely its release."""
_ECHO_TIME = 30
_INTERRUPTION = 2.0

_HOLD_MEMORY = 0.6
_HELD = 2.0
_RELEASED = -1.0
_RELAXED = -2.5
_STILL_MARGIN = 3.0
_STILL_SUPPORT = -1.0
_LEVEL_RATE = 0.05
_LEVEL_DROP = 0.5

_CHECK_EVERY = 4
_STEADY_CHECKS = 4
_STEADY_MARGIN = 1.0
_SWITCH_MARGIN = 6.0
_SWITCH_SUPPORT = 1.0

_LESSON_DELAY = 3
_LESSON_EVIDENCE = 2.0


class Signs(NamedTuple):
    """What one frame says about timing."""

    onset: float
    """The log odds that a gesture has just begun."""
    age: float
    """How long ago it began, if so."""
    young: float
    """The chance that it began in the last 300 ms."""
    active: float
    """The log odds that a gesture is being held."""
    level: float
    """Log amplitude."""


class Commitment:
    """Starts a gesture at its onset or, if the onset was too slow to see, once it is steady."""

    def __init__(self, sensitivity: float, faintest: float) -> None:
        """Below the level `faintest`, the signal can't be one of the player's own gestures."""
        self._caution = _EVIDENCE_RANGE * (0.5 - sensitivity)
        self._delay = _DELAY_RANGE * (0.5 - sensitivity)
        self._faintest = faintest
        self.held: Verdict | None = None
        self._evidence = self._holding = 2 * _RELAXED
        self._held_level = 0.0
        self._since = _ECHO_TIME
        self._armed = True
        self._unreleased: int | None = None
        """The latest gesture, until the hand has clearly relaxed from it."""
        self._checked: Verdict | None = None
        self._steady_for = 0

    @property
    def instructive(self) -> bool:
        """Whether this frame is a sure enough example of a gesture to learn from."""
        return self._since == _LESSON_DELAY and self._evidence > _LESSON_EVIDENCE

    @property
    def confidence(self) -> float:
        """In the held gesture, or else in there being none."""
        busy = max(self._holding, self._evidence)
        if self.held is None:
            return _chance(-busy)
        latest = self._checked or self.held
        lead = latest.scores[self.held.row] - latest.scores[latest.row]
        margin = latest.margin if latest.row == self.held.row else lead
        return _chance(max(busy, 0) + latest.support) * _chance(margin)

    def step(self, signs: Signs, judge: Callable[[], Verdict]) -> None:
        """Take the next frame. `judge` names it, and is called only when the name matters."""
        self._since += 1
        self._evidence += (1 - _EVIDENCE_MEMORY) * (signs.onset - self._evidence)
        self._holding += (1 - _HOLD_MEMORY) * (signs.active - self._holding)
        self._let_go(signs)
        if verdict := self._at_onset(signs, judge) or self._when_steady(signs, judge):
            self.held, self._unreleased, self._checked = verdict, verdict.row, verdict
            self._since = self._steady_for = 0
            self._armed, self._held_level = False, signs.level

    def _let_go(self, signs: Signs) -> None:
        self._armed |= self._since >= _DEAD_TIME and (signs.young > 0.5 or signs.onset < -1.5)
        self._held_level += _LEVEL_RATE * (signs.level - self._held_level)
        if self._unchanged(signs):
            return
        if self._holding < _RELEASED and self._since > _LESSON_DELAY:
            self.held = None
        if self._holding < _RELAXED and self.held is None:
            self._unreleased = None

    def _unchanged(self, signs: Signs) -> bool:
        """The network tires of a long hold, and doubts a faint one. Only a change ends either."""
        checked = self._checked
        if checked is None or self._unreleased is None:
            return False
        behind = checked.scores[checked.row] - checked.scores[self._unreleased]
        alike = behind < _STILL_MARGIN and checked.support > _STILL_SUPPORT
        return alike and signs.level > self._held_level - _LEVEL_DROP

    def _at_onset(self, signs: Signs, judge: Callable[[], Verdict]) -> Verdict | None:
        surplus = min(self._evidence, signs.onset) - _EVIDENCE - self._caution
        age = signs.age - self._delay
        if not self._armed or age < _EARLIEST or surplus < -_MOST_SUPPORT:
            return None
        surplus -= _ECHO * max(0.0, 1 - self._since / _ECHO_TIME)
        surplus -= _INTERRUPTION * (self.held is not None)
        verdict = judge()
        # The longer the wait, the less another frame will tell.
        waited = min(1.0, (age - _EARLIEST) / (_LATEST - _EARLIEST))
        clear = verdict.margin > _EARLY_MARGIN * (1 - waited) ** _IMPATIENCE
        return verdict if clear and surplus + min(verdict.support, _MOST_SUPPORT) > 0 else None

    def _when_steady(self, signs: Signs, judge: Callable[[], Verdict]) -> Verdict | None:
        if self._since % _CHECK_EVERY:
            return None
        earlier = self._checked
        if self._unreleased is None and self._holding < _RELEASED and signs.level < self._faintest:
            self._checked, self._steady_for = None, 0
            return None
        verdict = self._checked = judge()
        familiar = signs.level > verdict.familiar_above
        believed = min(self._holding, self._holding + verdict.support) > _HELD + self._caution
        steady = verdict.margin > _STEADY_MARGIN and (familiar or believed)
        if self._unreleased is not None:
            lead = verdict.scores[verdict.row] - verdict.scores[self._unreleased]
            steady = steady and lead > _SWITCH_MARGIN and verdict.support > _SWITCH_SUPPORT
        same = earlier is not None and earlier.row == verdict.row
        self._steady_for = (self._steady_for * same + 1) * steady
        return verdict if self._steady_for >= _STEADY_CHECKS + self._caution else None


def _chance(log_odds: float) -> float:
    return (1 + math.tanh(log_odds / 2)) / 2
