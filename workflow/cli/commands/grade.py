from pathlib import Path
from typing import Annotated

import typer

from ... import homework
from ...homework.terminal import print_grades, showing_progress
from ..options import PaperOption, ProblemArgument, RulesOption
from ..output import console, say
from .assign import IdColumnOption, PdfOption, SeedOption


def grade(
    problem: ProblemArgument,
    submissions: Annotated[
        Path,
        typer.Argument(
            metavar="SUBMISSIONS", help="A folder of answer files, or one CSV or xlsx sheet.", show_default=False
        ),
    ],
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="Write into this folder.")] = Path("grades"),
    roster: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Check the ids against it, and list who handed nothing in.")
    ] = None,
    variants: Annotated[
        bool | None,
        typer.Option(
            help="Whether each student had their own variant. The default is to find out.", show_default=False
        ),
    ] = None,
    seed: SeedOption = None,
    id_column: IdColumnOption = None,
    pdf: PdfOption = False,
    paper: PaperOption = None,
    rules: RulesOption = None,
) -> None:
    """Mark a class, and write a gradebook, each student's feedback and a summary of where the class went wrong."""
    with showing_progress(console(stderr=True)) as progress:
        grades = homework.grade(
            problem,
            submissions,
            variants=variants,
            seed=seed,
            roster=roster,
            id_column=id_column,
            rules=rules,
            progress=progress,
        )
        files = homework.write_grades(grades, out, pdf=pdf, paper=paper, progress=progress)
    print_grades(console(), grades)
    for message in (*grades.warnings, *files.messages):
        say(f"warning: {message}")
    say(f"Wrote {files.gradebook}, {files.summary} and {files.feedback}")
    if grades.flagged:
        raise typer.Exit(1)
