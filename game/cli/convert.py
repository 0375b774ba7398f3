"""`myoplay convert`"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from game.cli.options import ColumnsOption, RateOption, status
from recognizer.errors import MyoplayError


def convert(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A recording in any layout.")],
    out: Annotated[Path, typer.Argument(metavar="OUT.csv", help="Where to write, or - to print.")],
    columns: ColumnsOption = None,
    rate: RateOption = None,
) -> None:
    """Rewrite a recording as plain CSV: 8 integers a line."""
    from recognizer.files import replacing
    from recognizer.formats.recordings import read_recording
    from recognizer.formats.writing import csv_blocks
    from recognizer.samples import RATE

    samples = read_recording(file, columns=columns, rate=rate)
    if str(out) == "-":
        sys.stdout.buffer.writelines(csv_blocks(samples))
        sys.stdout.buffer.flush()
        return
    if out.exists() and out.samefile(file):
        raise MyoplayError(f"That would write over {file} itself. Give the result another name.")
    with replacing(out) as written:
        written.writelines(csv_blocks(samples))
    status(f"Wrote {len(samples)} samples ({len(samples) / RATE:.1f} s) to {out}.")
