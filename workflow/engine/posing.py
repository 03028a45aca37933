"""Reads what a partial problem asks for in the light of what it gives."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache

from ..inputs.errors import InputError
from .givens import read_entries, values_of
from .method import Method, Rule
from .plan import is_a_pick, strength_symbols
from .problem import Problem
from .remedies import applies
from .scope import Scope
from .symbols import symbols_to_find
from .values import NoValueError, Value


def posed(method: Method, problem: Problem) -> Method:
    """The method, knowing what the problem asks for and whether that calls for a verdict."""
    try:
        named = [symbol for name in problem.find for symbol in symbols_to_find(method, name)]
    except InputError as error:
        raise error.at(field="find") from None
    try:
        given = values_of(read_entries(problem, method))
    except InputError:
        given = {}  # whoever reads the givens reports it
    wanted = tuple(dict.fromkeys(_as_meant(method, given, named)))
    return _asking(method, wanted, _leaves_strength_to_choice(Scope(method, given), wanted))


@lru_cache(maxsize=64)
def _asking(method: Method, wanted: tuple[str, ...], chooses_for_strength: bool) -> Method:
    return replace(method, wanted=wanted, chooses_for_strength=chooses_for_strength)


def _as_meant(method: Method, given: Mapping[str, Value], named: list[str]) -> Iterator[str]:
    """To ask for the face width of a loaded pair of known strength is to ask for the width needed."""
    scope = Scope(method, given)
    needs = {rule.spec.answers: rule for rule in method.rules.values() if rule.spec.answers}
    for symbol in named:
        need = needs.get(symbol)
        is_open = need is not None and symbol not in given and need.symbol not in named
        if need and is_open and (need.answers_if is None or need.answers_if(scope)):
            yield need.symbol
        else:
            yield symbol


def _leaves_strength_to_choice(scope: Scope, wanted: tuple[str, ...]) -> bool:
    """Whether an answer is a choice of material or, for a given material, of a size on which its safety rests."""
    method = scope.method
    strengths = strength_symbols(method)
    has_strength = not strengths.isdisjoint(scope.given)
    names = {name for check in method.checks() if check.rates_strength for name in check.spec.remedies}
    remedies = [method.remedies[name] for name in names]
    for rule in _choices_behind(scope, wanted):
        if rule.symbol in strengths and rule.symbol in wanted:
            return True
        is_a_remedy = any(rule.symbol in remedy.symbols and applies(scope, remedy) for remedy in remedies)
        if has_strength and is_a_remedy and (rule.symbol in wanted or _is_picked(scope, rule)):
            return True
    return False


def _choices_behind(scope: Scope, wanted: tuple[str, ...]) -> Iterator[Rule]:
    """The decisions left open among these symbols, and among those from which they follow exactly."""
    queue = list(wanted)
    for symbol in queue:
        rule = scope.method.rules[symbol]
        if symbol in scope.given:
            continue
        if rule.spec.decision:
            yield rule
        elif rule.spec.exact:
            queue += sorted(rule.reads.difference(queue))


def _is_picked(scope: Scope, rule: Rule) -> bool:
    try:
        return is_a_pick(scope.given, scope.case_for(rule))
    except NoValueError:
        return False
