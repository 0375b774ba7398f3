"""Runs the networks over a signal, and turns what they say into decisions."""

from collections.abc import Iterator

import numpy as np

from recognizer.gestures import FIVE, REST
from recognizer.models.adaptive import outputs
from recognizer.models.adaptive.calibration import shape_name
from recognizer.models.adaptive.commitment import (
    CHECK_EVERY,
    Beginning,
    Commitment,
    Held,
    Opinion,
    Signs,
    chance,
)
from recognizer.models.adaptive.comparison import Comparer, Moments
from recognizer.models.adaptive.following import Follower, Glimpse
from recognizer.models.adaptive.frames import (
    EACH_POD,
    FRAME,
    FRAME_RATE,
    KINDS,
    POWER,
    Floats,
    Framer,
)
from recognizer.models.adaptive.inputs import listening
from recognizer.models.adaptive.judge import BEGUN, HOLDING
from recognizer.models.adaptive.network import Memory
from recognizer.models.adaptive.placement import POSES, Tracker
from recognizer.models.adaptive.templates import Templates
from recognizer.models.adaptive.views import HISTORY, turned, views
from recognizer.models.adaptive.weights import Weights
from recognizer.models.stream import Decision, Stream, StreamOptions
from recognizer.samples import CHANNELS, Samples

_STRETCH = 2 * FRAME_RATE
"""Pose and templates change only every so many frames, so that block size can't matter."""
_AT_ONCE = 10 * _STRETCH * FRAME

# The judge is asked only where the network's log odds, or the level, leave room for a gesture.
_MAY_HAVE_BEGUN = -3.5
_MAY_BE_HELD = -3.0
_ABOVE_REST = 0.4

# Against a gesture that is not listened for. The player's own trials make the best rival.
_TAUGHT_HANDICAP = 1.0
_UNCALIBRATED_HANDICAP = 4.0
_UNTAUGHT_HANDICAP = 8.0

_AGES = (outputs.AGE_EDGES[1:] + outputs.AGE_EDGES[:-1]) / 2
# From the chance of each age: the expected age, and the chance of the three youngest.
_TIMINGS = np.array([_AGES, _AGES < 0.3], np.float32)


class AdaptiveStream(Stream):
    def __init__(
        self, options: StreamOptions, weights: Weights, templates: Templates, tracker: Tracker
    ) -> None:
        super().__init__(options)
        self._weights = weights
        reported = {shape_name(name): name for name in options.names}
        # Gestures that are not listened for still compete, so that they aren't taken for one.
        rows = [
            row
            for row, name in enumerate(templates.names)
            if name in reported or name in FIVE or templates.taught[row]
        ]
        self._templates = templates = templates.only(rows)
        self._reported = [reported.get(name, REST) for name in templates.names]
        untaught = _UNTAUGHT_HANDICAP if templates.taught.any() else _UNCALIBRATED_HANDICAP
        handicaps = np.where(templates.taught, _TAUGHT_HANDICAP, untaught)
        self._handicaps = handicaps * [name not in reported for name in templates.names]
        self._stirring = float(templates.rest.mean()) + _ABOVE_REST
        self._comparer = Comparer(templates)
        self._follower = Follower(templates, self._handicaps, tracker)
        self._commitment = Commitment(options.sensitivity, templates.spans.tolist())
        self._tracker = tracker
        self._pose = POSES[tracker.pose]
        self._network = listening(weights.prior.network, self._pose, templates.wearer)
        self._framer = Framer()
        self._frames = 0
        self._memory: Memory | None = None
        self._found: Floats = np.empty((0, KINDS, CHANNELS), np.float32)
        self._odds: list[float] = []
        self._idle: list[Floats] = []

    def _decide(self, block: Samples) -> Iterator[Decision]:
        for start in range(0, len(block), _AT_ONCE):
            found = self._framer.push(block[start : start + _AT_ONCE])
            while len(found):
                if self._frames % _STRETCH == 0:
                    self._catch_up()
                room = _STRETCH - self._frames % _STRETCH
                yield from self._stretch(found[:room])
                found = found[room:]

    def _catch_up(self) -> None:
        if len(self._idle) >= _STRETCH:
            self._follower.rested(np.array(self._idle) @ self._pose.matrices[POWER])
            self._idle = []
        pose = POSES[self._tracker.pose]
        if pose is not self._pose:
            pods = abs(pose.turn - self._pose.turn)
            if pose.mirrored != self._pose.mirrored or min(pods, CHANNELS - pods) > 1:
                self._follower.forget()
            self._pose = pose
            self._network = listening(self._weights.prior.network, pose, self._templates.wearer)
        if self._follower.templates is not self._templates:
            self._templates = self._follower.templates
            self._comparer.follow(self._templates)

    def _stretch(self, found: Floats) -> Iterator[Decision]:
        answers, self._memory = self._network.run(found.reshape(len(found), 1, -1), self._memory)
        said, amplitudes = answers[:, 0], found[:, POWER]
        onsets = outputs.onset_odds(said).tolist()
        actives = said[:, outputs.ACTIVE].tolist()
        levels = np.vecdot(amplitudes, EACH_POD).tolist()
        self._found = np.concatenate([self._found[-HISTORY:], found])
        self._odds = self._odds[-HISTORY:] + onsets
        first, last = self._frames, len(found) - 1
        checks = range(-first % CHECK_EVERY, len(found), CHECK_EVERY)
        doubtful = {index for index, onset in enumerate(onsets) if onset > _MAY_HAVE_BEGUN}
        doubtful.update(
            index
            for index in checks
            if actives[index] > _MAY_BE_HELD or levels[index] > self._stirring
        )
        judged = self._judged(said, sorted(doubtful)) if doubtful else {}
        commitment, follower = self._commitment, self._follower
        for index, onset in enumerate(onsets):
            before, active = commitment.held, actives[index]
            glimpse, holding = judged.get(index, (None, None))
            if onset <= _MAY_HAVE_BEGUN:
                glimpse = None
            beginning = glimpse and glimpse.beginning
            commitment.step(Signs(active, levels[index], index in checks, beginning, holding))
            follower.observe(glimpse)
            if onset < 0 and active < 0 and commitment.held is None:
                self._idle.append(amplitudes[index])
            if commitment.held is not before or index == last:
                self._frames = first + index + 1
                yield from self._decisions(before)

    def _judged(self, said: Floats, chosen: list[int]) -> dict[int, tuple[Glimpse, Opinion]]:
        """For chosen frames among the latest: whether a gesture began, and whether one is held."""
        earlier = len(self._found) - len(said)
        frames = np.array([earlier + index for index in chosen])
        seen = views(self._found, frames)
        heard = np.array(self._odds, np.float32)
        moments = Moments.of(turned(seen, self._pose), said.take(chosen, axis=0), heard, frames)
        odds = self._weights.judge.weigh(*self._comparer.compare(moments)).swapaxes(1, 2)
        odds = odds - self._handicaps
        totals = np.logaddexp.reduce(odds, axis=2, keepdims=True)
        timings = np.vecdot(moments.ages[:, None], _TIMINGS).tolist()
        judged = {}
        for row, (index, total, names, (age, young)) in enumerate(
            zip(chosen, totals.tolist(), (odds - totals).tolist(), timings, strict=False)
        ):
            begun, holding = (Opinion(total[kind][0], names[kind]) for kind in (BEGUN, HOLDING))
            beginning = Beginning(begun, age, young * chance(self._odds[earlier + index]))
            judged[index] = Glimpse(beginning, moments, seen, row), holding
        return judged

    def _decisions(self, before: Held | None) -> Iterator[Decision]:
        sample = self._frames * FRAME
        held, confidence = self._commitment.held, self._commitment.confidence
        # The same gesture twice with no rest between still ends before it starts again.
        if held is None or before not in (None, held):
            yield Decision(sample, REST, confidence)
        if held is not None:
            yield Decision(sample, self._reported[held.row], confidence)
