"""The average of each gesture over everyone, which stands in for trials a player hasn't made."""

from collections.abc import Mapping, Sequence

import numpy as np

from recognizer.models.adaptive import outputs
from recognizer.models.adaptive.frames import SPAN, Floats, Pose, features
from recognizer.models.adaptive.network import Network
from recognizer.models.adaptive.signature import SIZE, at_height
from recognizer.models.adaptive.training.corpus import STEP_RATE, Clip, Wearer
from recognizer.models.adaptive.training.episodes import Episodes

_BATCHES = 12


def priors(
    parameters: Mapping[str, Floats], wearers: Sequence[Wearer], seed: int
) -> dict[str, Floats]:
    return {
        "embeddings": _embeddings(Network(parameters), wearers, seed).astype(np.float32),
        "signatures": _signatures(wearers).astype(np.float32),
    }


def _embeddings(network: Network, wearers: Sequence[Wearer], seed: int) -> Floats:
    sums = np.zeros((len(outputs.SHAPES), outputs.EMBEDDING_SIZE))
    episodes = Episodes(wearers, seed)
    for _ in range(_BATCHES):
        batch = episodes.batch(episodes=16, chores=0)
        said = network.run(batch.inputs.swapaxes(0, 1))[0].swapaxes(0, 1)
        named = batch.core & batch.offered.any(axis=1, keepdims=True)
        np.add.at(sums, batch.shape[named], said[named][:, outputs.EMBEDDING])
    return outputs.unit(sums)


def _signatures(wearers: Sequence[Wearer]) -> Floats:
    """Each data set counts alike, however many people it has."""
    found: list[dict[str, list[Floats]]] = [{} for _ in outputs.SHAPES]
    for wearer in wearers:
        for sitting in wearer.sittings[:2]:
            for shape, clips in sitting.clips.items():
                group = found[shape].setdefault(wearer.dataset, [])
                group += [_signature(clip, Pose(sitting.turn)) for clip in clips[:4]]
    means = [[np.mean(group, axis=0) for group in sets.values()] for sets in found]
    return np.array([np.mean(each, axis=0) if each else np.zeros(SIZE) for each in means])


def _signature(clip: Clip, pose: Pose) -> Floats:
    signal = clip.signal[clip.onset : clip.onset + STEP_RATE]
    frames = (signal[:-1:2] + signal[1::2]) / 2
    return at_height(pose.standardize(features(np.concatenate([frames[[0] * SPAN], frames]))))
