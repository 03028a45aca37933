"""Evaluates one rule or one check, and writes down how."""

from collections.abc import Iterable
from typing import Any

from .givens import Given
from .method import Case, Check, Rule
from .record import CellRecord, CheckRecord, Origin, ValueRecord
from .scope import Scope, Trace
from .values import EXACT, AbsentError, NoValueError, Value, differs, format_value

# A pin on an exact relation that is rounded by more than this is warned of.
_UNSEEN = 0.0001
# Beyond this a pin is no mere chart reading, and the reader is warned of it.
FAR = 0.1


def value_entry(
    scope: Scope, rule: Rule, given: Given | None, retry_reason: str, *, compare: bool = True
) -> ValueRecord | None:
    """Evaluate a rule into the scope. None if it does not apply; NoValueError if it does but has no value.

    Unless `compare`, a value that is given or fixed is not held against what its rule gives.
    """
    overridden = given is not None or rule.symbol in scope.fixed
    trace, case, computed = Trace(), None, None
    try:
        if compare or not overridden:
            case = scope.case_for(rule)
            with scope.tracing(trace):
                computed = scope.compute(rule, case)
    except NoValueError as error:
        if not overridden:
            if isinstance(error, AbsentError) and (error.symbol == rule.symbol or rule.is_linked):
                return None
            raise
    if not overridden:
        scope[rule.symbol] = computed
    spec = rule.spec
    fields: dict[str, Any] = {
        "symbol": rule.symbol,
        "name": rule.name,
        "value": scope[rule.symbol],
        "unit": rule.unit,
        "step": rule.step,
        "shown": spec.shown,
        "quantity": spec.unit if spec.unit != rule.unit else "",
        "decision": spec.decision,
        "intermediate": spec.intermediate,
        "linked": rule.is_linked,
    }
    if case and computed is not None:
        # What the user gives in place of a default, or in the duty, is an input: it overrides nothing.
        if given is None or (given.pinned and _origin(rule, case, trace) != "default"):
            fields |= _derivation(scope, rule, case, trace)
            fields["computed"] = computed if overridden else None
        if not overridden:
            fields |= _remarks(scope, rule, case, trace)
    if given:
        fields |= {"origin": "given", "reason": given.reason, "pinned": given.pinned}
        fields |= {"field": given.field, "typed": given.typed}
        if not spec.decision:
            fields["warnings"] = _departure_warning(rule, given.value, fields.get("computed"))
        if given.warning:
            fields["warnings"] = (given.warning, *fields.get("warnings", ()))
    elif overridden:
        fields |= {"origin": "chosen", "reason": retry_reason}
    return ValueRecord(**fields)


def check_entry(scope: Scope, check: Check) -> CheckRecord | None:
    """None if the check does not apply."""
    spec = check.spec
    if spec.severity == "refuse" or (check.when and not check.when(scope)):
        return None
    passed = bool(check.holds(scope))
    return CheckRecord(
        id=spec.id,
        step=check.step,
        title=spec.title,
        passed=passed,
        severity=spec.severity,
        kind=spec.kind,
        holds=check.holds.with_cells_filled(scope),
        inputs=_inputs(scope, check.holds.symbols),
        margin=check.holds.margin(scope),
        message="" if passed else check.otherwise(scope),
        shop=spec.shop and not passed,
    )


def contradiction(rule: Rule, entry: ValueRecord) -> CheckRecord | None:
    """A failed check for a pin or a remedy on a value that follows exactly from others, and disagrees with them."""
    if not rule.spec.exact or entry.computed is None or not differs(entry.value, entry.computed, EXACT):
        return None
    own, inputs = format_value(entry.computed, rule.unit), ", ".join(entry.inputs) or "the method"
    return CheckRecord(
        id=f"pin_{rule.symbol}",
        step=rule.step,
        title=f"Pinned {rule.symbol} agrees with its inputs",
        passed=False,
        severity="fail",
        message=f"{rule.symbol} is pinned at {entry.text()}, but it follows from {inputs} "
        f"as {own}. {rule.spec.help or 'Remove the pin, or change what it follows from.'}",
    )


def _departure_warning(rule: Rule, pinned: Value, computed: Value | None) -> tuple[str, ...]:
    if not (isinstance(pinned, float) and isinstance(computed, float)):
        return ()
    if rule.spec.exact:
        notable = differs(pinned, computed, _UNSEEN) and not differs(pinned, computed, EXACT)
    else:
        notable = differs(pinned, computed, FAR)
    pin, own = (format_value(value, rule.unit, 5 if rule.spec.exact else 4) for value in (pinned, computed))
    return (f"{rule.symbol} is pinned at {pin}, where the method gives {own}.",) if notable else ()


def _derivation(scope: Scope, rule: Rule, case: Case, trace: Trace) -> dict[str, Any]:
    cells = (
        CellRecord(
            table=table.name,
            row=row,
            column=column,
            label=f"{table.row_label(row)}: {table.columns[column].title}",
            value=table.rows[row][column],
        )
        for table, row, column in {(cell[0].name, *cell[1:]): cell for cell in trace.cells}.values()
    )
    return {
        "formula": case.formula.with_cells_filled(scope) if case.formula else "",
        "condition": case.when.as_it_holds(scope) if case.when else "",
        "inputs": _inputs(scope, (*case.symbols, *(case.when.symbols if case.when else ()))),
        "cells": tuple(cells),
        "source": case.spec.source or rule.spec.source or scope.method.step(rule.step).source,
    }


def _remarks(scope: Scope, rule: Rule, case: Case, trace: Trace) -> dict[str, Any]:
    return {
        "origin": _origin(rule, case, trace),
        "reason": case.reason(scope),
        "notes": _distinct(case.note(scope), *trace.notes),
        "warnings": _distinct(case.warning(scope), *trace.warnings),
        "unconfirmed": _distinct(case.spec.unconfirmed, *trace.unconfirmed),
    }


def _origin(rule: Rule, case: Case, trace: Trace) -> Origin:
    if case.spec.default is not None or case.spec.assumed:
        return "default"
    if rule.spec.decision:
        return "chosen"
    return "table" if trace.cells and case.formula and case.formula.is_one_reading else "formula"


def _inputs(scope: Scope, symbols: Iterable[str]) -> dict[str, Value]:
    return {symbol: scope[symbol] for symbol in symbols if symbol in scope}


def _distinct(*texts: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, texts)))
