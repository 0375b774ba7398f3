"""Learning a player's gestures in closed form: means and a spread, and no training."""

import statistics
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.gestures import REST, spelled_as_in
from recognizer.models.adaptive import outputs
from recognizer.models.adaptive.frames import FRAME_RATE, POWER, Floats
from recognizer.models.adaptive.inputs import USUAL_STRENGTH, network_inputs, strength
from recognizer.models.adaptive.network import Network
from recognizer.models.adaptive.outputs import SHAPES, softmax, unit
from recognizer.models.adaptive.templates import HELD, Templates
from recognizer.models.adaptive.views import AMPLITUDES, PATTERN, RECENT, views
from recognizer.samples import CHANNELS

_LEAD_IN = 12
_OPENING = 4
_LEAST_RISE = 0.5
_YOUNG = round(outputs.AGE_EDGES[-1] * FRAME_RATE)
_PHASES = np.searchsorted(outputs.AGE_EDGES, (np.arange(_YOUNG) + 0.5) / FRAME_RATE)
_CORE = np.arange(4, 13)
"""The frames after an onset on which decisions are made."""
_CORE_PHASES = slice(3, 6)
_HOLD_STRIDE = 3
_MOST_RESTS = 6
_STRAY = 0.2
_PLAIN_ONSET = 1.0
_LEAST_LIKENESS = 0.7

# How many trials the knowledge from pre-training is worth.
_PRIOR_EMBEDDING = 0.3
_PRIOR_NAME = 3.0
_PRIOR_SPREAD = 15.0
_USUAL_COVARIANCE = 0.02 * np.eye(CHANNELS) + 0.04
_USUAL_REST = np.ones((1, CHANNELS))


class Prior(NamedTuple):
    """The network, and the mean of each of `SHAPES` over everyone in its pre-training."""

    network: Network
    embeddings: Floats
    patterns: Floats


class Lesson(NamedTuple):
    """One trial's features, in the standard position."""

    name: str
    found: Floats
    weight: float = 1.0


def general(prior: Prior, names: Sequence[str]) -> Templates:
    """For someone who has made no trials."""
    rows = [SHAPES.index(name) for name in names]
    none = np.zeros(len(rows))
    means = prior.patterns[rows], prior.embeddings[rows], np.eye(len(SHAPES))[rows]
    return Templates(
        tuple(names), *means, none, none, none, _USUAL_REST, _USUAL_COVARIANCE, wearer=None
    )


def learn(prior: Prior, lessons: Sequence[Lesson], names: Sequence[str]) -> Templates:
    """Any of `names` with no lesson must be among `SHAPES`."""
    rests = [lesson.found for lesson in lessons if lesson.name == REST][:_MOST_RESTS]
    lessons = [lesson for lesson in lessons if lesson.name != REST]
    labels = np.array([names.index(lesson.name) for lesson in lessons])
    recency = np.array([lesson.weight for lesson in lessons])
    strengths = [strength(np.exp(2 * lesson.found[:, 0]).mean(axis=1)) for lesson in lessons]
    wearer = float(np.average(strengths, weights=recency / np.bincount(labels, recency)[labels]))

    quiet = _quiet(rests, lessons, wearer)
    said, patterns, spans = _studied(prior.network, lessons, quiet, wearer)
    embeddings = unit(said[..., outputs.EMBEDDING].mean(axis=1))
    shares = np.eye(len(names))[labels].T * (recency * _belonging(embeddings, labels))
    counts = shares.sum(axis=1, keepdims=True)
    averaging = shares / np.maximum(counts, 1e-9)
    named = np.array([[spelled_as_in(name, SHAPES) == s for s in SHAPES] for name in names], float)
    shapes = shares @ softmax(said[..., outputs.SHAPE]).mean(axis=1) + _PRIOR_NAME * named
    usual = prior.patterns.copy()
    usual[:, :, AMPLITUDES] += wearer - USUAL_STRENGTH
    means = np.tensordot(averaging, patterns, 1) + np.tensordot(named * (counts == 0), usual, 1)
    deviations = (patterns - means[labels])[:, _CORE_PHASES, RECENT]
    return Templates(
        tuple(names),
        means,
        unit(shares @ embeddings + _PRIOR_EMBEDDING * named @ prior.embeddings),
        shapes / shapes.sum(axis=1, keepdims=True),
        counts[:, 0],
        averaging @ np.tanh(outputs.onset_odds(said).mean(axis=1) / 4),
        # The 0 is a vote against, so that one odd trial can't make a gesture a repeated one.
        np.array([statistics.median_low([0, *spans[labels == row]]) for row in range(len(names))]),
        np.concatenate([_softer_and_louder(rest) for rest in rests or [quiet]]),
        _covariance(deviations, shares.sum(axis=0), len(set(labels))),
        wearer,
    )


def _quiet(rests: Sequence[Floats], lessons: Sequence[Lesson], wearer: float) -> Floats:
    """A stretch of the player's rest, made well weaker than their gestures if it is not."""
    if not rests:
        rests = [lesson.found[np.argsort(lesson.found[:, POWER].mean(1))[:4]] for lesson in lessons]
    typical = sorted(rests, key=lambda found: found[:, POWER].max())[len(rests) // 3]
    rest = typical[np.arange(-_LEAD_IN, 0) % len(typical)]
    rest[:, : POWER + 1] -= max(0.0, rest[:, POWER].mean() - (wearer - 1.2))
    return rest


def _lead_in(found: Floats, quiet: Floats) -> Floats:
    """What to play before a trial, so that its one onset is the gesture's.

    A trial held throughout needs rest there. After rest, a tense opening would pass for the onset.
    """
    levels = found[:, POWER].mean(axis=1)
    if levels[:_OPENING].max() > levels.max() - _LEAST_RISE:
        return quiet
    return found[np.arange(_LEAD_IN) % _OPENING]


def _studied(
    network: Network, lessons: Sequence[Lesson], quiet: Floats, wearer: float
) -> tuple[Floats, Floats, Floats]:
    """By trial: the network's outputs just after its onset, its patterns, and its span."""
    length = _LEAD_IN + max(len(lesson.found) for lesson in lessons) + _YOUNG
    padding = quiet[np.arange(length) % len(quiet)]
    played = [
        np.concatenate([_lead_in(lesson.found, quiet), lesson.found, padding])[:length]
        for lesson in lessons
    ]
    said, _ = network.run(np.stack([network_inputs(found, wearer) for found in played], axis=1))
    cores, patterns, spans = [], [], []
    for found, heard in zip(played, said.swapaxes(0, 1), strict=True):
        onset = _onset(heard)
        cores.append(heard[onset + _CORE])
        patterns.append(_patterns(found, heard, onset))
        spans.append(_span(heard, cores[-1]))
    return np.array(cores), np.array(patterns), np.array(spans, float)


def _onset(said: Floats) -> int:
    """The frame from which the network's sense of a gesture's age best counts up."""
    chances = np.log(softmax(said[:, outputs.AGE]) + 0.01)
    odds = chances - chances[:, :1]
    bins = _PHASES[: _CORE[-1] + 2]
    starts = np.arange(_LEAD_IN - 2, len(said) - _YOUNG)
    fits = odds[starts[:, None] + np.arange(len(bins)), bins].sum(axis=1)
    # Of two that fit alike, the later is a release or the start of the next trial.
    return int(starts[(fits - 0.15 * starts).argmax()])


def _patterns(found: Floats, said: Floats, onset: int) -> Floats:
    ages = np.r_[:_YOUNG, _YOUNG : len(found) - onset : _HOLD_STRIDE]
    weights = np.zeros((len(outputs.AGE_EDGES), len(ages)), np.float32)
    weights[_PHASES, np.arange(_YOUNG)] = 1
    held = (1 + np.tanh(said[onset + ages, outputs.ACTIVE] / 2)) / 2
    weights[HELD] = held * (ages > _CORE[0]) * np.where(ages < _YOUNG, 1, _HOLD_STRIDE)
    # A flick may never count as held, and then its height stands in.
    weights[HELD, _CORE[:6]] += 0.02
    seen = views(found, onset + ages)[:, :PATTERN]
    return np.tensordot(weights / weights.sum(axis=1, keepdims=True), seen, 1)


def _span(said: Floats, core: Floats) -> int:
    """If a trial repeats its movement, as a double clench does, how many frames that takes."""
    likeness = unit(said[:, outputs.EMBEDDING]) @ unit(core[:, outputs.EMBEDDING].mean(axis=0))
    starting = np.flatnonzero(outputs.onset_odds(said) > _PLAIN_ONSET)
    alike = starting[likeness[starting] > _LEAST_LIKENESS]
    again = len(alike) and alike[-1] - alike[0] > _YOUNG + _CORE[0]
    return int(starting[-1] - starting[0]) if again else 0


def _belonging(embeddings: Floats, labels: NDArray[np.int64]) -> Floats:
    """Next to no weight for a trial that is plainly one of the other gestures."""
    present, rows = np.unique(labels, return_inverse=True)
    centres = unit(np.array([np.median(embeddings[labels == each], axis=0) for each in present]))
    likeness = embeddings @ centres.T
    return np.where(likeness.max(axis=1) - likeness[np.arange(len(rows)), rows] > _STRAY, 0.02, 1)


def _softer_and_louder(rest: Floats) -> Floats:
    amplitudes = rest[rest[:, POWER].mean(axis=1).argsort(), POWER]
    half = max(1, len(amplitudes) // 2)
    return np.array([amplitudes[:half].mean(axis=0), amplitudes[-half:].mean(axis=0)])


def _covariance(deviations: Floats, weights: Floats, means: int) -> Floats:
    scaled = deviations * np.sqrt(weights / deviations.shape[1])[:, None, None]
    scatter = np.tensordot(scaled, scaled, ((0, 1), (0, 1))) + _PRIOR_SPREAD * _USUAL_COVARIANCE
    covariance: Floats = scatter / (max(weights.sum() - means, 0) + _PRIOR_SPREAD)
    return covariance
