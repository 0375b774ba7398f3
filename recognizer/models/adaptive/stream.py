"""When to commit to a gesture, and when it has ended."""

import math
from collections.abc import Iterator

import numpy as np

from recognizer.gestures import REST
from recognizer.models.adaptive import outputs
from recognizer.models.adaptive.calibration import Calibration, shape_name
from recognizer.models.adaptive.frames import FRAME, FRAME_RATE, KINDS, Floats, Framer
from recognizer.models.adaptive.inputs import network_inputs
from recognizer.models.adaptive.naming import Namer, Verdict
from recognizer.models.adaptive.network import Network
from recognizer.models.adaptive.placement import POSES, Tracker
from recognizer.models.adaptive.signature import WINDOW, signature
from recognizer.models.stream import Decision, Stream, StreamOptions
from recognizer.samples import CHANNELS, Samples

# Evidence and margins are log odds, ages are seconds, and other times are frames.
_EVIDENCE = 1.0
_EVIDENCE_RANGE = 5.0
_EVIDENCE_MEMORY = 0.65
_MOST_SUPPORT = 3.0
_EARLIEST = 0.28
_EARLIEST_RANGE = 0.2
_LATEST = 0.6
_EARLY_MARGIN = 4.0
_LATE_MARGIN = 0.0

_DEAD_TIME = 8
_ECHO = 6.0
"""Extra evidence asked just after a gesture, when a burst is most likely its release."""
_ECHO_TIME = 30
_INTERRUPTION = 2.0
_HOLD_MEMORY = 0.6
_RELEASED = -1.0
_RELAXED = -2.5
_HELD = 2.0
_SLOW_START = 12
"""A hold this long starts a gesture, even though no onset was seen."""

_SWITCH_MARGIN = 6.0
_SWITCH_SUPPORT = 1.0
_SWITCH_CHECKS = 3
_LESSON_DELAY = 3
_LESSON_MARGIN = 2.0
_LESSON_EVIDENCE = 2.0
_STRETCH = 2 * FRAME_RATE
"""The pose changes only at multiples of this many frames, so that block size can't matter."""

_AGES = (outputs.AGE_EDGES[1:] + outputs.AGE_EDGES[:-1]) / 2
_YOUNG_BINS = 3


class AdaptiveStream(Stream):
    def __init__(
        self, options: StreamOptions, network: Network, calibration: Calibration, tracker: Tracker
    ) -> None:
        super().__init__(options)
        self._network = network
        self._wearer = calibration.wearer
        self._reported = {shape_name(name): name for name in options.names}
        self._namer = Namer(calibration, self._reported)
        self._tracker = tracker
        self._pose = POSES[tracker.pose]
        caution = 0.5 - options.sensitivity
        self._needed = _EVIDENCE + _EVIDENCE_RANGE * caution
        self._earliest = _EARLIEST + _EARLIEST_RANGE * caution

        self._framer = Framer()
        self._memory: Floats | None = None
        self._window: Floats = np.empty((0, KINDS, CHANNELS))
        self._frames = 0
        self._evidence = self._holding = _RELAXED * 2
        self._started = -_ECHO_TIME
        self._verdict: Verdict | None = None
        self._armed = self._relaxed = True
        self._held_for = self._changed = 0

    def _decide(self, block: Samples) -> Iterator[Decision]:
        for start in range(0, len(block), 100 * _STRETCH * FRAME):
            found = self._framer.push(block[start : start + 100 * _STRETCH * FRAME])
            while len(found):
                if self._frames % _STRETCH == 0:
                    self._follow_band()
                count = _STRETCH - self._frames % _STRETCH
                yield from self._stretch(found[:count].astype(float))
                found = found[count:]

    def _follow_band(self) -> None:
        pose = POSES[self._tracker.pose]
        if pose.mirrored != self._pose.mirrored or 1 < abs(pose.turn - self._pose.turn) < 7:
            self._namer.forget()
        self._pose = pose

    def _stretch(self, found: Floats) -> Iterator[Decision]:
        inputs = network_inputs(self._pose.standardize(found), self._wearer)
        said, self._memory = self._network.run(inputs, self._memory)
        history = np.concatenate([self._window, found])
        self._window = history[-WINDOW:]
        chances = np.exp(outputs.log_softmax(said[:, outputs.AGE])) + 1e-12
        recent = chances[:, 1:].sum(axis=1)
        columns = (
            np.log(recent / chances[:, 0]),
            chances[:, 1:] @ _AGES / recent,
            chances[:, 1 : 1 + _YOUNG_BINS].sum(axis=1),
            said[:, outputs.ACTIVE],
        )
        before = len(history) - len(found)
        for index, (onset, age, young, active) in enumerate(np.array(columns).T.tolist()):
            self._frames += 1
            self._evidence += (1 - _EVIDENCE_MEMORY) * (onset - self._evidence)
            self._holding += (1 - _HOLD_MEMORY) * (active - self._holding)
            held = self._verdict
            self._settle(onset, young)
            self._consider(said[index], history[: before + index + 1], onset, age)
            if self._verdict is not held or index == len(found) - 1:
                yield from self._decisions(held)

    def _settle(self, onset: float, young: float) -> None:
        """End a gesture that has been let go, and get ready for the next."""
        since = self._frames - self._started
        if self._holding < _RELEASED and since > _LESSON_DELAY:
            self._verdict = None
        self._relaxed |= self._holding < _RELAXED
        self._held_for = self._held_for + 1 if self._relaxed and self._holding > _HELD else 0
        self._armed |= since >= _DEAD_TIME and (young > 0.5 or onset < -1.5)

    def _consider(self, said: Floats, history: Floats, onset: float, age: float) -> None:
        since = self._frames - self._started
        if since == _LESSON_DELAY:
            self._learn(said, history)
        if self._verdict is not None and since > _ECHO_TIME and since % 4 == 0:
            verdict = self._namer.judge(said, self._signature(history))
            other = (
                verdict.row != self._verdict.row
                and verdict.margin > _SWITCH_MARGIN
                and verdict.support > _SWITCH_SUPPORT
                and self._holding > _HELD
            )
            self._changed = self._changed + 1 if other else 0
            if self._changed >= _SWITCH_CHECKS:
                self._verdict, self._started, self._changed = verdict, self._frames, 0
                self._armed = self._relaxed = False
        if not self._armed:
            return
        surplus = min(self._evidence, onset) - self._needed
        surplus -= _ECHO * max(0.0, 1 - since / _ECHO_TIME)
        surplus -= _INTERRUPTION * (self._verdict is not None)
        possible = age > self._earliest and surplus > -_MOST_SUPPORT
        slow = self._verdict is None and self._held_for >= _SLOW_START
        if not (possible or slow):
            return
        verdict = self._namer.judge(said, self._signature(history))
        support = verdict.support
        # The longer the wait, the less another frame will tell.
        waited = min(1.0, (age - self._earliest) / (_LATEST - self._earliest))
        clear = verdict.margin > _EARLY_MARGIN + (_LATE_MARGIN - _EARLY_MARGIN) * waited
        if (possible and clear and surplus + support > 0) or (
            slow and self._holding + support > _HELD + self._needed - _EVIDENCE
        ):
            self._verdict, self._started = verdict, self._frames
            self._armed = self._relaxed = False

    def _signature(self, history: Floats) -> Floats:
        return signature(self._pose.standardize(history[-WINDOW:]))

    def _learn(self, said: Floats, history: Floats) -> None:
        """With a little more of the gesture seen, learn from it if it is beyond doubt."""
        if self._verdict is None or self._evidence < _LESSON_EVIDENCE:
            return
        self._tracker.observe(signature(history))
        seen = self._signature(history)
        verdict = self._namer.judge(said, seen)
        if verdict.margin > _LESSON_MARGIN:
            self._namer.learn(verdict.row, said, seen)

    def _decisions(self, before: Verdict | None) -> Iterator[Decision]:
        sample = self._frames * FRAME
        busy = _chance(max(self._holding, self._evidence))
        if self._verdict is None or (before is not None and before is not self._verdict):
            yield Decision(sample, REST, 1 - busy)
        if self._verdict is not None:
            gesture = self._reported.get(self._namer.names[self._verdict.row], REST)
            yield Decision(sample, gesture, busy * _chance(self._verdict.margin))


def _chance(log_odds: float) -> float:
    return (1 + math.tanh(log_odds / 2)) / 2
