"""Rosters, class sheets and other lists, from CSV, TSV or xlsx; and CSV that is safe to open."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from .errors import InputError
from .files import check_size, read_bytes
from .grids import FORMULA_START, Row, StoredNumber, text_rows, workbook_rows
from .headers import Column, header_index, promise, table
from .limits import MAX_VALUE_CHARS
from .names import fold
from .numerals import DecimalMark, leading_numeral
from .quantities import decimal_mark, numerals_in, read_quantity
from .text import decode
from .typography import plain, shown

__all__ = ["Column", "Row", "Sheet", "parse_sheet", "read_sheet", "sheet_text"]

_PLAIN_NUMBER = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Sheet:
    """A table in which every row has one cell for each column.

    `decimal` is the mark that most of its numbers show. `proven` holds the marks whose meaning is settled because a
    spreadsheet with decimal commas wrote the file: the comma in a bare 1,355, and perhaps the point in 1.440.
    """

    name: str
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    decimal: DecimalMark | None
    proven: str = ""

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
        if not numeral.rest and any(mark in cell for mark in self.proven):
            return numeral.readings[","], None
        # In a sheet gathered from forms, each person has a habit of their own.
        return cell, _row_mark(row) or self.decimal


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
            rows, separator = max(workbook_rows(data), key=lambda rows: promise(rows, expected), default=[]), ""
        else:
            rows, separator = text_rows(decode(data, name))
        if not rows:
            raise InputError("the sheet is empty; it needs a row of headings and then a row for each entry")
        start = header_index(rows, expected)
        columns, body = table(rows[start], rows[start + 1 :], delimited=bool(separator))
    except InputError as error:
        raise error.at(file=name) from None
    return Sheet(name, columns, body, *_decimal_habit(body, separator))


def sheet_text(rows: Iterable[Sequence[object]]) -> str:
    """CSV in which no text can become a formula, while numbers stay numbers."""
    return "".join(",".join(map(_safe_cell, row)) + "\n" for row in rows)


def _safe_cell(value: object) -> str:
    if type(value) in (int, float):
        return str(value)
    text = "" if value is None else re.sub(r"[\x00-\x08\x0b-\x1f\x7f]", " ", str(value).replace("\r\n", "\n"))
    if text.lstrip().startswith(FORMULA_START) and not _PLAIN_NUMBER.fullmatch(text):
        text = "'" + text
    # A spreadsheet that splits at semicolons or tabs would start a new cell in mid-text.
    text = re.sub(rf"(?<=[;\t\n])(?=[ \"]*[{re.escape(''.join(FORMULA_START))}])", "'", text)
    return '"' + text.replace('"', '""') + '"' if re.search('[,;"\t\n]', text) else text


def _typed(rows: Iterable[Row]) -> set[str]:
    return {cell for row in rows for cell in row.cells if not isinstance(cell, StoredNumber)}


@lru_cache(maxsize=1024)
def _row_mark(row: Row) -> DecimalMark | None:
    return decimal_mark(_typed([row]))


def _decimal_habit(rows: Sequence[Row], separator: str) -> tuple[DecimalMark | None, str]:
    """The sheet's `decimal` and `proven`."""
    numerals = list(numerals_in(_typed(rows)))
    marks = Counter(numeral.mark for numeral in numerals)
    if marks[","] and marks[","] >= marks["."]:
        if separator not in (";", "\t") or marks["."]:
            return ",", ""
        return ",", ",." if any(numeral.mark and "." in numeral.text for numeral in numerals) else ","
    if marks["."]:
        return ".", ""
    # Semicolons hint at decimal commas but do not prove them.
    doubt = separator == ";" and any(numeral.two_ways and "," in numeral.text for numeral in numerals)
    return ("," if doubt else None), ""
