"""Rebuild the parameters that `autoencoder` and `boosted` ship with.

python -m benchmarks.papers.pretrain autoencoder --data DIR
python -m benchmarks.papers.pretrain boosted --data DIR

With --folds OUT it leaves the shipped files alone, and writes a file for each group of people who
are left out, to be scored with `--model NAME:weights=FILE`.
"""

import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks.options import data_parser
from recognizer.formats.datasets import Dataset, Person, open_dataset
from recognizer.gestures import FIVE, REST
from recognizer.models.autoencoder import model as autoencoder
from recognizer.models.autoencoder.examples import Example, padded_examples, sliding_examples
from recognizer.models.autoencoder.network import Network, sigmoid
from recognizer.models.autoencoder.training import (
    Cosines,
    fine_tune,
    train_autoencoder,
    train_classifier,
)
from recognizer.models.base import State
from recognizer.models.boosted import model as boosted
from recognizer.models.published.general import save_parameters
from recognizer.trials import Trial

DATASETS = {"autoencoder": "myodisco", "boosted": "roshambo"}
LABELS = (REST, *FIVE)

_AUTOENCODER_FOLDS = 3
_VARIETY = 1.2
_BATCH = 1000


@dataclass(frozen=True)
class Recipe:
    """How many windows and L-BFGS iterations each of the autoencoder's three stages gets."""

    windows: tuple[int, int, int] = (1500, 6000, 24_000)
    iterations: tuple[int, int, int] = (30, 80, 160)
    cosines: int = autoencoder.COSINES
    padded: bool = False
    """Cut windows as the paper does, rather than as they slide by in use."""
    seed: int = 0


def train_network(trials: Sequence[Trial], recipe: Recipe) -> tuple[Network, Network]:
    """The network before fine-tuning, and after."""
    random = np.random.default_rng(recipe.seed)
    examples: Iterable[Example] = sliding_examples(trials, random, _VARIETY)
    if recipe.padded:
        every = list(padded_examples(trials))
        examples = (every[i] for i in random.integers(len(every), size=sum(recipe.windows)))

    inputs, _ = autoencoder.stacked(examples, recipe.windows[0], LABELS)
    encoder, bias, *_ = train_autoencoder(inputs, recipe.iterations[0], random)

    cosines = Cosines(recipe.cosines)
    batches = []
    for done in range(0, recipe.windows[2], _BATCH):
        inputs, labels = autoencoder.stacked(
            examples, min(_BATCH, recipe.windows[2] - done), LABELS
        )
        batches.append((sigmoid(inputs @ encoder + bias), cosines.of(inputs), labels))
    codes, slow, labels = map(np.concatenate, zip(*batches, strict=True))
    some = slice(recipe.windows[1])
    head = train_classifier(codes[some], labels[some], len(LABELS), recipe.iterations[1], random)

    stacked = Network(encoder, bias, *head)
    return stacked, fine_tune(stacked, cosines, slow, labels, recipe.iterations[2])


def autoencoder_parameters(network: Network) -> State:
    halved = {name: array.astype(np.float16) for name, array in network._asdict().items()}
    return autoencoder.parameters_of(network, LABELS) | halved


def trials_of(people: Iterable[Person], gestures: Sequence[str] | None = None) -> list[Trial]:
    return [trial for person in people for trial in person.trials(person.select(None, gestures))]


def left_out_groups(model: str, dataset: Dataset) -> list[list[str]]:
    count = _AUTOENCODER_FOLDS if model == "autoencoder" else len(dataset.people)
    return [dataset.people[fold::count] for fold in range(count)]


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("model", choices=DATASETS)
    parser.add_argument("--folds", type=Path, metavar="OUT")
    parser.add_argument("--seed", type=int, default=Recipe.seed)
    parser.add_argument("--cosines", type=int, default=Recipe.cosines, help="400 keeps them all")
    parser.add_argument("--windows", type=int, nargs=3, default=Recipe.windows, metavar="N")
    parser.add_argument("--iterations", type=int, nargs=3, default=Recipe.iterations, metavar="N")
    args = parser.parse_args()
    recipe = Recipe(tuple(args.windows), tuple(args.iterations), args.cosines, seed=args.seed)
    dataset = open_dataset(args.data / f"{DATASETS[args.model]}.zip")
    everyone = list(dataset)

    def write(path: Path, without: Sequence[str] = (), features: str = "search") -> None:
        people = [person for person in everyone if person.name not in without]
        if args.model == "autoencoder":
            parameters = autoencoder_parameters(train_network(trials_of(people, LABELS), recipe)[1])
        else:
            trained = boosted.train(trials_of(people), features)
            parameters = boosted.parameters_of(*trained, boosted.LEAST_ACTIVITY)
        save_parameters(path, args.model, parameters, [(dataset.name, p.name) for p in people])
        print(f"Wrote {path}", file=sys.stderr)

    if args.folds:
        args.folds.mkdir(parents=True, exist_ok=True)
        for number, group in enumerate(left_out_groups(args.model, dataset), 1):
            write(args.folds / f"{args.model}-{number}.npz", group)
    elif args.model == "autoencoder":
        write(autoencoder.SHIPPED)
    else:
        for features in boosted.CHOICES:
            write(boosted.shipped(features), features=features)


if __name__ == "__main__":
    main()
