"""Published methods that come pre-trained, and the files that hold their parameters."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from recognizer.models.arrays import opened_weights, people_in, save_weights
from recognizer.models.base import State
from recognizer.models.published.model import PublishedModel


def save_parameters(
    path: Path, model: str, parameters: State, people: Iterable[tuple[str, str]]
) -> None:
    """Write parameters with the (data set, person) pairs that they were learned from."""
    save_weights(path, {"model": model, **parameters}, people)


class GeneralModel(PublishedModel):
    """Works with no player. Its parameters expect the band in the usual placement."""

    def _load(self, path: Path) -> None:
        with opened_weights(path, self.name) as file:
            if str(file.arrays["model"]) != self.name:
                raise ValueError("another model's parameters")
            self._digest, self._people = file.digest, file.people
            self._set_parameters(file.arrays)

    def _state(self) -> State:
        return {"people": np.array(sorted(self._people), dtype=str), **super()._state()}

    def _restore(self, state: State) -> None:
        super()._restore(state)
        self._people = people_in(state)

    @property
    def pretrained_on(self) -> frozenset[tuple[str, str]]:
        return self._people

    @property
    def fingerprint(self) -> str:
        return f"{super().fingerprint}/{self._digest}"
