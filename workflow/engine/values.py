"""What a value can be, why one can be lacking, and how one is printed."""

import math
from collections.abc import Iterable
from itertools import combinations
from typing import Any

Value = bool | int | float | str

# Rounding in the last bits must not decide a comparison such as F <= 16/Pd.
_SLACK = 1e-9
# A pin on an exact relation may be a rounded figure, but no more than that.
EXACT = 0.002
_MOST_DIGITS = 10
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class NoValueError(Exception):
    """An expression has no value for these inputs."""


class AbsentError(NoValueError):
    """A symbol does not apply to this problem, or was not given."""

    def __init__(self, symbol: str) -> None:
        super().__init__(f"it needs {symbol}, which this problem does not have")
        self.symbol = symbol


def at_most(smaller: Any, larger: Any) -> Any:
    """`smaller <= larger`, forgiving rounding. Takes numbers or arrays."""
    return smaller <= larger + _SLACK * abs(larger)


def differs(pinned: Value, computed: Value, fraction: float) -> bool:
    if isinstance(pinned, str) or isinstance(computed, str):
        return pinned != computed
    return abs(pinned - computed) > fraction * abs(computed)


def is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def format_number(number: float, digits: int = 4) -> str:
    """Print to `digits` significant figures, with a power of ten for the very large and the very small."""
    if number == 0 or not math.isfinite(number):
        return f"{abs(number) if number == 0 else number:g}"
    mantissa, _, power = f"{number:.{digits - 1}e}".partition("e")
    exponent = int(power)
    if not -4 <= exponent < 7:
        return f"{_trimmed(mantissa)}×10{str(exponent).translate(_SUPERSCRIPTS)}"
    if isinstance(number, int):
        return str(number)
    return _trimmed(f"{round(number, digits - 1 - exponent):.{max(0, digits - 1 - exponent)}f}")


def format_value(value: Value, unit: str = "", digits: int = 4) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    space = "" if unit in ("", "°") else " "
    return f"{format_number(value, digits)}{space}{unit}"


def digits_to_tell_apart(values: Iterable[object]) -> int:
    """The fewest figures, from the usual four, at which numbers that differ also print differently."""
    pairs = combinations([float(value) for value in values if isinstance(value, int | float)], 2)
    different = [(a, b) for a, b in pairs if not (at_most(a, b) and at_most(b, a))]
    enough = (n for n in range(4, _MOST_DIGITS) if all(f"{a:.{n}g}" != f"{b:.{n}g}" for a, b in different))
    return next(enough, _MOST_DIGITS)


def _trimmed(decimal: str) -> str:
    return decimal.rstrip("0").rstrip(".") if "." in decimal else decimal
