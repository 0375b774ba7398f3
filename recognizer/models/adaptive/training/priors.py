"""The average of each gesture over everyone, which stands in for trials a player hasn't made."""

from collections.abc import Sequence

import numpy as np

from recognizer.gestures import REST
from recognizer.models.adaptive import outputs
from recognizer.models.adaptive.frames import SPAN, Floats, Pose, features
from recognizer.models.adaptive.inputs import USUAL_STRENGTH
from recognizer.models.adaptive.learning import Lesson, Prior, learn
from recognizer.models.adaptive.network import Network
from recognizer.models.adaptive.signature import SIZE, at_height
from recognizer.models.adaptive.training.corpus import STEADY_SETS, STEP_RATE, Sitting, Wearer
from recognizer.models.adaptive.training.episodes import Episodes
from recognizer.models.adaptive.views import AMPLITUDES, PATTERN
from recognizer.samples import CHANNELS

_BATCHES = 12

_ByShapeAndSet = list[dict[str, list[Floats]]]


def prior_of(network: Network, wearers: Sequence[Wearer], seed: int) -> Prior:
    blank = np.zeros((len(outputs.SHAPES), len(outputs.AGE_EDGES), PATTERN, CHANNELS))
    prior = Prior(network, _embeddings(network, wearers, seed).astype(np.float32), blank)
    return prior._replace(patterns=_patterns(prior, wearers).astype(np.float32))


def _embeddings(network: Network, wearers: Sequence[Wearer], seed: int) -> Floats:
    sums = np.zeros((len(outputs.SHAPES), outputs.EMBEDDING_SIZE))
    episodes = Episodes(wearers, seed)
    for _ in range(_BATCHES):
        batch = episodes.batch(episodes=16, chores=0)
        said = network.run(batch.inputs.swapaxes(0, 1))[0].swapaxes(0, 1)
        named = batch.core & batch.offered.any(axis=1, keepdims=True)
        np.add.at(sums, batch.shape[named], said[named][:, outputs.EMBEDDING])
    return outputs.unit(sums)


def _patterns(prior: Prior, wearers: Sequence[Wearer]) -> Floats:
    found: _ByShapeAndSet = [{} for _ in outputs.SHAPES]
    for wearer in wearers:
        sitting = wearer.sittings[0]
        lessons = [
            Lesson(outputs.SHAPES[shape], _features(clip.signal[: clip.relaxed], sitting))
            for shape, clips in sitting.clips.items()
            for clip in clips[:3]
        ]
        lessons.append(Lesson(REST, _features(sitting.rests[0], sitting)))
        if wearer.dataset not in STEADY_SETS:
            own = learn(prior, lessons, [outputs.SHAPES[shape] for shape in sitting.clips])
            own.patterns[:, :, AMPLITUDES] += USUAL_STRENGTH - (own.wearer or USUAL_STRENGTH)
            for shape, pattern in zip(sitting.clips, own.patterns, strict=True):
                found[shape].setdefault(wearer.dataset, []).append(pattern)
    return _means(found, prior.patterns[0])


def mean_signatures(wearers: Sequence[Wearer]) -> Floats:
    found: _ByShapeAndSet = [{} for _ in outputs.SHAPES]
    for wearer in wearers:
        for sitting in wearer.sittings[:2]:
            for shape, clips in sitting.clips.items():
                starts = [clip.signal[clip.onset : clip.onset + STEP_RATE] for clip in clips[:4]]
                group = found[shape].setdefault(wearer.dataset, [])
                group += [at_height(_features(start, sitting)) for start in starts]
    return _means(found, np.zeros(SIZE)).astype(np.float32)


def _means(found: _ByShapeAndSet, blank: Floats) -> Floats:
    """Each data set counts alike, however many people it has."""
    means = [[np.mean(group, axis=0) for group in sets.values()] for sets in found]
    return np.array([np.mean(each, axis=0) if each else blank for each in means])


def _features(signal: Floats, sitting: Sitting) -> Floats:
    frames = (signal[:-1:2] + signal[1::2]) / 2
    return Pose(sitting.turn).standardize(features(np.concatenate([frames[[0] * SPAN], frames])))
