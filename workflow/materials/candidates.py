"""The candidates: those of the tables, and the user's own from a sheet or the problem file."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..engine.lookups import names
from ..engine.scope import Scope
from ..engine.tables import BLANK, Table
from ..gears.functions.lewis import MATERIAL_TABLES, PAPER_TABLE
from ..inputs.errors import InputError
from ..inputs.limits import MAX_VALUE_CHARS
from ..inputs.names import fold, match_name
from ..inputs.quantities import decimal_mark, read_quantity
from ..inputs.sheets import Sheet
from ..inputs.typography import shown
from ..inputs.units import unit_of
from .properties import OF_MATERIAL
from .results import Source

HEADINGS = {"name": "name", "material": "name", "family": "family", "kind": "family"} | {
    spelling: key for key, known in OF_MATERIAL.items() for spelling in (key, *known.aliases)
}
_MOST_CANDIDATES = 500
_OTHER = "other"
_NEEDED = "Each needs a name, a density and a fatigue strength (for a steel, the tensile strength will do)."


@dataclass(frozen=True)
class Candidate:
    name: str
    source: Source
    choices: dict[str, Any]  # what it adds to the Lewis problem
    listed: dict[str, float] = field(default_factory=dict)  # properties for screening only, in the problem's units
    file: str = ""  # where the user wrote it, for messages
    place: str = ""


def built_in(scope: Scope) -> Iterator[Candidate]:
    for table in map(scope.table, MATERIAL_TABLES):
        for row in range(len(table.rows)):
            name = table.row_label(row)
            source: Source = "paper" if table.name == PAPER_TABLE else "steel tables"
            yield Candidate(name, source, {"material": name}, dict(_listed(scope, table, row)))


def from_sheet(scope: Scope, sheet: Sheet) -> tuple[list[Candidate], list[str]]:
    """The sheet's candidates, and the headings of the columns that were not used."""
    columns: dict[str, int] = {}
    unused = []
    for index, column in enumerate(sheet.columns):
        try:
            key = match_name(column.name, HEADINGS, "column")
        except InputError:
            unused.append(shown(column.heading))
            continue
        if columns.setdefault(key, index) != index:
            raise InputError(f"two columns give the {key.replace('_', ' ')}; remove one", file=sheet.name)
    if missing := _missing(columns):
        passed_over = f" Not understood: {', '.join(unused)}." if unused else ""
        raise InputError(f"no column is headed {missing}. {_NEEDED}{passed_over}", file=sheet.name)
    found = []
    for row in sheet.rows:
        place = f"line {row.line}"
        if row.problem:
            raise InputError(row.problem, file=sheet.name, field=place)
        entry = {
            key: sheet.quantity(row, index, _unit(scope, key)) if key in OF_MATERIAL else row.cells[index]
            for key, index in columns.items()
            if row.cells[index] not in ("", BLANK)
        }
        found.append(_own(scope, entry, sheet.name, place))
    return _checked(found, sheet.name, ""), unused


def from_tables(scope: Scope, tables: list[Any]) -> list[Candidate]:
    """The problem file's [[materials.candidates]]."""
    found, decimal = [], decimal_mark(tables)
    for number, table in enumerate(tables, 1):
        place = f"materials.candidates[{number}]"
        if not isinstance(table, Mapping):
            raise InputError(f"write each candidate as a table. {_NEEDED}", field=place)
        entry: dict[str, Any] = {}
        for typed, raw in table.items():
            try:
                if (key := match_name(typed, HEADINGS, "property")) in entry:
                    raise InputError("is given twice; remove one")
                entry[key] = read_quantity(raw, _unit(scope, key), decimal=decimal) if key in OF_MATERIAL else str(raw)
            except InputError as error:
                raise error.at(field=f"{place}.{typed}") from None
        found.append(_own(scope, entry, "", place))
    return _checked(found, "", "materials.candidates")


def _unit(scope: Scope, key: str) -> str:
    return unit_of(OF_MATERIAL[key].quantity, scope.units)


def _listed(scope: Scope, table: Table, row: int) -> Iterator[tuple[str, float]]:
    for key, heading in (("yield_strength", "yield"), ("hardness", "HV"), ("hardness", "HB")):
        index = table.find_column(heading, scope.units)
        if index is not None and (cell := table.rows[row][index]) != BLANK:
            # Vickers and Brinell numbers are close enough to screen by.
            unit = "" if key == "hardness" else table.columns[index].unit
            yield key, read_quantity(cell, _unit(scope, key), bare_unit=unit or None)


def _missing(keys: Mapping[str, Any]) -> str:
    strength = "tensile_strength" if "tensile_strength" in keys else "fatigue_strength"
    return " or ".join(shown(key.replace("_", " ")) for key in ("name", "density", strength) if key not in keys)


def _own(scope: Scope, entry: dict[str, Any], file: str, place: str) -> Candidate:
    if missing := _missing(entry):
        raise InputError(f"this candidate has no {missing}. {_NEEDED}", file=file, field=place)
    name = " ".join(entry["name"].split())
    if not fold(name) or len(name) > MAX_VALUE_CHARS:
        raise InputError(f"give it a name of at most {MAX_VALUE_CHARS} characters", file=file, field=place)
    choices: dict[str, Any] = {"family": _family(scope, entry.get("family", "")) or _family(scope, name) or _OTHER}
    listed = {}
    for key in (key for key in OF_MATERIAL if key in entry):
        if symbol := OF_MATERIAL[key].symbol:
            choices[symbol] = entry[key]
        elif entry[key] > 0:
            listed[key] = entry[key]
        else:
            raise InputError(f"the {key.replace('_', ' ')} must be greater than zero", file=file, field=place)
    return Candidate(name, "user", choices, listed, file, f"{place}, {shown(name)}")


def _family(scope: Scope, description: str) -> str:
    """The first kind of material that the words name, so that "Ti-6Al-4V" is flagged without being told."""
    words = {fold(word) for word in re.findall(r"[^\W\d_]+", description)}
    spellings = names(scope, "material_families")
    named = {family for spelling, family in spellings.items() if fold(spelling) in words}
    return next((family for family in spellings.values() if family in named - {_OTHER}), "")


def _checked(candidates: list[Candidate], file: str, field: str) -> list[Candidate]:
    if not 0 < len(candidates) <= _MOST_CANDIDATES:
        raise InputError(f"list 1 to {_MOST_CANDIDATES} candidates, not {len(candidates)}", file=file, field=field)
    seen: dict[str, Candidate] = {}
    for candidate in candidates:
        if (first := seen.setdefault(fold(candidate.name), candidate)) is not candidate:
            raise InputError(f"has the same name as {first.place}; rename one", file=file, field=candidate.place)
    return candidates
