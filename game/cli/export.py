"""`myoplay export`"""

import re
from pathlib import Path
from typing import Annotated

import typer

from game.cli.options import OverwriteOption, RequiredPlayerOption, show
from recognizer.errors import MyoplayError


def export(
    player: RequiredPlayerOption,
    out: Annotated[
        Path | None,
        typer.Argument(metavar="[OUT.zip]", help="Where to write.  [default: myoplay-NAME.zip]"),
    ] = None,
    overwrite: OverwriteOption = False,
) -> None:
    """Write a player as one archive, which import restores."""
    from recognizer.storage.database import refuse_as_output
    from recognizer.storage.player_archive import export_player
    from recognizer.storage.store import Store

    if str(out) == "-":
        raise MyoplayError("An archive can't be printed. Give a file name, such as player.zip.")
    with Store() as store:
        who = store.players.get(player)
        if out is None or out.is_dir():
            stem = re.sub(r"\W+", "-", f"myoplay {who.name}").strip("-")
            out = (out or Path()) / f"{stem}.zip"
        refuse_as_output(out)
        if out.is_file() and not overwrite:
            raise MyoplayError(
                f"{out} already exists. Choose another name, or add --overwrite to replace it."
            )
        export_player(store, who, out)
    show(f"Exported {who.name} to {out}.")
