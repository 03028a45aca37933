"""A train or a planetary set in the terminal: the whole, its shafts, and a line for each stage."""

from collections.abc import Sequence

from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..engine.record import Record
from ..inputs.typography import printable
from ..report.margins import factor_text
from ..report.stage_tables import BEARING_COLUMNS, Factor, ShaftTable, StageLine, shaft_table, stage_lines


def print_train(console: Console, record: Record) -> None:
    """The tables of the summary that have anything to show."""
    shafts = shaft_table(record)
    # A terminal is too narrow for the bearings beside the rest.
    bearings = [heading for heading in shafts.headings if heading in BEARING_COLUMNS.values()]
    others = [heading for heading in shafts.headings if heading not in bearings]
    tables = [_whole(record)]
    if not record.summary.found:
        tables += [_shafts(shafts.only(others)), _shafts(shafts.only(bearings))]
    tables.append(_stages(record, stage_lines(record)))
    for at, table in enumerate(table for table in tables if table.row_count):
        if at:
            console.print()
        console.print(table)


def _whole(record: Record) -> Table:
    summary = record.summary
    table = Table(box=None, pad_edge=False, show_header=False)
    for row in (*summary.found, *summary.design, *summary.results):
        texts = (record.values[symbol].text() for symbol in row.symbols)
        table.add_row(Text(printable(row.label), style="dim"), Text(printable(", ".join(texts))))
    return table


def _shafts(shafts: ShaftTable) -> Table:
    table = Table("", *shafts.headings, box=None, pad_edge=False)
    for line in shafts.lines:
        texts = (cell if isinstance(cell, str) else cell.text() for cell in line.cells)
        table.add_row(Text(line.title, style="dim"), *(Text(printable(text)) for text in texts))
    return table


def _stages(record: Record, lines: Sequence[StageLine]) -> Table:
    table = Table("", "Gears" * any(line.gears for line in lines), "Lowest safety factor", box=None, pad_edge=False)
    table.columns[0].no_wrap = table.columns[2].no_wrap = True
    for line in lines:
        factors = Text("\n").join(_factor(record, factor) for factor in line.factors)
        gears = Text.assemble(printable(line.gears), (f"\n{line.roles}" if line.roles else "", "dim"))
        table.add_row(Text(line.part.title, style="dim"), gears, factors)
    return table


def _factor(record: Record, factor: Factor) -> Text:
    number = factor_text(record, float(factor.entry.value)) + " (too low)" * factor.too_low
    text = Text(number + " governs" * factor.governs, style="bold red" if factor.too_low else "bold")
    return Text.assemble(text, (f"\n{factor.place}", "dim"))
