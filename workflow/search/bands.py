"""Lets a table of bands be read once for each of its rows, however many distinct numbers are looked up in it."""

import numpy as np

from ..engine.method import Method
from ..engine.tables import BLANK
from ..engine.values import at_most
from .columns import Column, Labels, is_numeric, varies


def by_band(method: Method, table_name: Column, limit_column: Column, x: Column) -> Column:
    """In place of each x, one number that `band` finds in the same row; no value beyond the last row."""
    if not (isinstance(table_name, str) and isinstance(limit_column, str) and is_numeric(x) and varies(x)):
        return x
    table = method.library.table(table_name)
    column = table.column_index(limit_column, method.units)
    codes = np.zeros(x.shape, np.intp)
    stand_ins: list[float | None] = [None]
    left = ~np.isnan(x)
    for row in table.rows:
        within = left if row[column] == BLANK else left & at_most(x, row[column])
        if within.any():
            codes[within] = len(stand_ins)
            stand_ins.append(float(x.flat[within.argmax()]))
            left = left & ~within
    return Labels(codes, stand_ins)
