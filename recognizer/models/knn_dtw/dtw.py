"""Dynamic time warping of one window against many templates, channel by channel."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Series = NDArray[np.float32]
"""Of shape (n, 8)."""


class Templates:
    """Series of any lengths, laid end to end for the kernel."""

    def __init__(self, series: Sequence[Series]) -> None:
        from recognizer.models.knn_dtw.kernel import warp  # Numba is slow to import

        self._kernel = warp
        self._edges = np.cumsum([0, *map(len, series)], dtype=np.int64)
        self._joined = np.ascontiguousarray(np.concatenate(series), np.float32)

    def distances(self, window: Series, band: int) -> NDArray[np.float64]:
        """For each template, the sum over channels of the least Manhattan cost of a warping.

        A warping stays within `band` samples of the diagonal, or within the difference in
        length if that is more.
        """
        window = np.ascontiguousarray(window, np.float32)
        if window.shape[1:] != self._joined.shape[1:] or not len(window):
            raise ValueError(f"The kernel checks no bounds, so it can't take {window.shape}.")
        by_channel: Series = self._kernel(window, self._joined, self._edges, band)
        return np.asarray(by_channel.sum(axis=1, dtype=np.float64))
