"""Judges a block of candidates as a walk would judge each of them."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from ..engine.entries import FAR
from ..engine.givens import Given
from ..engine.method import Check, Method, Rule
from ..engine.values import EXACT, at_most
from .calls import NeedsTrialsError
from .columns import ALL, NONE, Mask, Truth, both, either, numbers
from .declaration import Search
from .scope import ArrayScope
from .wishes import Wishes

NO_WARNING = "The rating carries no warning"
_SAME_DISTANCE = 1e-5  # lets 43/12 in be typed as 3.58333


@dataclass(frozen=True)
class Limit:
    title: str
    check: Check | None = None
    wanted_distance: float | None = None
    is_margin: bool = False


@dataclass(frozen=True)
class Rating:
    limits: list[tuple[Limit, Mask]]  # each with the candidates that keep to it; the user's own come last
    warned: Mask

    @property
    def feasible(self) -> Mask:
        return reduce(both, _smallest_first(kept for _, kept in self.limits), ALL)


def rate(
    search: Search, scope: ArrayScope, givens: Mapping[str, Given], wishes: Wishes, *, thorough: bool = True
) -> Rating:
    """Unless `thorough`, advice, checks that are seldom broken and the values that no other reads are passed over."""
    method = scope.method
    limits = [(Limit(title), scope.condition(holds).yes) for title, holds in search.limits.items()]
    warnings: list[Mask] = []
    front_only = {check.spec.id for check in search.front_checks}
    for step in method.steps:
        for rule in (rule for rule in step.rules if rule not in search.front_rules):
            if thorough and rule.on_request is None:
                outcome = scope.outcome(rule.symbol)
                limits.append((Limit(f"{rule.symbol} ({rule.name}) has a value"), ~outcome.lacking))
                warnings.append(outcome.warned)
            if rule.symbol not in givens or not givens[rule.symbol].pinned or rule.spec.type == "text":
                continue
            if rule.spec.exact:
                limits.append((Limit(f"Pinned {rule.symbol} agrees with its inputs"), ~_differs(scope, rule, EXACT)))
            elif _is_worked_out(rule):
                warnings.append(_differs(scope, rule, FAR))
        for check in step.checks:
            is_passed_over = not thorough and (_is_aside(check) or search.is_seldom_broken(check))
            if check.spec.id in front_only or is_passed_over:
                continue
            holds = scope.holds(check)
            limits.append((Limit(check.spec.title, check), _kept(check, holds)))
            if check.spec.severity == "warning":
                warnings.append(holds.no)
    warned = reduce(either, _smallest_first(warnings), NONE)
    limits.sort(key=lambda limit: _is_users(method, limit[0]))
    return Rating([*limits, *wished(search, scope, wishes, warned)], warned)


def least_share(scope: ArrayScope) -> Any:
    """The least of the safety factors, each as a multiple of the one required. One without a value is passed over."""
    method, shares = scope.method, []
    for safety in method.spec.summary.safety:
        if safety.required:
            required = numbers(scope[safety.required])
            shares += [numbers(scope[symbol]) / required for symbol in method.symbols_for(safety.symbol)]
    return reduce(np.fmin, shares)


def _kept(check: Check, holds: Truth) -> Mask:
    """As in a walk, a refusal that cannot be judged is passed over, but any other such check is an error."""
    if check.spec.severity == "refuse":
        return ~holds.no
    return holds.yes if check.binds else either(holds.yes, holds.no)


def _is_aside(check: Check) -> bool:
    """Whether it can neither rule a candidate out nor make it the worse of two equals."""
    return check.spec.severity == "advice" or (check.spec.shop and check.spec.severity == "warning")


def _is_worked_out(rule: Rule) -> bool:
    assumed = any(case.spec.default is not None or case.spec.assumed for case in rule.cases)
    return rule.spec.type == "number" and not rule.spec.decision and not assumed


def _differs(scope: ArrayScope, rule: Rule, fraction: float) -> Mask:
    try:
        computed = numbers(scope.compute(rule).value)
    except NeedsTrialsError:
        return NONE  # the rows are compared one by one
    return np.abs(scope[rule.symbol] - computed) > fraction * np.abs(computed)


def _is_users(method: Method, limit: Limit) -> bool:
    """Whether it is an optional part of the duty, such as a limit of space."""
    asked = limit.check.when.asked_if_given if limit.check and limit.check.when else ()
    return any(method.rules[symbol].spec.duty and not method.rules[symbol].required for symbol in asked)


def wished(search: Search, scope: ArrayScope, wishes: Wishes, warned: Mask) -> Iterator[tuple[Limit, Mask]]:
    """The limits that the user's options set, each with the candidates that keep to it."""
    if wishes.margin:
        title = f"Every safety factor is at least {wishes.margin:g} % above the required one"
        yield Limit(title, is_margin=True), at_most(1 + wishes.margin / 100, least_share(scope))
    if wishes.without_warnings:
        yield Limit(NO_WARNING), ~warned
    if wishes.hunting:
        pinion, gear = (numbers(scope[symbol]).astype(int) for symbol in search.teeth)
        yield Limit("The tooth counts have no common factor (hunting)"), np.gcd(pinion, gear) == 1
    if (wanted := wishes.center_distance) is not None:
        exact = np.abs(numbers(scope[search.center_distance]) - wanted) <= _SAME_DISTANCE * wanted
        yield Limit("The center distance is the one asked for", wanted_distance=wanted), exact


def _smallest_first(masks: Iterable[Mask]) -> list[Mask]:
    """In this order, few of the operations that combine them run over a whole block."""
    return sorted(masks, key=np.size)
