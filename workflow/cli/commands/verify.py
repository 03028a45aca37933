from pathlib import Path
from typing import Annotated

import typer

from ... import review
from ...review.serializing import as_data
from ..options import JsonOption, RecordArgument, RulesOption
from ..output import console, print_json


def verify(
    record: RecordArgument,
    rules: RulesOption = None,
    everything: Annotated[bool, typer.Option("--all", help="List every difference, not just the first.")] = False,
    as_json: JsonOption = False,
    signers: Annotated[
        Path | None, typer.Option(metavar="FILE", help="An SSH allowed-signers file, to say who really signed.")
    ] = None,
) -> None:
    """Recompute a record or its PDF, and check its reviews: intact, edited, or made with other rules."""
    found = review.verify(record, rules, signers=signers)
    if as_json:
        print_json(as_data(found))
    else:
        from ...review.terminal import print_verification

        print_verification(console(), found, everything=everything, with_signers=signers is not None)
    if not found.intact or found.unlisted:
        raise typer.Exit(1)
