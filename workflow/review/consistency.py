"""Finds where a record contradicts itself. That shows an edit even when its rules are not at hand."""

from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, cast

from ..engine.expressions import Expression
from ..engine.functions import MATHEMATICS
from ..engine.givens import as_typed
from ..engine.problem import Problem
from ..engine.record import Record, ValueRecord
from ..engine.syntax import parse_addressed
from ..engine.values import NoValueError, Value, is_number
from ..inputs.errors import InputError
from .leaves import Mismatch, same

if TYPE_CHECKING:
    from ..engine.scope import Scope

_MATHEMATICS = {function.name: function for function in MATHEMATICS}


def contradictions(record: Record, trusted: Record | None) -> list[Mismatch]:
    """Each entry, with what the rest of the record says that it should be.

    A formula is worked again only if the trusted record has it too, so that nothing from a stranger's file is run.
    """
    found = [*problem_edits(record), *_verdict(record), *_values(record, trusted)]
    innate = {mismatch.place for mismatch in _values(trusted, trusted)} if trusted else set()
    return [mismatch for mismatch in found if mismatch.place not in innate]


def problem_edits(record: Record) -> Iterator[Mismatch]:
    """The entries of the recorded problem that are not the ones that its values were worked from."""
    worked_from: dict[str, list[ValueRecord]] = defaultdict(list)
    for entry in record.values.values():
        if entry.field:
            worked_from[entry.field].append(entry)
    for section, entries in (("duty", record.problem.duty), ("choices", record.problem.choices)):
        keys = [field.removeprefix(f"{section}.") for field in worked_from if field.startswith(f"{section}.")]
        for key in dict.fromkeys([*entries, *keys]):
            values = worked_from.get(f"{section}.{key}", [])
            recorded = {(entry.typed, entry.reason) for entry in values}
            if recorded not in _written(section, entries.get(key), has_parts=bool(record.parts)):
                yield Mismatch(("problem", section, key), entries.get(key), _as_entry(values))


def restored_problem(record: Record) -> Problem:
    """The problem that the record's values say they were worked from."""
    sections = {"duty": dict(record.problem.duty), "choices": dict(record.problem.choices)}
    for edit in problem_edits(record):
        section, key = map(str, edit.place[1:])
        sections[section][key] = edit.second
        if edit.second is None:
            del sections[section][key]
    return record.problem.model_copy(update=sections)


def _written(section: str, raw: Any, *, has_parts: bool) -> list[set[tuple[str, str]]]:
    """The ways in which values may record an entry of the problem: what was typed for each, and why."""
    value, reason = (raw.get("value"), str(raw.get("reason", ""))) if isinstance(raw, dict) else (raw, "")
    items = value if section == "choices" and isinstance(value, list) else [value]
    ways = [{(as_typed(item), reason) for item in items if item is not None}]
    if has_parts and isinstance(value, list):  # a list may be one text
        ways += [{(as_typed(value), reason)}, {(as_typed([value]), reason)}]
    return ways


def _as_entry(values: list[ValueRecord]) -> Any:
    if not values:
        return None
    typed = [entry.typed for entry in values]
    value = typed if len(set(typed)) > 1 else typed[0]
    return {"value": value, "reason": values[0].reason} if values[0].reason else value


def _verdict(record: Record) -> Iterator[Mismatch]:
    due = "fail" if record.failures else "pass"
    if record.problem.find and not any(check.kind == "strength" for check in record.checks):
        due = "not rated"
    if record.verdict != due:
        yield Mismatch(("verdict",), record.verdict, due)


def _values(record: Record, trusted: Record | None) -> Iterator[Mismatch]:
    copies: dict[str, list[Value]] = defaultdict(list)
    for inputs in (*(entry.inputs for entry in record.values.values()), *(check.inputs for check in record.checks)):
        for symbol, value in inputs.items():
            copies[symbol].append(value)
    for symbol, entry in record.values.items():
        twin = trusted.values.get(symbol) if trusted else None
        worked = _worked_again(entry) if twin and twin.formula == entry.formula else []
        for due in (*copies[symbol], *worked):
            if not same(entry.value, due):
                yield Mismatch(("values", symbol, "value"), entry.value, due)
                break


def _worked_again(entry: ValueRecord) -> list[Value]:
    """What the entry's own numbers give, if it is plain arithmetic and nothing overrode it."""
    if entry.origin != "formula" or not entry.formula or not is_number(entry.value):
        return []
    try:
        expression = Expression(parse_addressed(entry.formula), _MATHEMATICS)
        if expression.asked_if_given or not set(expression.symbols) <= entry.inputs.keys():
            return []
        return [expression(cast("Scope", entry.inputs))]
    except (InputError, NoValueError):
        return []
