"""The file that pre-training leaves behind."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from recognizer.models.adaptive.comparison import FACTS, POD_FACTS
from recognizer.models.adaptive.frames import Floats
from recognizer.models.adaptive.inputs import INPUTS
from recognizer.models.adaptive.judge import Judge
from recognizer.models.adaptive.learning import Prior
from recognizer.models.adaptive.network import Network
from recognizer.models.adaptive.outputs import AGE_EDGES, EMBEDDING_SIZE, OUTPUTS, SHAPES
from recognizer.models.adaptive.signature import SIZE
from recognizer.models.adaptive.views import PATTERN
from recognizer.models.arrays import People, WeightsFile, opened_weights
from recognizer.samples import CHANNELS

SHIPPED = Path(__file__).with_name("pretrained.npz")


@dataclass(frozen=True, eq=False)
class Weights:
    prior: Prior
    judge: Judge
    signatures: Floats
    """The mean signature of each of `SHAPES`, over everyone in pre-training."""
    people: People
    digest: str


def load_weights(path: Path) -> Weights:
    with opened_weights(path, "adaptive") as file:
        return _parsed(file)


@lru_cache(maxsize=8)
def _parsed(file: WeightsFile) -> Weights:
    def of_each_shape(key: str, *size: int) -> Floats:
        return file.arrays[key].astype(float).reshape(len(SHAPES), *size)

    network, judge = Network(file.arrays), Judge(file.arrays)
    said, _ = network.run(np.zeros((1, 1, INPUTS)))
    odds = judge.weigh(np.zeros((1, 1, CHANNELS, POD_FACTS)), np.zeros((1, 1, FACTS)))
    if said.shape != (1, 1, OUTPUTS) or not np.isfinite(said.sum() + odds.sum()):
        raise ValueError("not this version's networks")
    patterns = of_each_shape("patterns", len(AGE_EDGES), PATTERN, CHANNELS)
    prior = Prior(network, of_each_shape("embeddings", EMBEDDING_SIZE), patterns)
    return Weights(prior, judge, of_each_shape("signatures", SIZE), file.people, file.digest)
