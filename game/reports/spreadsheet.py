"""CSV that a spreadsheet opens without running, or rewriting, anything a user typed."""

import csv
import io
import re
from collections.abc import Iterable, Mapping
from datetime import date, datetime

Cell = str | float | date | None
Row = Mapping[str, Cell]

# Where the list separator is a semicolon, a spreadsheet starts a new cell after one too.
_FORMULA = re.compile(r"""(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])""")
_NOT_TEXT = re.compile(r"[\d\s.,:/%$€£()-]+(e[+-]?\d+)?|true|false", re.IGNORECASE)


def to_csv(rows: Iterable[Row]) -> str:
    """The first row's keys are the header. Pass numbers and dates as such, not as text."""
    rows = list(rows)
    text = io.StringIO()
    if rows:
        writer = csv.writer(text)
        writer.writerow(map(_cell, rows[0]))
        writer.writerows([_cell(row[key]) for key in rows[0]] for row in rows)
    return text.getvalue()


def _cell(value: Cell) -> str | float | None:
    if isinstance(value, datetime):
        return value.isoformat(timespec="seconds")
    if isinstance(value, date):
        return value.isoformat()
    if not isinstance(value, str):
        return value
    guarded = _FORMULA.sub(r"\1'", value)
    return f"'{guarded}" if _NOT_TEXT.fullmatch(guarded) else guarded
