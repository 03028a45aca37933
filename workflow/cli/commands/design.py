from typing import Annotated

import typer

from ... import designing
from ..delivery import deliver
from ..options import JsonOption, OutOption, PaperOption, ProblemArgument, RulesOption


def design(
    problem: ProblemArgument,
    out: OutOption = None,
    as_json: JsonOption = False,
    rules: RulesOption = None,
    paper: PaperOption = None,
    html: Annotated[bool, typer.Option("--html", help="Also write the report as one HTML file.")] = False,
) -> None:
    """Design or rate a gear pair, and write its record and PDF report."""
    record = designing.design(problem, rules=rules)
    deliver(record, problem.stem, out=out, as_json=as_json, paper=paper, html=html)
