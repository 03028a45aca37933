"""Finds the choices that a student did not state, and that could account for a wrong figure."""

from collections.abc import Sequence

from ..engine.method import Rule
from ..engine.scope import Scope
from ..engine.values import NoValueError, Value, is_number
from .answers import Stated
from .closeness import within
from .paths import Path

_MOST_OPTIONS_TRIED = 30
_SAMPLES = 8
_SIZES_VARY_BY = 2
_COUNTS_VARY_BY = 1.5


def choices_that_explain(
    path: Path, design: Scope, decisions: Sequence[str], rule: Rule, stated: Stated, tolerance: float
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Those of which an option gives the very figure; and all that move it, if together they could reach it."""
    right, rules = path.written.find(rule.symbol), design.method.rules
    fitting, moving = [], []
    is_open_ended = has_pick = False
    lowest = highest = 1.0
    for decision in decisions:
        options, is_all = _options_to_try(design, rules[decision], path.written[decision])
        results = [path.changed(path.written, rule.symbol, {decision: option}).find(rule.symbol) for option in options]
        if is_all and any(within(stated.value, result, tolerance) for result in results):
            fitting.append(decision)
        ratios = [ratio for result in results if (ratio := _ratio(result, right))]
        if any(abs(ratio - 1) > tolerance for ratio in ratios):
            moving.append(decision)
            is_open_ended |= not is_all
            has_pick |= any(case.formula for case in rules[decision].cases)
            lowest, highest = lowest * min(1, *ratios), highest * max(1, *ratios)
    # Few students change several defaults without a word, but each makes their own picks.
    may_combine = is_open_ended or (has_pick and len(moving) > 1)
    off_by = _ratio(stated.value, right)
    can_reach = may_combine and off_by is not None and lowest <= off_by <= highest
    return tuple(fitting), tuple(moving) if can_reach else ()


def _options_to_try(design: Scope, rule: Rule, taken: Value) -> tuple[list[Value], bool]:
    """A decision's options, and whether these are all of them and not just samples."""
    try:
        options = design.options(rule)
    except NoValueError:
        options = []
    if options:
        is_all = len(options) <= _MOST_OPTIONS_TRIED
        return options if is_all else options[:: len(options) // _SAMPLES], is_all
    if not is_number(taken):
        return [], False
    if rule.spec.type == "integer":
        return [round(float(taken) / _COUNTS_VARY_BY), round(float(taken) * _COUNTS_VARY_BY)], False
    return [max(float(taken) / _SIZES_VARY_BY, rule.spec.minimum or 0), float(taken) * _SIZES_VARY_BY], False


def _ratio(value: Value | None, to: Value | None) -> float | None:
    if value is None or not to or not (is_number(value) and is_number(to)):
        return None
    return float(value) / float(to)
