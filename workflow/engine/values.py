"""What a value can be, why one can be lacking, and how one is printed."""

import math
from typing import Any

Value = bool | int | float | str

# Rounding in the last bits must not decide a comparison such as F <= 16/Pd.
_SLACK = 1e-9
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


def _trimmed(decimal: str) -> str:
    return decimal.rstrip("0").rstrip(".") if "." in decimal else decimal
