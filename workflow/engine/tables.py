"""A data table, as its file gives it."""

from functools import cached_property
from typing import Literal, Self

from pydantic import Field, model_validator

from ..inputs.units import System
from .models import Model, suggest
from .values import NoValueError, Value

BLANK = "-"


class Column(Model):
    name: str
    title: str
    unit: str = ""
    units: System | None = None  # two columns may share a name, one for each system
    scale: Literal["linear", "log"] = "linear"  # how to interpolate along this column


class Table(Model):
    name: str = ""
    title: str
    source: str
    valid: str = ""
    notes: tuple[str, ...] = ()
    keys: int = Field(default=1, ge=1)  # how many leading columns identify a row
    columns: tuple[Column, ...] = Field(min_length=1)
    rows: tuple[tuple[Value, ...], ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _rows_fit(self) -> Self:
        for number, row in enumerate(self.rows, 1):
            if len(row) != len(self.columns):
                raise ValueError(f"row {number} has {len(row)} cells; give one for each of {len(self.columns)} columns")
            if self._rows_by_key[row[: self.keys]] != number - 1:
                raise ValueError(f"row {number} has the same key as a later row; remove one of them")
        return self

    @cached_property
    def _rows_by_key(self) -> dict[tuple[Value, ...], int]:
        return {row[: self.keys]: index for index, row in enumerate(self.rows)}

    @cached_property
    def _columns_by_name(self) -> dict[tuple[str, System | None], int]:
        return {(column.name, column.units): index for index, column in enumerate(self.columns)}

    def has_row(self, *key: Value) -> bool:
        return key in self._rows_by_key

    def row_index(self, *key: Value) -> int:
        if key not in self._rows_by_key:
            raise NoValueError(f"table {self.name} has no row for {', '.join(map(str, key))}")
        return self._rows_by_key[key]

    def find_column(self, name: str, units: System) -> int | None:
        return self._columns_by_name.get((name, units), self._columns_by_name.get((name, None)))

    def column_index(self, name: str, units: System) -> int:
        index = self.find_column(name, units)
        if index is None:
            known = {column.name for column in self.columns}
            raise NoValueError(f"table {self.name} has no column {name!r}; {suggest(str(name), known)}")
        return index

    def row_label(self, index: int) -> str:
        return ", ".join(str(cell) for cell in self.rows[index][: self.keys])
