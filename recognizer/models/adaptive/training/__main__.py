"""Rebuild the adaptive model's weights from the public recordings."""

import argparse
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from rich.console import Console
from rich.progress import Progress

from recognizer.errors import MyoplayError
from recognizer.formats.datasets import open_dataset
from recognizer.models.adaptive.training.corpus import FOLDS, wearers
from recognizer.models.adaptive.weights import SHIPPED

_DATASETS = ("myodisco", "daily-life", "roshambo", "myo-readings", "laval", "ciil")
_STEPS = 4000


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(f"python -m {__package__}", description=__doc__)
    zips = ", ".join(f"{name}.zip" for name in _DATASETS)
    parser.add_argument("--data", type=Path, required=True, help=f"a folder with {zips}")
    parser.add_argument("--out", type=Path, default=SHIPPED, help="default: the shipped file")
    parser.add_argument(
        "--folds", type=Path, help=f"also write {FOLDS} files here that each leave people out"
    )
    parser.add_argument("--steps", type=int, default=_STEPS)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args(arguments)
    if options.steps < 1 or options.seed < 0:
        parser.error("--steps must be 1 or more, and --seed 0 or more")
    if not find_spec("torch"):
        sys.exit('Pre-training needs PyTorch. In the project\'s folder: pip install ".[train]"')
    from recognizer.models.adaptive.training.building import build

    try:
        # Made first, so that a bad path is found before the training rather than after it.
        for folder in filter(None, (options.out.parent, options.folds)):
            folder.mkdir(parents=True, exist_ok=True)
        everyone = wearers({name: open_dataset(options.data / f"{name}.zip") for name in _DATASETS})
        with Progress(console=Console(stderr=True)) as progress:
            build(everyone, options.out, options.folds, options.steps, options.seed, progress)
    except (MyoplayError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
