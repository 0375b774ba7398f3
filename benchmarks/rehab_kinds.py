"""The other four kinds of exercise: `python -m benchmarks.rehab_kinds --data DIR [--folds DIR]`.

The first holds of each file of myo-readings measure the maximum, as on screen, and the later ones
do the exercise. A recording can't follow a target, so for `hold` and `trace` a stand-in for the
patient watches the effort and turns the recorded holds up or down, over the recorded rest.
"""

from collections import deque
from collections.abc import Callable, Sequence
from statistics import fmean, median
from typing import NamedTuple

import numpy as np

from benchmarks import rehab
from benchmarks.options import held_out_parser
from game.activities.rehab.attempt import Hint
from game.activities.rehab.program import WAVES, Exercise, Kind, Range
from game.activities.rehab.strength import Strength
from game.activities.rehab.workout import Phase
from recognizer.formats.datasets import Person
from recognizer.live import Tick
from recognizer.models import create_model
from recognizer.samples import CHANNELS, RATE, sample_count
from recognizer.signal.contraction import STEP
from recognizer.storage.rehab import Repetition

# The targets are those of the moderate program.
HOLD = Exercise(kind=Kind.HOLD, repetitions=3, hold_seconds=4, effort=Range(30, 60))
TRACE = Exercise(kind=Kind.TRACE, repetitions=3, hold_seconds=8, effort=Range(30, 60), tolerance=15)
RELAX = Exercise(kind=Kind.RELAX, repetitions=30, hold_seconds=2, relax_below=20, rest_seconds=0)
ALTERNATE = Exercise(
    kind=Kind.ALTERNATE, gesture=WAVES[0], repetitions=30, hold_seconds=1.5, co_contraction_limit=70
)

_PATIENCE = sample_count(60)
_REACTION_STEPS = 3
_STEERING = 0.07
_LOUDEST = 3.0
_TRYING_HARDER = 75.0
"""The effort that it aims for while the screen is still asking for the gesture."""


class Result(NamedTuple):
    passes: bool
    done: Sequence[Repetition]


class Arm:
    """One sitting of one person, with no calibration but the holds that were measured."""

    def __init__(self, person: Person, spec: str, sitting: str, scale: float) -> None:
        self._model, self._scale = create_model(spec), scale
        self._whole = rehab.takes(person, sitting, 1)["fist"]
        self._files = rehab.takes(person, sitting, scale)
        self._measured = {
            gesture: rehab.measured(gesture, self._model, self._files[gesture].samples)
            for gesture in (*WAVES, "fist")
        }
        maximums = [maximum for each in self._measured.values() for maximum in each.maximums]
        self._strength = Strength.of(maximums, [], rehab.FITTING)
        if trials := [trial for each in self._measured.values() for trial in each.trials]:
            self._model.fit(trials)

    def relax(self) -> Result:
        """The fists as recorded. A pause follows all but the last."""
        ticks = rehab.heard(self._model, self._files["fist"].samples, self._measured["fist"].stop)
        done = rehab.repetitions(RELAX, ticks, self._strength)
        return Result(rehab.within_one(len(done), self._left("fist")), done)

    def alternate(self, gestures: tuple[str, str] = WAVES) -> Result:
        """Holds from two files by turns, each with the pause before it."""
        count = min(map(self._left, gestures))
        pieces = [
            take.samples[cue.start - 2 * RATE : cue.stop + 2 * RATE]
            for back in range(count, 0, -1)
            for take in (self._files[gesture] for gesture in gestures)
            for cue in [take.cues[-back]]
        ]
        ticks = rehab.heard(self._model, np.concatenate(pieces)) if pieces else ()
        done = rehab.repetitions(ALTERNATE, ticks, self._strength)
        return Result(rehab.within_one(len(done), count), done)

    def steer(self, exercise: Exercise) -> Result:
        take = self._whole
        holds = np.concatenate([take.samples[c.start + RATE : c.stop] for c in take.cues[2:]])
        muscle, noise = (np.resize(s, (_PATIENCE, CHANNELS)) for s in (holds, rehab.noise_of(take)))
        workout, stream = rehab.workout_of(exercise, self._strength), self._model.stream()
        seen, gain = deque([0.0], maxlen=_REACTION_STEPS + 1), 0.0
        for start in range(0, _PATIENCE, STEP):
            target = workout.attempt.target() if workout.phase is Phase.WORKING else None
            if target and start >= 3 * RATE:
                unnoticed = workout.attempt.hint in (Hint.BEGIN, Hint.OTHER_GESTURE)
                error = 1 - seen[0] / (_TRYING_HARDER if unnoticed else fmean(target))
                gain = min(max(gain + _STEERING * max(gain, 0.5) * error, 0), _LOUDEST)
            else:
                gain /= 2
            loudness, frame = gain * self._scale, slice(start, start + STEP)
            mixed = loudness * muscle[frame] + max(1 - loudness**2, 0) ** 0.5 * noise[frame]
            samples = np.rint(mixed).clip(-128, 127).astype(np.int8)
            stream.push(samples)
            workout.advance(Tick(start, samples, reading=stream.reading))
            seen.append(workout.sense.effort)
            if workout.phase is Phase.DONE:
                break
        return Result(workout.phase is Phase.DONE, workout.done)

    def _left(self, gesture: str) -> int:
        return rehab.still_to_come(self._files[gesture], self._measured[gesture].stop)


_TRIED: dict[str, tuple[Callable[[Arm], Result], str]] = {
    "hold": (lambda arm: arm.steer(HOLD), "on_target"),
    "trace": (lambda arm: arm.steer(TRACE), "on_target"),
    "relax": (Arm.relax, "on_target"),
    "alternate": (Arm.alternate, "co_contraction"),
    "fists for wave outs": (
        lambda arm: arm.alternate((WAVES[0], "fist")),
        "effort",
    ),
}


def main() -> None:
    parser = held_out_parser(__doc__)
    parser.add_argument("--sitting", default="session1")
    options = parser.parse_args()
    everyone = rehab.people(options.data, options.model, options.folds)
    print(f"Of {len(everyone)} arms | Scale | Complete it | Repetitions | Median")
    for scale in (1, rehab.FIFTH):
        arms = [Arm(person, spec, options.sitting, scale) for person, spec in everyone]
        for name, (attempt, measure) in _TRIED.items():
            results = [attempt(arm) for arm in arms]
            done = [repetition for result in results for repetition in result.done]
            values = [value for r in done if (value := getattr(r, measure)) is not None]
            columns = (
                rehab.share([result.passes for result in results]),
                f"{len(done)} | {measure} {median(values or [0]):.0f}%",
            )
            print(name, scale, *columns, sep=" | ", flush=True)


if __name__ == "__main__":
    main()
