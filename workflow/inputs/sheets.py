"""Rosters, class sheets and other lists, from CSV, TSV or xlsx; and CSV that is safe to open."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median_low

from .errors import InputError
from .files import check_size, read_bytes
from .grids import FORMULA_START, Row, StoredNumber, text_rows, workbook_rows
from .limits import MAX_CELLS, MAX_VALUE_CHARS
from .names import fold
from .numerals import DecimalMark, leading_numeral
from .quantities import decimal_mark, numerals_in, read_quantity
from .spellings import parse_unit
from .text import decode
from .typography import plain, shown

__all__ = ["Column", "Row", "Sheet", "parse_sheet", "read_sheet", "sheet_text"]

_HEADER_WITHIN = 30
_UNIT_IN_HEADING = re.compile(r"(.+?)(?: ?[(\[（［](.*)[)\]）］]|, (.+)| / (.+))")
_PLAIN_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Column:
    """A column. The heading "Wt (lbf)" has the name "Wt" and the unit "lbf"; without a unit, `unit` is None."""

    name: str
    unit: str | None
    heading: str


@dataclass(frozen=True)
class Sheet:
    """A table in which every row has one cell for each column.

    `decimal` is the mark that most of its numbers show. `uniform` says that a spreadsheet with decimal commas
    wrote them all, which settles a bare 1,355.
    """

    name: str
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    decimal: DecimalMark | None
    uniform: bool = False

    def quantity(
        self, row: Row, column: Column | int, unit: str, *, bare_unit: str | None = None, prefix: str = ""
    ) -> float:
        """A cell as a value in `unit`. A bare number is in the heading's unit, or else `bare_unit`, or else `unit`."""
        index = column if isinstance(column, int) else self.columns.index(column)
        column, cell = self.columns[index], row.cells[index]
        try:
            if row.problem:
                raise InputError(row.problem)
            raw, decimal = self._settled(cell, row)
            return read_quantity(raw, unit, bare_unit=column.unit or bare_unit, decimal=decimal, prefix=prefix)
        except InputError as error:
            raise error.at(file=self.name, field=f"line {row.line}, column {shown(column.heading)}") from None

    def _settled(self, cell: str, row: Row) -> tuple[object, DecimalMark | None]:
        """The cell and its decimal mark, using what the row and the sheet show about a number such as 1,355."""
        numeral = leading_numeral(plain(cell)) if len(cell) <= MAX_VALUE_CHARS else None
        if isinstance(cell, StoredNumber) or not numeral or not numeral.two_ways:
            return cell, None
        if self.uniform and "," in cell and not numeral.rest:
            return numeral.readings[","], None
        # In a sheet gathered from forms, each person has a habit of their own.
        return cell, decimal_mark(_typed([row])) or self.decimal


def read_sheet(path: Path, *, expect: Collection[str] = ()) -> Sheet:
    """The table in a CSV, TSV or xlsx file. `expect` lists likely column names, to help find the header."""
    return parse_sheet(read_bytes(path), str(path), expect=expect)


def parse_sheet(data: bytes, name: str, *, expect: Collection[str] = ()) -> Sheet:
    """The table in the content of a CSV, TSV or xlsx file. The content tells the format, not the name."""
    check_size(data, name)
    expected = {fold(heading) for heading in expect}
    try:
        if data.startswith(_OLD_EXCEL):
            raise InputError("this is an old or password-protected workbook; save it as plain xlsx or CSV")
        if data.startswith(b"PK\x03\x04"):
            rows, separator = max(workbook_rows(data), key=lambda rows: _promise(rows, expected), default=[]), ""
        else:
            rows, separator = text_rows(decode(data, name))
        if not rows:
            raise InputError("the sheet is empty; it needs a row of headings and then a row for each entry")
        start = _header_index(rows, expected)
        columns, body = _table(rows[start], rows[start + 1 :], delimited=bool(separator))
    except InputError as error:
        raise error.at(file=name) from None
    return Sheet(name, columns, body, *_decimal_habit(body, separator))


def sheet_text(rows: Iterable[Sequence[object]]) -> str:
    """CSV in which no text can become a formula, while numbers stay numbers."""
    return "".join(",".join(map(_safe_cell, row)) + "\n" for row in rows)


def _safe_cell(value: object) -> str:
    text = "" if value is None else re.sub(r"[\x00-\x08\x0b-\x1f\x7f]", " ", str(value).replace("\r\n", "\n"))
    if text.lstrip().startswith(FORMULA_START) and not _PLAIN_NUMBER.fullmatch(text):
        text = "'" + text
    # A spreadsheet that splits at semicolons or tabs would start a new cell in mid-text.
    text = re.sub(rf"(?<=[;\t\n])(?=[ \"]*[{re.escape(''.join(FORMULA_START))}])", "'", text)
    return '"' + text.replace('"', '""') + '"' if re.search('[,;"\t\n]', text) else text


def _width(row: Row) -> int:
    return sum(map(bool, row.cells))


def _has_number(row: Row) -> bool:
    return any(re.fullmatch(r"[-+−]?[\d.,][\d.,:/\s%eE+-]*", cell) for cell in row.cells)


def _matches(row: Row, expected: set[str]) -> int:
    return len(expected & {fold(_column(cell).name) for cell in row.cells if cell}) if expected else 0


def _promise(rows: list[Row], expected: set[str]) -> tuple[int, int]:
    """How much a worksheet looks like the table and not like notes. The first of equals is taken."""
    top = rows[:_HEADER_WITHIN]
    tabular = sum(_width(row) > 1 for row in top) > 1
    return max((_matches(row, expected) for row in top), default=0), 2 if tabular else bool(rows)


def _header_index(rows: list[Row], expected: set[str]) -> int:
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
    match = _UNIT_IN_HEADING.fullmatch(text) if len(text) <= MAX_VALUE_CHARS and not text.endswith("e(s)") else None
    if match and parse_unit(unit := (match[2] or match[3] or match[4] or "").strip()) is not None:
        return Column(match[1], unit if parse_unit(unit) else None, heading)
    return Column(text, None, heading)


def _is_units_row(row: Row) -> bool:
    units = [parse_unit(cell) for cell in row.cells if cell]
    return None not in units and any(units) and (len(units) > 1 or not row.cells[0])


def _table(header: Row, body: list[Row], *, delimited: bool) -> tuple[tuple[Column, ...], tuple[Row, ...]]:
    size = len(header.cells) if delimited else max(len(row.cells) for row in [header, *body])
    if size * len(body) > MAX_CELLS:
        raise InputError(f"the sheet has too many cells: the limit is {MAX_CELLS:,}")
    columns = [_column(cell) for cell in _padded(header, size)]
    if body and _is_units_row(body[0]):
        columns = [
            Column(column.name, column.unit or (unit.strip("[]") if parse_unit(unit) else None), column.heading)
            for column, unit in zip(columns, _padded(body[0], size), strict=True)
        ]
        body = body[1:]
    grid = [_padded(row, size) for row in body]
    kept = [index for index, column in enumerate(columns) if column.heading or any(cells[index] for cells in grid)]
    overfull = "this row has more cells than the header; put quotes around any value that holds the separator"
    rows = (
        Row(row.line, tuple(cells[index] for index in kept), row.problem or (overfull if any(row.cells[size:]) else ""))
        for row, cells in zip(body, grid, strict=True)
    )
    return tuple(columns[index] for index in kept), tuple(rows)


def _padded(row: Row, size: int) -> tuple[str, ...]:
    return row.cells[:size] + ("",) * (size - len(row.cells))


def _typed(rows: Iterable[Row]) -> set[str]:
    return {cell for row in rows for cell in row.cells if not isinstance(cell, StoredNumber)}


def _decimal_habit(rows: Sequence[Row], separator: str) -> tuple[DecimalMark | None, bool]:
    """The sheet's decimal mark, and whether it is a spreadsheet's own export with decimal commas."""
    numerals = list(numerals_in(_typed(rows)))
    marks = Counter(numeral.mark for numeral in numerals)
    if marks[","] and marks[","] >= marks["."]:
        return ",", separator in (";", "\t") and not marks["."]
    if marks["."]:
        return ".", False
    # Semicolons hint at decimal commas but do not prove them.
    doubt = separator == ";" and any(numeral.two_ways and "," in numeral.text for numeral in numerals)
    return ("," if doubt else None), False
