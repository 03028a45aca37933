"""Every value and warning of the designs on the front, and the problem that makes each."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import isnan
from typing import Any

import numpy as np

from ..designing import Job
from ..engine.entries import contradiction, value_entry
from ..engine.givens import values_of
from ..engine.method import Method
from ..engine.scope import Scope
from ..engine.values import NoValueError, Value
from ..engine.verdict import meets
from ..inputs.units import unit_of
from .columns import Mask, column_of, labels, numbers
from .declaration import Search
from .figures import figures_of, shown_values
from .mending import mended
from .rating import NO_WARNING, rate
from .results import Design
from .scope import ArrayScope
from .space import Pins
from .wishes import Wishes


@dataclass(frozen=True)
class Row:
    """A contender that stands a thorough rating over arrays."""

    design: Design
    fault: str  # the title of a limit that it breaks in the steps for the front only


def rows_of(search: Search, job: Job, front: Sequence[Pins], wishes: Wishes) -> list[Row]:
    """The rows, in the same order. They are rated together: a walk for each would outlast the search."""
    alike: dict[tuple[str, ...], dict[int, Pins]] = {}
    for number, pins in enumerate(front, 1):
        alike.setdefault(tuple(pins), {})[number] = pins
    rows = (row for symbols, numbered in alike.items() for row in _rows(search, job, symbols, numbered, wishes))
    return sorted(rows, key=lambda row: row.design.number)


def renumbered(designs: Sequence[Design]) -> tuple[Design, ...]:
    """The designs, numbered from 1 without gaps."""
    return tuple(replace(design, number=number) for number, design in enumerate(designs, 1))


def with_unit(method: Method, symbol: str, value: Value) -> Value:
    """A value as a problem file must give it, where a bare number would be read in the other system."""
    rule = method.rules[symbol]
    if unit_of(rule.spec.unit, method.problem_units) == rule.unit:
        return value
    return f"{value!r} {rule.unit}"


def _rows(search: Search, job: Job, symbols: Sequence[str], rows: Mapping[int, Pins], wishes: Wishes) -> Iterator[Row]:
    method, given, count = job.method, values_of(job.givens), len(rows)
    pinned = {symbol: column_of([pins[symbol] for pins in rows.values()], np.arange(count)) for symbol in symbols}
    together = mended(search, ArrayScope(method, given | pinned, {*given, *pinned}))
    rules = _part_of_design(search, Scope(method, given | next(iter(rows.values()))))
    values = {symbol: _listed(together, symbol, count) for symbol in rules}
    warning_checks = [check for check in search.swept_checks if check.spec.severity == "warning"]
    broken = _by_row([(check, together.holds(check).no) for check in warning_checks], count)
    doubts = [(symbol, together.outcome(symbol).warned) for symbol in rules if symbol not in given]
    doubts += [(symbol, np.True_) for symbol in given if job.givens[symbol].pinned and symbol in rules]
    doubtful = _by_row(doubts, count)
    changed = _by_row([(symbol, mask) for symbol, (mask, _) in together.changes.items()], count)
    feasible = np.broadcast_to(rate(search, together, job.givens, Wishes(margin=wishes.margin)).feasible, count)
    for row, (number, pins) in enumerate(rows.items()):
        if not feasible[row]:
            continue
        own = {symbol: column[row] for symbol, column in values.items() if column[row] is not None}
        scope = Scope(method, given | pins, {symbol: own[symbol] for symbol in changed[row] if symbol in own})
        scope.update(own)
        warnings = [check.otherwise(scope) for check in broken[row]]
        for symbol in doubtful[row]:
            entry = value_entry(scope, method.rules[symbol], job.givens.get(symbol), "")
            warnings += entry.warnings if entry else ()
        fault = _finish(search, job, scope, own, warnings)
        if warnings and wishes.without_warnings:
            fault = fault or NO_WARNING
        design = Design(
            number=number,
            headline=method.headline(scope),
            values=shown_values(method, own),
            warnings=tuple(dict.fromkeys(warnings)),
            problem=_problem(job, pins),
            figures=figures_of(search, scope),
        )
        yield Row(design, fault)


def _part_of_design(search: Search, design: Scope) -> list[str]:
    """The swept symbols that a record of this design would hold."""
    return [rule.symbol for rule in search.swept_rules if design.is_part_of_design(rule)]


def _finish(search: Search, job: Job, scope: Scope, values: dict[str, Value], warnings: list[str]) -> str:
    """Add the values and warnings that are worked out for the front only. Returns what fails, if anything does."""
    for rule in filter(scope.is_part_of_design, search.front_rules):
        try:
            entry = value_entry(scope, rule, job.givens.get(rule.symbol), "")
        except NoValueError:
            return f"{rule.symbol} ({rule.name}) has a value"
        if entry and (disagreement := contradiction(rule, entry)):
            return disagreement.title
        if entry:
            values[rule.symbol] = entry.value
            warnings += entry.warnings
    for check in search.front_checks:
        if meets(scope, check):
            continue
        if check.binds:
            return check.spec.title
        if check.spec.severity == "warning":
            warnings.append(check.otherwise(scope))
    return ""


def _listed(scope: ArrayScope, symbol: str, count: int) -> list[Any]:
    kind = scope.method.rules[symbol].spec.type
    if kind in ("number", "integer"):
        listed = np.broadcast_to(numbers(scope[symbol]), count).tolist()
        return [None if isnan(number) else number if kind == "number" else round(number) for number in listed]
    column = labels(scope[symbol])
    return [column.values[code] for code in np.broadcast_to(column.codes, count).tolist()]


def _by_row(parts: Sequence[tuple[Any, Mask]], count: int) -> list[list[Any]]:
    """For each row, the parts whose mask holds it."""
    found: list[list[Any]] = [[] for _ in range(count)]
    for part, mask in parts:
        for row in np.flatnonzero(np.broadcast_to(mask, count)):
            found[row].append(part)
    return found


def _problem(job: Job, pins: Pins) -> dict[str, Any]:
    # A pin that `else_pins` moved to another symbol must outlive the row's own pin of that name.
    replaced = {f"choices.{symbol}" for symbol in pins}
    moved = {symbol: given.value for symbol, given in job.givens.items() if given.field in replaced}
    written = {symbol: with_unit(job.method, symbol, value) for symbol, value in (pins | moved).items()}
    return job.problem.model_dump(exclude_defaults=True) | {"choices": job.problem.choices | written}
