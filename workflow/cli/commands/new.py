from pathlib import Path
from typing import Annotated

import typer

from ...designing import DEFAULT_METHOD, load_method
from ...inputs.errors import InputError
from ...inputs.files import write_atomic
from ...starter import starter_file
from ..options import KindOption, RulesOption, UnitsOption
from ..output import say


def new(
    file: Annotated[Path, typer.Argument(metavar="[FILE]", help="The problem file to write.")] = Path("problem.toml"),
    method: Annotated[str, typer.Option(help="mott, shigley, iso6336 or lewis.")] = DEFAULT_METHOD,
    kind: KindOption = "",
    units: UnitsOption = None,
    rules: RulesOption = None,
) -> None:
    """Write a commented problem file to start from."""
    path = file if file.suffix or file.is_dir() else file.with_suffix(".toml")
    if path.exists():
        raise InputError("exists already; give another name", file=str(path))
    write_atomic(path, starter_file(load_method(method, units.value if units else None, kind=kind, rules=rules)))
    say(f"Wrote {path}. Edit it, then run: pitchline design {path}")
