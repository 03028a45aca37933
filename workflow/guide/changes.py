"""Which values a change moved."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from ..engine.record import ValueRecord


@dataclass(frozen=True)
class Move:
    """`before` or `after` is None where the symbol applies to only one of the two designs."""

    symbol: str
    name: str
    before: ValueRecord | None
    after: ValueRecord | None

    @property
    def entry(self) -> ValueRecord:
        """The value as it is now or, if it is gone, as it was."""
        return next(entry for entry in (self.after, self.before) if entry)


def what_moved(before: Mapping[str, ValueRecord], after: Mapping[str, ValueRecord]) -> list[Move]:
    """The values that differ by more than rounding, in the order of the steps; any that are gone come last."""
    return [
        Move(symbol, entry.name, before.get(symbol), after.get(symbol))
        for symbol, entry in {**after, **before}.items()
        if not _same(before.get(symbol), after.get(symbol))
    ]


def _same(one: ValueRecord | None, other: ValueRecord | None) -> bool:
    if one is None or other is None:
        return False
    if isinstance(one.value, float) and isinstance(other.value, float):
        return math.isclose(one.value, other.value, rel_tol=1e-12)
    return one.value == other.value
