"""Reads a roster, and a class's work from a folder of answer files or from one sheet."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from ..engine.method import Method
from ..inputs.errors import InputError
from ..inputs.files import read_bytes
from ..inputs.sheets import Column, Row, Sheet, parse_sheet
from ..inputs.typography import shown
from ..inputs.units import unit_of
from .answers import Typed, typed_entries
from .columns import Layout, class_columns, people_columns
from .script import Script, has_rival_meanings, read_script, symbols_meant
from .variants import identity

SheetSource = str | PathLike[str] | bytes
RosterSource = SheetSource | Sequence[str]

ANSWERS_SUFFIX = ".answers.toml"
_PEOPLE = ("student id", "student", "id", "name", "email", "timestamp")
_PLAIN_NUMBER = re.compile(r"-?\d{1,20}(\.\d{1,20})?", re.ASCII)
_VARIANT_LABEL = re.compile(r".+-[0-9a-f]{6}")
_CLUTTER = ("thumbs.db", "desktop.ini")


@dataclass(frozen=True)
class Submission:
    student: str
    name: str
    source: str  # its file, or its line in the sheet
    script: Script | None
    problem: str = ""  # why there is no script

    @property
    def has_answers(self) -> bool:
        return bool(self.script and self.script.has_answers)


@dataclass(frozen=True)
class Pile:
    submissions: list[Submission]
    columns: dict[str, str]  # each heading of a sheet, with the symbol that it was read as
    warnings: list[str]


def read_roster(roster: RosterSource, id_column: str | None = None) -> dict[str, str]:
    """Each student's id, with their name if there is one."""
    if not isinstance(roster, str | PathLike | bytes):
        entries = [(f"entry {place}", str(student).strip(), "") for place, student in enumerate(roster, 1)]
        file = "roster"
    else:
        sheet = _sheet(roster, "roster", ())
        layout, file = _layout(sheet, None, id_column), sheet.name
        for row in (row for row in sheet.rows if row.problem):
            raise InputError(row.problem, file=file, field=f"line {row.line}")
        entries = [(f"line {row.line}", *_person(layout, row)) for row in sheet.rows]
    places: dict[str, str] = {}
    for place, student, _ in entries:
        if not student:
            raise InputError("the student's id is empty; add it, or remove the row", file=file, field=place)
        if (first := places.setdefault(identity(student), place)) != place:
            raise InputError(f"{shown(student)} is also on {first}; each id may appear once", file=file, field=place)
    if not entries:
        raise InputError("there are no students; add a row for each below the headings", file=file)
    return {student: name for _, student, name in entries}


def read_submissions(method: Method, source: SheetSource, id_column: str | None) -> Pile:
    if not isinstance(source, bytes) and Path(source).is_dir():
        return _from_folder(method, Path(source))
    if not isinstance(source, bytes) and Path(source).suffix.lower() == ".toml":
        raise InputError("give the folder of answer files or a sheet; `check` marks a single file", file=str(source))
    sheet = _sheet(source, "class sheet", tuple(method.rules))
    layout = _layout(sheet, method, id_column)
    if not sheet.rows:
        raise InputError("there are no students below the headings", file=sheet.name)
    columns = {sheet.columns[at].heading: key for at, (key, _) in sorted(layout.answers.items())}
    warnings = [f"The column {shown(heading)} names no one symbol, and is not marked." for heading in layout.skipped]
    # The unit that a long heading asks for is put where the sheet's reader looks for it.
    units = {at: unit for at, (_, unit) in layout.answers.items()}
    headed = tuple(Column(each.name, units.get(at), each.heading) for at, each in enumerate(sheet.columns))
    sheet = Sheet(sheet.name, headed, sheet.rows, sheet.decimal, sheet.proven)
    return Pile([_from_row(method, sheet, layout, row) for row in sheet.rows], columns, warnings)


def _sheet(source: SheetSource, name: str, symbols: tuple[str, ...]) -> Sheet:
    if not isinstance(source, bytes):
        source, name = read_bytes(Path(source)), str(source)
    return parse_sheet(source, name, expect=(*_PEOPLE, *symbols))


def _layout(sheet: Sheet, method: Method | None, id_column: str | None) -> Layout:
    try:
        return class_columns(method, sheet.columns, id_column) if method else people_columns(sheet.columns, id_column)
    except InputError as error:
        raise error.at(file=sheet.name) from None


def _person(layout: Layout, row: Row) -> tuple[str, str]:
    names = dict.fromkeys(row.cells[at] for at in layout.names if row.cells[at])
    return str(row.cells[layout.student]), " ".join(names)


def _from_row(method: Method, sheet: Sheet, layout: Layout, row: Row) -> Submission:
    student, name = _person(layout, row)
    if row.problem:
        return Submission(student, name, f"line {row.line}", None, row.problem)
    # A course may number variants of its own, so only a label from `assign` counts.
    label = "" if layout.variant is None else str(row.cells[layout.variant])
    entries = [Typed("variant", label, label)] if _VARIANT_LABEL.fullmatch(label) else []
    no_commas = sheet.decimal != "," and not any("," in row.cells[at] for at in layout.answers)
    for at, (key, unit) in layout.answers.items():
        cell = str(row.cells[at])
        if has_rival_meanings(method, key):
            is_bare = cell[-1:].isdigit() and unit
            entries.append(Typed(key, f"{cell} {unit}" if is_bare else cell, cell))
            continue
        spec = method.rules[symbols_meant(method, key)[0]].spec
        raw: object = cell
        if no_commas and not unit and _PLAIN_NUMBER.fullmatch(cell) and spec.type != "text":
            raw = float(cell)  # most cells of a large class, and far quicker than the general reader
        elif cell and spec.type in ("number", "integer"):
            try:
                raw = sheet.quantity(row, at, unit_of(spec.unit, method.problem_units), prefix=spec.prefix)
            except InputError as error:
                raw = cell if spec.aliases and cell[0].isalpha() else error
        entries.append(Typed(key, raw, cell, is_asked=True))
    return Submission(student, name, f"line {row.line}", read_script(method, entries))


def _from_folder(method: Method, folder: Path) -> Pile:
    files = [path for path in sorted(folder.rglob("*")) if not (path.is_dir() or _is_clutter(path.relative_to(folder)))]
    if not files:
        raise InputError("this folder is empty; put each student's answers file in it", file=str(folder))
    # A handout comes back whole, with the problem 007.toml beside the answers 007.answers.toml.
    present = set(files)
    beside = {path for path in files if path.with_name(path.stem + ANSWERS_SUFFIX) in present}
    example = next((path.relative_to(folder).as_posix() for path in files if path in beside), "")
    warning = f"Files that lie beside an answer sheet of the same name are not marked, such as {shown(example)}."
    return Pile(
        [_from_file(method, folder, path) for path in files if path not in beside], {}, [warning] * bool(beside)
    )


def _is_clutter(relative: Path) -> bool:
    return relative.name.lower() in _CLUTTER or any(part.startswith((".", "__MACOSX")) for part in relative.parts)


def _from_file(method: Method, folder: Path, path: Path) -> Submission:
    source = path.relative_to(folder).as_posix()
    student = path.name.removesuffix(ANSWERS_SUFFIX) if path.name.endswith(ANSWERS_SUFFIX) else path.stem
    if path.parent != folder and student.lower() == "answers":
        student = path.parent.name
    try:
        if not path.is_file():
            raise InputError("this is not an ordinary file")
        script = read_script(method, typed_entries(path))
    except InputError as error:
        return Submission(student, "", source, None, str(InputError(error.problem, field=error.field)))
    return Submission(script.labels.get("student") or student, script.labels.get("name", ""), source, script)
