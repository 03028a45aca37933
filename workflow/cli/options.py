"""Arguments and options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class PaperSize(StrEnum):
    letter = "letter"
    a4 = "a4"


class Units(StrEnum):
    us = "us"
    si = "si"


ProblemArgument = Annotated[Path, typer.Argument(metavar="PROBLEM", help="A problem file.", show_default=False)]
RecordArgument = Annotated[Path, typer.Argument(metavar="RECORD", help="A design record.", show_default=False)]
RulesOption = Annotated[
    Path | None, typer.Option("--rules", metavar="DIR", help="Lay your own steps and tables over the built-in ones.")
]
OutOption = Annotated[
    Path | None, typer.Option("--out", metavar="DIR", help="Write into this folder instead of the current one.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
PaperOption = Annotated[
    PaperSize | None, typer.Option(case_sensitive=False, help="The default is Letter for US units and A4 for SI.")
]
KindOption = Annotated[str, typer.Option(help="spur, helical, internal, rack, train or planetary.", show_default=False)]
UnitsOption = Annotated[Units | None, typer.Option(case_sensitive=False, help="The default is the method's own.")]
