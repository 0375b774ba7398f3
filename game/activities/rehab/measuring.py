"""Measures a comfortable maximum: rest, then two firm holds of each gesture, at their own pace."""

from collections import Counter
from collections.abc import Callable, Sequence
from enum import Enum, auto

import numpy as np

from game.activities.rehab.strength import Power, power, strongest
from recognizer.gestures import REST, SAME_SHAPE
from recognizer.live import Tick
from recognizer.samples import CHANNELS, Samples, no_samples, sample_count
from recognizer.storage.rehab import Maximum

TRIES = 2

_BASELINE = sample_count(2.0)
_GLANCE = sample_count(0.3)
_BEST = sample_count(1.0)
# In power, over all pods. The last is low enough for a fifth of a healthy signal.
_STILL = 3.0
_ABOVE_REST = 1.6
_SLOW = sample_count(12.0)


class Stage(Enum):
    BASELINE = auto()
    WAITING = auto()
    HOLDING = auto()
    RESTING = auto()
    DONE = auto()


class Trouble(Enum):
    """Why a hold is being asked for again, or has not begun."""

    FAINT = auto()
    SHORT = auto()
    OTHER_GESTURE = auto()


_LENGTHS = {
    Stage.BASELINE: sample_count(4.0),
    Stage.HOLDING: sample_count(3.0),
    Stage.RESTING: sample_count(4.0),
}


class Measuring:
    def __init__(
        self, gestures: Sequence[str], fitting: str, keep: Callable[[Maximum], None]
    ) -> None:
        self.gestures = tuple(gestures)
        self.number = 0
        self.stage = Stage.BASELINE
        self.trouble: Trouble | None = None
        self.holds: list[Power] = []
        self.lift = 0.0
        """The signal now, from 0 at rest towards 1. Only for show, as there is no scale yet."""
        self._fitting, self._keep = fitting, keep
        self._rest = np.full(CHANNELS, np.inf)
        self._recent: Samples = no_samples()
        self._elapsed = 0
        self._named: Counter[str] = Counter()
        self._doubted = False

    @property
    def gesture(self) -> str:
        return self.gestures[min(self.number, len(self.gestures) - 1)]

    @property
    def progress(self) -> float:
        return self._elapsed / _LENGTHS[self.stage] if self.stage in _LENGTHS else 0.0

    def interrupt(self) -> None:
        self._recent = no_samples()
        if self.stage is not Stage.DONE:
            self._enter(Stage.BASELINE if self.stage is Stage.BASELINE else Stage.RESTING)

    def advance(self, tick: Tick) -> None:
        if tick.gap:
            self.interrupt()
        if self.stage is Stage.DONE or not len(tick.samples):
            return
        self._recent = np.concatenate([self._recent, tick.samples])[-_LENGTHS[Stage.HOLDING] :]
        self._elapsed += len(tick.samples)
        self._follow_rest()
        above = float(power(self._recent[-_GLANCE:]).sum() / self._rest.sum())
        self.lift = 1 - max(above, 1.0) ** -0.25
        if self.stage is Stage.WAITING:
            if above > _ABOVE_REST:
                self._enter(Stage.HOLDING)
            elif self._elapsed > _SLOW:
                self.trouble = Trouble.FAINT
        elif self.stage is Stage.HOLDING:
            self._hold(tick, above)
        elif self.progress >= 1:
            self._enter(Stage.WAITING if self.number < len(self.gestures) else Stage.DONE)

    def _enter(self, stage: Stage) -> None:
        self.stage, self._elapsed, self._named = stage, 0, Counter()

    def _follow_rest(self) -> None:
        """Rest is the baseline's last stretch, unless a far quieter one shows that it was tense."""
        if len(self._recent) >= _BASELINE:
            lately = np.maximum(power(self._recent[-_BASELINE:]), 0.5)
            margin = 1.0 if self.stage is Stage.BASELINE else _STILL
            if lately.sum() * margin < self._rest.sum():
                self._rest = lately

    def _hold(self, tick: Tick, above: float) -> None:
        self._named[tick.reading.gesture] += 1
        if above < (1 + _ABOVE_REST) / 2 and self._elapsed < _BEST + _GLANCE:
            self.trouble = Trouble.SHORT if self._elapsed > 2 * _GLANCE else self.trouble
            self._enter(Stage.WAITING)
        elif self.progress >= 1:
            self._judge()

    def _judge(self) -> None:
        named = self._named.most_common(1)[0][0]
        self._enter(Stage.RESTING)
        # Asked again only once: an injured arm may well make the gesture in a way of its own.
        if named not in (REST, self.gesture, SAME_SHAPE.get(self.gesture)) and not self._doubted:
            self.trouble, self._doubted = Trouble.OTHER_GESTURE, True
            return
        self.trouble = None
        self.holds.append(strongest(self._recent, _BEST))
        if len(self.holds) == TRIES:
            rest, peak = (np.sqrt(p).round(2) for p in (self._rest, max(self.holds, key=np.sum)))
            maximum = Maximum(self.gesture, (*rest.tolist(),), (*peak.tolist(),), self._fitting)
            self.number, self.holds, self._doubted = self.number + 1, [], False
            self._keep(maximum)
