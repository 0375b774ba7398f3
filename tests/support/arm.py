"""Simulated signal for tests of behaviour. It says nothing about accuracy."""

import numpy as np

from recognizer.gestures import FIVE, REST
from recognizer.samples import sample_count
from recognizer.sources.simulated_arm import SimulatedArm
from recognizer.trials import Trial


class Arm:
    """`arm.rest(1).hold("fist", seconds=5).rest(1).samples()`"""

    def __init__(self, seed=0):
        self._arm = SimulatedArm(seed)
        self._parts = []

    def hold(self, gesture, seconds=1.0, effort=1.0):
        self._parts.append(self._arm.make(gesture, sample_count(seconds), effort))
        return self

    def rest(self, seconds):
        return self.hold(REST, seconds)

    def samples(self):
        parts, self._parts = self._parts, []
        return np.concatenate(parts)

    def trial(self, gesture, **details):
        return Trial(gesture, self.rest(0.5).hold(gesture, 0.9).rest(0.6).samples(), **details)

    def trials(self, gestures=(*FIVE, REST), each=5, **details):
        return [self.trial(gesture, **details) for _ in range(each) for gesture in gestures]
