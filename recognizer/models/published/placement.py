"""Reorders pods, so that a band worn one way reads as if it were worn another."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from recognizer.samples import CHANNELS, Samples, rectified
from recognizer.trials import Band, Trial

Pods = NDArray[np.intp]
"""A pod order, to index the columns of samples with."""

_LOGO_POD = 3
# These all work the extensors, so the later ones can stand in for a wave out.
_EXTENDING = ("wave_out", "open", "paper", "scissors")


def pattern(samples: Samples) -> NDArray[np.float64]:
    """Each pod's share of the activity. Squaring lets the gesture outweigh the rest around it."""
    strength = np.sqrt(np.mean(rectified(samples) ** 2, axis=0, dtype=np.float64)) + 1e-6
    share: NDArray[np.float64] = strength / strength.sum()
    return share


@dataclass(frozen=True, eq=False)
class Placement:
    """How a band sits: the pattern that a wave out makes on it, if known, and its direction."""

    wave_out: NDArray[np.float64] | None = None
    mirrored: bool = False

    @classmethod
    def of(cls, trials: Sequence[Trial]) -> "Placement":
        """The placement of trials that were made without taking the band off."""
        mirrored = trials[-1].band.mirrored
        for gesture in _EXTENDING:
            if found := [pattern(t.samples) for t in trials if t.gesture == gesture]:
                return cls(np.mean(found, axis=0), mirrored)
        return cls(None, mirrored)

    def pods_to(self, home: "Placement") -> Pods:
        """The order that makes samples from this placement look most like those from `home`."""
        pods = np.arange(CHANNELS)
        if self.mirrored != home.mirrored:
            pods = (2 * _LOGO_POD - pods) % CHANNELS
        if self.wave_out is None or home.wave_out is None:
            return pods
        turns = np.array([np.roll(pods, turn) for turn in range(CHANNELS)])
        best: Pods = turns[np.argmax(self.wave_out[turns] @ home.wave_out)]
        return best


USUAL = Placement(np.array([0.08, 0.17, 0.30, 0.19, 0.09, 0.05, 0.05, 0.07]))
"""An upright band on a right arm, on which a wave out peaks at the third pod."""


def reordered(trials: Sequence[Trial], pods: Pods) -> list[Trial]:
    return [replace(trial, samples=trial.samples[:, pods]) for trial in trials]


def as_last_worn(trials: Sequence[Trial]) -> tuple[list[Trial], Placement]:
    """The trials, in order, as if all had been made with the band as it sat for the last."""
    fittings: dict[Band, list[Trial]] = defaultdict(list)
    for trial in trials:
        fittings[trial.band].append(trial)
    last = trials[-1].band
    home = Placement.of(fittings[last])
    pods = {band: Placement.of(group).pods_to(home) for band, group in fittings.items()}
    turned = [replace(t, samples=t.samples[:, pods[t.band]], band=last) for t in trials]
    return turned, Placement.of(turned)
