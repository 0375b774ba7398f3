"""The public recordings, with each gesture's onset and release found from the signal."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from recognizer.formats.datasets import Person, Span
from recognizer.gestures import REST, SAME_SHAPE
from recognizer.models.adaptive.frames import Floats, products
from recognizer.models.adaptive.inputs import strength
from recognizer.models.adaptive.outputs import SHAPES
from recognizer.samples import CHANNELS, RATE, Samples

STEP = 5
"""Samples in a step: half a frame, so that a frame can start at either half."""
STEP_RATE = RATE // STEP
STEADY_SETS = ("laval", "ciil")
"""These were recorded from the middle of a hold, with no onset and no release."""
FOLDS = 5

_STANDARD_WAVE_OUT = 2.2
# Roshambo has no wave out to align on. Its open hand peaks this far from the other sets'.
_ROSHAMBO_TURN = -0.3
_LEAST_RISE = 1.0


def steps(seconds: float) -> int:
    return round(seconds * STEP_RATE)


@dataclass(frozen=True, eq=False)
class Clip:
    """One gesture. Between `release` and `relaxed` nobody can say whether it is still held."""

    signal: Floats
    onset: int
    release: int
    relaxed: int


@dataclass(eq=False)
class Sitting:
    turn: float
    clips: dict[int, list[Clip]] = field(default_factory=lambda: defaultdict(list))
    """By index into `SHAPES`."""
    rests: list[Floats] = field(default_factory=list)
    strengths: dict[int, float] = field(default_factory=dict)


@dataclass(eq=False)
class Wearer:
    dataset: str
    name: str
    sittings: list[Sitting]
    chores: list[Floats]
    """Long stretches of movement that hold no gesture."""


def wearers(people: Mapping[str, Iterable[Person]]) -> list[Wearer]:
    """Label everyone, given by data set. Left arms are kept back, to test mirroring on."""
    daily = {person.name: person for person in people.get("daily-life", ())}
    found = []
    for dataset, group in people.items():
        for person in group:
            if dataset == "daily-life" or person.arm == "left":
                continue
            twin = daily.get(person.name, person) if dataset == "myodisco" else person
            chores = [products(take.samples, STEP) for take in twin.takes if not take.cues]
            sittings = [_sitting(dataset, person, name) for name in person.sittings]
            usable = [sitting for sitting in sittings if len(sitting.clips) > 1 and sitting.rests]
            if usable:
                found.append(Wearer(dataset, person.name, usable, chores))
    return found


def dealt(everyone: Sequence[Wearer]) -> list[list[Wearer]]:
    """Each data set's people, dealt out to the folds in turn."""
    folds: list[list[Wearer]] = [[] for _ in range(FOLDS)]
    counts: Counter[str] = Counter()
    for wearer in everyone:
        folds[counts[wearer.dataset] % FOLDS].append(wearer)
        counts[wearer.dataset] += 1
    return folds


def _sitting(dataset: str, person: Person, name: str) -> Sitting:
    sitting = Sitting(turn_of([r.samples for r in person.select(name, ["wave_out"])]))
    for gesture, clip in _clips(dataset, person, name):
        shape = gesture if gesture in SHAPES else SAME_SHAPE[gesture]
        if clip is not None:
            sitting.clips[SHAPES.index(shape)].append(clip)
    rests = [products(recording.samples, STEP) for recording in person.select(name, [REST])]
    # A trial of rest sometimes holds the tail of a gesture, or a gesture made by mistake.
    rests.sort(key=lambda rest: strength(rest[:, 0].mean(axis=1)))
    sitting.rests = rests[: (4 * len(rests) + 4) // 5]
    sitting.clips = dict(sitting.clips)
    for index, clips in sitting.clips.items():
        heights = [c.signal[c.onset : c.onset + STEP_RATE, 0].mean(axis=1) for c in clips]
        pairs = [(height[:-1:2] + height[1::2]) / 2 for height in heights]
        sitting.strengths[index] = float(np.mean([strength(pair) for pair in pairs]))
    return sitting


def turn_of(wave_outs: list[Samples]) -> float:
    """How many pods a band sat from the standard position."""
    if not wave_outs:
        return _ROSHAMBO_TURN
    power = np.square(np.concatenate(wave_outs), dtype=float).mean(axis=0)
    centre = np.angle(power @ np.exp(2j * np.pi * np.arange(CHANNELS) / CHANNELS))
    return float(centre * CHANNELS / (2 * np.pi) - _STANDARD_WAVE_OUT)


def _clips(dataset: str, person: Person, name: str) -> Iterator[tuple[str, Clip | None]]:
    takes = [take for take in person.takes if take.sitting == name]
    for take in takes:
        yield from _cued(products(take.samples, STEP), take.cues)
    for recording in () if takes else person.select(name):
        if recording.gesture != REST:
            signal = products(recording.samples, STEP)
            whole = Clip(signal, 0, len(signal), len(signal))
            yield recording.gesture, whole if dataset in STEADY_SETS else _flick(signal)


def _amplitudes(signal: Floats, width: int = 3) -> Floats:
    padded = np.pad(np.sqrt(signal[:, 0]), ((width // 2, width // 2), (0, 0)), "edge")
    smooth: Floats = np.lib.stride_tricks.sliding_window_view(padded, width, axis=0).mean(axis=2)
    return smooth


def _rise(amplitudes: Floats, floor: Floats) -> Floats:
    """Counts above the floor, pod by pod, so that one pod relaxing can't hide another's rise."""
    rise: Floats = np.maximum(amplitudes - 1.3 * floor, 0).mean(axis=1)
    return rise


def _onset(rise: Floats) -> int:
    low, peak = np.percentile(rise, 10), rise.max()
    high = int((rise > low + 0.5 * (peak - low)).argmax())
    quiet = np.flatnonzero(rise[:high] < low + 0.15 * (peak - low))
    return int(quiet[-1]) + 1 if len(quiet) else 0


def _flick(signal: Floats) -> Clip | None:
    amplitudes = _amplitudes(signal)
    rise = _rise(amplitudes, np.percentile(amplitudes, 20, axis=0))
    # The trial can open on the tail of the gesture before it.
    start = int((rise < 0.25 * rise.max()).argmax())
    if rise[start:].max() < 0.6 * rise.max():
        start = 0
    onset = start + _onset(rise[start:])
    if rise.max() < _LEAST_RISE or onset > len(signal) - steps(0.3):
        return None
    strong = np.flatnonzero(rise > 0.4 * rise.max())
    gaps = np.flatnonzero((np.diff(strong) > steps(0.25)) & (strong[:-1] >= onset))
    release = max(int(strong[gaps[0] if len(gaps) else -1]), onset + steps(0.25))
    relaxed = max(release, int(np.flatnonzero(rise > 0.22 * rise.max())[-1])) + steps(0.075)
    return Clip(signal[start:], onset - start, release - start, min(relaxed, len(signal)) - start)


def _cued(signal: Floats, cues: tuple[Span, ...]) -> Iterator[tuple[str, Clip | None]]:
    amplitudes, slow = _amplitudes(signal), _amplitudes(signal, 7)
    onsets, floors = [], []
    for cue in cues:
        first = max(0, cue.start // STEP - steps(0.5))
        quiet = first + int(slow[first : cue.start // STEP + steps(0.4)].sum(axis=1).argmin())
        floors.append(slow[quiet])
        onsets.append(quiet + _onset(_rise(amplitudes[quiet : quiet + steps(1.8)], slow[quiet])))
    for index, (cue, onset) in enumerate(zip(cues, onsets, strict=True)):
        stop = (onsets[index + 1] - 2) if index + 1 < len(cues) else len(signal)
        cue_end = min(cue.stop // STEP, stop)
        if cue_end - onset < steps(0.8):
            continue
        rise = _rise(amplitudes[onset : onset + STEP_RATE], floors[index])
        start = max(0, onset - STEP_RATE, cues[index - 1].stop // STEP + steps(0.8) if index else 0)
        start = min(start, max(0, onset - steps(0.1)))
        release, relaxed = _release(amplitudes[:stop], cue_end)
        clip = Clip(signal[start:stop], onset - start, release - start, relaxed - start)
        yield cue.gesture, clip if rise.max() >= _LEAST_RISE else None


def _release(amplitudes: Floats, cue_end: int) -> tuple[int, int]:
    """When the pods stop looking like the hold, and when they first look like the pause."""
    first = cue_end - steps(0.4)
    after = np.log(amplitudes[first : cue_end + steps(1.8)] + 0.5)
    if len(after) < steps(0.8):
        return first, len(amplitudes)
    hold = np.log(amplitudes[first - steps(0.4) : first] + 0.5).mean(axis=0)
    pause = after[-steps(0.3) :].mean(axis=0)
    nearer_hold = np.square(after - pause).sum(axis=1) - np.square(after - hold).sum(axis=1)
    change = first + int(nearer_hold.cumsum().argmax())
    return max(first, change - steps(0.2)), min(change + steps(0.2), len(amplitudes))
