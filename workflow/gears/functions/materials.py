"""Looks up and picks gear materials, which are spread over four tables."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from ...engine.functions import Function
from ...engine.lookups import names
from ...engine.method import Method
from ...engine.scope import Scope
from ...engine.tables import BLANK, Table
from ...engine.values import NoValueError, Value, at_most

_TABLES = ("steels", "carburized_steels", "irons_and_bronzes", "nitriding_steels")
_STEELS, _CARBURIZED, _OTHERS, _NITRIDING = _TABLES


class Row(dict[str, Any]):
    """A table's row by heading. A user's table may lack a column or a cell, which must not read as a fault of ours."""

    table = ""

    def __missing__(self, heading: str) -> Any:
        raise NoValueError(f"table {self.table} needs a column {heading!r}, filled in for {self.get('material')}")


def material_names(scope: Scope) -> dict[str, str]:
    """Each accepted spelling of each material. A steel may go without its SAE, or with AISI."""
    spellings = {spelling: name for table in _TABLES for spelling, name in names(scope, table).items()}
    for name in [name for name in spellings if name.startswith("SAE ")]:
        spellings[name.removeprefix("SAE ")] = spellings[name.replace("SAE", "AISI", 1)] = name
    return spellings


def materials_for(scope: Scope, family: str, treatment: str) -> list[str]:
    if family != "steel":
        return [row["material"] for row in _rows(scope.method, _OTHERS) if row["family"] == family]
    table = {"carburized": _CARBURIZED, "nitrided": _NITRIDING}.get(treatment, _STEELS)
    return [row["material"] for row in _rows(scope.method, table)]


def material_property(scope: Scope, material: str, heading: str) -> Value:
    table = _table_of(scope, material)
    return scope.read_cell(table, table.row_index(material), heading)


def has_property(scope: Scope, material: str, heading: str) -> bool:
    try:
        with scope.tracing(None):
            material_property(scope, material, heading)
    except NoValueError:
        return False
    return True


def material_family(scope: Scope, material: str) -> Value:
    return material_property(scope, material, "family") if scope.table(_OTHERS).has_row(material) else "steel"


def is_carburizing_steel(scope: Scope, material: str) -> bool:
    return scope.table(_CARBURIZED).has_row(material)


def is_nitriding_steel(scope: Scope, material: str) -> bool:
    return scope.table(_NITRIDING).has_row(material)


def as_nitrided(scope: Scope, material: str) -> str:
    """The row of the nitriding tables that a steel is rated by; empty if it has none."""
    if is_nitriding_steel(scope, material):
        return material
    with scope.tracing(None):
        is_listed = has_property(scope, material, "alloy") and not is_carburizing_steel(scope, material)
        alloy = material_property(scope, material, "alloy") if is_listed else ""
    return str(scope.table(_NITRIDING).rows[0][0]) if alloy in ("4140", "4340") else ""


def is_typical_alloy(scope: Scope, material: str, treatment: str) -> bool:
    treatments = scope.table("heat_treatments")
    typical = treatments.rows[treatments.row_index(treatment)][treatments.column_index("alloys", scope.units)]
    with scope.tracing(None):
        # The E of E9310 names the furnace, not the alloy.
        return str(material_property(scope, material, "alloy")).removeprefix("E") in str(typical).split(", ")


def softest_steel(scope: Scope, needed: float, softest: float, hardest: float) -> str:
    """The softest quenched and tempered steel within the bounds that has the hardness needed, or else the hardest."""
    rated = [row for row in tempered_steels(scope.method) if softest <= row["HB"] <= hardest]
    adequate = [row for row in rated if at_most(needed, row["HB"])]
    if not adequate:
        return _best(rated, lambda row: -row["HB"])
    return _best(adequate, lambda row: (not _is_typical(scope, row), row["HB"], -row["elongation"]))


def nearest_steel(scope: Scope, hardness: float) -> str:
    """The typical gear alloy listed nearest above a hardness."""
    rows = tempered_steels(scope.method)
    return _best(rows, lambda row: (not _is_typical(scope, row), row["HB"] < hardness, abs(row["HB"] - hardness)))


def carbon_percent(scope: Scope, material: str) -> float:
    """An SAE number ends in the steel's carbon content, in hundredths of a per cent."""
    with scope.tracing(None):
        return int(str(material_property(scope, material, "alloy"))[-2:]) / 100


def like_standard_steel(scope: Scope, material: str) -> str:
    """The standard steel that hardens most like this one: plain carbon, nickel-chromium-molybdenum, or any other."""
    with scope.tracing(None):
        alloy = str(material_property(scope, material, "alloy"))
    if alloy.startswith(("10", "11", "12")):
        return "C45"
    return "34CrNiMo6" if alloy.startswith("43") else "42CrMo4"


def toughest_core(scope: Scope, treatment: str, least_hardness: float) -> str:
    rows = _rows(scope.method, _CARBURIZED) if treatment == "carburized" else tempered_steels(scope.method)
    hard_enough = [row for row in rows if row["HB"] >= least_hardness]
    return _best(hard_enough, lambda row: (not _is_typical(scope, row, treatment), -row["elongation"]))


def weakest_adequate(scope: Scope, family: str, bending: float, contact: float) -> str:
    """The weakest iron or bronze of a family with both strengths, in the table's units, or else the strongest."""
    rows = [row for row in _rows(scope.method, _OTHERS) if row["family"] == family]
    adequate = [row for row in rows if at_most(bending, row["sat"]) and at_most(contact, row["sac"])]
    return _best(adequate, lambda row: row["sac"]) if adequate else _best(rows, lambda row: -row["sac"])


def _is_typical(scope: Scope, row: Row, treatment: str = "through-hardened") -> bool:
    return row["material"] in _typical_materials(scope.method, treatment)


@lru_cache(maxsize=64)
def _typical_materials(method: Method, treatment: str) -> frozenset[str]:
    scope = Scope(method, {})
    steels = (row["material"] for table in (_STEELS, _CARBURIZED) for row in _rows(method, table))
    return frozenset(steel for steel in steels if is_typical_alloy(scope, steel, treatment))


def _best(rows: list[Row], key: Callable[[Row], Any]) -> str:
    if not rows:
        raise NoValueError("the tables have no such material")
    return str(min(rows, key=key)["material"])


def _table_of(scope: Scope, material: str) -> Table:
    for table in map(scope.table, _TABLES):
        if table.has_row(material):
            return table
    raise NoValueError(f"no table lists {material}")


@lru_cache(maxsize=16)
def tempered_steels(method: Method) -> list[Row]:
    """The quenched and tempered steels, without any whose figures are in doubt."""
    return [row for row in _rows(method, _STEELS) if "Q" in row["condition"] and "caution" not in row]


@lru_cache(maxsize=64)
def _rows(method: Method, name: str) -> list[Row]:
    table = method.library.table(name)
    columns = [(at, column.name) for at, column in enumerate(table.columns) if column.units in (None, method.units)]
    rows = [Row({heading: row[at] for at, heading in columns if row[at] != BLANK}) for row in table.rows]
    for row in rows:
        row.table = name
    return rows


FUNCTIONS = tuple(
    Function(call.__name__, call, takes_scope=True, tables=(*_TABLES, "heat_treatments"))
    for call in (
        material_names,
        materials_for,
        material_property,
        has_property,
        material_family,
        is_carburizing_steel,
        is_nitriding_steel,
        as_nitrided,
        is_typical_alloy,
        softest_steel,
        nearest_steel,
        carbon_percent,
        like_standard_steel,
        toughest_core,
        weakest_adequate,
    )
)
