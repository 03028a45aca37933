from pathlib import Path
from typing import Annotated

import typer

from ...designing import design
from ...guide.files import GuideFiles
from ...guide.prompts import has_terminal, line_reader
from ...guide.terminal import Conversation
from ...inputs.errors import InputError
from ..delivery import deliver
from ..options import OutOption, PaperOption, PaperSize, RulesOption
from ..output import console, say

_INTERRUPTED = 130


def guide(
    source: Annotated[
        Path | None,
        typer.Argument(metavar="[PROBLEM or RECORD]", help="Start from this file instead of being asked for the duty."),
    ] = None,
    out: OutOption = None,
    rules: RulesOption = None,
    paper: PaperOption = None,
) -> None:
    """Design a gear pair or a train step by step, with a recommendation at each decision."""
    files = GuideFiles(source, out or Path(), rules)
    with files.claimed():
        _converse(files, out, rules, paper)


def _converse(files: GuideFiles, out: Path | None, rules: Path | None, paper: PaperSize | None) -> None:
    session, messages = files.open()
    status = 0
    try:
        problem = Conversation(session, files, console(stderr=True), line_reader()).run(messages)
    except KeyboardInterrupt:
        problem, status = None, _INTERRUPTED
    except EOFError:
        if not has_terminal():
            raise InputError(
                "the input ended before the design was finished. Run the guide in a terminal, or give it one answer "
                "a line (`rest` accepts the rest). The same command resumes; `pitchline design` asks no questions."
            ) from None
        problem = None
    if problem is None:
        say(f"Your answers are in {files.saved}. The same command resumes." if files.saved.exists() else "Stopped.")
        raise typer.Exit(status)
    path = files.write_problem(problem)
    say(f"\nWrote {path}\n")
    try:
        deliver(design(path, rules=rules), path.stem, out=out, paper=paper)
    except typer.Exit:  # the design fails, but it is written
        files.discard()
        raise
    files.discard()
