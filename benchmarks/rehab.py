"""Counts real holds: `python -m benchmarks.rehab --data DIR [--folds DIR] [--model M]`.

Each person's second sitting in myo-readings is played through the path that `myoplay rehab` uses.
The program asks for more fists than a file holds, so that counting too many would show.
"""

import argparse
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.folds import held_out_spec
from game.activities.rehab.measuring import Measuring, Stage
from game.activities.rehab.program import Exercise, Program
from game.activities.rehab.program_files import gestures_to_hear
from game.activities.rehab.strength import Strength
from game.activities.rehab.workout import Workout
from recognizer.formats.datasets import Person, Take, open_dataset
from recognizer.formats.datasets.person import cut_takes
from recognizer.gestures import REST
from recognizer.live import Listener, Tick
from recognizer.models import DEFAULT_MODEL, create_model
from recognizer.models.base import Model
from recognizer.samples import Samples
from recognizer.sources.replay import ReplaySource
from recognizer.storage.rehab import Maximum
from recognizer.trials import Trial

PROGRAM = Program("Fists", (Exercise(gesture="fist", repetitions=30, hold_seconds=2),))
_GESTURES = ("fist", "wave_out", "wave_in")


class Condition(NamedTuple):
    calibrated: bool
    calibration_scale: float = 1.0
    scale: float = 1.0
    measured: bool = False
    """Whether the first sitting's fists give a maximum, as they would on screen."""


CONDITIONS = {
    "no player": Condition(False),
    "calibrated": Condition(True),
    "calibrated, a third of the effort": Condition(True, 1, 1 / 3),
    "a fifth of the signal, calibrated": Condition(True, 0.2, 0.2),
    "a fifth of the signal, maximum only": Condition(False, 0.2, 0.2, measured=True),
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
    with ReplaySource(samples, paced=False) as source:
        yield from Listener(source, partial(model.stream, gestures_to_hear(PROGRAM, model)))


def measured(ticks: Iterable[Tick]) -> list[Maximum]:
    maximums: list[Maximum] = []
    measuring = Measuring(["fist"], "an earlier fitting", maximums.append)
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


def prepared(person: Person, spec: str, condition: Condition) -> tuple[Model, Strength]:
    model, trials, maximums = create_model(spec), [], []
    if condition.calibrated:
        trials = calibration(person, condition.calibration_scale)
        model.fit(trials)
    if condition.measured:
        fists = takes(person, "session1", condition.calibration_scale)["fist"]
        maximums = measured(heard(model, fists.samples))
    return model, Strength.of(maximums, trials)


def counts(person: Person, spec: str, condition: Condition) -> dict[str, int]:
    """How many fists are counted in the file of each gesture."""
    model, strength = prepared(person, spec, condition)
    files = takes(person, "session2", condition.scale)
    return {name: count(heard(model, take.samples), strength) for name, take in files.items()}


def _row(name: str, results: Sequence[dict[str, int]]) -> str:
    fists = np.array([abs(result["fist"] - 6) <= 1 for result in results])
    extensions = np.array([result["wave_out"] == 0 for result in results])
    flexions = np.array([result["wave_in"] == 0 for result in results])
    shares = (fists, extensions, fists & extensions, flexions)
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
    print(f"Of {len(people)} people | 5 to 7 fists | None in extensions | Both | None in flexions")
    for name, condition in CONDITIONS.items():
        if condition.calibrated or create_model(options.model).gestures:
            results = [counts(p, spec, condition) for p, spec in zip(people, specs, strict=True)]
            print(_row(name, results), flush=True)


if __name__ == "__main__":
    main()
