"""The published methods' common ground: sliding windows, band placement and sensitivity."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from recognizer.errors import MyoplayError
from recognizer.models.base import Model, State
from recognizer.models.published.placement import USUAL, Placement, Pods, as_last_worn, pattern
from recognizer.models.stream import Decision, Stream, StreamOptions
from recognizer.samples import CHANNELS, Samples
from recognizer.trials import Trial


@dataclass(frozen=True)
class Windows:
    """How a method looks at one stream."""

    length: int
    stride: int
    judge: Callable[[Samples], tuple[str, float]]
    """From each window in turn to the gesture now held, and the confidence in it."""
    first: int
    """How many samples the first window waits for. Any that it lacks are zeros."""


def by_sensitivity(sensitivity: float, *, cautious: float, usual: float, quick: float) -> float:
    """A threshold that takes its usual value at the middle sensitivity."""
    return float(np.interp(sensitivity, [0, 0.5, 1], [cautious, usual, quick]))


class PublishedModel(Model):
    """Its methods see every trial and window as if the band never moved."""

    def __init__(self) -> None:
        super().__init__()
        self._placement = USUAL

    @abstractmethod
    def _learn(self, trials: Sequence[Trial]) -> None: ...

    @abstractmethod
    def _windows(self, sensitivity: float) -> Windows: ...

    @abstractmethod
    def _parameters(self) -> State: ...

    @abstractmethod
    def _set_parameters(self, parameters: State) -> None: ...

    def _require(self, option: str, value: float, least: float, most: float) -> None:
        if not least <= value <= most:
            raise MyoplayError(
                f"The {self.name} option {option} can't be {value:g}. "
                f"Choose a value from {least:g} to {most:g}."
            )

    def _fit(self, trials: Sequence[Trial]) -> None:
        turned, placement = as_last_worn(trials)
        self._learn(turned)
        self._placement = placement

    def _stream(self, options: StreamOptions) -> Stream:
        home = self._placement
        if home.wave_out is None and options.sync is not None:
            raise MyoplayError(
                f"The {self.name} model has no wave out to compare the sync recording with. "
                "Record trials of wave out, or leave the sync out."
            )
        now = Placement(
            None if options.sync is None else pattern(options.sync),
            home.mirrored if options.mirrored is None else options.mirrored,
        )
        return _WindowedStream(options, self._windows(options.sensitivity), now.pods_to(home))

    def _state(self) -> State:
        wave_out = self._placement.wave_out
        return {
            "wave_out": np.empty(0) if wave_out is None else wave_out,
            "mirrored": np.array(self._placement.mirrored),
            **self._parameters(),
        }

    def _restore(self, state: State) -> None:
        wave_out = state["wave_out"]
        self._placement = Placement(wave_out if len(wave_out) else None, bool(state["mirrored"]))
        self._set_parameters(state)


class _WindowedStream(Stream):
    def __init__(self, options: StreamOptions, windows: Windows, pods: Pods) -> None:
        super().__init__(options)
        self._windows = windows
        self._pods = pods
        self._recent: Samples = np.zeros((windows.length, CHANNELS), np.int8)
        self._next_stop = windows.first

    def _decide(self, block: Samples) -> Iterator[Decision]:
        length, seen = self._windows.length, self.samples_seen
        signal = np.concatenate([self._recent, block[:, self._pods]])
        self._recent = signal[-length:]
        while self._next_stop <= seen + len(block):
            start = self._next_stop - seen
            yield Decision(self._next_stop, *self._windows.judge(signal[start : start + length]))
            self._next_stop += self._windows.stride
