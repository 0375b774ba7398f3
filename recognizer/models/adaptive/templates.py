"""What the model knows of one player's gestures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from recognizer.models.adaptive.frames import Floats

HELD = 0
"""Among a gesture's patterns, the one while it is held. The others are those of each age."""

_BY_GESTURE = ("patterns", "embeddings", "shapes", "trials", "plainness", "spans")


@dataclass(frozen=True, eq=False)
class Templates:
    names: tuple[str, ...]
    patterns: Floats
    """Mean views: (gestures, phases, rows, 8)."""
    embeddings: Floats
    shapes: Floats
    """How much each gesture is like each of `SHAPES`."""
    trials: Floats
    """How many trials each gesture's rows rest on. With none, they are everyone's average."""
    plainness: Floats
    """How surely the network saw each gesture begin in its trials, from -1 to 1."""
    spans: Floats
    """For a gesture that is one movement made several times, the frames it takes. Else 0."""
    rests: Floats
    """Log amplitudes of the relaxed arm, at several moments."""
    covariance: Floats
    """Of the pods' log amplitudes, between repetitions."""
    wearer: float | None

    @property
    def taught(self) -> NDArray[np.bool_]:
        return self.trials > 0

    @cached_property
    def rest(self) -> Floats:
        """The median, found by hand because NumPy's takes longer than a whole frame."""
        ordered = np.sort(self.rests, axis=0)
        typical: Floats = (ordered[len(ordered) // 2] + ordered[(len(ordered) - 1) // 2]) / 2
        return typical

    def only(self, rows: Sequence[int]) -> "Templates":
        kept: dict[str, Any] = {key: getattr(self, key)[list(rows)] for key in _BY_GESTURE}
        return replace(self, names=tuple(self.names[row] for row in rows), **kept)

    def arrays(self) -> dict[str, NDArray[Any]]:
        keys = ("names", *_BY_GESTURE, "rests", "covariance", "wearer")
        return {key: np.asarray(value) for key in keys if (value := getattr(self, key)) is not None}

    @classmethod
    def of_arrays(cls, arrays: Mapping[str, NDArray[Any]]) -> "Templates":
        return cls(
            names=tuple(arrays["names"].tolist()),
            wearer=float(arrays["wearer"]) if "wearer" in arrays else None,
            **{key: arrays[key] for key in (*_BY_GESTURE, "rests", "covariance")},
        )
