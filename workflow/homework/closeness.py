"""When two values count as the same, and when a number is no answer at all."""

from ..engine.method import Rule
from ..engine.values import Value, is_number
from ..inputs.names import fold
from .answers import LAST_BITS, Stated

# A slip of units is a factor of a thousand. Much more than that is nothing that a student could believe.
_ABSURD = 2000
_ZERO = 1e-13


def within(value: Value, expected: Value | None, tolerance: float) -> bool:
    if expected is None:
        return False
    if isinstance(value, str) or isinstance(expected, str):
        return fold(str(value)) == fold(str(expected))
    if not isinstance(expected, float) and not isinstance(value, float):
        return value == expected
    return abs(value - expected) <= (tolerance + LAST_BITS) * abs(expected) + _ZERO


def agrees(stated: Stated, expected: Value | None) -> bool:
    """Whether it is the expected value, but for rounding."""
    return within(stated.value, expected, stated.rounding * 1.01)


def is_degenerate(rule: Rule, value: Value, expected: Value | None) -> bool:
    if isinstance(value, str | bool):
        return False
    right = float(expected) if expected is not None and is_number(expected) else None
    size = abs(right or 0)
    if rule.spec.signed or (rule.spec.minimum is not None and rule.spec.minimum <= 0):
        return abs(value) > _ABSURD * max(size, 1) or (not rule.spec.signed and value < (rule.spec.minimum or 0))
    if right is not None and right <= 0:
        return abs(value) > _ABSURD * max(size, 1)
    return value <= 0 or (size > 0 and not size / _ABSURD <= value <= size * _ABSURD)
