"""Turns many small steps of adding and scaling into one matrix product, which is much quicker."""

from collections.abc import Callable, Sequence

import numpy as np

from recognizer.models.adaptive.frames import Floats


def as_matrices(steps: Callable[..., Floats], sizes: Sequence[int]) -> tuple[list[Floats], Floats]:
    """A matrix for each argument, and a constant: `steps(a, b)` is `a @ A + b @ B + constant`.

    `steps` takes arrays with a row for each case, and as many columns as `sizes` says.
    """
    edges = np.cumsum(sizes)
    results = steps(*np.split(np.eye(edges[-1] + 1, edges[-1]), edges[:-1], axis=1))
    matrix = (results[:-1] - results[-1]).astype(np.float32, order="C")
    return np.split(matrix, edges[:-1]), results[-1].astype(np.float32)
