"""The options that benchmarks share."""

import argparse
from pathlib import Path

from recognizer.models import DEFAULT_MODEL


def parser_for(description: str | None) -> argparse.ArgumentParser:
    """Its help keeps the description's lines, which often hold commands."""
    return argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )


def data_parser(description: str | None, *, required: bool = True) -> argparse.ArgumentParser:
    """With `--data`, for a benchmark on real recordings."""
    parser = parser_for(description)
    parser.add_argument("--data", type=Path, required=required, help="the folder of data set zips")
    return parser


def held_out_parser(description: str | None, *, required: bool = True) -> argparse.ArgumentParser:
    """With `--model` and `--folds` too, which `recognizer.evaluation.folds.held_out_spec` takes."""
    parser = data_parser(description, required=required)
    parser.add_argument("--model", default=DEFAULT_MODEL)
    parser.add_argument("--folds", type=Path, help="pre-trained weights that leave people out")
    return parser


def data_folder(description: str | None) -> Path:
    """For a benchmark with no other option."""
    return Path(data_parser(description).parse_args().data)
