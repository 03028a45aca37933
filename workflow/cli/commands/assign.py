from pathlib import Path
from typing import Annotated

import typer

from ... import homework
from ...homework.terminal import print_assignment, showing_progress
from ..options import PaperOption, ProblemArgument, RulesOption
from ..output import console, say

SeedOption = Annotated[str | None, typer.Option(help="Of the variants, in place of the problem's own.")]
IdColumnOption = Annotated[str | None, typer.Option(metavar="HEADING", help="The column of the students' ids.")]
PdfOption = Annotated[bool, typer.Option("--pdf", help="Write each student's document as a PDF, not HTML. Slower.")]


def assign(
    problem: ProblemArgument,
    roster: Annotated[
        Path, typer.Argument(metavar="ROSTER", help="A CSV or xlsx sheet of student ids.", show_default=False)
    ],
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="Write into this folder.")] = Path("assignment"),
    seed: SeedOption = None,
    id_column: IdColumnOption = None,
    pdf: PdfOption = False,
    paper: PaperOption = None,
    rules: RulesOption = None,
) -> None:
    """Make each student a solvable variant of a problem, with a blank answer sheet and a worked solution."""
    with showing_progress(console(stderr=True)) as progress:
        assignment = homework.assign(
            problem, roster, out, seed=seed, id_column=id_column, pdf=pdf, paper=paper, rules=rules, progress=progress
        )
    print_assignment(console(), assignment)
    for message in assignment.messages:
        say(f"note: {message}")
    say(f"Give each student their folder in {out / 'handouts'}, and keep {out / 'solutions'}.")
    say(f"To mark their work: pitchline grade {assignment.problem} SUBMISSIONS")
