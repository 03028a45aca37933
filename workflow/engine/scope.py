"""The values of one design, each worked out from its rule when it is first asked for."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from .method import Case, Check, Method, Rule
from .tables import BLANK, Table
from .values import AbsentError, NoValueError, Value


@dataclass
class Trace:
    """What an evaluation read and remarked."""

    cells: list[tuple[Table, int, int]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    unconfirmed: list[str] = field(default_factory=list)


class Scope(dict[str, Any]):
    """Maps symbols to values. `given` are the user's; `fixed` also override their rules, but are not the user's."""

    def __init__(self, method: Method, given: Mapping[str, Value], fixed: Mapping[str, Value] | None = None) -> None:
        self.method = method
        self.units = method.units
        self.given = given
        self.fixed = fixed or {}
        self._trace: Trace | None = None
        super().__init__({**given, **self.fixed})

    def __missing__(self, symbol: str) -> Value:
        if self._trace is not None:
            # What another symbol reads is no part of this trace.
            with self.tracing(None):
                return self.__missing__(symbol)
        value = self[symbol] = self.compute(self.method.rules[symbol])
        return value

    def is_given(self, symbol: str) -> bool:
        return symbol in self.given

    def find(self, symbol: str) -> Value | None:
        """The symbol's value, or None if it has none."""
        try:
            value: Value = self[symbol]
        except NoValueError:
            return None
        return value

    def case_for(self, rule: Rule) -> Case:
        if rule.when is None or rule.when(self):
            for case in rule.cases:
                if case.when is None or case.when(self):
                    return case
        raise AbsentError(rule.symbol)

    def compute(self, rule: Rule, case: Case | None = None) -> Value:
        """What the rule gives on this scope's values, whatever the scope holds for the rule's own symbol."""
        case = case or self.case_for(rule)
        result = case.formula(self) if case.formula else case.text(self) if case.text else case.spec.default
        return as_type(rule, result)

    def holds(self, check: Check) -> bool:
        """Whether the check holds or does not apply."""
        return bool((check.when is not None and not check.when(self)) or check.holds(self))

    def options(self, rule: Rule) -> list[Value]:
        """The values to offer for a decision; empty if it is a free number."""
        expression = rule.options or rule.allowed
        found = expression(self) if expression else [False, True] if rule.spec.type == "flag" else []
        distinct = dict.fromkeys(found.values() if isinstance(found, Mapping) else found)
        return [as_type(rule, option) for option in distinct]

    def what_if(self, changes: Mapping[str, Value], *, release: Collection[str] = ()) -> "Scope":
        """The same design with some values changed. Decisions stand, except that symbols in `release` are free."""
        rules = self.method.rules
        decided = {symbol: value for symbol, value in self.items() if rules[symbol].spec.decision}
        fixed = {symbol: value for symbol, value in {**decided, **self.fixed}.items() if symbol not in release}
        given = {symbol: value for symbol, value in self.given.items() if symbol not in release}
        return self.branch(given, {**fixed, **changes}, [*changes, *release])

    def branch(self, given: Mapping[str, Value], fixed: Mapping[str, Value], changed: Iterable[str]) -> "Scope":
        """A new scope that reuses the values from before the first one that `changed` can affect."""
        rules, affected = self.method.rules, self.method.first_affected
        first = min((affected[symbol].position for symbol in changed), default=len(rules))
        scope = Scope(self.method, given, fixed)
        for symbol, value in self.items():
            if rules[symbol].position < first:
                scope.setdefault(symbol, value)
        return scope

    @contextmanager
    def tracing(self, trace: Trace | None) -> Iterator[None]:
        outer, self._trace = self._trace, trace
        try:
            yield
        finally:
            self._trace = outer

    # What follows serves table look-ups and registered functions.

    def table(self, name: str) -> Table:
        return self.method.library.table(name)

    def read_cell(self, table: Table, row: int, heading: str) -> Value:
        """Read a cell and record that it was used, with its row's `caution` and `unconfirmed` remarks."""
        column = table.column_index(heading, self.units)
        value = table.rows[row][column]
        if value == BLANK:
            raise NoValueError(f"{table.title} gives no {table.columns[column].title} for {table.row_label(row)}")
        if self._trace is not None:
            self._trace.cells.append((table, row, column))
            for name, remarks in (("caution", self._trace.warnings), ("unconfirmed", self._trace.unconfirmed)):
                index = table.find_column(name, self.units)
                if index is not None and table.rows[row][index] != BLANK:
                    remarks.append(str(table.rows[row][index]))
        return value

    def note(self, text: str) -> None:
        if self._trace is not None:
            self._trace.notes.append(text)

    def warn(self, text: str) -> None:
        if self._trace is not None:
            self._trace.warnings.append(text)


def as_type(rule: Rule, result: Any) -> Value:
    kind = rule.spec.type
    if kind == "flag":
        return bool(result)
    if kind == "text" and isinstance(result, str):
        return result
    if kind == "text" or not isinstance(result, int | float):
        raise NoValueError(f"it gives {result!r}, but the value's type is {kind}")
    if not (abs(result) < 1e300 and math.isfinite(result)):
        raise NoValueError("a number in it is too large")
    if kind == "number":
        return float(result)
    if not math.isclose(result, round(result), abs_tol=1e-9):
        raise NoValueError(f"it gives {result:g}, which is not a whole number")
    return round(result)
