"""Finds the choices in a student's answers, and completes them into a design."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from ..engine.givens import Given, admit
from ..engine.method import Check, Method, Rule
from ..engine.plan import plan_for
from ..engine.remedies import automatic_remedies, propose
from ..engine.scope import Scope
from ..engine.values import EXACT, NoValueError, Value, differs
from ..engine.walk import Walk
from ..inputs.errors import InputError
from .answers import Stated
from .between_parts import between_parts
from .closeness import agrees, is_degenerate
from .graph import graph_of
from .habits import habits_of


@dataclass(frozen=True)
class Choices:
    followed: dict[str, Value]
    shown_as: dict[str, str]  # for a choice that shows only through another symbol, that symbol
    overruled: frozenset[str]  # followed, although the problem pins them otherwise
    absurd: frozenset[str]  # not followed
    liberties: dict[str, Value] = field(default_factory=dict)  # factors that the book leaves to the designer

    @property
    def taken(self) -> dict[str, Value]:
        return {**self.followed, **self.liberties}


class _Design(Scope):
    """A scope whose values stand, so that each check need be made only once."""

    def __init__(self, method: Method, given: Mapping[str, Value]) -> None:
        super().__init__(method, given)
        self._held: dict[int, bool] = {}

    def holds(self, check: Check) -> bool:
        if id(check) not in self._held:
            self._held[id(check)] = super().holds(check)
        return self._held[id(check)]


def settle(method: Method, given: Mapping[str, Value]) -> Scope:
    """The design that a walk would reach from these values, or as much of it as they allow."""
    scope = _Design(method, given)
    mendable = (check for check in method.checks() if check.spec.remedies)
    if not method.wanted and not any(_would_retry(scope, check) for check in mendable):
        return scope
    walk = Walk(method, {symbol: Given(value) for symbol, value in given.items()})
    with suppress(InputError):  # the check that refuses is reported with the choice that breaks it
        walk.run()
    return walk.scope


def checks_made(design: Scope) -> list[Check]:
    """All the method's checks or, of a partial problem, those that bear on it."""
    method = design.method
    if not method.wanted:
        return list(method.checks())
    try:
        planned = plan_for(method, design.given, design.fixed).checks
    except InputError:
        planned = frozenset()
    checks = [check for check in method.checks() if check.spec.id in planned or check.spec.severity == "refuse"]
    return checks + [check for check in between_parts(method).checks if check.spec.id not in planned]


def passes(design: Scope) -> bool:
    """Whether a design passes as it stands. This is far quicker to find out than a walk."""
    if design.method.wanted:
        return False  # only a walk knows which checks bear on a partial problem
    binding = (check for check in design.method.checks() if check.binds)
    try:
        return all(map(design.holds, binding)) and not any(breaks_pin(design, symbol) for symbol in design.given)
    except NoValueError:
        return False


def breaks_pin(scope: Scope, symbol: str) -> bool:
    """Whether a pinned value that follows exactly from others disagrees with them."""
    rule = scope.method.rules[symbol]
    try:
        return rule.spec.exact and differs(scope[symbol], scope.compute(rule), EXACT)
    except NoValueError:
        return False


def fails(scope: Scope, check: Check) -> bool:
    try:
        return not scope.holds(check)
    except NoValueError:
        return False


def find_choices(problem: Scope, stated: Mapping[str, Stated], usual: Scope) -> Choices:
    """`problem` holds the problem's own values, and nothing of the student's. `usual` tells what size is absurd."""
    method, pins = problem.method, problem.given
    followed: dict[str, Value] = {}
    overruled, absurd = set(), set()
    for symbol in graph_of(method).in_order(stated):
        rule, value = method.rules[symbol], stated[symbol].value
        if not is_choice(problem, rule, stated):
            continue
        if symbol in pins and agrees(stated[symbol], pins[symbol]):
            continue
        size = usual.find(symbol) if rule.spec.type == "number" and not rule.allowed else None
        if is_degenerate(rule, value, size) or _arranges_nothing(method, rule, value):
            absurd.add(symbol)
            continue
        followed[symbol] = value
        if symbol in pins:
            overruled.add(symbol)
    shown_as = dict(_settle_twins(problem, stated, followed))
    return Choices(followed, shown_as, frozenset(overruled), frozenset(absurd))


def is_choice(problem: Scope, rule: Rule, stated: Mapping[str, Stated]) -> bool:
    """Whether it is the student's to choose, or would be but for a pin on it."""
    method, pins = problem.method, problem.given
    stand_ins = graph_of(method).stand_ins
    if rule.spec.duty:
        return False
    if rule.symbol in habits_of(method).arranges:
        return True
    if rule.is_linked and not rule.spec.decision:
        return False
    if rule.spec.decision:
        return not any(
            stand_ins[twin] == rule.symbol and method.rules[twin].spec.exact for twin in stand_ins.keys() & pins.keys()
        )
    if rule.symbol in pins:
        return False
    if decision := stand_ins.get(rule.symbol):
        return decision not in stated and decision not in pins
    if rule.free_if:
        return bool(rule.free_if(Scope(method, dict.fromkeys((*stated, *pins), True))))
    if not any(case.spec.default is not None for case in rule.cases):
        return not rule.cases
    # Where the method has only a default, the student may assume otherwise.
    try:
        case = Scope(method, {**{symbol: each.value for symbol, each in stated.items()}, **pins}).case_for(rule)
    except NoValueError:
        return False
    return case.spec.default is not None


def _arranges_nothing(method: Method, rule: Rule, value: Value) -> bool:
    """A number of parts that is out of bounds cannot be followed: there is no such design to work through."""
    try:
        if rule.symbol in habits_of(method).arranges:
            admit(method, rule, value)
    except InputError:
        return True
    return False


def _would_retry(scope: Scope, check: Check) -> bool:
    if check.spec.severity != "advice" and not fails(scope, check):
        return False
    usable = automatic_remedies(scope.method, check, scope.given)
    return bool(usable) and fails(scope, check) and any(propose(scope, remedy) for remedy in usable)


def _settle_twins(
    problem: Scope, stated: Mapping[str, Stated], followed: dict[str, Value]
) -> Iterator[tuple[str, str]]:
    """Of two forms of one choice, follow the admissible one: a module of 2.117 is a pitch of 12."""
    method = problem.method
    for twin, decision in graph_of(method).stand_ins.items():
        first = decision if decision in followed else twin
        if not (method.rules[twin].spec.exact and twin in stated and first in followed) or decision in problem.given:
            continue
        if _passes_its_step(problem, first, followed[first]):
            continue
        other = twin if first == decision else decision
        for value in [stated[twin].value] if other == twin else problem.options(method.rules[decision]):
            implied = Scope(method, {**problem.given, other: value}).find(first)
            if agrees(stated[first], implied) and _passes_its_step(problem, other, value):
                del followed[first]
                followed[other] = value
                if other not in stated:
                    yield other, first
                break


def _passes_its_step(problem: Scope, symbol: str, value: Value) -> bool:
    scope = Scope(problem.method, {**problem.given, symbol: value})
    checks = problem.method.step(problem.method.rules[symbol].step).checks
    return not any(fails(scope, check) for check in checks if check.spec.severity != "advice")
