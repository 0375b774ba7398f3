"""The situations that every model is scored in, each built from one person's recordings."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise

import numpy as np

from recognizer.effort import levels
from recognizer.evaluation import Signal, joined, muscle_onset, spliced
from recognizer.formats.datasets import Person, Recording, Span
from recognizer.gestures import FIVE, REST, THROWS
from recognizer.samples import CHANNELS, RATE, Samples, sample_count
from recognizer.trials import Band, Trial

_HOLDS = ("wave_in", "wave_out", "fist")
_FIRST_FIVE = range(5)
_THE_OTHERS = range(5, 20)


@dataclass(frozen=True)
class Case:
    trials: Sequence[Trial]
    signal: Signal
    """With no slots, it holds no gesture, and every event is a false one."""
    gestures: Sequence[str] | None = None
    sync: Samples | None = None
    mirrored: bool | None = None


@dataclass(frozen=True)
class Task:
    dataset: str
    case: Callable[[Person], Case]
    arm: str = field(default="right", kw_only=True)


def _day(
    person: Person,
    sitting: str = "day1",
    repetitions: Collection[int] | None = _THE_OTHERS,
    shots: int = 5,
    gestures: Sequence[str] | None = FIVE,
) -> Case:
    wanted = None if gestures is None else (*gestures, REST)
    tested = [r for r in person.select(None, wanted, repetitions) if r.sitting.startswith(sitting)]
    trials = person.trials(person.select("day1", wanted, range(shots)))
    return Case(trials, spliced(tested), gestures)


def _next_day(person: Person) -> Case:
    return _day(person, "day2", None)


def _moved(person: Person, move: Callable[[Samples, int], Samples], synced: bool = True) -> Case:
    """The next day with the band moved. The first wave out is the sync, and is not scored."""
    pods = 1 + int(person.name.removeprefix("S")) % (CHANNELS - 1)
    moved = [
        replace(recording, samples=move(recording.samples, pods))
        for recording in person.select("day2", (*FIVE, REST))
    ]
    sync = next(recording for recording in moved if recording.gesture == "wave_out")
    signal = spliced([recording for recording in moved if recording is not sync])
    return Case(_day(person).trials, signal, sync=sync.samples if synced else None)


def _turn(samples: Samples, pods: int) -> Samples:
    return np.roll(samples, pods, axis=1)


def _turn_between_pods(samples: Samples, pods: int) -> Samples:
    """An estimate: each pod is given a blend of the two real pods that it would lie between."""
    blend = (_turn(samples, pods).astype(float) + _turn(samples, pods + 1)) / np.sqrt(2.8)
    between: Samples = np.clip(np.rint(blend), -128, 127).astype(np.int8)
    return between


def _flip(samples: Samples, pods: int) -> Samples:
    return _turn(samples, pods)[:, ::-1]


def _back_to_back(person: Person) -> Case:
    """Each gesture with its pauses cut down to 150 ms on either side."""
    pieces = []
    for recording in person.select("day1", FIVE, _THE_OTHERS):
        level = levels(recording.samples, RATE // 20)
        floor = np.percentile(level, 10)
        end = int(np.flatnonzero(level >= floor + 0.2 * (level.max() - floor))[-1])
        start = max(0, (muscle_onset(recording.samples) or 0) - 30)
        pieces.append((recording.gesture, recording.samples[start : end + 40]))
    order = np.random.default_rng(0).permutation(len(pieces))
    return Case(_day(person).trials, joined([pieces[index] for index in order]))


def _three_of_five(person: Person) -> Case:
    """No trials, in four arm positions, and two gestures are listened for but never made."""
    made = _day(person, "position", None, shots=0, gestures=("wave_in", "wave_out", "double_tap"))
    return replace(made, gestures=FIVE)


def _end_to_end(recordings: Sequence[Recording]) -> Signal:
    return joined([(recording.gesture, recording.samples) for recording in recordings])


def _throws(person: Person, calibrated: bool = True) -> Case:
    first = person.select("session1", THROWS) + person.select("session1", [REST], _FIRST_FIVE)
    later = person.select("session2", THROWS) + person.select("session3", THROWS)
    return Case(person.trials(first if calibrated else []), _end_to_end(later), THROWS)


def _holds(person: Person) -> Case:
    first = person.select("session1", _HOLDS, range(3))
    trials = person.trials(first + person.select("session1", [REST], _FIRST_FIVE))
    band = Band(arm=person.arm or "right")
    tested = _end_to_end(person.select("session1", _HOLDS, range(3, 100)))
    return Case([replace(trial, band=band) for trial in trials], tested)


def _holds_begun_early(person: Person) -> Case:
    """Each slot opens 1.5 s sooner, for the people who moved before their cue."""
    case, lead = _holds(person), sample_count(1.5)
    starts = [max(0, slot.start - lead) for slot in case.signal.slots]
    edges = pairwise([*starts, len(case.signal.samples)])
    slots = [Span(slot.gesture, *edge) for slot, edge in zip(case.signal.slots, edges, strict=True)]
    return replace(case, signal=Signal(case.signal.samples, slots))


def _left_arm_uncalibrated(person: Person) -> Case:
    sync, *tested = sorted(person.select(None, _HOLDS), key=lambda r: r.gesture != "wave_out")
    return Case([], _end_to_end(tested), _HOLDS, sync.samples[: 3 * RATE], mirrored=True)


def daily(person: Person, chores: Person, calibrated: bool) -> Case:
    signal = Signal(np.concatenate([take.samples for take in chores.takes]), [])
    return Case(_day(person).trials if calibrated else [], signal)


_disco = partial(Task, "myodisco")
MAIN_TASKS = {
    "same-day": _disco(_day),
    "one-shot": _disco(partial(_day, shots=1)),
    "next-day": _disco(_next_day),
    "positions": _disco(partial(_day, sitting="position", repetitions=None)),
    "turned": _disco(partial(_moved, move=_turn)),
    "nine": _disco(partial(_day, gestures=None)),
    "uncalibrated": _disco(partial(_day, repetitions=None, shots=0)),
    "rps": Task("roshambo", _throws),
    "rps-uncalibrated": Task("roshambo", partial(_throws, calibrated=False)),
    "holds": Task("myo-readings", _holds),
}
FURTHER_TASKS = {
    "back-to-back": _disco(_back_to_back),
    "three-of-five": _disco(_three_of_five),
    "turned-no-sync": _disco(partial(_moved, move=_turn, synced=False)),
    "between-pods": _disco(partial(_moved, move=_turn_between_pods)),
    "upside-down": _disco(lambda person: replace(_moved(person, _flip), mirrored=True)),
    "upside-down-unsaid": _disco(partial(_moved, move=_flip)),
    "holds-begun-early": Task("myo-readings", _holds_begun_early),
    "left-arm": Task("myo-readings", _holds, arm="left"),
    "left-arm-uncalibrated": Task("myo-readings", _left_arm_uncalibrated, arm="left"),
}
DAILY_TASKS = {"daily": True, "daily-uncalibrated": False}
"""Whether each is calibrated."""
