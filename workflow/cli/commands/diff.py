from pathlib import Path
from typing import Annotated

import typer

from ... import review
from ...review.serializing import as_data
from ..options import JsonOption, RulesOption
from ..output import console, print_json


def diff(
    a: Annotated[Path, typer.Argument(metavar="A", help="The earlier record, PDF or problem file.")],
    b: Annotated[Path, typer.Argument(metavar="B", help="The later one.")],
    rules: RulesOption = None,
    everything: Annotated[bool, typer.Option("--all", help="List every value that moved.")] = False,
    as_json: JsonOption = False,
    part: Annotated[str, typer.Option("--part", metavar="ADDRESS", help="Keep to one part, such as stage2.")] = "",
) -> None:
    """Compare two designs: changed inputs and decisions, then their effects."""
    found = review.diff(a, b, rules=rules, part=part)
    if as_json:
        print_json(as_data(found))
    else:
        from ...review.terminal import print_difference

        print_difference(console(), found, everything=everything)
