"""A folder or a zip file behind one interface, read within limits."""

import os
import re
import zipfile
import zlib
from pathlib import Path
from types import TracebackType
from typing import Self

from recognizer.errors import MyoplayError, reason

# Several times what one person takes in the largest set, EMG-EPN-612.
BYTES_PER_PERSON = 256 * 2**20


class Archive:
    """Open it afresh for each person: the limit covers everything read through one opening."""

    def __init__(self, path: Path, limit: int | None = None) -> None:
        self._path = path
        self._limit = self._allowance = limit or BYTES_PER_PERSON
        self._zip: zipfile.ZipFile | None = None
        if path.is_dir():
            return
        if not path.exists():
            raise MyoplayError(f"{path} does not exist. Give a data set's folder or zip file.")
        try:
            self._zip = zipfile.ZipFile(path)
        except OSError as error:
            raise MyoplayError(f"Cannot read {path}: {reason(error)}.") from error
        except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
            raise MyoplayError(
                f"{path} is neither a folder nor a whole zip file. If it is a download, fetch it "
                "again; if it is another kind of archive, unpack it and give the folder."
            ) from error

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None
    ) -> None:
        if self._zip:
            self._zip.close()

    def names(self) -> list[str]:
        """Every file's path from the top, leaving out hidden ones and those that macOS adds."""
        names = self._zip.namelist() if self._zip else self._walk()
        return [name for name in names if not any(map(_is_clutter, name.split("/")))]

    def read(self, name: str) -> bytes:
        """Raises ValueError, saying why, if the file cannot be had."""
        try:
            # zipfile stops at the size that a member declares, so a bomb can't hide behind it.
            self._allowance -= (size := self.size(name))
            if self._allowance < 0:
                raise ValueError(f"one person's files come to over {self._limit // 2**20} MB")
            return self._read(name, size)
        except (KeyError, FileNotFoundError) as error:
            raise ValueError("the file is missing") from error
        except (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
            raise ValueError(f"it cannot be read ({error})") from error

    def size(self, name: str) -> int:
        """In bytes, once unpacked."""
        if self._zip is None:
            return (self._path / name).stat().st_size
        return self._zip.getinfo(name).file_size

    def _read(self, name: str, size: int) -> bytes:
        if self._zip is None:
            with (self._path / name).open("rb") as file:
                return file.read(size)
        member = self._zip.getinfo(name)
        # zipfile inflates the other methods without any bound, or cannot read them at all.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("its kind of compression is not supported, so unpack the zip first")
        with self._zip.open(member) as file:
            return file.read(size)

    def _walk(self) -> list[str]:
        names: list[str] = []
        for folder, subfolders, files in os.walk(self._path, followlinks=True):
            here = Path(folder)
            ancestors = {parent.resolve() for parent in (here, *here.parents)}
            subfolders[:] = [
                name
                for name in subfolders
                if not _is_clutter(name) and (here / name).resolve() not in ancestors
            ]
            inside = here.relative_to(self._path)
            names += [(inside / name).as_posix() for name in files if (here / name).is_file()]
        return names


def natural_order(name: str) -> list[str | int]:
    """A key that puts 2 before 10: text and numbers in turn."""
    parts = re.split(r"([0-9]{1,18})", name)
    return [int(part) if position % 2 else part for position, part in enumerate(parts)]


def _is_clutter(name: str) -> bool:
    return name == "__MACOSX" or (name.startswith(".") and name != ".")
