"""The problem file of a picked row."""

from pathlib import Path

from ..engine.problem import read_problem
from ..inputs.errors import InputError
from ..inputs.files import read_bytes, write_atomic
from .results import Design

_HEADING = "# Written by `pitchline explore --pick`. The next pick replaces it, unless you delete this line."


def write_picked(design: Design, path: Path) -> None:
    """Only an earlier pick is replaced: people give their own variants names like drive-1.toml too."""
    if path.is_file() and not read_bytes(path).startswith(_HEADING.encode()):
        raise InputError(
            "this file is yours, and the picked design would replace it; rename it, or give another --out folder",
            file=str(path),
        )
    write_atomic(path, f"{_HEADING}\n{read_problem(design.problem).to_toml()}")
