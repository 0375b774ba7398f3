"""A patient's own scale of effort, and the pattern that each gesture makes round their arm.

The sums are done on power, the mean square of each pod. Muscle and noise are independent, so their
powers add, and the noise can be taken out exactly. That is what keeps a weak signal measurable.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from game.activities.rehab.program import WAVES
from recognizer.effort import levels
from recognizer.gestures import REST
from recognizer.samples import CHANNELS, Samples, sample_count
from recognizer.storage.rehab import Maximum
from recognizer.trials import Trial

Power = NDArray[np.float64]

# Typical of healthy adults, for someone with neither a measurement nor trials.
_TYPICAL_REST = np.full(CHANNELS, 2.5**2)
_TYPICAL_PEAK = np.full(CHANNELS, 28.0**2)
_TRIAL_WINDOW = sample_count(0.5)
_LATEST_TRIALS = 5
_QUANTUM = 0.5
# Rest wanders by about this share of its power. Inside it, effort reads as zero.
_NOISE_MARGIN = 0.25


class Basis(StrEnum):
    """What 100% effort stands for."""

    MEASURED = "measured"
    TRIALS = "trials"
    TYPICAL = "typical"


def power(samples: Samples) -> Power:
    squares: Power = np.square(samples, dtype=np.float64).sum(axis=0) / len(samples)
    return squares


def strongest(samples: Samples, window: int) -> Power:
    start = int(levels(samples, window).argmax())
    return power(samples[start : start + window])


def quietest(samples: Samples, window: int) -> Power:
    start = int(levels(samples, window).argmin())
    return power(samples[start : start + window])


@dataclass(frozen=True, eq=False)
class Peak:
    power: Power
    """Above rest."""
    basis: Basis
    fresh: bool = False
    """Whether it was measured with the band as it sits now."""

    @cached_property
    def shape(self) -> Power:
        return shape_of(self.power)


@dataclass(frozen=True, eq=False)
class Strength:
    rest: Power = field(default_factory=_TYPICAL_REST.copy)
    peaks: Mapping[str, Peak] = field(default_factory=dict)

    @classmethod
    def of(
        cls, maximums: Sequence[Maximum], trials: Sequence[Trial], fitting: str = ""
    ) -> "Strength":
        """Each gesture's latest maximum, or else its latest trials. Both come oldest first."""
        rest, peaks = _from_trials(trials)
        for maximum in maximums:
            rest = np.square(maximum.rest)
            fresh = bool(fitting) and maximum.fitting == fitting
            excess = np.maximum(np.square(maximum.peak) - rest, _QUANTUM / CHANNELS)
            peaks[maximum.gesture] = Peak(excess, Basis.MEASURED, fresh)
        return cls(np.maximum(rest, _QUANTUM), peaks)

    @cached_property
    def fresh(self) -> bool:
        return any(peak.fresh for peak in self.peaks.values())

    def peak(self, gesture: str) -> Peak:
        return self.peaks.get(gesture) or Peak(_TYPICAL_PEAK, Basis.TYPICAL)

    def effort(self, now: Power, rest: Power, gesture: str) -> float:
        """In percent. Pods count by how far the gesture lifts them out of their own noise."""
        peak = self.peak(gesture).power
        weights = peak / (peak + rest)
        full = float(weights @ peak)
        margin = min(_NOISE_MARGIN * float(weights @ rest), 0.3 * full)
        share = (float(weights @ (now - rest)) - margin) / (full - margin)
        return 100 * math.sqrt(max(share, 0.0))

    def likeness(self, shape: Power) -> dict[str, float]:
        """The cosine between a shape and each gesture's."""
        return {gesture: float(shape @ peak.shape) for gesture, peak in self.peaks.items()}

    def co_contraction(self, excess: Power, wave: str) -> float | None:
        """The opposing muscles' effort, as a percentage of the working muscles' effort."""
        if wave not in WAVES or not all(gesture in self.peaks for gesture in WAVES):
            return None
        working, opposing = (self.peaks[g] for g in sorted(WAVES, key=wave.__ne__))
        # A muscle group's pods are the two on which its wave most exceeds the other wave.
        order = np.argsort(working.shape - opposing.shape)
        efforts = [
            np.sqrt(max(excess[pods].sum(), 0.0) / peak.power[pods].sum())
            for peak, pods in ((working, order[-2:]), (opposing, order[:2]))
        ]
        return min(100 * float(efforts[1] / max(efforts[0], 1e-6)), 200.0)


def shape_of(excess: Power) -> Power:
    """A pattern of amplitudes, of length 1 whatever the effort."""
    amplitudes = np.sqrt(np.maximum(excess, 0))
    unit: Power = amplitudes / max(math.sqrt(amplitudes @ amplitudes), 1e-9)
    return unit


def _from_trials(trials: Iterable[Trial]) -> tuple[Power, dict[str, Peak]]:
    by_gesture = defaultdict(list)
    for trial in sorted(trials, key=lambda trial: trial.recorded_at):
        by_gesture[trial.gesture].append(trial)
    if not by_gesture:
        return _TYPICAL_REST, {}
    # Only one fitting's trials of a gesture: the band may have been turned between fittings.
    latest = {
        gesture: [t for t in found if t.band.fitting == found[-1].band.fitting][-_LATEST_TRIALS:]
        for gesture, found in by_gesture.items()
    }
    if resting := latest.pop(REST, None):
        rest = np.median([power(trial.samples) for trial in resting], axis=0)
    else:
        lulls = (quietest(t.samples, _TRIAL_WINDOW // 2) for ts in latest.values() for t in ts)
        # Trials that are held throughout have no lull, and must not pass for rest.
        rest = np.minimum(min(lulls, key=np.sum), 4 * _TYPICAL_REST)
    peaks = {}
    for gesture, found in latest.items():
        peak = np.median([strongest(trial.samples, _TRIAL_WINDOW) for trial in found], axis=0)
        peaks[gesture] = Peak(np.maximum(peak - rest, _QUANTUM / CHANNELS), Basis.TRIALS)
    return rest, peaks
