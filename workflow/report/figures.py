"""How many figures a number needs, so that rounding never misleads."""

import ast
import math
from collections.abc import Iterable, Mapping
from typing import Any

from ..engine.expressions import Expression
from ..engine.functions import MATHEMATICS
from ..engine.syntax import function_name, walk
from ..engine.values import NoValueError, Value, digits_to_tell_apart, format_number, format_value, is_number
from ..inputs.errors import InputError

USUAL = 4
_SHORT = 5  # a number that is exact in this many figures was probably typed, and prints whole
_TYPED = 8
_MOST = 12
_REPRODUCED = 1e-3
_SHOP_DECIMALS = {"in": 4, "mm": 3}
_FUNCTIONS = {function.name: function for function in MATHEMATICS}


def value_text(value: Value, unit: str = "", digits: int = USUAL) -> str:
    """As `format_value`, with a true minus sign, and without rounding a short number such as 0.99999."""
    if isinstance(value, str | bool):
        return format_value(value)
    text = format_value(value, unit, _digits_of(value, digits))
    return text.replace("-", "−", 1) if value < 0 else text


def typed_digits(value: Value) -> int:
    """All the figures of a number as a user would type it, but the usual for one that came of a conversion."""
    return _TYPED if isinstance(value, float) and float(f"{value:.{_TYPED}g}") == value else USUAL


def shop_text(value: Value, unit: str) -> str:
    """Lengths to 0.0001 in or 0.001 mm at least, and angles to 0.0001°."""
    if isinstance(value, float) and unit in _SHOP_DECIMALS:
        decimals = _SHOP_DECIMALS[unit]
        # A small length in mm may be a module, whose error the teeth multiply.
        finer = _same(round(value, decimals + 1), value) or (unit == "mm" and abs(value) < 10)
        decimals += finer and not _same(round(value, decimals), value)
        return f"{value:.{decimals}f} {unit}".replace("-", "−")
    return value_text(value, unit, 6 if unit == "°" else USUAL)


def safety_text(factor: float, required: Iterable[float]) -> str:
    """Two decimals, and more where fewer would make a factor that is too low look enough, or the reverse."""
    if not 0.1 <= factor < 1e4:
        return format_number(factor, 3)
    limits = [limit for limit in required if not _same(limit, factor)]
    for decimals in range(2, _MOST):
        if all((round(factor, decimals) < limit) == (factor < limit) for limit in limits):
            break
    return f"{factor:.{decimals}f}"


def percent(fraction: float, *, signed: bool = False) -> str:
    size = abs(100 * fraction)
    sign = ("+" if fraction > 0 else "−") * (signed and fraction != 0)
    return f"{sign}{format_number(round(size) if size >= 10 else size, 2)}\u00a0%"


def is_mathematics(tree: ast.expr) -> bool:
    """Whether a reader can work it out from the page: it calls no function that reads tables or searches."""
    return all(function_name(node) in ("", "given", *_FUNCTIONS) for node in walk(tree))


def digits_to_reproduce(tree: ast.expr, inputs: Mapping[str, Value]) -> int:
    """The fewest figures of the inputs with which a calculator gets each step of an expression right.

    More than the usual are needed where near numbers are subtracted or compared.
    """
    try:
        comparisons = (node for node in walk(tree) if isinstance(node, ast.Compare))
        parts = [tree, *(side for node in comparisons for side in (node.left, *node.comparators))]
        expressions = [Expression(part, _FUNCTIONS) for part in parts]
        scope: Any = inputs
        exact = [expression(scope) for expression in expressions]
    except (InputError, NoValueError, KeyError, AttributeError):
        return USUAL  # it calls more than mathematics, which only the rules can evaluate
    for digits in range(digits_to_tell_apart(exact[1:]), _MOST):
        scope = {
            symbol: _rounded(value, digits) if isinstance(value, float) else value for symbol, value in inputs.items()
        }
        try:
            result = expressions[0](scope)
        except NoValueError:
            continue
        if result == exact[0] or (
            is_number(result) and math.isclose(result, exact[0], rel_tol=_REPRODUCED, abs_tol=1e-12)
        ):
            return digits
    return USUAL


def _digits_of(number: float, digits: int) -> int:
    return max(digits, _SHORT) if math.isclose(float(f"{number:.{_SHORT}g}"), number, rel_tol=1e-13) else digits


def _rounded(number: float, digits: int) -> float:
    return float(f"{number:.{_digits_of(number, digits)}g}")


def _same(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-9)
