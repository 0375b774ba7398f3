"""What a file's time stamps say about its sample rate."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from recognizer.formats.table import Column
from recognizer.samples import RATE

_TIME = re.compile(r"time|stamp|clock|\b(t|ts|ms|us|ns|secs?|seconds|millis|micros)\b")
_NOT_TIME = re.compile(
    r"index|sample|row|count|frame|seq|label|class|gesture|marker|trial|rep|\bid\b"
)
_MILLISECONDS = re.compile(r"\bms\b|milli")
# Radio delivers samples in bursts, so a stamp can be this late, in seconds.
_JITTER = 0.1
RATE_TOLERANCE = 0.12
_SHORTEST_PAUSE = 1.0


@dataclass(frozen=True)
class Timing:
    rate: float
    """Samples a second. Exactly 200 if the stamps allow it."""
    pauses: list[int]
    """The rows after which the stamps jump."""


def is_counter(column: Column) -> bool:
    """Whether a column climbs steadily, as an index or a time stamp does."""
    if column.words is not None or len(values := column.numbers()) < 3:
        return False
    steps = np.diff(values)
    rises = np.count_nonzero(steps > 0)
    return bool(rises >= max(2, len(steps) / 40) and np.count_nonzero(steps < 0) <= rises / 20)


def find_timing(columns: Sequence[Column], samples_a_row: int) -> Timing | None:
    timings = [timing for column in columns if (timing := _timing(column, samples_a_row))]
    return min(timings, key=lambda timing: abs(timing.rate - RATE), default=None)


def _timing(column: Column, samples_a_row: int) -> Timing | None:
    name = column.name.casefold().replace("_", " ")
    if not is_counter(column) or (_NOT_TIME.search(name) and not _TIME.search(name)):
        return None
    stamps = column.numbers()
    steps = np.diff(stamps)
    if np.all(np.isin(steps[steps > 0], (1, samples_a_row))) and not _MILLISECONDS.search(name):
        return None  # it counts rows or packets
    if (step := _usual_step(stamps) * len(stamps) / len(column.values) / samples_a_row) <= 0:
        return None
    # Seconds, milli-, micro- and nanoseconds are a thousand apart, so only one is plausible.
    ticks_a_second = 1000.0 ** round(np.log10(step * RATE) / 3)
    rate = ticks_a_second / step
    duration = len(column.values) * samples_a_row / RATE
    in_bursts = np.ptp(steps) > 0.5 * step
    if abs(RATE / rate - 1) <= RATE_TOLERANCE + in_bursts * _JITTER / duration:
        rate = RATE
    return Timing(rate, np.flatnonzero(steps > _SHORTEST_PAUSE * ticks_a_second).tolist())


def _usual_step(stamps: NDArray[np.float64]) -> float:
    """Over stretches long enough to span the bursts, and short enough that most miss a pause."""
    stretch = int(np.clip(len(stamps) // 4, 2, RATE))
    return float(np.median(stamps[stretch:] - stamps[:-stretch])) / stretch
