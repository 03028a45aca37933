"""The [marking] table of a problem, and the questions that a problem asks."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ..engine.method import Method, Rule
from ..engine.models import Model, validated
from ..engine.problem import with_addresses
from ..engine.symbols import symbols_to_find
from ..inputs.errors import InputError
from ..inputs.quantities import read_quantity
from ..inputs.units import unit_of
from .homes import title_of
from .results import Question
from .script import symbols_meant
from .wording import example_results

_WIDEST_TOLERANCE = 0.3


class _MarkingSpec(Model):
    required: tuple[str, ...] = ()
    weights: dict[str, Any] = {}
    tolerance: Any = 0.01
    tolerances: dict[str, Any] = {}
    carried: Any = 1


@dataclass(frozen=True)
class Scheme:
    required: frozenset[str]
    weights: Mapping[str, float]
    default_tolerance: float
    tolerances: Mapping[str, float]
    carried: float
    explains: bool = True  # False where only the verdicts are wanted, which is far quicker

    def tolerance(self, rule: Rule) -> float:
        return self.tolerances.get(rule.symbol, max(self.default_tolerance, rule.spec.read_from_chart or 0))


def read_scheme(method: Method, table: Mapping[str, Any], *, lenient: bool = False) -> Scheme:
    """`lenient` passes over what the method lacks. That is for a design with other parts than the problem's own."""

    def symbols(typed: str, field: str) -> tuple[str, ...]:
        try:
            return _symbols(method, typed, field)
        except InputError:
            if lenient:
                return ()
            raise

    def by_symbol(key: str, entries: Mapping[str, Any], most: float) -> dict[str, float]:
        entries = with_addresses(entries) if method.parts else entries
        return {
            symbol: bounded_number(raw, most, f"{key}.{typed}")
            for typed, raw in entries.items()
            for symbol in symbols(typed, key)
        }

    try:
        if not isinstance(table.get("required", []), list | tuple):
            listed = ", ".join(f'"{symbol}"' for symbol in example_results(method))
            raise InputError(f"give a list of symbols, such as [{listed}]", field="required")
        spec = validated(_MarkingSpec, table, "")
        required = frozenset(symbol for typed in spec.required for symbol in symbols(typed, "required"))
        required = required or frozenset(method.wanted)
        weights = by_symbol("weights", spec.weights, 1e6)
        if required and not lenient and (stray := sorted(weights.keys() - required)):
            raise InputError(f"{stray[0]} has a weight but is not required; add it to `required`", field="weights")
        if required and not lenient and not any(weights.get(symbol, 1) for symbol in required):
            raise InputError("every weight is zero; give at least one answer a weight", field="weights")
        return Scheme(
            required,
            weights,
            bounded_number(spec.tolerance, _WIDEST_TOLERANCE, "tolerance"),
            by_symbol("tolerances", spec.tolerances, _WIDEST_TOLERANCE),
            bounded_number(spec.carried, 1, "carried"),
        )
    except InputError as error:
        raise InputError(error.problem, field=f"marking.{error.field}".rstrip(".")) from None


def bounded_number(raw: Any, most: float, field: str) -> float:
    try:
        number = read_quantity(raw, "")
    except InputError as error:
        raise error.at(field=field) from None
    if not 0 <= number <= most:
        percent = '; write a percentage as "2 %"' if most <= 1 else ""
        raise InputError(f"must be from 0 to {most:g}, not {number:g}{percent}", field=field)
    return number


@lru_cache(maxsize=4096)
def question_for(method: Method, symbol: str, choice: bool, required: bool) -> Question:
    rule = method.rules[symbol]
    unit = unit_of(rule.spec.unit, method.problem_units)
    step_title = method.step(rule.step).title
    shown, part = rule.spec.shown, title_of(method, symbol)
    return Question(symbol, rule.name, unit, rule.step, step_title, rule.position, choice, required, shown, part)


def _symbols(method: Method, typed: str, field: str) -> tuple[str, ...]:
    try:
        if method.wanted and set(asked := symbols_to_find(method, typed)) <= set(method.wanted):
            return asked
        return symbols_meant(method, typed)
    except InputError as error:
        raise error.at(field=field) from None
