"""How badly a figure suits each thing that it might be. A misfit is roughly the logarithm of a ratio."""

import math

from ..engine.givens import admit
from ..engine.method import Rule
from ..engine.values import Value, is_number
from ..inputs.errors import InputError
from .answers import FIGURES, Stated
from .attempt import Attempt, Setting, is_an_option, is_in_band
from .closeness import within
from .mistakes import diagnose

RIGHT = 0.0
ALLOWED = 0.05  # it is not the method's value, but the book allows it
MISTAKEN = 0.1  # a known mistake gives it
WRONG = 0.15  # and the more, the further it is off
NEAR_A_RESULT = WRONG + 0.1
FREE = 0.4  # it could be anything, as a choice or a figure of the student's own can
FAR = 1.6  # five times off, where a figure no longer tells what it is

_CHOICES_VARY_BY = 4
_NOT_A_TABLES_FIGURE = 0.24  # one that is looked up is round


def misfit_as_choice(setting: Setting, rule: Rule, stated: Stated) -> float:
    value = stated.value
    if isinstance(value, str | bool):
        return FREE
    try:
        admit(setting.problem.method, rule, value)
    except InputError:
        return FAR
    if rule.spec.type == "integer" and not isinstance(value, int):
        return FAR
    usual = None if rule.allowed else setting.usual.find(rule.symbol)
    if not (usual and is_number(usual)):
        return FREE
    misfit = FREE + _NOT_A_TABLES_FIGURE * bool(rule.free_if and stated.figures > FIGURES)
    return misfit + max(0.0, _distance(float(value), float(usual)) - math.log(_CHOICES_VARY_BY))


def misfit_as_result(attempt: Attempt, rule: Rule, stated: Stated, *, with_mistakes: bool) -> float:
    """Infinite if the design has no such value. Looking for mistakes is slow."""
    working = attempt.working
    expected = [path.unrounded.find(rule.symbol) for path in (working.clean, working.own)]
    if expected == [None, None]:
        return math.inf
    if working.would_accept(rule, stated):
        return RIGHT
    design = working.design
    if rule.symbol not in design.given and is_an_option(design, rule, stated):
        return ALLOWED
    if with_mistakes and diagnose(working.own, rule, stated, working.stated):
        return MISTAKEN
    if rule.symbol not in design.given and is_in_band(design, rule, stated):
        return MISTAKEN
    numbers = [float(value) for value in expected if value is not None and is_number(value)]
    if isinstance(stated.value, str | bool) or not numbers:
        return FREE
    return WRONG + min(_distance(float(stated.value), number) for number in numbers)


def is_exactly(attempt: Attempt, rule: Rule, stated: Stated) -> bool:
    """Whether it is the result to its last figure or so, as a choice would hardly be by chance."""
    paths = attempt.working.clean, attempt.working.own
    results = (scope.find(rule.symbol) for path in paths for scope in (path.written, path.unrounded))
    return any(within(stated.value, result, stated.rounding + 0.003) for result in results)


def is_far(stated: Stated, *expected: Value | None) -> bool:
    """Whether it is so far from each of these values that it no longer tells what it is."""
    numbers = [float(value) for value in expected if value is not None and is_number(value)]
    return bool(numbers) and all(_distance(float(stated.value), number) >= FAR for number in numbers)


def _distance(value: float, expected: float) -> float:
    return abs(math.log(value / expected)) if value * expected > 0 else 2 * FAR
