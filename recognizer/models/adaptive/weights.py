"""The file that pre-training leaves behind."""

import hashlib
import io
import zipfile
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from recognizer.errors import MyoplayError
from recognizer.files import replacing
from recognizer.models.adaptive.frames import Floats
from recognizer.models.adaptive.inputs import INPUTS
from recognizer.models.adaptive.network import Network
from recognizer.models.adaptive.outputs import EMBEDDING_SIZE, OUTPUTS, SHAPES
from recognizer.models.adaptive.signature import SIZE

SHIPPED = Path(__file__).with_name("pretrained.npz")


@dataclass(frozen=True, eq=False)
class Weights:
    network: Network
    embeddings: Floats
    """The mean embedding of each of `SHAPES`, over everyone in pre-training."""
    signatures: Floats
    """Likewise, the mean signature of each."""
    people: frozenset[tuple[str, str]]
    digest: str


def save_weights(
    path: Path, arrays: Mapping[str, Floats], people: Iterable[tuple[str, str]]
) -> None:
    with replacing(path) as file:
        np.savez_compressed(file, allow_pickle=False, people=np.array(sorted(people)), **arrays)


def load_weights(path: Path) -> Weights:
    try:
        return _parsed(path.read_bytes())
    except OSError as error:
        cause = f"can't be read ({error.strerror})"
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError):
        cause = "is damaged, or holds something else"
    raise MyoplayError(
        f"The weights file {path} {cause}. Name one made by "
        "`python -m recognizer.models.adaptive.training`, or reinstall Myoplay to restore its own."
    )


@lru_cache(maxsize=8)
def _parsed(content: bytes) -> Weights:
    with np.load(io.BytesIO(content), allow_pickle=False) as archive:
        arrays = dict(archive)
    weights = Weights(
        Network(arrays),
        arrays["embeddings"].astype(float).reshape(len(SHAPES), EMBEDDING_SIZE),
        arrays["signatures"].astype(float).reshape(len(SHAPES), SIZE),
        frozenset((dataset, person) for dataset, person in arrays["people"].tolist()),
        hashlib.sha256(content).hexdigest()[:12],
    )
    said, _ = weights.network.run(np.zeros((1, 1, INPUTS)))
    if said.shape != (1, 1, OUTPUTS) or not np.isfinite(said).all():
        raise ValueError("not this version's network")
    return weights
