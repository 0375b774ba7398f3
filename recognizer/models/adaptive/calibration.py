"""From a player's trials, made with the band in any positions, to their templates."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from recognizer.gestures import FIVE, REST, SAME_SHAPE
from recognizer.models.adaptive.frames import FRAME_RATE, POWER, Floats, Framer
from recognizer.models.adaptive.learning import Lesson, general, learn
from recognizer.models.adaptive.outputs import SHAPES
from recognizer.models.adaptive.placement import POSES, in_every_pose, locate, usual
from recognizer.models.adaptive.signature import at_height
from recognizer.models.adaptive.templates import Templates
from recognizer.models.adaptive.weights import Weights
from recognizer.trials import Band, Trial

GENERAL = (*FIVE, "scissors")
"""What the model recognizes with no trials."""

_MOST_TRIALS = 40
_HALF_LIFE = 12
"""A trial counts half as much once this many of its gesture have followed it."""
_EARLIER_FITTING = 0.5
_LONGEST = 6 * FRAME_RATE


@dataclass(frozen=True, eq=False)
class Calibration:
    templates: Templates
    signatures: Floats
    """Of each gesture at its height, to find the band's position by."""
    pose: int
    """How the band sat for the latest trials, as an index into `POSES`."""
    mirrored: bool
    """What the player said of those trials, which the signal may have overruled in `pose`."""

    def arrays(self) -> dict[str, NDArray[Any]]:
        own = {"signatures": self.signatures, "pose": self.pose, "mirrored": self.mirrored}
        return self.templates.arrays() | {key: np.asarray(value) for key, value in own.items()}

    @classmethod
    def of_arrays(cls, arrays: Mapping[str, NDArray[Any]]) -> "Calibration":
        templates = Templates.of_arrays(arrays)
        return cls(templates, arrays["signatures"], int(arrays["pose"]), bool(arrays["mirrored"]))


def shape_name(gesture: str) -> str:
    """The name under which a gesture is learned: rock teaches fist, and paper teaches open."""
    return SAME_SHAPE[gesture] if gesture in SAME_SHAPE and gesture not in FIVE else gesture


def uncalibrated(weights: Weights) -> Calibration:
    signatures = weights.signatures[[SHAPES.index(name) for name in GENERAL]]
    return Calibration(general(weights.prior, GENERAL), signatures, usual(False), mirrored=False)


def calibrate(weights: Weights, trials: Sequence[Trial]) -> Calibration:
    """Learn from trials, oldest first."""
    recorded = _lessons(trials)
    poses = _poses(weights, recorded)
    lessons = [
        lesson._replace(found=POSES[poses[band]].standardize(lesson.found))
        for band, lesson in recorded
    ]
    own = sorted({lesson.name for lesson in lessons} - {REST, *GENERAL})
    names = (*GENERAL, *own)
    latest = next(band for band, lesson in recorded if lesson.name != REST)
    signatures = np.array([_signature(weights, lessons, name) for name in names])
    templates = learn(weights.prior, lessons, names)
    return Calibration(templates, signatures, poses[latest], latest.mirrored)


def _signature(weights: Weights, lessons: Sequence[Lesson], name: str) -> Floats:
    own = [lesson for lesson in lessons if lesson.name == name]
    if not own:
        everyones: Floats = weights.signatures[SHAPES.index(name)]
        return everyones
    heights = [at_height(lesson.found) for lesson in own]
    mean: Floats = np.average(heights, axis=0, weights=[lesson.weight for lesson in own])
    return mean


def _lessons(trials: Sequence[Trial]) -> list[tuple[Band, Lesson]]:
    """The latest trials of each gesture, newest first."""
    lessons = []
    later: dict[str, list[Band]] = defaultdict(list)
    for trial in reversed(trials):
        name = shape_name(trial.gesture)
        if len(bands := later[name]) < _MOST_TRIALS:
            weight = 0.5 ** (len(bands) / _HALF_LIFE)
            bands.append(trial.band)
            if trial.band != bands[0]:
                weight *= _EARLIER_FITTING
            found = _trimmed(Framer().push(trial.samples))
            lessons.append((trial.band, Lesson(name, found, weight)))
    return lessons


def _trimmed(found: Floats) -> Floats:
    level = np.exp(found[:, POWER]).mean(axis=1)
    rise = int((level >= (level.min() + level.max()) / 2).argmax())
    return found[max(0, min(rise - 2 * FRAME_RATE, len(found) - _LONGEST)) :][:_LONGEST]


def _poses(weights: Weights, lessons: Sequence[tuple[Band, Lesson]]) -> dict[Band, int]:
    """Place the fullest fitting against everyone's patterns, and the others against that one."""
    heights: dict[Band, dict[str, list[Floats]]] = {band: {} for band, _ in lessons}
    for band, lesson in lessons:
        if lesson.name != REST:
            heights[band].setdefault(lesson.name, []).append(at_height(lesson.found))
    everyones = {name: weights.signatures[SHAPES.index(name)] for name in GENERAL}
    own: dict[str, Floats] = {}
    poses: dict[Band, int] = {}
    for band in sorted(heights, key=lambda band: -len(heights[band])):
        typical = {name: np.median(group, axis=0) for name, group in heights[band].items()}
        known = everyones | own
        clues = typical.keys() & known.keys()
        alike = [pose for other, pose in poses.items() if other.mirrored == band.mirrored]
        if alike and len(clues) < 2 and "wave_out" not in clues:
            # One gesture, turned, can look like another, so a mislabelled one would turn them all.
            poses[band] = alike[0]
        else:
            poses[band] = locate(typical, known, band.mirrored, declared=True)
        own = {name: in_every_pose(each)[poses[band]] for name, each in typical.items()} | own
    return poses
