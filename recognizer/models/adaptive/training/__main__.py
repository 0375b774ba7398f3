"""Rebuild the adaptive model's weights from the public recordings."""

import argparse
import sys
from collections import Counter
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from rich.console import Console
from rich.progress import Progress

from recognizer.errors import MyoplayError
from recognizer.formats.datasets import open_dataset
from recognizer.models.adaptive.training.corpus import Wearer, wearers
from recognizer.models.adaptive.training.priors import priors
from recognizer.models.adaptive.weights import SHIPPED, save_weights

_DATASETS = ("myodisco", "daily-life", "roshambo", "myo-readings", "laval", "ciil")
_STEPS = 1600
_FOLDS = 5


def without_fold(everyone: Sequence[Wearer], fold: int) -> list[Wearer]:
    """Deal each data set's people out to the folds in turn, and leave one fold's share out."""
    dealt: Counter[str] = Counter()
    kept = []
    for wearer in everyone:
        if dealt[wearer.dataset] % _FOLDS != fold:
            kept.append(wearer)
        dealt[wearer.dataset] += 1
    return kept


def build(path: Path, chosen: Sequence[Wearer], steps: int, seed: int) -> None:
    from recognizer.models.adaptive.training.fit import pretrain

    with Progress(console=Console(stderr=True)) as progress:
        bar = progress.add_task(f"{path.name}, {len(chosen)} people", total=steps)
        parameters = pretrain(chosen, steps, seed, lambda losses: progress.advance(bar))
    people = [(wearer.dataset, wearer.name) for wearer in chosen]
    people += [("daily-life", w.name) for w in chosen if w.dataset == "myodisco" and w.chores]
    save_weights(path, parameters | priors(parameters, chosen, seed), people)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(f"python -m {__package__}", description=__doc__)
    zips = ", ".join(f"{name}.zip" for name in _DATASETS)
    parser.add_argument("--data", type=Path, required=True, help=f"a folder with {zips}")
    parser.add_argument("--out", type=Path, default=SHIPPED, help="default: the shipped file")
    parser.add_argument(
        "--folds", type=Path, help=f"also write {_FOLDS} files here that each leave people out"
    )
    parser.add_argument("--steps", type=int, default=_STEPS)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args(arguments)
    if options.steps < 1 or options.seed < 0:
        parser.error("--steps must be 1 or more, and --seed 0 or more")
    if not find_spec("torch"):
        sys.exit('Pre-training needs PyTorch. In the project\'s folder: pip install ".[train]"')
    try:
        # Made first, so that a bad path is found before the training rather than after it.
        for folder in filter(None, (options.out.parent, options.folds)):
            folder.mkdir(parents=True, exist_ok=True)
        everyone = wearers({name: open_dataset(options.data / f"{name}.zip") for name in _DATASETS})
        for fold in range(_FOLDS if options.folds else 0):
            path = options.folds / f"adaptive-{fold}.npz"
            build(path, without_fold(everyone, fold), options.steps, options.seed)
        build(options.out, everyone, options.steps, options.seed)
    except (MyoplayError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
