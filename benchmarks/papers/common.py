"""Options and tables."""

import argparse
from collections.abc import Iterable, Sequence
from pathlib import Path


def parser_for(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--data", type=Path, required=True, help="the folder of data set zips")
    return parser


def data_folder(description: str | None) -> Path:
    """For a benchmark with no other option."""
    return Path(parser_for(description).parse_args().data)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, each row as soon as it is ready."""

    def show(row: Sequence[object]) -> None:
        cells = (f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in row)
        print(f"| {' | '.join(cells)} |", flush=True)

    show(header)
    show(["---"] * len(header))
    for row in rows:
        show(row)
    print()
