"""A recorded table as a step shows it: the columns that matter, with the cells that it read."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import takewhile

from ..engine.record import CellRecord, Record, TableRecord
from ..engine.tables import BLANK
from ..engine.values import is_number
from .figures import value_text

# The first is of use only for reading input; the text of the others is printed with the value that it concerns.
_SPECIAL_COLUMNS = ("aliases", "caution", "unconfirmed")
_DIGITS = 7
_PAGE_CHARS = 116


@dataclass(frozen=True)
class Cell:
    text: str
    numeric: bool
    used: bool = False


@dataclass(frozen=True)
class Excerpt:
    name: str
    title: str
    source: str
    headings: list[Cell]
    rows: list[list[Cell]]  # an empty row stands for rows that are left out
    shown: int
    total: int

    @property
    def width(self) -> float:
        """The share of the page that it needs, if its headings wrap and its cells do not."""
        words = [max(map(len, heading.text.split()), default=0) for heading in self.headings]
        widths = (max([least, *(len(row[at].text) for row in self.rows if row)]) for at, least in enumerate(words))
        return sum(width + 2 for width in widths) / _PAGE_CHARS


def excerpts(record: Record, step: str) -> list[Excerpt]:
    """Of a table that an earlier step has shown, only the rows that this one read."""
    cells = [cell for entry in record.values_of(step) for cell in entry.cells if cell.table in record.tables]
    earlier = takewhile(lambda entry: entry.step != step, record.values.values())
    seen = {cell.table for entry in earlier for cell in entry.cells}
    names = dict.fromkeys(cell.table for cell in cells)
    return [_excerpt(record.tables[name], cells, record.units, brief=name in seen) for name in names]


def _excerpt(table: TableRecord, cells: Iterable[CellRecord], units: str, *, brief: bool) -> Excerpt:
    used = {(cell.row, cell.column) for cell in cells if cell.table == table.name}
    read = {column for _, column in used}
    kept = [
        at
        for at, column in enumerate(table.columns)
        if at in read or (column.units in (None, units) and column.name not in _SPECIAL_COLUMNS)
    ]
    numeric = {at: at > 0 and any(is_number(cell) for row in table.rows for cell in row[at : at + 1]) for at in kept}
    rows: list[list[Cell]] = []
    previous = None
    for number, row in zip(table.row_numbers, table.rows, strict=False):
        if brief and all(number != used_row for used_row, _ in used):
            continue
        if not brief and previous is not None and number > previous + 1:
            rows.append([])
        previous = number
        texts = {at: "–" if value == BLANK else value_text(value, digits=_DIGITS) for at, value in enumerate(row)}
        rows.append([Cell(texts.get(at, ""), numeric[at], (number, at) in used) for at in kept])
    titles = [f"{column.title} ({column.unit})" if column.unit else column.title for column in table.columns]
    headings = [Cell(titles[at], numeric[at]) for at in kept]
    return Excerpt(table.name, table.title, table.source, headings, rows, sum(map(bool, rows)), table.row_count)
