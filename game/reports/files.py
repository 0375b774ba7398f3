"""What every report offers, and how one is saved."""

import json
import os
import re
from collections.abc import Iterable, Mapping
from itertools import count
from pathlib import Path
from typing import Protocol

import platformdirs

from game.reports.spreadsheet import Row, to_csv
from recognizer.errors import MyoplayError, reason
from recognizer.storage.database import data_folder

SUFFIXES = (".html", ".csv", ".json")
_LONGEST_STEM_BYTES = 180


class Report(Protocol):
    @property
    def name(self) -> str:
        """What to call its files, such as "Ana test". Any text will do."""

    def html(self) -> str: ...

    def rows(self) -> Iterable[Row]: ...

    def data(self) -> Mapping[str, object]:
        """Plain values, for JSON."""


def reports_folder() -> Path:
    """Where the game saves reports: somewhere that a person would think to look."""
    if os.environ.get("MYOPLAY_HOME"):
        return data_folder() / "reports"
    return platformdirs.user_documents_path() / "Myoplay"


def save_report(report: Report, target: Path) -> list[Path]:
    """Write the one form that `target`'s suffix names, or all three, page first, into a folder.

    Files in a folder get a name that is not taken, so an earlier report is never lost.
    """
    paths = [target] if names_one_form(target) else _free_paths(target, report.name)
    for path in paths:
        content = _content(report, path.suffix.lower())
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        except OSError as error:
            raise MyoplayError(
                f"The report can't be saved as {path}: {reason(error)}. "
                "Close the file if it is open, or choose another place."
            ) from error
    return paths


def names_one_form(target: Path) -> bool:
    """Whether it is a report's file, as against a folder. Raises if it looks like neither."""
    if target.is_dir() or not target.suffix[1:].isalpha():
        return False
    if target.suffix.lower() not in SUFFIXES:
        raise MyoplayError(
            f"A report can't be saved as {target.suffix}. End the name in .html, .csv or .json, "
            "or give a folder. For a PDF, print the page from a browser."
        )
    return True


def _free_paths(folder: Path, name: str) -> list[Path]:
    stem = re.sub(r"[^\w]+", "-", name).strip("-")
    stem = stem.encode()[-_LONGEST_STEM_BYTES:].decode(errors="ignore") or "report"
    stems = (stem if copy == 1 else f"{stem}-{copy}" for copy in count(1))
    candidates = ([folder / f"{stem}{suffix}" for suffix in SUFFIXES] for stem in stems)
    return next(paths for paths in candidates if not any(map(os.path.lexists, paths)))


def _content(report: Report, suffix: str) -> bytes:
    if suffix == ".html":
        return report.html().encode()
    if suffix == ".csv":
        return to_csv(report.rows()).encode("utf-8-sig")  # without the mark, Excel mangles accents
    return f"{json.dumps(report.data(), indent=2)}\n".encode()
