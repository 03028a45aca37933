from typing import Annotated

import typer
from rich.table import Table as Grid
from rich.text import Text

from ...designing import load_library
from ...engine.tables import BLANK, Table
from ...engine.values import format_value
from ...inputs.names import match_name
from ..options import RulesOption, UnitsOption
from ..output import console

_REMARK_COLUMNS = ("caution", "unconfirmed")
_WRAP_AT = 32


def tables(
    name: Annotated[str, typer.Argument(metavar="[NAME]", help="Show this table.")] = "",
    units: UnitsOption = None,
    rules: RulesOption = None,
) -> None:
    """List the data tables, or show one with its source."""
    library = load_library(rules)
    if name:
        _print_table(library.table(match_name(name, library.table_names, "table")), units)
        return
    grid = Grid("Name", "Title", box=None, pad_edge=False)
    grid.columns[0].no_wrap = True
    for table in map(library.table, library.table_names):
        grid.add_row(table.name, table.title)
    console().print(grid)


def _print_table(table: Table, units: str | None) -> None:
    shown = [
        (at, column)
        for at, column in enumerate(table.columns)
        if column.name not in _REMARK_COLUMNS and (units is None or column.units in (None, units))
    ]
    grid = Grid(box=None, pad_edge=False)
    cells = [[format_value(row[at], digits=6) for row in table.rows] for at, _ in shown]
    for (_, column), texts in zip(shown, cells, strict=True):
        heading = f"{column.title}\n{column.unit}".strip()
        words = " ".join([heading, *texts]).split()
        grid.add_column(heading, width=max(*map(len, words), min(max(map(len, texts)), _WRAP_AT)))
    for row in zip(*cells, strict=True):
        grid.add_row(*row)
    out = console()
    # Squeezing a wide table into the window would cut digits off.
    out.width = max(out.width, sum(2 + (column.width or 0) for column in grid.columns))
    out.print(Text(table.title, style="bold"), grid, "", f"Source: {table.source}", sep="\n")
    remarks = (
        row[at] for at, column in enumerate(table.columns) if column.name in _REMARK_COLUMNS for row in table.rows
    )
    for line in dict.fromkeys((f"Valid for: {table.valid}" if table.valid else BLANK, *table.notes, *remarks)):
        if line != BLANK:
            out.print(str(line))
