"""Runs a rating backwards: the width, life or load at which one of its results has a required value."""

import math

from ...engine.functions import Function
from ...engine.remedies import applies, changes_a_pin, propose
from ...engine.scope import Scope
from ...engine.values import NoValueError, Value, format_value

_PRECISION = 1e-12


def least_that_gives(
    scope: Scope, symbol: str, result: str, required: float, low: float, high: float, _present: float
) -> float:
    """The least value of `symbol`, from `low` to `high`, at which `result` reaches the required value.

    The symbol may be a pair, such as b{i}. The present result is passed so that the record shows what this rests on.
    """
    if not _suffices(scope, symbol, high, result, required):
        rule = scope.method.rules[scope.method.symbols_for(symbol)[0]]
        raise NoValueError(f"no {rule.spec.name.lower()} up to {format_value(high, rule.unit)} is enough")
    return _edge(scope, symbol, result, required, enough=high, lacking=low)


def most_that_gives(
    scope: Scope, symbol: str, result: str, required: float, low: float, high: float, _present: float
) -> float:
    """As `least_that_gives`, for a result that falls as `symbol` rises. Zero if even `low` is too much."""
    rule = scope.method.rules[symbol]
    if _suffices(scope, symbol, high, result, required):
        end = format_value(high, rule.unit)
        scope.warn(f"{result} is still enough at {end}, where the method ends: it allows at least that.")
        return high
    if not _suffices(scope, symbol, low, result, required):
        scope.warn(f"Even at {format_value(low, rule.unit)}, {result} is below the {required:g} required.")
        return 0.0
    return _edge(scope, symbol, result, required, enough=low, lacking=high)


def _edge(scope: Scope, symbol: str, result: str, required: float, *, enough: float, lacking: float) -> float:
    """Bisects in ratios, and ends on the side that suffices."""
    while not math.isclose(enough, lacking, rel_tol=_PRECISION):
        middle = math.sqrt(enough * lacking)
        if _suffices(scope, symbol, middle, result, required):
            enough = middle
        else:
            lacking = middle
    return enough


def _suffices(scope: Scope, symbol: str, value: float, result: str, required: float) -> bool:
    trial = scope.what_if(dict.fromkeys(scope.method.symbols_for(symbol), value))
    return bool(_corrected(trial)[result] >= required)


def _corrected(trial: Scope) -> Scope:
    """The trial after the method's routine corrections, such as taking the material's own life curve."""
    for remedy in trial.method.remedies.values():
        if remedy.spec.routine and applies(trial, remedy) and not changes_a_pin(trial, remedy):
            proposal = propose(trial, remedy)
            trial = proposal.scope if proposal else trial
    return trial


def at_each_option(scope: Scope, symbol: str, choice: str) -> list[Value]:
    """What a symbol's rule gives at each option of a choice, from which its value tells the choice."""
    rules = scope.method.rules
    return [scope.what_if({choice: option}).compute(rules[symbol]) for option in scope.options(rules[choice])]


FUNCTIONS = (
    Function("at_each_option", at_each_option, takes_scope=True),
    Function("least_that_gives", least_that_gives, takes_scope=True),
    Function("most_that_gives", most_that_gives, takes_scope=True),
)
