"""When to commit to a gesture, and when it has ended."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

# Evidence and margins are log odds. Ages are seconds, and other times are frames.
_EVIDENCE = 0.8
_EVIDENCE_RANGE = 4.0
_EVIDENCE_MEMORY = 0.55
_NO_EVIDENCE = -6.0
_EARLIEST = 0.22
_LATEST = 0.7
_DELAY_RANGE = 0.25
_EARLY_EVIDENCE = 3.8
_EARLY_MARGIN = 8.0
_LATE_MARGIN = -0.7
_IMPATIENCE = 1.25
_NAME_MEMORY = 0.5

_DEAD_TIME = 8
_ECHO = 6.5
"""Extra evidence asked just after a gesture, when a burst is most likely its release."""
_ECHO_TIME = 30
_INTERRUPTION = 1.5
"""Extra evidence asked while another gesture is held."""
_REBOUND = 4.0
"""Extra evidence asked as a long, firm hold ends, because the hand springs back."""
_FIRM = 2.0
_LONG_HOLD = 60
_REBOUND_TIME = 20
_SPAN_MARGIN = 1.6

_SHORTEST = 3
_LONGEST = 1200
"""A minute. Mains hum can pass for a hold, and must not keep a key down for ever."""
_HOLD_MEMORY = 0.6
_RELEASED = -1.0
_RELAXED = -3.0
_STILL_MARGIN = 3.0
_STILL_HELD = -2.0
_LEVEL_RATE = 0.05
_LEVEL_DROP = 0.6
_MOST_FADE = 1.4

CHECK_EVERY = 4
"""A hold is checked on every so many frames."""
_LEAST_HELD = -0.5
_MOST_HELD = 3.0
_STEADY = 12.0
_SETTLING = 12
_SWITCH_DOUBT = 1.5
_STEADY_MARGIN = 1.0
_SWITCH_MARGIN = 4.0


@dataclass(slots=True)
class Opinion:
    odds: float
    """That it is any of the gestures."""
    names: list[float]
    """The log chance of each, if so."""

    @property
    def row(self) -> int:
        return self.names.index(max(self.names))

    @property
    def margin(self) -> float:
        """The log odds of the likeliest name."""
        *others, best = sorted(self.names)
        return -math.log(sum(math.exp(other - best) for other in others) + 1e-9)


@dataclass(slots=True)
class Beginning:
    """Whether a gesture has just begun, and when."""

    opinion: Opinion
    age: float
    """How long ago, if so."""
    young: float
    """The chance that one began in the last 300 ms."""


@dataclass(slots=True)
class Signs:
    """What is known of one frame. The judge gives no opinion where the answer is plainly no."""

    active: float
    """The network's log odds that a gesture is being held."""
    level: float
    """Log amplitude."""
    checked: bool
    begun: Beginning | None
    holding: Opinion | None


class Held(NamedTuple):
    row: int
    frame: int


class Commitment:
    """Starts a gesture at its onset or, if the onset was too slow to see, once it is steady."""

    def __init__(self, sensitivity: float, spans: Sequence[float]) -> None:
        """`spans` are as in `Templates`."""
        self._spans = spans
        self._started: Held | None = None
        self._caution = _EVIDENCE_RANGE * (0.5 - sensitivity)
        self._delay = _DELAY_RANGE * (0.5 - sensitivity)
        self.held: Held | None = None
        self._frame = 0
        self._evidence = self._active = _NO_EVIDENCE
        self._names: list[float] = []
        self._names_weight = 0.0
        self._held_level = self._peak_level = self._wound_up = 0.0
        self._since_firm = _REBOUND_TIME
        self._since = _ECHO_TIME
        self._armed = True
        self._unreleased: int | None = None
        """The latest gesture, until the hand has clearly relaxed from it."""
        self._settled_as = 0
        self._latest: Opinion | None = None
        self._steadiness = 0.0

    @property
    def confidence(self) -> float:
        """In the held gesture, or else in there being none."""
        busy = max(self._active, self._evidence)
        if self.held is None or self._latest is None:
            return chance(-busy if self.held is None else busy)
        return chance(max(busy, self._latest.odds)) * math.exp(self._latest.names[self.held.row])

    def step(self, signs: Signs) -> None:
        self._frame += 1
        self._since += 1
        begun = signs.begun
        onset = max(begun.opinion.odds, _NO_EVIDENCE) if begun else _NO_EVIDENCE
        self._evidence += (1 - _EVIDENCE_MEMORY) * (onset - self._evidence)
        self._active += (1 - _HOLD_MEMORY) * (signs.active - self._active)
        if not self._armed and self._since >= _DEAD_TIME:
            self._armed = begun is None or begun.young > 0.5 or onset < -1.5
        self._since_firm += 1
        if self.held is not None and signs.active > _FIRM and onset < 0:
            self._wound_up, self._since_firm = min(1.0, self._wound_up + 1 / _LONG_HOLD), 0
        if self._unreleased is None and begun is None and not signs.checked:
            self._names_weight = 0.0
            return
        self._let_go(signs)
        opinion = self._at_onset(signs) or self._when_steady(signs)
        if opinion is None:
            return
        if not self._repeats(opinion.row):
            self.held = self._started = Held(opinion.row, self._frame)
            self._latest = opinion
        self._unreleased = self._settled_as = opinion.row
        self._since = 0
        self._steadiness = self._wound_up = 0.0
        self._armed = False
        self._held_level = self._peak_level = signs.level

    def _repeats(self, row: int) -> bool:
        """Whether this is still part of a gesture that was taught as one movement made again."""
        if self._started is None or self._started.row != row:
            return False
        return self._frame - self._started.frame < _SPAN_MARGIN * self._spans[row]

    def _let_go(self, signs: Signs) -> None:
        self._held_level += _LEVEL_RATE * (signs.level - self._held_level)
        self._peak_level = max(self._peak_level, self._held_level)
        if self._since > _LONGEST:
            self.held = None
        if self._active >= _RELEASED or self._unchanged(signs):
            return
        if self._since > _SHORTEST:
            self.held = None
        if self._active < _RELAXED and self.held is None:
            self._unreleased = None

    def _unchanged(self, signs: Signs) -> bool:
        """The network tires of a long hold, and doubts a faint one. Only a change ends either."""
        latest = self._latest
        if latest is None or self._unreleased is None or latest.odds < _STILL_HELD:
            return False
        behind = max(latest.names) - latest.names[self._unreleased]
        return behind < _STILL_MARGIN and signs.level > max(
            self._held_level - _LEVEL_DROP, self._peak_level - _MOST_FADE
        )

    def _at_onset(self, signs: Signs) -> Opinion | None:
        if signs.begun is None:
            self._names_weight = 0.0
            return None
        opinion = self._pooled(signs.begun.opinion, signs.begun.age)
        age = signs.begun.age - self._delay
        if not self._armed or age < _EARLIEST:
            return None
        # The longer the wait, the less another frame will tell.
        patience = max(0.0, (_LATEST - age) / (_LATEST - _EARLIEST)) ** _IMPATIENCE
        needed = _EVIDENCE + self._caution + _EARLY_EVIDENCE * patience
        needed += _ECHO * max(0.0, 1 - self._since / _ECHO_TIME)
        needed += _INTERRUPTION * (self.held is not None)
        needed += (
            _REBOUND * self._wound_up * min(1, max(0, 2 - 2 * self._since_firm / _REBOUND_TIME))
        )
        begun = min(self._evidence, opinion.odds) > needed
        return (
            opinion if begun and opinion.margin > _LATE_MARGIN + _EARLY_MARGIN * patience else None
        )

    def _pooled(self, begun: Opinion, age: float) -> Opinion:
        """With the names of the frames before it, so that a gesture's tail can't outvote it."""
        weight = min(1.0, 4 * age) ** 2 * chance(begun.odds) + 1e-9
        self._names_weight = _NAME_MEMORY * self._names_weight + weight
        share = weight / self._names_weight
        pairs = zip(self._names or begun.names, begun.names, strict=True)
        self._names = [earlier + share * (now - earlier) for earlier, now in pairs]
        return Opinion(begun.odds, self._names)

    def _when_steady(self, signs: Signs) -> Opinion | None:
        if not signs.checked:
            return None
        earlier, opinion = self._latest, signs.holding
        self._latest = opinion
        if opinion and self._since <= _SETTLING:
            self._settled_as = opinion.row
        steady = opinion and earlier and earlier.row == opinion.row
        if not opinion or not steady or opinion.margin < _STEADY_MARGIN:
            self._steadiness = 0.0
            return None
        gain = min(opinion.odds - self._caution, _MOST_HELD) - _LEAST_HELD
        if self._unreleased is not None:
            # A hand that has looked like this all along has not changed, whatever it was called.
            rivals = (self._unreleased, self._settled_as)
            lead = max(opinion.names) - max(opinion.names[row] for row in rivals)
            gain = min(gain - _SWITCH_DOUBT, 2 * (lead - _SWITCH_MARGIN))
        self._steadiness = max(0.0, self._steadiness + gain)
        return opinion if self._steadiness > _STEADY else None


def chance(log_odds: float) -> float:
    return (1 + math.tanh(log_odds / 2)) / 2
