"""Compares two records entry by entry, forgiving only the last bits of a number."""

import math
import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import zip_longest
from typing import Any

from pydantic import ValidationError

from ..engine.record import REVIEW_FIELDS, Record

# Maths libraries differ in the last bits, and an iteration can grow that a thousandfold.
_RELATIVE = 1e-11
_ABSOLUTE = 1e-13
# Entries of these lists go by name, so that one more or fewer does not shift the rest.
_NAMED_BY = {"steps": "number", "checks": "id", "parts": "address"}
# The text that the program composes, and a later version may compose differently.
_WORDING = frozenset(
    {"advice", "cause", "change", "condition", "formula", "headline", "holds", "label", "message", "notes"}
    | {"reason", "title", "typed", "unconfirmed", "warnings", "x_label", "y_label"}
)

Place = tuple[str | int, ...]


@dataclass(frozen=True)
class Mismatch:
    place: Place
    first: Any  # None where that record lacks the entry
    second: Any


def same(first: Any, second: Any) -> bool:
    if isinstance(first, bool) != isinstance(second, bool):
        return False
    if isinstance(first, int | float) and isinstance(second, int | float):
        return math.isclose(first, second, rel_tol=_RELATIVE, abs_tol=_ABSOLUTE)
    return bool(first == second)


def mismatches(first: Record, second: Record, equal: Callable[[Any, Any], bool] = same) -> list[Mismatch]:
    """Where the designs differ. The digest, the reviews and the version of Pitchline are no part of a design."""

    def walk(place: Place, one: Any, other: Any) -> Iterator[Mismatch]:
        if isinstance(one, dict) and isinstance(other, dict):
            for key in one | other:
                yield from walk((*place, key), one.get(key), other.get(key))
        elif isinstance(one, list) and isinstance(other, list):
            for at, pair in enumerate(zip_longest(one, other)):
                yield from walk((*place, at), *pair)
        elif not equal(one, other):
            yield Mismatch(place, one, other)

    return list(walk((), _tree(first), _tree(second)))


def is_whole(record: Record) -> bool:
    """Whether the record's content still has the digest that is written in it."""
    return record.digest == record.content_digest()


def is_wording(record: Record, mismatch: Mismatch) -> bool:
    """Whether this is text that Pitchline composes, as against a result or a user's own words."""
    place = mismatch.place
    key = next(part for part in reversed(place) if isinstance(part, str))
    if place[0] in ("problem", "title", "tables") or "inputs" in place or key not in _WORDING:
        return False
    if not all(side is None or isinstance(side, str) for side in (mismatch.first, mismatch.second)):
        return False
    return not (place[0] == "values" and key == "reason" and record.values[str(place[1])].origin == "given")


def is_same_design(earlier: Record, later: Record) -> bool:
    """Another version or machine may give the same design another digest."""
    other_version = earlier.made_with != later.made_with
    return is_whole(earlier) and all(other_version and is_wording(earlier, one) for one in mismatches(earlier, later))


def is_only_edit(record: Record, mismatch: Mismatch) -> bool:
    """Whether the record would be whole again with the second value in this place, which proves the edit."""
    *parents, last = mismatch.place
    tree: Any = _tree(record)
    holder = reduce(operator.getitem, parents, tree)
    if isinstance(holder, dict):
        holder[last] = mismatch.second
        if mismatch.second is None:
            del holder[last]
    elif mismatch.first is not None:
        holder[last] = mismatch.second
    lists = {section: list(tree[section].values()) for section in _NAMED_BY}
    try:
        return is_whole(Record.model_validate(tree | lists | {"digest": record.digest, "made_with": record.made_with}))
    except ValidationError:
        return False


def _tree(record: Record) -> dict[str, Any]:
    tree: dict[str, Any] = _with_lists(record.model_dump(exclude={"digest", "made_with", *REVIEW_FIELDS}))
    for section, key in _NAMED_BY.items():
        named: dict[str, Any] = {}
        for entry in tree[section]:
            name = entry[key]
            while name in named:
                name += "'"
            named[name] = entry
        tree[section] = named
    return tree


def _with_lists(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _with_lists(item) for key, item in data.items()}
    return [_with_lists(item) for item in data] if isinstance(data, list | tuple) else data
