"""Rebuilds holds.npz: `python -m game.activities.rehab.pretraining --data DIR`.

It leaves out myo-readings, so that every person whom the exercises are measured on is new to it.
"""

import argparse
import sys
import warnings
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier

from game.activities.rehab.covariance import PODS, covariance, power_in
from game.activities.rehab.holds import ANOTHER, HOLDS, WEIGHTS, features
from recognizer.effort import levels
from recognizer.errors import MyoplayError
from recognizer.formats.datasets import Person, open_dataset
from recognizer.gestures import REST, SAME_SHAPE
from recognizer.models.adaptive.training.corpus import STEADY_SETS, turn_of
from recognizer.models.arrays import save_weights
from recognizer.samples import CHANNELS, RATE, Samples

Sitting = dict[str, list[Samples]]
"""Seconds of signal by gesture, turned so that wave out peaks on the usual pod."""

_SETS = (*STEADY_SETS, "myodisco", "roshambo")
_NAMES = {"radial": ANOTHER, "ulnar": ANOTHER, **{g: SAME_SHAPE[g] for g in ("rock", "paper")}}
_EXAMPLES_EACH = 400
"""Of each gesture, from each person."""
_CLEAR_RISE = 1.3


def sittings(person: Person, *, steady: bool) -> Iterator[Sitting]:
    for name in person.sittings:
        seconds: Sitting = defaultdict(list)
        for recording in person.select(name):
            gesture, samples = _NAMES.get(recording.gesture, recording.gesture), recording.samples
            if gesture in (*HOLDS, REST) and len(samples) >= RATE:
                whole = range(0, len(samples) - RATE + 1, RATE - 4)
                starts = whole if steady or gesture == REST else [levels(samples, RATE).argmax()]
                seconds[gesture] += [samples[start : start + RATE] for start in starts]
        turn = round(turn_of(seconds["wave_out"])) if "wave_out" in seconds else 0
        if REST in seconds:
            yield {g: [np.roll(s, -turn, axis=1) for s in found] for g, found in seconds.items()}


def examples(
    sitting: Sitting, gesture: str, count: int, random: np.random.Generator
) -> NDArray[np.float64]:
    """Holds as patients make them: impure, often faint, over a tense rest, on a turned band."""
    movements = [second for name, found in sitting.items() if name != REST for second in found]

    def drawn(seconds: list[Samples]) -> NDArray[np.float32]:
        return np.array(seconds, np.float32)[random.integers(len(seconds), size=count)]

    def between(low: float, high: float) -> NDArray[np.float64]:
        return np.exp(random.uniform(np.log(low), np.log(high), (count, 1, 1)))

    def as_strong(signal: NDArray[np.float32], other: NDArray[np.float32]) -> NDArray[np.float32]:
        gain = other.std(axis=(1, 2), keepdims=True) / signal.std(axis=(1, 2), keepdims=True)
        scaled: NDArray[np.float32] = signal * gain
        return scaled

    hold, noise, rest = drawn(sitting[gesture]), drawn(sitting[REST]), drawn(sitting[REST])
    impure = hold + as_strong(drawn(movements), hold) * between(0.1, 0.7)
    scale = np.where(random.random((count, 1, 1)) < 0.5, 1, between(0.12, 1))
    tone = as_strong(drawn(movements), rest) * between(0.3, 3)
    held = impure * scale + noise * np.sqrt(1 - scale**2) + tone * between(0.85, 1.15)
    order = _placements(count, random)[:, None]
    gains = np.exp(random.normal(0, 0.25, (count, 1, CHANNELS)))
    signals = np.take_along_axis(np.array([held, rest + tone[:, ::-1]]) * gains, order[None], 3)
    during, before = covariance(signals)
    clear = (power_in(during) / power_in(before)).mean(axis=1) > _CLEAR_RISE
    return features(during[clear], before[clear])


def _placements(count: int, random: np.random.Generator) -> NDArray[np.int64]:
    """Orders of the pods. Most bands sit within a pod of the usual place, and some anywhere."""
    anywhere = random.random(count) < 0.3
    turns = np.where(
        anywhere, random.integers(CHANNELS, size=count), random.binomial(2, 0.5, count) - 1
    )
    mirrored = random.random(count) < np.where(anywhere, 0.5, 0.15)
    orders: NDArray[np.int64] = np.where(mirrored[:, None], 4 - PODS, PODS) + turns[:, None]
    return orders % CHANNELS


def rebuild(data: Path) -> None:
    random = np.random.default_rng(0)
    people, inputs, labels = [], [], []
    for name in _SETS:
        for person in open_dataset(data / f"{name}.zip"):
            people.append((name, person.name))
            theirs = list(sittings(person, steady=name in STEADY_SETS))
            for sitting in theirs:
                for gesture in sorted(sitting.keys() - {REST}):
                    inputs.append(examples(sitting, gesture, _EXAMPLES_EACH // len(theirs), random))
                    labels += [HOLDS.index(gesture)] * len(inputs[-1])
    network = MLPClassifier(
        (48,), alpha=0.1, batch_size=512, learning_rate_init=0.002, max_iter=20, random_state=0
    )
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        network.fit(np.concatenate(inputs, dtype=np.float32), labels)
    names = ("hidden", "output", "hidden_bias", "output_bias")
    arrays = dict(zip(names, [*network.coefs_, *network.intercepts_], strict=True))
    save_weights(WEIGHTS, arrays, people)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="the folder of data set zips")
    try:
        rebuild(parser.parse_args().data)
    except MyoplayError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
