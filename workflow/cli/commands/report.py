from pathlib import Path
from typing import Annotated

import typer

from ...inputs.errors import InputError
from ...report import write_report
from ...review.opening import open_record, record_name
from ...review.refreshing import keep_lost_reviews
from ..options import PaperOption, RecordArgument
from ..output import say


def report(
    record: RecordArgument,
    out: Annotated[
        Path | None, typer.Option("--out", metavar="DIR", help="Write into this folder instead of beside the record.")
    ] = None,
    paper: PaperOption = None,
    html: Annotated[bool, typer.Option("--html", help="Write one HTML file instead of the PDF.")] = False,
) -> None:
    """Write the report of a record, from the record alone."""
    design = open_record(record)
    path = (out or record.parent) / f"{record_name(record)}.{'html' if html else 'pdf'}"
    if kept := keep_lost_reviews(path, design):
        say(kept)
    try:
        written = write_report(design, path, paper=paper.value if paper else None)
    except InputError as error:
        raise error.at(file=str(record)) from None
    if design.digest != design.content_digest():
        say("warning: this record was edited, and each page says so; `pitchline verify` names what changed")
    if written.message:
        say(written.message)
    say(f"Wrote {written.path}")
