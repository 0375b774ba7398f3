"""Counts real holds: `python -m benchmarks.rehab --data DIR [--folds DIR] [--model M]`.

Each person's second sitting in myo-readings is played through the rules of `myoplay rehab`.
The program asks for more fists than a file holds, so that counting too many would show.
"""

import argparse
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.folds import held_out_spec
from game.activities.rehab.measuring import Measuring, Stage
from game.activities.rehab.program import Exercise, Program
from game.activities.rehab.program_files import gestures_to_hear
from game.activities.rehab.strength import Strength
from game.activities.rehab.workout import Workout
from recognizer.events import Edge, Reading
from recognizer.formats.datasets import Person, Take, open_dataset
from recognizer.formats.datasets.person import cut_takes
from recognizer.gestures import REST
from recognizer.live import TICK, Tick
from recognizer.models import DEFAULT_MODEL, create_model
from recognizer.models.base import Model
from recognizer.samples import Samples
from recognizer.storage.rehab import Maximum
from recognizer.trials import Trial

PROGRAM = Program("Fists", (Exercise(gesture="fist", repetitions=30, hold_seconds=2),))
_FITTING = "today"
_GESTURES = ("fist", "wave_out", "wave_in")


class Condition(NamedTuple):
    calibrated: bool
    calibration_scale: float = 1.0
    scale: float = 1.0
    measured: bool = False
    """Whether the file's first fists give a maximum, as on screen. Only later ones then count."""


class Outcome(NamedTuple):
    made: int
    counted: int
    in_extensions: int

    @property
    def within_one(self) -> bool:
        """Too few are left to judge by if measuring used up more than half of the fists."""
        return self.made >= 3 and abs(self.counted - self.made) <= 1


CONDITIONS = {
    "no player": Condition(False),
    "calibrated": Condition(True),
    "measured": Condition(False, measured=True),
    "a fifth of the signal, calibrated": Condition(True, 0.2, 0.2),
    "a fifth of the signal, measured": Condition(False, 0.2, 0.2, measured=True),
}


def weakened(take: Take, scale: float) -> Take:
    """The muscles' signal scaled down, over the person's own rest noise at its full size."""
    if scale == 1:
        return take
    rests = [recording.samples for recording in cut_takes([take]) if recording.gesture == REST]
    noise = np.resize(np.concatenate(rests), take.samples.shape)
    mixed = np.rint(take.samples * scale + noise).clip(-128, 127)
    return replace(take, samples=mixed.astype(np.int8))


def takes(person: Person, sitting: str, scale: float) -> dict[str, Take]:
    theirs = (take for take in person.takes if take.sitting == sitting and take.cues)
    return {t.cues[0].gesture: weakened(t, scale) for t in theirs if t.cues[0].gesture in _GESTURES}


def calibration(person: Person, scale: float) -> list[Trial]:
    """Three holds of each gesture, and five rests, from the first sitting."""
    recordings = cut_takes([*takes(person, "session1", scale).values()])
    return person.trials(r for r in recordings if r.repetition < (5 if r.gesture == REST else 3))


def heard(model: Model, samples: Samples) -> Iterator[Tick]:
    """The ticks that a replay gives. One push is far quicker, and block size changes no event."""
    events = deque(model.stream(gestures_to_hear(PROGRAM, model)).push(samples))
    reading = Reading()
    for start in range(0, len(samples), TICK):
        while events and events[0].sample <= start + TICK:
            event = events.popleft()
            reading = Reading(event.gesture if event.edge is Edge.START else REST)
        yield Tick(start, samples[start : start + TICK], reading=reading)


def measured(ticks: Iterable[Tick]) -> list[Maximum]:
    maximums: list[Maximum] = []
    measuring = Measuring(["fist"], _FITTING, maximums.append)
    for tick in ticks:
        measuring.advance(tick)
        if measuring.stage is Stage.DONE:
            break
    return maximums


def count(ticks: Iterable[Tick], strength: Strength) -> int:
    workout = Workout(PROGRAM, strength, lambda _: None, guided=False)
    for tick in ticks:
        workout.advance(tick)
    return len(workout.done)


def outcome(person: Person, spec: str, condition: Condition) -> Outcome:
    model, trials, maximums = create_model(spec), [], []
    if condition.calibrated:
        trials = calibration(person, condition.calibration_scale)
        model.fit(trials)
    files = takes(person, "session2", condition.scale)
    fists, made = list(heard(model, files["fist"].samples)), len(files["fist"].cues)
    if condition.measured:
        unread = iter(fists)
        maximums, fists = measured(unread), list(unread)
        made = sum(cue.start >= fists[0].start for cue in files["fist"].cues) if fists else 0
    strength = Strength.of(maximums, trials, _FITTING)
    extensions = heard(model, files["wave_out"].samples)
    return Outcome(made, count(fists, strength), count(extensions, strength))


def _row(name: str, outcomes: Sequence[Outcome]) -> str:
    fists = np.array([each.within_one for each in outcomes])
    extensions = np.array([each.in_extensions == 0 for each in outcomes])
    shares = (fists, extensions, fists & extensions)
    return " | ".join([name, *(f"{share.sum()} ({share.mean():.0%})" for share in shares)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--folds", type=Path, help="weights that were trained without some people")
    parser.add_argument("--model", default=DEFAULT_MODEL)
    options = parser.parse_args()
    dataset = open_dataset(options.data / "myo-readings.zip")
    people = list(dataset)
    specs = [held_out_spec(options.model, options.folds, dataset.name, p.name) for p in people]
    print(f"Of {len(people)} people | Fists within one | None in extensions | Both")
    for name, condition in CONDITIONS.items():
        if condition.calibrated or create_model(options.model).gestures:
            results = [outcome(p, spec, condition) for p, spec in zip(people, specs, strict=True)]
            print(_row(name, results), flush=True)


if __name__ == "__main__":
    main()
