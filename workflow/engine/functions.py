"""Functions that expressions call by name, and the mathematical ones that are always there."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .values import NoValueError, Value, at_most


@dataclass(frozen=True)
class Function:
    """A Python function that rule files may call.

    With `takes_scope`, its first argument is the `Scope`, through which it reads tables and leaves notes.
    `tables` names the tables it reads, so that they count in the record's digests.
    `on_arrays` is its form for numpy arrays, where calling it once for each element would be too slow.
    """

    name: str
    call: Callable[..., Any]
    takes_scope: bool = False
    tables: tuple[str, ...] = ()
    on_arrays: Callable[..., Any] | None = None


def _round_half_up(number: float) -> int:
    return math.floor(number + 0.5)


def _above(values: list[float], limit: float) -> list[float]:
    """The values above the limit, nearest first."""
    return sorted(value for value in values if not at_most(value, limit))


def _below(values: list[float], limit: float) -> list[float]:
    """The values below the limit, nearest first."""
    return sorted((value for value in values if not at_most(limit, value)), reverse=True)


def _after(values: list[Value], current: Value) -> list[Value]:
    return values[values.index(current) + 1 :]


def _only_with_parts(group: str, port: str) -> list[Value]:
    """A composed method has each such call written out before it is evaluated."""
    raise NoValueError(f"there is no {group} from which to read {port}")


# Every angle in the language is in degrees; rad() and deg() serve formulas that mix angles with ratios.
MATHEMATICS = (
    Function("abs", abs),
    Function("min", min),
    Function("max", max),
    Function("round", _round_half_up),
    Function("floor", math.floor),
    Function("ceil", math.ceil),
    Function("above", _above),
    Function("below", _below),
    Function("after", _after),
    Function("each", _only_with_parts),
    Function("total", sum),
    Function("product", math.prod),
    Function("last", lambda values: values[-1]),
    Function("sqrt", math.sqrt),
    Function("exp", math.exp),
    Function("ln", math.log),
    Function("lg", math.log10),
    Function("rad", math.radians),
    Function("deg", math.degrees),
    Function("sin", lambda angle: math.sin(math.radians(angle))),
    Function("cos", lambda angle: math.cos(math.radians(angle))),
    Function("tan", lambda angle: math.tan(math.radians(angle))),
    Function("asin", lambda ratio: math.degrees(math.asin(ratio))),
    Function("acos", lambda ratio: math.degrees(math.acos(ratio))),
    Function("atan", lambda ratio: math.degrees(math.atan(ratio))),
)
