"""Paths as people type them, and writing so that a failure leaves the old file as it was."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from recognizer.errors import MyoplayError, reason


def typed_path(text: str) -> Path:
    """With `~` as the home folder. `Path.expanduser` would raise on a file called `~draft`."""
    return Path(os.path.expanduser(text))  # noqa: PTH111


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is whole."""
    if os.path.isdir(path):  # noqa: PTH112 - unlike Path.is_dir, it never raises
        raise MyoplayError(f"{path} is a folder. Give the name of a file in it.")
    try:
        if path.exists() and not path.is_file():  # a pipe or a device must stay what it is
            with path.open("wb") as file:
                yield file
            return
        target = path.resolve()
        partial = target.with_name(f".{uuid.uuid4().hex}.part")
        try:
            with partial.open("xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        fix = "Close it if it is open" if path.parent.is_dir() else "Make its folder first"
        raise MyoplayError(
            f"{path} can't be written: {reason(error)}. {fix}, or choose another place."
        ) from error
