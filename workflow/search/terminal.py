"""The front as a table in the terminal."""

from collections.abc import Sequence

from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from ..inputs.typography import printable
from .results import Design, Exploration, Heading, Obstacle
from .table import standing, text_columns

_OWN = "*"


def print_front(console: Console, front: Exploration, rows: int) -> None:
    """Show the first `rows` designs, and after them the one that is best in each other respect, with the user's own."""
    console.print(Text(printable(front.title), style="bold"))
    console.print(Text(f"{front.space}.", style="dim"))
    rated = f"{front.feasible:,} of {front.candidates:,} candidates pass"
    if front.obstacle:
        console.print(f"{rated}.", "", _removals(front.obstacle), "", sep="\n")
        return
    count = len(front.designs)
    best = next(objective.best for objective in front.objectives if objective.key == front.minimize)
    order = f"{count} are on the front, {best} first" if count > 1 else "one is best in every way"
    numbers = {*range(1, min(rows, count) + 1), *(design.number for design in front.leaders)}
    if front.own and front.own.number:
        numbers.add(front.own.number)
    listed = [front.pick(number) for number in sorted(numbers)]
    shown = front.with_own(listed)
    console.print(f"{rated}; {order}.", "", _table(front, shown), "", sep="\n")
    warned: dict[str, list[str]] = {}
    for design in shown:
        for warning in design.warnings:
            warned.setdefault(warning, []).append(str(design.number or _OWN))
    remarks = Table.grid(padding=(0, 1))
    for warning, marks in warned.items():
        which = "All" if len(marks) == len(shown) > 1 else ", ".join(marks)
        remarks.add_row(Text("!", style="yellow"), f"{which}: {printable(warning)}")
    if warned:
        console.print(remarks)
    hints = [f"{_OWN} {standing(front)}"] if front.own else []
    hints += [heading.note for heading in front.headings if heading.note]
    hints.append("--pick N makes a row a full design.")
    if len(listed) < count:
        hints.append(f"--rows {count} shows them all.")
    if any(design.warnings for design in listed) and not all(design.warnings for design in front.designs):
        hints.append("--without-warnings leaves out those marked !.")
    console.print(Text(" ".join(hints), style="dim"))


def _table(front: Exploration, designs: Sequence[Design]) -> Table:
    table = Table(Column("#", justify="right", no_wrap=True), box=None, pad_edge=False, collapse_padding=True)
    columns = text_columns(front, designs)
    for heading in (column.heading for column in columns):
        label = Text(f"{heading.short}\n{heading.unit}".strip())
        if heading.wraps:
            table.add_column(label, overflow="fold")
        else:
            table.add_column(label, justify="right", no_wrap=True)
    for row, design in enumerate(designs):
        cells = (_shortened(column.cells[row], column.heading) for column in columns)
        marks = ("!" if design.warnings else "") + (_OWN if design is front.own else "")
        table.add_row(f"{marks}{design.number or ''}", *cells, style="yellow" if design.warnings else None)
    return table


def _shortened(cell: str, heading: Heading) -> Text:
    for words, short in heading.shorten.items():
        cell = cell.replace(words, short)
    return Text(printable(cell))


def _removals(obstacle: Obstacle) -> Table:
    table = Table(Column("Removed", justify="right"), "By the limit", box=None, pad_edge=False)
    for limit, count in obstacle.removed:
        table.add_row(f"{count:,}", printable(limit))
    return table
