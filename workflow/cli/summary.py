"""A design's summary in the terminal."""

from collections.abc import Iterator

from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..engine.record import Record, SummaryRow
from ..engine.values import at_most, format_number
from ..inputs.typography import printable
from .train_summary import print_train

_COLOURS = {"pass": "green", "fail": "red", "not rated": "default"}


def print_summary(console: Console, record: Record) -> None:
    console.print(Text(printable(record.title), style="bold"))
    verdict = Text(f" {record.verdict.upper()} ", style=f"bold reverse {_COLOURS[record.verdict]}")
    console.print(Text.assemble(verdict, " ", printable(record.summary.headline)), "", sep="\n")
    if record.parts:
        print_train(console, record)
    else:
        console.print(_table(record))
    remarks = Table.grid(padding=(0, 1))
    remarks.add_column(no_wrap=True)
    for label, style, text in _remarks(record):
        remarks.add_row(Text(label, style=style), printable(text))
    if remarks.row_count:
        console.print("", remarks, sep="")


def _table(record: Record) -> Table:
    summary = record.summary
    table = Table("", *(member.capitalize() for member in summary.members), box=None, pad_edge=False)
    for rows in filter(None, (summary.found, summary.design, summary.results, summary.safety)):
        if table.row_count:
            table.add_row()
        for row in rows:
            table.add_row(Text(row.label, style="dim"), *(_cell(record, row, symbol) for symbol in row.symbols))
    return table


def _cell(record: Record, row: SummaryRow, symbol: str) -> Text:
    entry = record.values[symbol]
    if row.required and not at_most(record.values[row.required].value, entry.value):
        return Text(f"{entry.text()} (too low)", style="bold red")
    return Text(printable(entry.text()), style="bold" if row.required else "")


def _remarks(record: Record) -> Iterator[tuple[str, str, str]]:
    for check in record.failures:
        yield "Fails", "bold red", f"{check.message} (step {check.step})"
    for remedy in record.remedies:
        if remedy.value is None:
            yield "Limit", "red", remedy.advice
        elif remedy.mends:
            lowest = remedy.lowest_safety
            outcome = f" The lowest safety factor would be {format_number(lowest, 3)}." if lowest else ""
            yield "Remedy", "green", f"{remedy.advice}{outcome}"
    partial = [remedy.advice for remedy in record.remedies if remedy.value is not None and not remedy.mends]
    if partial and not any(remedy.mends for remedy in record.remedies):
        yield "Remedy", "green", f"No single change is enough. These would help: {' '.join(partial)}"
    yield from (("Warning", "yellow", text) for text in record.warnings)
    if branches := {text for entry in record.values.values() for text in entry.unconfirmed}:
        count = f"{len(branches)} branch{'es' * (len(branches) > 1)}"
        yield "Caution", "yellow", f"The rating takes {count} that no published calculation confirms; see the report."
    yield from (("Advice", "cyan", text) for text in record.advice)
    if record.verdict == "not rated":
        yield "Note", "dim", "Only what the problem asks for was worked out, so there is no verdict on the gears."
    if attempts := len(record.attempts):
        yield "Note", "dim", f"The report lists {attempts} rejected attempt{'s' * (attempts > 1)}."
