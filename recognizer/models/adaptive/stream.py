"""Runs the network over a signal, and turns what it says into decisions."""

import math
from collections.abc import Iterator

import numpy as np

from recognizer.gestures import REST
from recognizer.models.adaptive import outputs
from recognizer.models.adaptive.calibration import Calibration, shape_name
from recognizer.models.adaptive.commitment import Commitment, Signs
from recognizer.models.adaptive.frames import FRAME, FRAME_RATE, KINDS, POWER, Floats, Framer
from recognizer.models.adaptive.inputs import as_affine_map
from recognizer.models.adaptive.naming import Namer, Verdict
from recognizer.models.adaptive.network import Network
from recognizer.models.adaptive.placement import POSES, Tracker
from recognizer.models.adaptive.signature import WINDOW, signature, standardized
from recognizer.models.stream import Decision, Stream, StreamOptions
from recognizer.samples import CHANNELS, Samples

_STRETCH = 2 * FRAME_RATE
"""The pose changes only at multiples of this many frames, so that block size can't matter."""
_AT_ONCE = 50 * _STRETCH * FRAME
_LESSON_MARGIN = 2.0

_AGES = (outputs.AGE_EDGES[1:] + outputs.AGE_EDGES[:-1]) / 2
# Each column sums some of the age bins: none, any, any by its age, and the three youngest.
_SUMS = np.array([[1, 0, 0, 0], *([0, 1, age, age < 0.3] for age in _AGES)])


class AdaptiveStream(Stream):
    def __init__(
        self, options: StreamOptions, network: Network, calibration: Calibration, tracker: Tracker
    ) -> None:
        super().__init__(options)
        self._network = network
        self._wearer = calibration.wearer
        self._reported = {shape_name(name): name for name in options.names}
        self._namer = Namer(calibration, self._reported)
        self._commitment = Commitment(options.sensitivity, self._namer.faintest)
        self._tracker = tracker
        self._pose = POSES[tracker.pose]
        self._to_inputs = as_affine_map(self._pose, self._wearer)
        self._framer = Framer()
        self._frames = 0
        self._memory: Floats | None = None
        self._window: Floats = np.empty((0, KINDS, CHANNELS))

    def _decide(self, block: Samples) -> Iterator[Decision]:
        for start in range(0, len(block), _AT_ONCE):
            found = self._framer.push(block[start : start + _AT_ONCE])
            while len(found):
                if self._frames % _STRETCH == 0:
                    self._follow_band()
                count = _STRETCH - self._frames % _STRETCH
                yield from self._stretch(found[:count].astype(float))
                found = found[count:]

    def _follow_band(self) -> None:
        pose = POSES[self._tracker.pose]
        if pose is self._pose:
            return
        pods = abs(pose.turn - self._pose.turn)
        if pose.mirrored != self._pose.mirrored or min(pods, CHANNELS - pods) > 1:
            self._namer.forget()
        self._pose = pose
        self._to_inputs = as_affine_map(pose, self._wearer)

    def _stretch(self, found: Floats) -> Iterator[Decision]:
        matrix, offset = self._to_inputs
        inputs = found.reshape(len(found), 1, -1) @ matrix + offset
        answers, self._memory = self._network.run(inputs, self._memory)
        said = answers[:, 0].astype(float)
        history = np.concatenate([self._window, found])
        self._window = history[-WINDOW:]
        index = 0

        def seen() -> Floats:
            return signature(history[: len(history) - len(found) + index + 1])

        def judge() -> Verdict:
            return self._namer.judge(said[index], standardized(seen(), self._pose))

        commitment = self._commitment
        for index, signs in enumerate(_signs(said, found)):
            self._frames += 1
            before = commitment.held
            commitment.step(signs, judge)
            if commitment.instructive:
                self._learn(said[index], seen(), judge())
            if commitment.held is not before or index == len(found) - 1:
                yield from self._decisions(before)

    def _learn(self, said: Floats, seen: Floats, verdict: Verdict) -> None:
        self._tracker.observe(seen, verdict.row)
        if verdict.margin > _LESSON_MARGIN:
            self._namer.learn(verdict.row, said, standardized(seen, self._pose))

    def _decisions(self, before: Verdict | None) -> Iterator[Decision]:
        sample = self._frames * FRAME
        held, confidence = self._commitment.held, self._commitment.confidence
        # The same gesture twice with no rest between still ends before it starts again.
        if held is None or before not in (None, held):
            yield Decision(sample, REST, confidence)
        if held is not None:
            yield Decision(
                sample, self._reported.get(self._namer.names[held.row], REST), confidence
            )


def _signs(said: Floats, found: Floats) -> Iterator[Signs]:
    sums = np.exp(said[:, outputs.AGE]) @ _SUMS
    levels = found[:, POWER].sum(axis=1) / CHANNELS
    for (none, recent, aged, young), active, level in zip(
        sums.tolist(), said[:, outputs.ACTIVE].tolist(), levels.tolist(), strict=True
    ):
        yield Signs(math.log(recent / none), aged / recent, young / (recent + none), active, level)
