"""The required safety factors of a record, and how far each assumption moves the lowest one."""

from dataclasses import dataclass

from ..engine.record import Record, SensitivityRecord, ValueRecord
from .figures import safety_text

NEGLIGIBLE = 0.001


@dataclass(frozen=True)
class Effect:
    """What the alternatives to one value would do. The worst comes first."""

    entry: ValueRecord
    alternatives: list[tuple[SensitivityRecord, float]]  # with the fraction by which the lowest safety factor moves

    @property
    def size(self) -> float:
        return max(abs(change) for _, change in self.alternatives)


def required_values(record: Record) -> list[float]:
    values = (record.values[row.required].value for row in record.summary.safety if row.required)
    return [value for value in values if not isinstance(value, str)]


def factor_text(record: Record, factor: float) -> str:
    return safety_text(factor, required_values(record))


def effects(record: Record) -> list[Effect]:
    """The value that could lower the lowest safety factor most comes first."""
    lowest = record.lowest_safety
    if not lowest:
        return []
    found: dict[str, Effect] = {}
    for trial in sorted(record.sensitivity, key=lambda trial: trial.lowest_safety):
        if trial.symbol in record.values:
            effect = found.setdefault(trial.symbol, Effect(record.values[trial.symbol], []))
            effect.alternatives.append((trial, trial.lowest_safety / lowest - 1))
    return list(found.values())
