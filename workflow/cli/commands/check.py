from pathlib import Path
from typing import Annotated

import typer

from ... import homework
from ..options import JsonOption, PaperOption, ProblemArgument, RulesOption
from ..output import console, print_json, say


def check(
    problem: ProblemArgument,
    answers: Annotated[
        Path, typer.Argument(metavar="ANSWERS", help="A file of lines such as Wt = 144.", show_default=False)
    ],
    hints: Annotated[bool, typer.Option("--hints", help="Point at what is wrong without revealing values.")] = False,
    as_json: JsonOption = False,
    out: Annotated[
        Path | None, typer.Option("--out", metavar="DIR", help="Also write the feedback as a PDF in this folder.")
    ] = None,
    rules: RulesOption = None,
    paper: PaperOption = None,
) -> None:
    """Mark a student's answers, following their own choices and numbers, and name the likely mistakes."""
    marking = homework.check(problem, answers, rules=rules, hints=hints)
    if as_json:
        print_json(marking.as_json())
        for key, reason in marking.ignored.items():
            say(f"not marked: {key}: {reason}")
    else:
        from ...homework.terminal import print_marking

        print_marking(console(), marking)
    if out:
        written = homework.write_feedback(marking, out / f"{answers.stem}.feedback.pdf", paper=paper)
        say(written.message or f"Wrote {written.path}")
    if not marking.all_right:
        raise typer.Exit(1)
