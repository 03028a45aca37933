"""Compares two records entry by entry, forgiving only the last bits of a number."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..engine.record import Record

# Maths libraries differ in the last bits, and an iteration can grow that a thousandfold.
_RELATIVE = 1e-11
_ABSOLUTE = 1e-13
# Entries of these lists go by name, so that one more or fewer does not shift the rest.
_NAMED_BY = {"steps": "number", "checks": "id"}

Place = tuple[str | int, ...]


@dataclass(frozen=True)
class Mismatch:
    place: Place
    first: Any  # None where that record lacks the entry
    second: Any


def mismatches(first: Record, second: Record) -> list[Mismatch]:
    """Where the designs differ. The digest, the reviews and the version of Pitchline are no part of a design."""
    return list(_walk((), _tree(first), _tree(second)))


def same(first: Any, second: Any) -> bool:
    if isinstance(first, bool) != isinstance(second, bool):
        return False
    if isinstance(first, int | float) and isinstance(second, int | float):
        return math.isclose(first, second, rel_tol=_RELATIVE, abs_tol=_ABSOLUTE)
    return bool(first == second)


def is_whole(record: Record) -> bool:
    """Whether the record's content still has the digest that is written in it."""
    return record.digest == record.content_digest()


def _tree(record: Record) -> dict[str, Any]:
    tree = record.model_dump(exclude={"digest", "reviews", "made_with"})
    for section, key in _NAMED_BY.items():
        named: dict[str, Any] = {}
        for entry in tree[section]:
            name = entry[key]
            while name in named:
                name += "'"
            named[name] = entry
        tree[section] = named
    return tree


def _walk(place: Place, first: Any, second: Any) -> Iterator[Mismatch]:
    if isinstance(first, dict) and isinstance(second, dict):
        for key in first | second:
            yield from _walk((*place, key), first.get(key), second.get(key))
    elif isinstance(first, list | tuple) and isinstance(second, list | tuple):
        for at in range(max(len(first), len(second))):
            yield from _walk((*place, at), *(items[at] if at < len(items) else None for items in (first, second)))
    elif not same(first, second):
        yield Mismatch(place, first, second)
