"""Hands a finished design to the user: on screen or as JSON, in files, and as the exit status."""

from pathlib import Path
from typing import Any

import typer

from ..engine.record import Record
from .options import PaperSize
from .output import console, print_json, say


def deliver(
    record: Record,
    name: str,
    *,
    out: Path | None,
    as_json: bool = False,
    paper: PaperSize | None = None,
    html: bool = False,
) -> None:
    """With `as_json`, nothing is written unless `out` is given. Exits with status 1 if the design fails."""
    if as_json:
        print_json(_as_json(record))
        for check in record.failures:
            say(f"fails: {check.message}")
    else:
        from .summary import print_summary

        print_summary(console(), record)
    if out or not as_json:
        from ..publishing import publish

        published = publish(record, out or Path(), name, paper=paper.value if paper else None, html=html)
        for message in published.messages:
            say(message)
        say(f"Wrote {', '.join(map(str, published.files))}")
    if record.verdict == "fail":
        raise typer.Exit(1)


def _as_json(record: Record) -> dict[str, Any]:
    return {
        "verdict": record.verdict,
        "values": record.results(),
        "checks": [check.model_dump(exclude={"inputs"}) for check in record.checks],
        "warnings": record.warnings,
        "attempts": [attempt.model_dump() for attempt in record.attempts],
        "digest": record.digest,
    }
