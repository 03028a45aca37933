"""Marks, and progress towards them, in the terminal."""

from collections.abc import Iterator
from contextlib import contextmanager
from statistics import mean

from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..inputs.typography import printable
from .assigning import Assignment
from .grading import Grades, Progress
from .results import Answer, Marking

_STYLES = {"correct": "green", "carried": "cyan", "wrong": "bold red", "missing": "yellow", "unreadable": "yellow"}
_MOST_ROWS = 40


def print_marking(console: Console, marking: Marking) -> None:
    if marking.title:
        console.print(Text(printable(marking.title), style="bold"))
    score = Text(f" {marking.percent} ", style=f"bold reverse {'green' if marking.all_right else 'red'}")
    console.print(Text.assemble(score, " ", marking.tally), "", sep="\n")
    if marking.answers:
        console.print(_table(marking))
        console.print()
    remarks = Table.grid(padding=(0, 2))
    remarks.add_column(no_wrap=True)
    if marking.pointer:
        remarks.add_row(Text("Start", style="bold"), marking.pointer)
    for answer in marking.answers.values():
        if answer.comment and (answer.verdict != "carried" or answer.question.choice):
            remarks.add_row(Text(printable(answer.label), style=_STYLES[answer.verdict]), printable(answer.comment))
    for key, reason in marking.ignored.items():
        remarks.add_row(
            Text("Which?" if marking.is_ambiguous(key) else "Skipped", style="yellow"), printable(f"{key}: {reason}")
        )
    design = marking.design
    verdict = " ".join((design.summary, *design.failures))
    remarks.add_row(
        Text("Design", style={True: "green", False: "bold red", None: "yellow"}[design.safe]), printable(verdict)
    )
    for note in filter(None, (design.assumptions, *marking.notes)):
        remarks.add_row(Text("Note", style="dim"), printable(note))
    console.print(remarks)


def print_assignment(console: Console, assignment: Assignment) -> None:
    handouts = assignment.handouts
    table = Table("Student", *handouts[0].duty, box=None, pad_edge=False)
    for each in handouts[:_MOST_ROWS]:
        table.add_row(*map(printable, (each.student, *each.duty.values())))
    console.print(table)
    shown = f"; the first {_MOST_ROWS} are shown" if len(handouts) > _MOST_ROWS else ""
    console.print(printable(f"\n{len(handouts)} variants with the seed {assignment.seed}{shown}."))


def print_grades(console: Console, grades: Grades) -> None:
    """Every student of a small class; of a large one, those who are flagged."""
    listed = grades.students if len(grades.students) <= _MOST_ROWS else grades.flagged[:_MOST_ROWS]
    table = Table(box=None, pad_edge=False)
    for heading in ("Student", "Score", "First wrong", "To look at"):
        table.add_column(heading, justify="right" if heading == "Score" else "left", overflow="fold")
    for each in listed:
        first = each.marking.first_wrong if each.marking else None
        score = each.marking.percent if each.marking else ""
        flags = Text(printable(" ".join(each.flags)), style="yellow")
        table.add_row(printable(each.student or each.source), score, first.question.symbol if first else "", flags)
    if listed:
        console.print(table, "", sep="")
    scores = [marking.score for marking in grades.markings]
    average = f", with a mean of {100 * mean(scores):.0f} %" if scores else ""
    console.print(f"Students marked: {len(scores)}{average}. Flagged for you to look at: {len(grades.flagged)}.")
    console.print(printable(grades.basis))


@contextmanager
def showing_progress(console: Console) -> Iterator[Progress]:
    """A bar on a terminal; elsewhere a line at each quarter."""
    if not console.is_terminal:

        def write_line(task: str, done: int, total: int) -> None:
            if done == total or (total >= 100 and done % (total // 4 + 1) == 0):
                console.print(f"{task}: {done} of {total}")

        yield write_line
        return
    from rich import progress

    columns = progress.TextColumn("{task.description}"), progress.BarColumn(), progress.MofNCompleteColumn()
    with progress.Progress(*columns, progress.TimeRemainingColumn(), console=console, transient=True) as bars:
        tasks: dict[str, progress.TaskID] = {}

        def advance(task: str, done: int, total: int) -> None:
            if task not in tasks:
                tasks[task] = bars.add_task(task, total=total)
            bars.update(tasks[task], completed=done)

        yield advance


def _table(marking: Marking) -> Table:
    table = Table(box=None, pad_edge=False)
    table.add_column("Step", justify="right", style="dim")
    table.add_column("Symbol", no_wrap=True)
    for heading in ("Yours", "Verdict", *(() if marking.hints else ("Right value",))):
        table.add_column(heading, overflow="fold")
    for answer in marking.answers.values():
        right = () if marking.hints else (printable(answer.correction),)
        table.add_row(
            answer.question.step,
            Text(printable(answer.label)),
            printable(answer.typed),
            _verdict(marking, answer),
            *right,
        )
    return table


def _verdict(marking: Marking, answer: Answer) -> Text:
    origin = printable(f" from {marking.labels_of(answer.follows)}") if answer.follows else ""
    return Text.assemble(
        (answer.verdict, _STYLES[answer.verdict]), (origin, "dim"), ("" if answer.weight else " (not scored)", "dim")
    )
