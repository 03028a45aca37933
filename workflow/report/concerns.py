"""What a reviewer should look at first."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from ..engine.entries import FAR
from ..engine.part_record import address_of, titled
from ..engine.record import CheckRecord, Record, ValueRecord
from ..engine.values import digits_to_tell_apart
from .figures import percent, value_text
from .margins import NEGLIGIBLE, Effect, effects, factor_text

Kind = Literal["failure", "pin", "unconfirmed", "warning", "margin", "range", "default"]
Priority = Literal["high", "medium", "low"]

_PRIORITIES = ("high", "medium", "low")
_NOTABLE_PIN = 0.03
_EXACT, _VERY_THIN, _THIN = 1e-9, 0.05, 0.15
_NEAR_EDGE = 0.1
_TELLING_DEFAULT = 0.03


@dataclass(frozen=True)
class Concern:
    priority: Priority
    kind: Kind
    step: str
    subject: str  # a symbol, or the id of a check
    text: str


def attention(record: Record) -> list[Concern]:
    """Failures, doubtful pins, unconfirmed branches, warnings, thin margins, edges of ranges and defaults.

    The most pressing comes first: failures, then by priority, and within one priority by the size of what is at stake.
    """
    moves = {effect.entry.symbol: effect for effect in effects(record)}
    weighed = [found for check in record.checks for found in _of_check(check)]
    for entry in record.values.values():
        weighed += _of_value(record, entry)
        if entry.origin == "default":
            weighed.append(_of_default(record, entry, moves.get(entry.symbol)))
    weighed.sort(key=lambda pair: (pair[1].kind != "failure", _PRIORITIES.index(pair[1].priority), -pair[0]))
    distinct: dict[str, Concern] = {}
    for _, concern in weighed:
        distinct.setdefault(concern.text, concern)
    return list(distinct.values())


def overrules_method(entry: ValueRecord) -> bool:
    """Whether a pin contradicts what the method works out. A decision is the designer's to make."""
    differs = entry.pinned and entry.computed is not None and entry.computed != entry.value
    return differs and not entry.decision


def pin_departure(entry: ValueRecord) -> float | None:
    """The fraction by which a pinned number exceeds the computed one."""
    if overrules_method(entry) and isinstance(entry.value, float) and isinstance(entry.computed, float):
        return (entry.value - entry.computed) / abs(entry.computed) if entry.computed else None
    return None


def _of_check(check: CheckRecord) -> Iterator[tuple[float, Concern]]:
    margin = check.margin
    if check.fails_design:
        yield -(margin or 0), Concern("high", "failure", check.step, check.id, check.message)
    elif not check.passed:
        if check.severity == "warning":
            priority: Priority = "high" if check.kind == "range" else "medium"
            yield FAR, Concern(priority, "warning", check.step, check.id, check.message)
    elif margin is not None:
        spare = f"with {percent(margin)} to spare" if margin >= NEGLIGIBLE / 10 else "with nothing to spare"
        digits = digits_to_tell_apart(check.inputs.values())
        numbers = ", ".join(f"{symbol} = {value_text(value, digits=digits)}" for symbol, value in check.inputs.items())
        text = f"{check.title}, {spare}{f' ({numbers})' * bool(numbers)}."
        if check.kind == "strength" and margin < _THIN:
            # No margin at all is no accident: the pair was sized to its required factor.
            priority = "high" if _EXACT < margin < _VERY_THIN else "medium"
            yield _THIN - margin, Concern(priority, "margin", check.step, check.id, text)
        elif check.kind == "range" and margin < _NEAR_EDGE:
            yield (_NEAR_EDGE - margin) / 2, Concern("medium", "range", check.step, check.id, text)


def _of_value(record: Record, entry: ValueRecord) -> Iterator[tuple[float, Concern]]:
    for text in entry.unconfirmed:
        yield (
            FAR,
            Concern("high", "unconfirmed", entry.step, entry.symbol, titled(record, address_of(entry.symbol), text)),
        )
    if not entry.pinned:
        yield from ((FAR, Concern("medium", "warning", entry.step, entry.symbol, text)) for text in entry.warnings)
    elif overrules_method(entry) and entry.computed is not None:
        off = pin_departure(entry)
        size = FAR if off is None else abs(off)
        if size >= _NOTABLE_PIN:
            apart = f"{percent(off)} {'above' if off > 0 else 'below'}" if off else "in place of"
            pinned, own = (value_text(value, entry.unit) for value in (entry.value, entry.computed))
            reason = f"Reason: {entry.reason}" if entry.reason else "No reason is given."
            text = f"{entry.name}: pinned at {pinned}, {apart} the method's {own}. {reason}"
            yield size, Concern("high" if size >= FAR else "medium", "pin", entry.step, entry.symbol, text)


def _of_default(record: Record, entry: ValueRecord, effect: Effect | None) -> tuple[float, Concern]:
    text = f"{entry.name}: left at its default, {value_text(entry.value, entry.unit)}."
    trials = effect.alternatives if effect else ()
    failing = [pair for pair in trials if pair[0].fails and record.verdict == "pass"]
    harmful = failing or [pair for pair in trials if pair[1] <= -NEGLIGIBLE]
    if not harmful:
        return 0, Concern("low", "default", entry.step, entry.symbol, text)
    (worst, change), would_fail = harmful[0], bool(failing)
    text += (
        f" With {value_text(worst.alternative, entry.unit)}, the lowest safety factor would be"
        f" {factor_text(record, worst.lowest_safety)}{', and the design would fail' * would_fail}."
    )
    priority: Priority = "high" if would_fail else "medium" if -change >= _TELLING_DEFAULT else "low"
    return -change, Concern(priority, "default", entry.step, entry.symbol, text)
