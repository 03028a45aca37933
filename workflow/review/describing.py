"""Puts a difference between two records into words."""

from dataclasses import dataclass
from typing import Any, Literal

from ..engine.record import Record
from ..engine.values import format_value
from .leaves import Mismatch

ABSENT = "(none)"


@dataclass(frozen=True)
class Edit:
    place: str  # in the record's file, such as values.Kv.value
    symbol: str  # of the value that it belongs to, if any
    recorded: str
    expected: str


@dataclass(frozen=True)
class FileChange:
    name: str
    change: Literal["changed", "added", "removed"]


def edit_of(record: Record, mismatch: Mismatch) -> Edit:
    section, *rest = mismatch.place
    symbol = str(rest[0]) if section == "values" else ""
    unit = record.values[symbol].unit if symbol in record.values and rest[1:] == ["value"] else ""
    place = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in mismatch.place)
    return Edit(place.lstrip("."), symbol, *told_apart(mismatch.first, mismatch.second, unit, unit))


def told_apart(first: Any, second: Any, first_unit: str, second_unit: str) -> tuple[str, str]:
    """Both as text, with as many figures as it takes to see that they differ."""
    digits = next((count for count in range(4, 18) if _text(first, "", count) != _text(second, "", count)), 4)
    return _text(first, first_unit, digits), _text(second, second_unit, digits)


def file_changes(first: Record, second: Record) -> tuple[FileChange, ...]:
    """The rule and table files that differ. A user's table that replaces a built-in one counts as one change."""
    before, after = (dict(record.sources) for record in (first, second))
    for ours, theirs in ((before, after), (after, before)):
        for name in list(ours):
            replaced = name.removeprefix("custom/")
            if name not in theirs and replaced not in ours and replaced in theirs:
                theirs[name] = theirs.pop(replaced)
    return tuple(
        FileChange(name, "added" if name not in before else "removed" if name not in after else "changed")
        for name in before | after
        if before.get(name) != after.get(name)
    )


def _text(value: Any, unit: str, digits: int) -> str:
    if value is None or value == "":
        return ABSENT
    if isinstance(value, dict):
        gist = next((value[key] for key in ("value", "title", "advice", "label", "symbol") if key in value), "an entry")
        return _text(gist, unit, digits)
    if isinstance(value, list):
        return ", ".join(_text(item, unit, digits) for item in value)
    try:
        return format_value(value, unit, digits) if isinstance(value, int | float) else str(value)
    except OverflowError:
        return "a number too long to print"
