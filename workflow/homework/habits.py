"""What a method declares of the ways in which students write their answers. docs/instructors.md explains each key."""

from functools import lru_cache
from typing import Any

from ..engine.method import Method
from ..engine.models import Model, validated
from ..inputs.units import System

_OF_EVERY_METHOD = "common/words"


class Habits(Model):
    filler: tuple[str, ...] = ()
    words: dict[str, tuple[str, ...]] = {}
    members: dict[str, tuple[str, ...]] = {}
    rules_out: dict[str, tuple[str, ...]] = {}
    names: dict[str, tuple[str, ...]] = {}
    instead: dict[str, tuple[str, ...]] = {}
    units: dict[str, dict[System, tuple[str, ...]]] = {}
    elsewhere: dict[str, tuple[float, float]] = {}
    unsigned: tuple[str, ...] = ()
    shares: str = ""


@lru_cache(maxsize=32)
def habits_of(method: Method) -> Habits:
    """All the method's files as one. Lists are joined; of other entries, the nearest file's holds."""
    paths = [*(f"{folder}/answers" for folder in method.folders), _OF_EVERY_METHOD]
    merged: dict[str, Any] = {}
    for path in paths:
        for source in method.library.layers(path):
            habits = validated(Habits, source.data, source.label)
            if habits.shares and habits.shares not in paths:
                paths.append(habits.shares)
            _add(merged, habits.model_dump(exclude={"shares"}), joins=True)
    return Habits.model_construct(**merged)


def _add(merged: dict[str, Any], more: dict[str, Any], *, joins: bool) -> None:
    for key, entry in more.items():
        if isinstance(entry, dict):
            _add(merged.setdefault(key, {}), entry, joins=key != "elsewhere")
        elif joins:
            merged[key] = (*merged.get(key, ()), *entry)
        else:
            merged.setdefault(key, entry)
