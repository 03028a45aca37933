"""The functions through which expressions read tables. Each takes the table's name first."""

import math
from typing import TYPE_CHECKING

from .functions import Function
from .tables import BLANK, Table
from .values import NoValueError, Value, at_most, format_number

if TYPE_CHECKING:
    from .scope import Scope


def cell(scope: "Scope", name: str, *key_and_column: Value) -> Value:
    """The cell in the row with this key (one value for each key column) and the named column."""
    *key, column = key_and_column
    table = scope.table(name)
    return scope.read_cell(table, table.row_index(*key), str(column))


def band(scope: "Scope", name: str, limit_column: str, x: float, column: str) -> Value:
    """The cell in the first row whose upper limit is at least x. A blank limit is open-ended."""
    table = scope.table(name)
    limits = table.column_index(limit_column, scope.units)
    for index, row in enumerate(table.rows):
        if row[limits] == BLANK or at_most(x, row[limits]):
            return scope.read_cell(table, index, column)
    raise NoValueError(f"{format_number(x)} is beyond the last row of {table.title}")


def interpolate(scope: "Scope", name: str, x_column: str, x: float, column: str) -> float:
    """Interpolate between the two rows around x. Outside the table there is no value."""
    return _along(scope, scope.table(name), x_column, x, column, beyond=False)


def extrapolate(scope: "Scope", name: str, x_column: str, x: float, column: str) -> float:
    """As `interpolate`, but outside the table the end segment is extended, with a warning."""
    return _along(scope, scope.table(name), x_column, x, column, beyond=True)


def column(scope: "Scope", name: str, heading: str) -> list[Value]:
    """The distinct values of a column, in the table's order."""
    table = scope.table(name)
    index = table.column_index(heading, scope.units)
    return list(dict.fromkeys(row[index] for row in table.rows if row[index] != BLANK))


def names(scope: "Scope", name: str, *more_columns: str) -> dict[str, str]:
    """Each spelling of the table's first column, with those of its `aliases` column, mapped to the row's own."""
    table = scope.table(name)
    spellings = {str(row[0]): str(row[0]) for row in table.rows}
    aliases = table.find_column("aliases", scope.units)
    for row in table.rows:
        if aliases is not None and row[aliases] != BLANK:
            spellings.update({alias.strip(): str(row[0]) for alias in str(row[aliases]).split(";")})
    for heading in more_columns:
        spellings.update({str(value): str(value) for value in column(scope, name, heading)})
    return spellings


def _along(scope: "Scope", table: Table, x_column: str, x: float, heading: str, *, beyond: bool) -> float:
    xs, ys = (table.column_index(name, scope.units) for name in (x_column, heading))
    points = sorted((float(row[xs]), at) for at, row in enumerate(table.rows) if BLANK not in (row[xs], row[ys]))
    for point, index in points:
        if math.isclose(point, x, rel_tol=1e-9):
            return float(scope.read_cell(table, index, heading))
    first, last = points[0][0], points[-1][0]
    if first < x < last:
        scope.note(f"Interpolated between two rows of {table.title}.")
    else:
        span = f"{format_number(first)} to {format_number(last)}"
        outside = f"{table.columns[xs].title} {format_number(x)} is outside the {span} of the table “{table.title}”"
        if not beyond:
            raise NoValueError(outside)
        scope.warn(f"{outside}, so the value is extrapolated.")
    upper = next((at for at in range(1, len(points)) if x < points[at][0]), len(points) - 1)
    (x0, row0), (x1, row1) = points[upper - 1], points[upper]
    y0, y1 = (float(scope.read_cell(table, row, heading)) for row in (row0, row1))
    if table.columns[xs].scale == "log":
        x, x0, x1 = math.log(x), math.log(x0), math.log(x1)
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


CELL_READERS = frozenset({"cell", "band", "interpolate", "extrapolate"})
LOOKUPS = tuple(
    Function(call.__name__, call, takes_scope=True) for call in (cell, band, interpolate, extrapolate, column, names)
)
