"""Finding the table among a sheet's rows: its header, its units and its body."""

import re
from dataclasses import dataclass
from statistics import median_low

from .errors import InputError
from .grids import Row, too_many
from .limits import MAX_CELLS, MAX_VALUE_CHARS
from .names import fold
from .spellings import parse_unit

_HEADER_WITHIN = 30
_UNIT_IN_HEADING = re.compile(r"(.+?)(?: ?[(\[（［](.*)[)\]）］]|, (.+)| / (.+))")


@dataclass(frozen=True)
class Column:
    """A column. The heading "Wt (lbf)" has the name "Wt" and the unit "lbf"; without a unit, `unit` is None."""

    name: str
    unit: str | None
    heading: str


def _width(row: Row) -> int:
    return sum(map(bool, row.cells))


def _has_number(row: Row) -> bool:
    return any(re.fullmatch(r"[-+−]?[\d.,][\d.,:/\s%eE+-]*", cell) for cell in row.cells)


def _matches(row: Row, expected: set[str]) -> int:
    return len(expected & {fold(_column(cell).name) for cell in row.cells if cell}) if expected else 0


def promise(rows: list[Row], expected: set[str]) -> tuple[int, int]:
    """How much a worksheet looks like the table and not like notes. The first of equals is taken."""
    top = rows[:_HEADER_WITHIN]
    tabular = sum(_width(row) > 1 for row in top) > 1
    return max((_matches(row, expected) for row in top), default=0), 2 if tabular else bool(rows)


def header_index(rows: list[Row], expected: set[str]) -> int:
    """Where the header is, below any title, notes or group names."""
    top = rows[:_HEADER_WITHIN]
    best = max(top, key=lambda row: _matches(row, expected))
    if _matches(best, expected):
        return top.index(best)
    usual = median_low(_width(row) for row in rows[len(rows) // 2 :])
    widest = 0
    for index, row in enumerate(top):
        below = rows[index + 1] if index + 1 < len(rows) else row
        if _has_number(row):
            if _width(row) >= max(usual, 3):
                break
        elif _width(row) >= usual and not _is_preamble(row, below):
            return index
        elif _width(row) > _width(top[widest]):
            widest = index
    return widest


def _is_preamble(row: Row, below: Row) -> bool:
    labelled = _width(row) == 2 and any(cell.endswith(":") for cell in row.cells)
    title = _width(row) == 1 and (_width(below) > 1 or below.line > row.line + 1) and not _has_number(below)
    return labelled or title


def _column(heading: str) -> Column:
    text = " ".join(heading.split())
    plural = re.search(r"[a-z]{2}\(s\)$", text)  # "Student(s)" is not measured in seconds
    match = _UNIT_IN_HEADING.fullmatch(text) if len(text) <= MAX_VALUE_CHARS and not plural else None
    if match and parse_unit(unit := (match[2] or match[3] or match[4] or "").strip()) is not None:
        return Column(match[1], unit if parse_unit(unit) else None, heading)
    return Column(text, None, heading)


def _is_units_row(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    units = [parse_unit(cell) for cell in filled]
    # One cell alone could be a name, such as Min or Kip.
    return None not in units and (any(units) or set(filled) <= {"-", "[-]"}) and (len(units) > 1 or not row.cells[0])


def _is_summary(row: Row) -> bool:
    return fold(next(filter(None, row.cells))) in ("total", "totals", "grandtotal", "average") and _has_number(row)


def table(header: Row, body: list[Row], *, delimited: bool) -> tuple[tuple[Column, ...], tuple[Row, ...]]:
    """The columns that hold anything, and the rows cut to fit them, without a units row or totals."""
    if next(filter(None, header.cells)).isdigit():
        raise InputError("the sheet has no header; add a first row that names the columns", field=f"line {header.line}")
    size = len(header.cells) if delimited else max(len(row.cells) for row in [header, *body])
    if size * len(body) > MAX_CELLS:
        raise too_many("cells", MAX_CELLS)
    columns = [_column(cell) for cell in _padded(header, size)]
    if body and _is_units_row(body[0]):
        columns = [
            Column(column.name, column.unit or (unit.strip("[]") if parse_unit(unit) else None), column.heading)
            for column, unit in zip(columns, _padded(body[0], size), strict=True)
        ]
        body = body[1:]
    while body and _is_summary(body[-1]):
        body.pop()
    grid = [_padded(row, size) for row in body]
    kept = [index for index, column in enumerate(columns) if column.heading or any(cells[index] for cells in grid)]
    rows = (
        Row(row.line, tuple(cells[index] for index in kept), row.problem or (_misfit(row, size) if delimited else ""))
        for row, cells in zip(body, grid, strict=True)
    )
    return tuple(columns[index] for index in kept), tuple(rows)


def _misfit(row: Row, size: int) -> str:
    if any(row.cells[size:]):
        return "this row has more cells than the header; put quotes around any value that holds the separator"
    if len(row.cells) < size and any("\n" in cell for cell in row.cells):
        return "a quote in this row runs on into the next lines; close it or remove it"
    return ""


def _padded(row: Row, size: int) -> tuple[str, ...]:
    return row.cells[:size] + ("",) * (size - len(row.cells))
