"""The front as a table in the terminal."""

from collections.abc import Mapping, Sequence

from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from ..engine.values import format_number, format_value
from ..inputs.typography import printable
from .results import Design, Exploration, Obstacle

_ORDER = {"center_distance": "smallest", "mass": "lightest", "hardness": "softest"}
# So that a row fits 80 columns.
_SHORT = {"SAE ": "", ", through-hardened": "", ", as specified": "", "flame or induction,": "flame"}


def print_front(console: Console, front: Exploration, rows: int) -> None:
    """Show the first `rows` designs, and after them the one that is best in each other respect."""
    console.print(Text(printable(front.title), style="bold"))
    console.print(Text(f"{front.space}.", style="dim"))
    rated = f"{front.feasible:,} of {front.candidates:,} candidates pass"
    if front.obstacle:
        console.print(f"{rated}.", "", _removals(front.obstacle), "", sep="\n")
        return
    count = len(front.designs)
    order = f"{count} are on the front, {_ORDER[front.minimize]} first" if count > 1 else "one is best in every way"
    leaders = (design.number for design in front.leaders)
    shown = [front.pick(number) for number in sorted({*range(1, min(rows, count) + 1), *leaders})]
    console.print(f"{rated}; {order}.", "", _table(shown, front.units), "", sep="\n")
    warned: dict[str, list[str]] = {}
    for design in shown:
        for warning in design.warnings:
            warned.setdefault(warning, []).append(str(design.number))
    remarks = Table.grid(padding=(0, 1))
    for warning, numbers in warned.items():
        which = "All" if len(numbers) == len(shown) > 1 else ", ".join(numbers)
        remarks.add_row(Text("!", style="yellow"), f"{which}: {printable(warning)}")
    if warned:
        console.print(remarks)
    hints = ["SF is the lowest safety factor. --pick N makes a row a full design."]
    if len(shown) < count:
        hints.append(f"--rows {count} shows them all.")
    if warned and not all(design.warnings for design in front.designs):
        hints.append("--without-warnings leaves out those marked !.")
    console.print(Text(" ".join(hints), style="dim"))


def _table(designs: Sequence[Design], units: Mapping[str, str]) -> Table:
    size = "m" if str(designs[0].values.get("tooth_size")).startswith("module") else "Pd"
    cells = {
        "#": [f"{'!' * bool(design.warnings)}{design.number}" for design in designs],
        f"C\n{units['C']}": _figures(designs, "C"),
        f"Mass\n{units['mass']}": _figures(designs, "mass", 3),
        f"Hard\n{units['hardness']}": _figures(designs, "hardness"),
        f"{size}\n{units[size]}": _figures(designs, size),
        "Teeth": [f"{design.values['NP']}/{design.values['NG']}" for design in designs],
        "φ": [format_value(design.values["phi"], "°") for design in designs],
        f"F\n{units['F']}": _figures(designs, "F", 3),
        "Qv" if "Qv" in units else "Av": [str(design.values.get("quality", "")) for design in designs],
        "SF": [f"{design.values.get('SF_lowest', 0):.2f}" for design in designs],
    }
    columns = (Column(heading, justify="right", no_wrap=True) for heading in cells)
    table = Table(*columns, Column("Material", overflow="fold"), box=None, pad_edge=False, collapse_padding=True)
    for design, *row in zip(designs, *cells.values(), strict=True):
        make = printable(str(design.values.get("make", "")))
        for words, short in _SHORT.items():
            make = make.replace(words, short)
        table.add_row(*row, make, style="yellow" if design.warnings else None)
    return table


def _figures(designs: Sequence[Design], symbol: str, digits: int = 4) -> list[str]:
    """A column with one number of decimals, so that the points line up."""
    values = [design.values.get(symbol) for design in designs]
    numbers = [value for value in values if isinstance(value, float)]
    decimals = max((len(format_number(number, digits).partition(".")[2]) for number in numbers), default=0)
    return [f"{value:.{decimals}f}" if isinstance(value, float) else "-" for value in values]


def _removals(obstacle: Obstacle) -> Table:
    table = Table(Column("Removed", justify="right"), "By the limit", box=None, pad_edge=False)
    for limit, count in obstacle.removed:
        table.add_row(f"{count:,}", printable(limit))
    return table
