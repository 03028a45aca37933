"""A marking in the terminal."""

from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..inputs.typography import printable
from .results import Answer, Marking

_STYLES = {"correct": "green", "carried": "cyan", "wrong": "bold red", "missing": "yellow", "unreadable": "yellow"}


def print_marking(console: Console, marking: Marking) -> None:
    if marking.title:
        console.print(Text(printable(marking.title), style="bold"))
    score = Text(f" {marking.percent} ", style=f"bold reverse {'green' if marking.all_right else 'red'}")
    console.print(Text.assemble(score, " ", marking.tally), "", sep="\n")
    if marking.answers:
        console.print(_table(marking), "", sep="")
        console.print()
    remarks = Table.grid(padding=(0, 2))
    remarks.add_column(no_wrap=True)
    if marking.pointer:
        remarks.add_row(Text("Start", style="bold"), marking.pointer)
    for symbol, answer in marking.answers.items():
        if answer.comment and (answer.verdict != "carried" or answer.question.choice):
            remarks.add_row(Text(symbol, style=_STYLES[answer.verdict]), printable(answer.comment))
    for key, reason in marking.ignored.items():
        remarks.add_row(Text("Skipped", style="yellow"), printable(f"{key}: {reason}"))
    design = marking.design
    verdict = " ".join((design.summary, *design.failures))
    remarks.add_row(Text("Design", style="green" if design.safe else "bold red"), printable(verdict))
    for note in filter(None, (design.assumptions, *marking.notes)):
        remarks.add_row(Text("Note", style="dim"), printable(note))
    console.print(remarks)


def _table(marking: Marking) -> Table:
    table = Table(box=None, pad_edge=False)
    table.add_column("Step", justify="right", style="dim")
    table.add_column("Symbol", no_wrap=True)
    for heading in ("Yours", "Verdict", *(() if marking.hints else ("Right value",))):
        table.add_column(heading, overflow="fold")
    for symbol, answer in marking.answers.items():
        right = () if marking.hints else (printable(answer.correction),)
        table.add_row(answer.question.step, symbol, printable(answer.typed), _verdict(answer), *right)
    return table


def _verdict(answer: Answer) -> Text:
    origin = f" from {', '.join(answer.follows)}" if answer.follows else ""
    return Text.assemble(
        (answer.verdict, _STYLES[answer.verdict]), (origin, "dim"), ("" if answer.weight else " (not scored)", "dim")
    )
