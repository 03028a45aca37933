"""Runs a rating backwards: the width, life or load at which one of its results has a required value."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial

from ...engine.functions import Function
from ...engine.remedies import applies, changes_a_pin, propose
from ...engine.scope import Scope
from ...engine.values import AbsentError, NoValueError, Value, format_value

_PRECISION = 1e-12
_MOST_SECANT_STEPS = 16

# How much there is to spare at a value: zero at the edge, and negative where the value will not do.
Surplus = Callable[[float], float]


def least_that_gives(
    scope: Scope, symbol: str, result: str, required: float, low: float, high: float, _present: float
) -> float:
    """The least value of `symbol`, from `low` to `high`, at which `result` reaches the required value.

    The symbol may be a pair, such as b{i}. The present result is passed so that the record shows what this rests on.
    """
    surplus = cache(partial(_surplus, scope, symbol, result, required))
    if surplus(high) < 0:
        raise _not_enough(scope, symbol, high)
    return _edge(surplus, enough=high, lacking=low)


def least_that_passes(scope: Scope, symbol: str, low: float, high: float, _load: float) -> float:
    """The least value of `symbol`, from `low` to `high`, that passes each strength check that the problem allows."""
    checks = [check for check in scope.method.checks() if check.rates_strength]

    @cache
    def surplus(value: float) -> float:
        trial, margins = scope.what_if({symbol: value}, release=[symbol]), []
        for check in checks:
            with suppress(AbsentError):
                if check.when is None or check.when(trial):
                    holds, margin = check.holds(trial), check.holds.margin(trial)
                    margins.append((1.0 if holds else -1.0) if margin is None else margin)
        return min(margins, default=-1.0)

    if surplus(high) < 0:
        raise _not_enough(scope, symbol, high)
    return _edge(surplus, enough=high, lacking=low)


def most_that_gives(
    scope: Scope, symbol: str, result: str, required: float, low: float, high: float, _present: float
) -> float:
    """As `least_that_gives`, for a result that falls as `symbol` rises. Zero if even `low` is too much."""
    rule, surplus = scope.method.rules[symbol], cache(partial(_surplus, scope, symbol, result, required))
    if surplus(high) >= 0:
        end = format_value(high, rule.unit)
        scope.warn(f"{result} is still enough at {end}, where the method ends: it allows at least that.")
        return high
    if surplus(low) < 0:
        scope.warn(f"Even at {format_value(low, rule.unit)}, {result} is below the {required:g} required.")
        return 0.0
    return _edge(surplus, enough=low, lacking=high)


def _not_enough(scope: Scope, symbol: str, most: float) -> NoValueError:
    rule = scope.method.rules[scope.method.symbols_for(symbol)[0]]
    return NoValueError(f"no {rule.spec.name.lower()} up to {format_value(most, rule.unit)} is enough")


def _edge(surplus: Surplus, *, enough: float, lacking: float) -> float:
    """Ends on the side that suffices. Ratings are nearly power laws, so secants in logarithms need few steps."""
    tried = [enough]
    while not math.isclose(enough, lacking, rel_tol=_PRECISION):
        trial = _by_secant(surplus, *tried[-2:]) if 2 <= len(tried) <= _MOST_SECANT_STEPS else 0.0
        if not min(enough, lacking) < trial < max(enough, lacking):
            trial = math.sqrt(enough * lacking)
        tried.append(trial)
        if surplus(trial) < 0:
            lacking = trial
        elif surplus(trial) <= 2 * _PRECISION:
            return trial
        else:
            enough = trial
    return enough


def _by_secant(surplus: Surplus, earlier: float, later: float) -> float:
    """Where the line through two trials has just something to spare. Zero if it is too flat to tell."""
    try:
        share = (surplus(later) - _PRECISION) / (surplus(later) - surplus(earlier))
        return later * math.pow(earlier / later, share)
    except (ZeroDivisionError, OverflowError):
        return 0.0


def _surplus(scope: Scope, symbol: str, result: str, required: float, value: float) -> float:
    trial = scope.what_if(dict.fromkeys(scope.method.symbols_for(symbol), value))
    return math.log(max(_corrected(trial)[result] / required, _PRECISION))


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


def asks_only_for(scope: Scope, names: list[str]) -> bool:
    """Whether the problem is a partial one, and all that it asks for is among these symbols and pairs."""
    method = scope.method
    members = [symbol for name in names for symbol in method.pairs.get(name, ())]
    return bool(method.wanted) and set(method.wanted) <= {*names, *members}


FUNCTIONS = (
    Function("asks_only_for", asks_only_for, takes_scope=True),
    Function("at_each_option", at_each_option, takes_scope=True),
    Function("least_that_gives", least_that_gives, takes_scope=True),
    Function("least_that_passes", least_that_passes, takes_scope=True),
    Function("most_that_gives", most_that_gives, takes_scope=True),
)
