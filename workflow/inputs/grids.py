"""The rows of a CSV file or a workbook as text, before any heading is looked for."""

import csv
import io
import re
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from .errors import InputError
from .limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_UNPACKED_BYTES, MAX_WORKBOOK_TAGS
from .typography import INVISIBLE

FORMULA_START = ("=", "+", "-", "@", "＝", "＋", "－", "＠")

_SEPARATOR_LINE = re.compile(r'"?sep=([^\n" ])"?[,;\t]*\n', re.IGNORECASE)
_CODE_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
_LINES_IN_A_CELL = 30
_EXCEL_ROWS = 1_048_576
_SPACES = " \t\n\u00a0\u202f\u2009\u3000" + INVISIBLE


@dataclass(frozen=True)
class Row:
    """A row, with its line in the file. `problem` says why its cells may not be under the right headings."""

    line: int
    cells: tuple[str, ...]
    problem: str = ""


class StoredNumber(str):
    """The text of a cell that a workbook stores as a number, so that its point is surely a decimal point."""


def text_rows(text: str) -> tuple[list[Row], str]:
    """The filled rows of delimited text, and its separator."""
    if text.count("\n") > _EXCEL_ROWS:
        raise too_many("rows", MAX_ROWS)
    declared = _SEPARATOR_LINE.match(text)
    lines = _CODE_FENCE.sub("", text).split("\n")
    if declared:
        lines[0] = ""
    separator = declared[1] if declared else _separator(lines)
    return _filled(_split(lines, separator)), separator


def workbook_rows(data: bytes) -> list[list[Row]]:
    """The filled rows of each visible sheet of an xlsx workbook."""
    import zipfile

    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(f"the workbook is too large: the limit is {MAX_UNPACKED_BYTES // 10**6} MB unpacked")
            # openpyxl builds a whole row or style list before handing any of it over, so count first.
            tags = sum(archive.open(member).read(member.file_size).count(b"<") for member in archive.infolist())
            if tags > MAX_WORKBOOK_TAGS:
                raise InputError(
                    f"the workbook is too large: the limit is {MAX_WORKBOOK_TAGS:,} XML tags; save it as CSV"
                )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            results, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=stored, keep_links=False)
                for stored in (True, False)
            )
            pairs = zip(results.worksheets, formulas.worksheets, strict=True)
            return [_filled(_worksheet(*pair)) for pair in pairs if pair[0].sheet_state == "visible"]
    except InputError:
        raise
    except Exception:  # a damaged workbook can raise nearly anything from the zip and XML readers
        raise InputError("this is not a readable xlsx workbook; save it again as xlsx or CSV") from None


def too_many(what: str, limit: int) -> InputError:
    return InputError(f"the sheet has too many {what}: the limit is {limit:,}; split it or remove what is not needed")


def _filled(rows: Iterable[Row]) -> list[Row]:
    kept: list[Row] = []
    cells = 0
    for row in rows:
        cells += len(row.cells)
        if cells > MAX_CELLS:
            raise too_many("cells", MAX_CELLS)
        if any(row.cells[MAX_COLUMNS:]):
            raise too_many("columns", MAX_COLUMNS)
        if any(row.cells):
            kept.append(row)
        if len(kept) > MAX_ROWS:
            raise too_many("rows", MAX_ROWS)
    return kept


def _separator(lines: list[str]) -> str:
    """The separator that gives most rows one width. Commas lose a tie, since numbers and names hold them too."""
    sample = [line[:10_000] for line in islice(filter(str.strip, lines), 60)]
    sample = [re.sub(r"(?<=\d),(?=\d)", "", line) if ";" in line or "\t" in line else line for line in sample]

    def score(separator: str) -> int:
        widths = Counter(len(row.cells) for row in _split(sample, separator) if len(row.cells) > 1)
        return widths.total() + max(widths.values(), default=0)

    best = max("\t;,|", key=score)
    return best if score(best) else ","


def _split(lines: list[str], separator: str) -> Iterator[Row]:
    """Rows one at a time, so that a stray quote spoils its own line and no other."""
    index = 0
    while index < len(lines):
        line, used, problem = lines[index], 1, ""
        if line.count(separator) > MAX_CELLS:
            raise too_many("cells", MAX_CELLS)
        cells = line.split(separator)
        if '"' in line:
            ahead = (lines[at] + "\n" for at in range(index, min(index + _LINES_IN_A_CELL, len(lines))))
            reader = csv.reader(ahead, delimiter=separator, skipinitialspace=True, strict=True)
            try:
                cells, used = next(reader), reader.line_num
            except csv.Error:
                if line.count('"') % 2 or len(line) > csv.field_size_limit():
                    problem = "a quote is not closed; close it or remove it"
                else:
                    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        yield Row(index + 1, tuple(map(_unguarded, cells)), problem)
        index += used


def _unguarded(cell: str) -> str:
    """A cell without the marks that keep a spreadsheet from changing it: ="007" and '=text."""
    cell = cell.strip(_SPACES)
    if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2:
        return cell[2:-1]
    return cell[1:] if cell.startswith("'") and cell[1:].lstrip().startswith(FORMULA_START) else cell


def _worksheet(results: Any, formulas: Any) -> Iterator[Row]:
    for sheet in (results, formulas):
        sheet.reset_dimensions()  # some programs store a wrong size, which would cut rows off
    rows = zip(results.iter_rows(), formulas.iter_rows(values_only=True), strict=True)
    for line, (cells, sources) in enumerate(rows, 1):
        if line > _EXCEL_ROWS:
            raise too_many("rows", MAX_ROWS)
        if cells:
            yield Row(line, tuple(map(_cell_text, cells, sources)))


def _cell_text(cell: Any, source: object) -> str:
    value = cell.value
    if value is None:
        # A formula that was never calculated is shown, so that it does not pass for an empty cell.
        return source if isinstance(source, str) and cell.data_type == "n" else ""
    if isinstance(value, bool):
        return str(value).lower()
    if not isinstance(value, int | float):
        return str(value).strip(_SPACES).removesuffix(" 00:00:00")
    shape = re.sub(r'"[^"]*"|\\.', "", cell.number_format or "")
    if "%" in shape:
        return StoredNumber(f"{value * 100:.15g}%")
    if value == int(value) and abs(value) < 1e16:
        return StoredNumber(str(int(value)).zfill(len(shape) if set(shape) == {"0"} else 0))
    return StoredNumber(repr(value))
