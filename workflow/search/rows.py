"""Every value and warning of the designs on the front, and the problem that makes each."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import compress
from math import isnan
from typing import Any

import numpy as np

from ..designing import Job
from ..engine.entries import value_entry
from ..engine.givens import values_of
from ..engine.scope import Scope
from .columns import Mask, column_of, labels, numbers
from .declaration import Search
from .figures import figures_of
from .mending import mended
from .rating import rate
from .results import Design
from .scope import ArrayScope
from .space import Pins
from .wishes import Wishes


def designs_of(search: Search, job: Job, front: Sequence[Pins]) -> tuple[Design, ...]:
    """The rows that stand a thorough rating. They are rated together: a walk for each would outlast the search."""
    alike: dict[tuple[str, ...], dict[int, Pins]] = {}
    for number, pins in enumerate(front, 1):
        alike.setdefault(tuple(pins), {})[number] = pins
    designs = (design for symbols, rows in alike.items() for design in _designs(search, job, symbols, rows))
    ordered = sorted(designs, key=lambda design: design.number)
    return tuple(replace(design, number=number) for number, design in enumerate(ordered, 1))


def _designs(search: Search, job: Job, symbols: Sequence[str], rows: Mapping[int, Pins]) -> Iterator[Design]:
    method, given, count = job.method, values_of(job.givens), len(rows)
    pinned = {symbol: column_of([pins[symbol] for pins in rows.values()], np.arange(count)) for symbol in symbols}
    together = mended(ArrayScope(method, given | pinned, {*given, *pinned}))
    part_of_design = {
        symbol: rule for symbol, rule in method.rules.items() if not rule.on_request or symbol in job.givens
    }
    values = {symbol: _listed(together, symbol, count) for symbol in part_of_design}
    warning_checks = [check for check in method.checks() if check.spec.severity == "warning"]
    broken = [(check, together.holds(check).no) for check in warning_checks]
    doubtful = [
        (rule, together.outcome(symbol).warned) for symbol, rule in part_of_design.items() if symbol not in given
    ]
    doubtful += [(method.rules[symbol], np.True_) for symbol in given if job.givens[symbol].pinned]
    checks, rules = _by_row(broken, count), _by_row(doubtful, count)
    feasible = np.broadcast_to(rate(search, together, job.givens, Wishes()).feasible, count)
    for row, (number, pins) in compress(enumerate(rows.items()), feasible):
        own = {symbol: column[row] for symbol, column in values.items() if column[row] is not None}
        scope = Scope(method, given | pins)
        scope.update(own)
        warnings = [check.otherwise(scope) for check in checks[row]]
        for rule in rules[row]:
            entry = value_entry(scope, rule, job.givens.get(rule.symbol), "")
            warnings += entry.warnings if entry else ()
        distinct = tuple(dict.fromkeys(warnings))
        yield Design(number, method.headline(scope), own, distinct, _problem(job, pins), figures_of(search, scope))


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
    # `materialP = "flame hardened"` pins the treatment, which must outlive the row's own materialP.
    replaced = {f"choices.{symbol}" for symbol in pins}
    moved = {symbol: given.value for symbol, given in job.givens.items() if given.field in replaced}
    return job.problem.model_dump(exclude_defaults=True) | {"choices": job.problem.choices | pins | moved}
