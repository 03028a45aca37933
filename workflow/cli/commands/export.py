from pathlib import Path
from typing import Annotated

import typer

from ...export.files import FORMATS, outlines
from ...inputs.errors import InputError
from ...review.opening import open_record, record_name
from ..options import OutOption, RecordArgument
from ..output import say

BoreOption = Annotated[str | None, typer.Option(metavar="LENGTH", help='Its diameter, such as "5/8 in" or "20 mm".')]


def export(
    record: RecordArgument,
    out: OutOption = None,
    backlash: Annotated[
        str | None,
        typer.Option(metavar="LENGTH", help="Of the pair, in all. The default is the design's own, or 0.048 modules."),
    ] = None,
    pinion_bore: BoreOption = None,
    gear_bore: BoreOption = None,
    formats: Annotated[
        list[str] | None, typer.Option("--format", metavar="dxf|svg", help="The default is both.")
    ] = None,
) -> None:
    """Write the true outlines of the pinion and its gear, ring or rack as DXF and SVG, at 1:1."""
    try:
        drawn = outlines(open_record(record), backlash=backlash, bore=(pinion_bore, gear_bore))
    except InputError as error:
        raise error.at(file=str(record)) from None
    files = drawn.write(out or Path(), record_name(record), formats or FORMATS)
    print("\n".join(drawn.notes))
    for warning in drawn.warnings:
        say(f"warning: {warning}")
    say(f"Wrote {', '.join(map(str, files))}")
    if not drawn.passes:
        raise typer.Exit(1)
