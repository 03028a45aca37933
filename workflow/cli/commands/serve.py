from pathlib import Path
from typing import Annotated

import typer

from ..options import RulesOption
from ..output import say


def serve(
    folder: Annotated[Path, typer.Argument(metavar="[FOLDER]", help="Where the designs are kept.")] = Path(),
    port: Annotated[int, typer.Option(metavar="N", min=0, max=65535, help="0 takes any free port.")] = 8000,
    rules: RulesOption = None,
) -> None:
    """Design, explore, review and mark in the browser, on this computer only."""
    from ... import web

    def announce(address: str) -> None:
        print(f"Pitchline is at {address}", flush=True)
        say(f"Designs are kept in {folder.resolve()}. Ctrl-C stops it.")

    web.serve(folder, port=port, rules=rules, on_ready=announce)
