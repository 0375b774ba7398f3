"""Learning a player's gestures in closed form: a mean and a spread for each, and no training."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from recognizer.gestures import FIVE, REST, SAME_SHAPE, spelled_as_in
from recognizer.models.adaptive import outputs
from recognizer.models.adaptive.frames import FRAME_RATE, POWER, Floats, Framer
from recognizer.models.adaptive.inputs import network_inputs, strength
from recognizer.models.adaptive.outputs import SHAPES, log_softmax, unit
from recognizer.models.adaptive.placement import POSES, in_every_pose, locate, usual
from recognizer.models.adaptive.signature import SIZE, at_height, signature
from recognizer.models.adaptive.weights import Weights
from recognizer.samples import CHANNELS
from recognizer.trials import Band, Trial

GENERAL = (*FIVE, "scissors")
"""What the model recognizes with no trials."""

_MOST_TRIALS = 40
_HALF_LIFE = 12
"""A trial counts half as much once this many of its gesture have followed it."""
_EARLIER_FITTING = 0.5
_LONGEST = 6 * FRAME_RATE
_LEAD_IN = 12
_CORE = range(4, 13)
"""The frames after an onset on which decisions are made."""

# How many trials the knowledge from pre-training is worth.
_PRIOR_EMBEDDING = 0.3
_PRIOR_NAME = 3.0
_PRIOR_SPREAD = 120.0
_USUAL_VARIANCE = 0.02
_LEVEL_VARIANCE = 0.05
_STRAY = 0.2


@dataclass(frozen=True, eq=False)
class Calibration:
    """Arrays with a row for each of `names`, and what holds for the wearer as a whole."""

    names: tuple[str, ...]
    taught: NDArray[np.bool_]
    embeddings: Floats
    shapes: Floats
    """How much each gesture is like each of `SHAPES`."""
    signatures: Floats
    rest: Floats
    """The signature of the player's relaxed arm."""
    whitening: Floats
    """Scales signatures by how this player's repetitions vary."""
    wearer: float | None
    pose: int
    """How the band sat for the latest trials, as an index into `POSES`."""
    mirrored: bool
    """What the player said of those trials, which the signal may have overruled in `pose`."""

    def arrays(self) -> dict[str, NDArray[Any]]:
        return {key: np.asarray(value) for key, value in vars(self).items() if value is not None}

    @classmethod
    def of_arrays(cls, arrays: Mapping[str, NDArray[Any]]) -> "Calibration":
        fields = {key: value if value.ndim else value.item() for key, value in arrays.items()}
        given: dict[str, Any] = {"wearer": None, **fields, "names": tuple(arrays["names"].tolist())}
        return cls(**given)


@dataclass(eq=False)
class _Lesson:
    """One trial on its way through calibration."""

    name: str
    band: Band
    found: Floats
    weight: float


def shape_name(gesture: str) -> str:
    """The name under which a gesture is learned: rock teaches fist, and paper teaches open."""
    return SAME_SHAPE[gesture] if gesture in SAME_SHAPE and gesture not in FIVE else gesture


def uncalibrated(weights: Weights) -> Calibration:
    rows = [SHAPES.index(name) for name in GENERAL]
    return Calibration(
        GENERAL,
        np.zeros(len(rows), bool),
        weights.embeddings[rows],
        np.eye(len(SHAPES))[rows],
        weights.signatures[rows],
        np.zeros(SIZE),
        np.eye(SIZE),
        wearer=None,
        pose=usual(mirrored=False),
        mirrored=False,
    )


def calibrate(weights: Weights, trials: Sequence[Trial]) -> Calibration:
    """Learn from trials, oldest first."""
    lessons = _lessons(trials)
    poses = _poses(weights, lessons)
    for lesson in lessons:
        lesson.found = POSES[poses[lesson.band]].standardize(lesson.found)
    rests = [lesson.found for lesson in lessons if lesson.name == REST]
    lessons = [lesson for lesson in lessons if lesson.name != REST]
    names = tuple(dict.fromkeys([*GENERAL, *sorted(lesson.name for lesson in lessons)]))
    labels = np.array([names.index(lesson.name) for lesson in lessons])
    recency = np.array([lesson.weight for lesson in lessons])
    strengths = [strength(np.exp(2 * lesson.found[:, 0]).mean(axis=1)) for lesson in lessons]
    wearer = float(np.average(strengths, weights=recency / np.bincount(labels, recency)[labels]))

    lead_in = _lead_in(rests, lessons, wearer)
    said, signatures = _cores(weights, lessons, lead_in, wearer)
    embeddings = unit(said[..., outputs.EMBEDDING].mean(axis=1))
    shares = np.eye(len(names))[labels].T * (recency * _belonging(embeddings, labels))
    counts = shares.sum(axis=1, keepdims=True)
    named = np.array([[spelled_as_in(name, SHAPES) == s for s in SHAPES] for name in names], float)
    resemblance = np.exp(log_softmax(said[..., outputs.SHAPE])).mean(axis=1)
    shapes = shares @ resemblance + _PRIOR_NAME * named
    means = np.where(
        counts > 0,
        shares @ signatures.mean(axis=1) / np.maximum(counts, 1e-9),
        named @ weights.signatures,
    )
    latest = lessons[0].band
    return Calibration(
        names,
        counts[:, 0] > 0,
        unit(shares @ embeddings + _PRIOR_EMBEDDING * named @ weights.embeddings),
        shapes / shapes.sum(axis=1, keepdims=True),
        means,
        np.median([signature(found) for found in rests or [lead_in]], axis=0),
        _whitening(signatures - means[labels, None], shares.sum(axis=0)),
        wearer,
        poses[latest],
        latest.mirrored,
    )


def _lessons(trials: Sequence[Trial]) -> list[_Lesson]:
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
            lessons.append(
                _Lesson(name, trial.band, _trimmed(Framer().push(trial.samples)), weight)
            )
    return lessons


def _trimmed(found: Floats) -> Floats:
    level = np.exp(found[:, POWER]).mean(axis=1)
    rise = int((level >= (level.min() + level.max()) / 2).argmax())
    return found[max(0, min(rise - 2 * FRAME_RATE, len(found) - _LONGEST)) :][:_LONGEST]


def _poses(weights: Weights, lessons: Sequence[_Lesson]) -> dict[Band, int]:
    """Place the fullest fitting against everyone's patterns, and the others against that one."""
    heights: dict[Band, dict[str, list[Floats]]] = {lesson.band: {} for lesson in lessons}
    for lesson in lessons:
        if lesson.name != REST:
            heights[lesson.band].setdefault(lesson.name, []).append(at_height(lesson.found))
    general = {name: weights.signatures[SHAPES.index(name)] for name in GENERAL}
    own: dict[str, Floats] = {}
    poses = {}
    for band in sorted(heights, key=lambda band: -len(heights[band])):
        typical = {name: np.median(group, axis=0) for name, group in heights[band].items()}
        poses[band] = locate(typical, general | own, band.mirrored, declared=True)
        own = {name: in_every_pose(each)[poses[band]] for name, each in typical.items()} | own
    return poses


def _lead_in(rests: Sequence[Floats], lessons: Sequence[_Lesson], wearer: float) -> Floats:
    """Rest to play before each trial, so that even one held throughout has an onset."""
    if not rests:
        rests = [lesson.found[np.argsort(lesson.found[:, POWER].mean(1))[:4]] for lesson in lessons]
    typical = sorted(rests, key=lambda found: found[:, POWER].max())[len(rests) // 3]
    rest = typical[np.arange(-_LEAD_IN, 0) % len(typical)]
    rest[:, : POWER + 1] -= max(0.0, rest[:, POWER].mean() - (wearer - 1.2))
    return rest


def _cores(
    weights: Weights, lessons: Sequence[_Lesson], rest: Floats, wearer: float
) -> tuple[Floats, Floats]:
    """The network's outputs and the signatures, by trial, on the frames just after its onset."""
    length = 2 * _LEAD_IN + max(len(lesson.found) for lesson in lessons)
    padding = rest[np.arange(length) % len(rest)]
    played = [np.concatenate([rest, lesson.found, padding])[:length] for lesson in lessons]
    inputs = np.stack([network_inputs(found, wearer) for found in played], axis=1)
    said, _ = weights.network.run(inputs)
    cores = [_onset(said[:, index]) + np.array(_CORE) for index in range(len(lessons))]
    return (
        np.array([said[core, index] for index, core in enumerate(cores)]),
        np.array(
            [[signature(f[: end + 1]) for end in c] for f, c in zip(played, cores, strict=True)]
        ),
    )


def _onset(said: Floats) -> int:
    """The frame from which the network's sense of a gesture's age best counts up."""
    chances = np.log(np.exp(log_softmax(said[:, outputs.AGE])) + 0.01)
    odds = chances - chances[:, :1]
    bins = np.searchsorted(outputs.AGE_EDGES, (np.arange(_CORE.stop + 1) + 0.5) / FRAME_RATE)
    starts = np.arange(_LEAD_IN - 2, len(said) - len(bins))
    fits = odds[starts[:, None] + np.arange(len(bins)), bins].sum(axis=1)
    # Of two that fit alike, the later is a release or the start of the next trial.
    return int(starts[(fits - 0.15 * starts).argmax()])


def _belonging(embeddings: Floats, labels: NDArray[np.int64]) -> Floats:
    """Next to no weight for a trial that is plainly one of the other gestures."""
    present, rows = np.unique(labels, return_inverse=True)
    centres = unit(np.array([np.median(embeddings[labels == each], axis=0) for each in present]))
    likeness = embeddings @ centres.T
    return np.where(likeness.max(axis=1) - likeness[np.arange(len(rows)), rows] > _STRAY, 0.02, 1)


def _whitening(deviations: Floats, weights: Floats) -> Floats:
    scaled = (deviations * np.sqrt(weights / deviations.shape[1])[:, None, None]).reshape(-1, SIZE)
    prior = _USUAL_VARIANCE * np.eye(SIZE)
    prior[:CHANNELS, :CHANNELS] += _LEVEL_VARIANCE
    covariance = (scaled.T @ scaled + _PRIOR_SPREAD * prior) / (weights.sum() + _PRIOR_SPREAD)
    return np.linalg.cholesky(np.linalg.inv(covariance))
