"""Published methods that come pre-trained, and the files that hold their parameters."""

import hashlib
import io
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from recognizer.errors import MyoplayError, reason
from recognizer.files import replacing
from recognizer.models.base import State
from recognizer.models.published.model import PublishedModel


def save_parameters(
    path: Path, model: str, parameters: State, people: Iterable[tuple[str, str]]
) -> None:
    """Write parameters with the (data set, person) pairs that they were learned from."""
    roster = np.array(sorted(people))
    with replacing(path) as file:
        np.savez_compressed(file, allow_pickle=False, model=model, people=roster, **parameters)


def _roster(saved: State) -> frozenset[tuple[str, str]]:
    return frozenset((dataset, person) for dataset, person in saved["people"].tolist())


class GeneralModel(PublishedModel):
    """Works with no player. Its parameters expect the band in the usual placement."""

    def _load(self, path: Path) -> None:
        fix = f"Make one with `python -m benchmarks.papers.pretrain {self.name}`."
        try:
            saved = path.read_bytes()
        except OSError as error:
            raise MyoplayError(f"Can't read the weights {path}: {reason(error)}. {fix}") from error
        self._digest = hashlib.sha256(saved).hexdigest()[:12]
        try:
            with np.load(io.BytesIO(saved), allow_pickle=False) as archive:
                parameters = dict(archive)
            if str(parameters["model"]) != self.name:
                raise ValueError("another model's parameters")
            self._people = _roster(parameters)
            self._set_parameters(parameters)
        except (
            zipfile.BadZipFile,
            zlib.error,
            EOFError,
            OSError,
            KeyError,
            RuntimeError,
            TypeError,
            ValueError,
        ) as error:
            raise MyoplayError(f"{path} holds no weights of {self.name}. {fix}") from error

    def _state(self) -> State:
        return {"people": np.array(sorted(self._people), dtype=str), **super()._state()}

    def _restore(self, state: State) -> None:
        super()._restore(state)
        self._people = _roster(state)

    @property
    def pretrained_on(self) -> frozenset[tuple[str, str]]:
        return self._people

    @property
    def fingerprint(self) -> str:
        return f"{super().fingerprint}/{self._digest}"
