"""The values of one design, each worked out from its rule when it is first asked for."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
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
        self._reading_ahead: tuple[str, ...] = ()
        super().__init__({**given, **self.fixed})

    def __missing__(self, symbol: str) -> Value:
        if self._trace is not None:
            # What another symbol reads is no part of this trace.
            with self.tracing(None):
                return self.__missing__(symbol)
        value = self[symbol] = self.compute(self.method.rules[symbol])
        return value

    def is_given(self, symbol: str) -> bool:
        return symbol in self.given or symbol in self.method.supplied

    def is_part_of_design(self, rule: Rule) -> bool:
        """Whether a whole design has the value without being asked for it."""
        return rule.symbol in self.given or rule.on_request is None or not rule.on_request(self)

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
        if not case.spec.ahead:
            return as_type(rule, case.result(self))
        if rule.symbol in self._reading_ahead:
            raise NoValueError(f"{rule.symbol} would follow from itself")
        outer, self._reading_ahead = self._reading_ahead, (*self._reading_ahead, rule.symbol)
        try:
            return as_type(rule, case.result(self))
        finally:
            self._reading_ahead = outer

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
        starts = [*(affected[symbol] for symbol in changed), *read_ahead(self.method, frozenset(given))]
        first = min((rule.position for rule in starts), default=len(rules))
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

    def borrow(self, other: "Scope", symbol: str) -> Value:
        """What a rule gives in another scope, with the cells that it reads and its remarks counted as ours."""
        rule = self.method.rules[symbol]
        case = other.case_for(rule)
        with other.tracing(self._trace):
            value = other[symbol] = other.compute(rule, case)
        if self._trace is not None:
            self._trace.notes.append(case.note(other))
            self._trace.warnings.append(case.warning(other))
            self._trace.unconfirmed.append(case.spec.unconfirmed)
        return value

    def note(self, text: str) -> None:
        if self._trace is not None:
            self._trace.notes.append(text)

    def warn(self, text: str) -> None:
        if self._trace is not None:
            self._trace.warnings.append(text)


@lru_cache(maxsize=256)
def read_ahead(method: Method, given: frozenset[str]) -> dict[Rule, Case]:
    """The rules that, with these symbols given, may follow from later ones. Any change can then move them."""
    scope = Scope(method, dict.fromkeys(given, 1.0))
    found: dict[Rule, Case] = {}
    for rule in method.reading_ahead:
        for case in rule.cases:
            if case.spec.ahead and rule.symbol not in given and (case.when is None or case.when(scope)):
                found.setdefault(rule, case)
    return found


def as_type(rule: Rule, result: Any) -> Value:
    kind = rule.spec.type
    if kind == "number" and type(result) is float and -1e300 < result < 1e300:
        return result  # nearly every value, so it comes first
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
