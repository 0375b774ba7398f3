"""Writing files so that a failure never costs what was there before."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import numpy as np

from recognizer.errors import MyoplayError, reason
from recognizer.samples import Samples

_WRITTEN = np.array([str(count).encode() for count in range(-128, 128)], dtype=object)
_ROWS_AT_ONCE = 20_000


def csv_blocks(samples: Samples) -> Iterator[bytes]:
    """Our plain layout: eight integers a line, and no header."""
    for start in range(0, len(samples), _ROWS_AT_ONCE):
        rows = _WRITTEN[samples[start : start + _ROWS_AT_ONCE].astype(int) + 128].tolist()
        yield b"\n".join(map(b",".join, rows)) + b"\n"


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is whole."""
    try:
        if path.exists() and not path.is_file():  # a pipe or a device must stay what it is
            with path.open("wb") as file:
                yield file
            return
        target = path.resolve()
        partial = target.with_name(f".myoplay-{os.getpid()}.part")
        try:
            with partial.open("wb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise MyoplayError(
            f"{path} can't be written: {reason(error)}. Choose another place for it."
        ) from error
