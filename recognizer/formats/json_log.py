"""Reads JSON: Myo Connect's event logs, one object a line, or one whole document."""

import json
import re
from array import array
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, TextIO

import numpy as np

from recognizer.formats.table import Column, Table, UnreadableError
from recognizer.samples import CHANNELS

_LOOKS_LIKE_JSON = re.compile(r'\{\s*"[^"\n]*"\s*:|\A\s*\[\s*\[')
# Parsed whole, JSON takes about ten times its size in memory.
_LARGEST_DOCUMENT = 100 * 2**20
_BAND_KEYS = ("myo", "device", "mac")
_MOST_COLUMNS = 200


def looks_like_json(head: str) -> bool:
    return bool(_LOOKS_LIKE_JSON.search(head))


def read_json(text: TextIO, size: int) -> Table:
    rows = _Rows()
    try:
        if size <= _LARGEST_DOCUMENT:
            with suppress(json.JSONDecodeError):
                for number, record in enumerate(_records(json.load(text)), 1):
                    rows.add(number, record)
                return rows.table()
        text.seek(0)
        for number, line in enumerate(text, 1):
            try:
                for record in _records(json.loads(line.strip().rstrip(","))):
                    rows.add(number, record)
            except json.JSONDecodeError:
                if rows.lines and line.strip(" \t\n]\0\x1a"):
                    rows.broken.append(number)
        return rows.table()
    except (RecursionError, OverflowError, ValueError):
        raise UnreadableError("is JSON, but not a table of samples. Check the file.") from None


def _is_numbers(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(type(v) in (int, float) for v in value)


def _records(value: Any) -> Iterator[dict[str, Any]]:
    """Each sample in a JSON value, as its cells by name."""
    if _is_numbers(value):
        yield {f"emg{n}": cell for n, cell in enumerate(value, 1)}
    elif isinstance(value, list):
        for item in value:
            yield from _records(item)
    elif isinstance(value, dict):
        scalars = {k: v for k, v in value.items() if not isinstance(v, list | dict)}
        emg = [v for k, v in value.items() if "emg" in k.casefold() and k not in scalars]
        series = {k: v for k, v in value.items() if _is_numbers(v)}
        if len(emg) == 1:
            # What stands beside one sample belongs to it, and beside many, to the whole file.
            shared = scalars if _is_numbers(emg[0]) else {}
            yield from (shared | record for record in _records(emg[0]))
        elif len(series) >= CHANNELS and len(set(map(len, series.values()))) == 1:
            yield from (
                dict(zip(series, row, strict=True)) for row in zip(*series.values(), strict=True)
            )
        elif sum(type(v) in (int, float) for v in scalars.values()) >= CHANNELS:
            yield scalars
        else:
            for key, item in value.items():
                if key not in series:
                    yield from _records(item)


class _Rows:
    def __init__(self) -> None:
        self.lines = array("i")
        self.broken: list[int] = []
        self._values: dict[str, array[float]] = {}
        self._words: dict[str, dict[str, int]] = {}
        self._bands: set[str] = set()

    def add(self, line: int, record: dict[str, Any]) -> None:
        if not self._values:
            if len(record) > _MOST_COLUMNS:
                raise UnreadableError("has far too many values a row. Save it one sample a row.")
            self._values = {key: array("d") for key in record}
            self._words = {key: {} for key, cell in record.items() if _number(cell) is None}
        if record.keys() != self._values.keys():
            self.broken.append(line)
            return
        self._bands.add(str([record.get(key) for key in _BAND_KEYS]))
        self.lines.append(line)
        for key, cell in record.items():
            if (words := self._words.get(key)) is not None:
                self._values[key].append(words.setdefault(str(cell or ""), len(words)))
            else:
                self._values[key].append(np.nan if (n := _number(cell)) is None else n)

    def table(self) -> Table:
        if not self.lines:
            raise UnreadableError("is JSON, but holds no EMG samples. Record with EMG turned on.")
        if len(self._bands) > 1:
            raise UnreadableError("mixes samples from several armbands. Keep one band's lines.")
        columns = [
            Column(key, np.asarray(values), tuple(self._words[key]) if key in self._words else None)
            for key, values in self._values.items()
        ]
        return Table(columns, np.asarray(self.lines, np.int32), self.broken)


def _number(cell: Any) -> float | None:
    try:
        return float(cell)
    except (TypeError, ValueError):
        return None
