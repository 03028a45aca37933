from pathlib import Path
from typing import Annotated

import typer

from ...export.files import FORMATS, outlines
from ...inputs.errors import InputError
from ...inputs.typography import shown
from ...review.opening import open_record, record_name
from ..options import OutOption, RecordArgument
from ..output import say

BoreOption = Annotated[str | None, typer.Option(metavar="LENGTH", help='Its diameter, such as "5/8 in" or "20 mm".')]


def export(
    record: RecordArgument,
    out: OutOption = None,
    backlash: Annotated[
        str | None,
        typer.Option(metavar="LENGTH", help="Of each mesh, in all. The default is the design's own, or 0.048 modules."),
    ] = None,
    pinion_bore: BoreOption = None,
    gear_bore: BoreOption = None,
    formats: Annotated[
        list[str] | None, typer.Option("--format", metavar="dxf|svg", help="The default is both.")
    ] = None,
    bores: Annotated[
        list[str] | None,
        typer.Option("--bore", metavar="NAME=LENGTH", help='Of one gear or shaft, such as "stage2.pinion=30 mm".'),
    ] = None,
) -> None:
    """Write the true outlines of every gear, ring or rack as DXF and SVG, at 1:1."""
    if bores and (pinion_bore or gear_bore):
        raise InputError("give --bore, or --pinion-bore and --gear-bore, not both")
    bore = dict(map(_named_length, bores)) if bores else (pinion_bore, gear_bore)
    try:
        drawn = outlines(open_record(record), backlash=backlash, bore=bore)
    except InputError as error:
        raise error.at(file=str(record)) from None
    files = drawn.write(out or Path(), record_name(record), formats or FORMATS)
    print("\n".join(drawn.notes))
    for warning in drawn.warnings:
        say(f"warning: {warning}")
    say(f"Wrote {', '.join(map(str, files))}")
    if not drawn.passes:
        raise typer.Exit(1)


def _named_length(typed: str) -> tuple[str, str]:
    name, equals, length = typed.partition("=")
    if not equals:
        raise InputError(f'cannot read {shown(typed)}; name the gear too, as in "stage2.pinion=30 mm"', field="--bore")
    return name.strip(), length.strip()
