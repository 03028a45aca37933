"""Linear and logarithmic axes with round ticks."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count

from ..engine.values import format_number

_MOST_TICKS = 8
_NOISE = 1e-9


@dataclass(frozen=True)
class Axis:
    label: str
    low: float
    high: float
    log: bool = False

    @classmethod
    def covering(cls, label: str, values: Iterable[float], *, log: bool = False, zero: bool = False) -> "Axis":
        """An axis with round ends that holds these values and, with `zero`, the origin.

        It is linear, whatever `log` says, if a value is not positive.
        """
        finite = [value for value in values if math.isfinite(value)] or [1.0]
        low, high = min(finite), max(finite)
        if log and low > 0:
            if math.isclose(low, high):
                low, high = low / 2, high * 2
            marks = _log_marks(low, high, (1, 2, 5) if high / low < 1e5 else (1,))
            below = max(mark for mark in marks if mark <= low * (1 + _NOISE))
            return cls(label, below, min(mark for mark in marks if mark >= high * (1 - _NOISE)), log=True)
        if zero:
            low, high = min(low, 0), max(high, 0)
        if math.isclose(low, high, rel_tol=1e-6):
            room = abs(low) / 10 or 1
            low, high = low - room, high + room
        step = _round_step(high - low)
        return cls(label, math.floor(low / step + _NOISE) * step, math.ceil(high / step - _NOISE) * step)

    def fraction(self, value: float) -> float:
        """How far along the axis a value lies: 0 at `low` and 1 at `high`."""
        if self.log:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def ticks(self) -> list[tuple[float, str]]:
        """Where the grid lines go, each with its label. Minor lines have an empty one."""
        if not self.log:
            # The ends were rounded outwards, which may have added two steps.
            step = _round_step(self.high - self.low, _MOST_TICKS + 2)
            first, last = math.ceil(self.low / step - _NOISE), math.floor(self.high / step + _NOISE)
            return [(at * step, format_number(at * step, 8)) for at in range(first, last + 1)]
        decades = math.log10(self.high / self.low)
        if decades > 4:
            every = math.ceil(decades / (_MOST_TICKS + 2))
            return [(mark, "" if at % every else _power_of_ten(mark)) for at, mark in enumerate(self._within((1,)))]
        named = self._within((1, 2, 3, 4, 5, 7) if decades <= 1.01 else (1, 2, 5) if decades < 2.7 else (1,))
        return [(mark, format_number(mark) if mark in named else "") for mark in self._within(range(1, 10))]

    def _within(self, mantissas: Iterable[int]) -> list[float]:
        marks = _log_marks(self.low, self.high, mantissas)
        return [mark for mark in marks if -_NOISE <= self.fraction(mark) <= 1 + _NOISE]


def _round_step(span: float, most: int = _MOST_TICKS) -> float:
    start = math.floor(math.log10(span / most))
    steps = (mantissa * 10.0**power for power in count(start) for mantissa in (1, 2, 5))
    return next(step for step in steps if span / step <= most + _NOISE)


def _log_marks(low: float, high: float, mantissas: Iterable[int]) -> list[float]:
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    return sorted(mantissa * 10.0**power for mantissa in mantissas for power in powers)


def _power_of_ten(mark: float) -> str:
    return "10" + str(round(math.log10(mark))).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
