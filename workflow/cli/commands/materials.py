from pathlib import Path
from typing import Annotated

import typer

from ...materials import compare_materials, write_comparison
from ..options import JsonOption, OutOption, PaperOption, ProblemArgument, RulesOption
from ..output import console, print_json, say


def materials(
    problem: ProblemArgument,
    candidates: Annotated[
        Path | None, typer.Option(metavar="CSV", help="Your own materials, as CSV or xlsx, to add to the tables'.")
    ] = None,
    baseline: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="What savings are against. The default is the problem's, or the lightest steel."
        ),
    ] = None,
    out: OutOption = None,
    as_json: JsonOption = False,
    rules: RulesOption = None,
    paper: PaperOption = None,
) -> None:
    """Find the lightest material: screen, rank by S/ρ, and size a pair in each."""
    comparison = compare_materials(problem, candidates=candidates, baseline=baseline, rules=rules)
    if as_json:
        print_json(comparison.as_dict())
    else:
        from ...materials.terminal import print_comparison

        print_comparison(console(), comparison)
    if out or not as_json:
        path = (out or Path()) / f"{problem.stem}.materials.pdf"
        written = write_comparison(comparison, path, paper=paper.value if paper else None)
        say(written.message or f"Wrote {written.path}")
    if not comparison.ranked:
        raise typer.Exit(1)
