"""Searches a rating for its limits: the load that it permits, and the cycles that it endures."""

import math
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from itertools import pairwise

from ...engine.functions import Function
from ...engine.method import Method, Rule
from ...engine.scope import Scope
from ...engine.syntax import function_name
from ...engine.values import at_most, format_value

_LOAD_STEP = 2.0
_MOST_STEPS = 80
_LIGHTER_LOADS = 100  # loads down to this fraction of the limit are looked at for a second failing range
_PRECISION = 1e-12
_MOST_REFINEMENTS = 100
_PACKAGE = __name__.partition(".")[0] + "."

Trial = Callable[[float], Scope]


def load_limit(
    scope: Scope, load: str, reserve: str, regime: str, present_load: float, present_reserve: float
) -> float:
    """The load nearest the present one at which `reserve` is 1; zero if even the slightest load fails.

    The reserve is continuous in the load, except where the symbol `regime` changes. So a range of loads can fail
    below one that holds, and the search starts at the present load: its result never contradicts the verdict.
    """
    trial = _trials(scope, load)
    holds_now = at_most(1, present_reserve)

    def holds(value: float) -> bool:
        return bool(at_most(1, trial(value)[reserve]))

    stations = _stations(trial, regime, present_load, _LOAD_STEP if holds_now else 1 / _LOAD_STEP)
    bracket = next((sorted(pair) for pair in pairwise(stations) if holds(pair[1]) != holds_now), None)
    if bracket is None:
        scope.warn("No load was found at which the safety factors are just those required.")
        return present_load if holds_now else 0.0
    limit = _root(lambda value: math.log(trial(value)[reserve]), *bracket)
    unit = scope.method.rules[load].unit
    for lighter in _stations(trial, regime, limit, 1 / _LOAD_STEP**2):
        if lighter < limit / _LIGHTER_LOADS:
            break
        if trial(lighter).find(reserve) is not None and not holds(lighter):
            where = f"at {format_value(lighter, unit)} the pair runs in the {trial(lighter)[regime]} range"
            scope.warn(f"Not every lighter load is safe: {where}, and lacks the required safety.")
            break
    _warn_of_new_branches(scope, trial(limit), "At the permissible load")
    if pinned := [symbol for symbol in _dependents(scope.method, load) if symbol in trial(limit).given]:
        scope.note(f"Kept as pinned, although the method would change them with the load: {', '.join(pinned)}.")
    return limit


def cycles_endured(scope: Scope, cycles: str, factor: str, strength: str, stress: float, corners: list[float]) -> float:
    """The cycles at which `strength` first falls to the stress: zero at the least, the last corner at the most.

    Between its corners the strength is a straight line on log-log axes. `factor` is its life factor.
    """
    trial = _trials(scope, cycles, factor)
    if scope.is_given(factor):
        scope.warn(f"The life is read from the method's own curve, without the pinned {factor}.")
    curve = [(corner, trial(corner)[strength]) for corner in sorted(corners)]
    if not at_most(stress, curve[0][1]):
        scope.note("The stress is above even the static strength that is permitted.")
        _warn_of_new_branches(scope, trial(curve[0][0]), "For the static strength")
        return 0.0
    for (fewer, stronger), (more, weaker) in pairwise(curve):
        if not at_most(stress, weaker):
            endured = fewer * math.pow(more / fewer, math.log(stronger / stress) / math.log(stronger / weaker))
            trial(endured).find(strength)
            _warn_of_new_branches(scope, trial(endured), "At the end of this life")
            return endured
    scope.note("The stress stays below the curve to its end.")
    return curve[-1][0]


def rounded_down(number: float) -> float:
    """To three significant figures, never upwards."""
    places = 2 - math.floor(math.log10(number))
    return round(math.floor(number * 10.0**places) / 10.0**places, places)


@lru_cache(maxsize=64)
def _dependents(method: Method, symbol: str) -> list[str]:
    """The later symbols on which this one bears."""
    found = {symbol: None}
    for rule in method.rules.values():
        if not rule.reads.isdisjoint(found):
            found[rule.symbol] = None
    return list(found)[1:]


def _trials(scope: Scope, symbol: str, *freed: str) -> Trial:
    """The design at other values of a symbol. A pin that merely restates its consequences cannot stand."""
    method = scope.method
    pinned = (name for name in _dependents(method, symbol) if scope.is_given(name))
    release = [name for name in pinned if method.rules[name].spec.exact or name in freed]
    present = scope.what_if({symbol: scope[symbol]}, release=release)
    moving = _moving(method, frozenset({symbol, *release}), frozenset({*present.given, *present.fixed}))
    unmoved = {name: value for name, value in scope.items() if name not in moving}

    @cache
    def trial(value: float) -> Scope:
        design = Scope(method, present.given, {**present.fixed, symbol: value})
        design.update(unmoved)
        return design

    return trial


@lru_cache(maxsize=256)
def _moving(method: Method, changed: frozenset[str], standing: frozenset[str]) -> frozenset[str]:
    """All that a trial must work out again. The rest, which is most of a rating, is as in the design."""
    free = [rule for rule in method.rules.values() if rule.symbol not in standing]
    moving = {*changed, *(rule.symbol for rule in free if _may_read_anything(rule))}
    reads = {rule.symbol: rule.reads.union(*(case.symbols for case in rule.cases)) for rule in free}
    count = 0
    # More than one pass, because a case may read ahead.
    while count < len(moving):
        count = len(moving)
        for symbol, read in reads.items():
            if not read.isdisjoint(moving):
                moving.add(symbol)
    return frozenset(moving)


def _may_read_anything(rule: Rule) -> bool:
    """Whether it hands the scope to a plug-in's function. The built-in ones name what they rest on as arguments."""
    for expression in (*rule.conditions, *(case.formula for case in rule.cases if case.formula)):
        for function in (expression.functions.get(function_name(call)) for call in expression.calls):
            if function and function.takes_scope and not getattr(function.call, "__module__", "").startswith(_PACKAGE):
                return True
    return False


def _stations(trial: Trial, regime: str, start: float, factor: float) -> Iterator[float]:
    """Loads in equal ratios from the start, with one on each side of a change of regime."""
    yield start
    near = start
    for _ in range(_MOST_STEPS):
        far = near * factor
        if trial(near)[regime] != trial(far)[regime]:
            before = near
            while not math.isclose(before, far, rel_tol=1e-6):
                middle = math.sqrt(before * far)
                before, far = (middle, far) if trial(middle)[regime] == trial(near)[regime] else (before, middle)
            yield before
        yield far
        near = far


def _root(excess: Callable[[float], float], low: float, high: float) -> float:
    """Where `excess` falls to zero between two loads, by the Illinois method; at a jump, the side that holds.

    Each trial is a whole rating, so this is worth its lines over plain bisection.
    """
    kept, latest = (low, excess(low)), (high, excess(high))
    for _ in range(_MOST_REFINEMENTS):
        if abs(latest[1]) < _PRECISION or kept[1] * latest[1] > 0:
            return min(kept, latest, key=lambda point: abs(excess(point[0])))[0]
        guess = latest[0] * math.pow(kept[0] / latest[0], latest[1] / (latest[1] - kept[1]))
        value = excess(guess)
        kept = latest if value * latest[1] < 0 else (kept[0], kept[1] / 2)
        latest = guess, value
    return max(kept, latest, key=lambda point: point[1])[0]


def _warn_of_new_branches(scope: Scope, trial: Scope, where: str) -> None:
    known = _unconfirmed(scope)
    for remark in _unconfirmed(trial):
        if remark not in known:
            scope.warn(f"{where} the rating takes an unconfirmed branch. {remark}")


def _unconfirmed(scope: Scope) -> list[str]:
    """What is unconfirmed about the cases by which the scope's values were worked out."""
    rules = (rule for rule in _partly_unconfirmed(scope.method) if rule.symbol in scope)
    taken = (scope.case_for(rule) for rule in rules if not scope.is_given(rule.symbol))
    return list(dict.fromkeys(case.spec.unconfirmed for case in taken if case.spec.unconfirmed))


@lru_cache(maxsize=16)
def _partly_unconfirmed(method: Method) -> list[Rule]:
    return [rule for rule in method.rules.values() if any(case.spec.unconfirmed for case in rule.cases)]


FUNCTIONS = (
    Function("load_limit", load_limit, takes_scope=True),
    Function("cycles_endured", cycles_endured, takes_scope=True),
    Function("rounded_down", rounded_down),
)
