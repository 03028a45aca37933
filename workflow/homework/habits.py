"""What a method declares of the ways in which students write their answers. docs/instructors.md explains each key."""

from functools import lru_cache
from typing import Any

from ..engine.expressions import Expression
from ..engine.method import Method
from ..engine.models import Model, validated
from ..engine.parts import Part
from ..engine.syntax import parse_addressed
from ..inputs.errors import InputError
from ..inputs.units import System

_OF_EVERY_METHOD = "common/words"
_BETWEEN_PARTS = ("route", "mistake", "check")


class Route(Model):
    """Other ways than the method's own by which a value follows from those of other parts."""

    symbols: tuple[str, ...]
    formulas: tuple[str, ...]

    @property
    def expressions(self) -> tuple[str, ...]:
        return *self.symbols, *self.formulas


class MistakeBetween(Model):
    """As a step's mistake, but it may name values of several parts."""

    id: str
    symbols: tuple[str, ...]
    says: str
    mend: str
    formula: str = ""
    using: dict[str, str] = {}
    when: str = ""

    @property
    def expressions(self) -> tuple[str, ...]:
        return *self.symbols, *self.using, *self.using.values(), *filter(None, (self.formula, self.when))


class CheckBetween(Model):
    """A condition on a student's choices that a partial problem would otherwise leave unasked."""

    id: str
    symbols: tuple[str, ...]  # the choice to blame
    title: str
    holds: str
    otherwise: str
    when: str = ""

    @property
    def expressions(self) -> tuple[str, ...]:
        return *self.symbols, *filter(None, (self.holds, self.when))


EntryBetween = Route | MistakeBetween | CheckBetween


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
    # For a composed method:
    parts: dict[str, tuple[str, ...]] = {}
    counts: dict[str, str] = {}
    arranges: tuple[str, ...] = ()
    asked: tuple[str, ...] = ()
    route: tuple[Route, ...] = ()
    mistake: tuple[MistakeBetween, ...] = ()
    check: tuple[CheckBetween, ...] = ()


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
            _refuse_unreadable(habits, source.label, method)
            _add(merged, habits.model_dump(exclude={"shares", *_BETWEEN_PARTS}), joins=True)
            _add(merged, {key: getattr(habits, key) for key in _BETWEEN_PARTS}, joins=True)
    for part in method.parts:
        _add(merged, _of_part(part), joins=True)
        _add(merged["elsewhere"], habits_of(part.method).elsewhere, joins=False)
    return Habits.model_construct(**merged)


def _refuse_unreadable(habits: Habits, file: str, method: Method) -> None:
    entries: list[tuple[str, EntryBetween]] = [("route", route) for route in habits.route]
    entries += [(f"mistake {mistake.id}", mistake) for mistake in habits.mistake]
    entries += [(f"check {check.id}", check) for check in habits.check]
    for field, entry in entries:
        try:
            if isinstance(entry, MistakeBetween) and not (entry.formula or entry.using or entry.when):
                raise InputError("give the mistaken formula, the inputs that it is using, or when a choice is mistaken")
            for text in entry.expressions:
                Expression(parse_addressed(text.replace("{i}", "").replace("{j}", "")), method.library.functions)
        except InputError as error:
            raise error.at(file=file, field=field) from None


def _of_part(part: Part) -> dict[str, Any]:
    """What a part declares of its symbols, under their addresses."""
    habits, at = habits_of(part.method), part.at
    return {
        "unsigned": tuple(map(at, habits.unsigned)),
        "asked": tuple(map(at, habits.asked)),
        "instead": {at(symbol): tuple(map(at, others)) for symbol, others in habits.instead.items()},
    }


def _add(merged: dict[str, Any], more: dict[str, Any], *, joins: bool) -> None:
    for key, entry in more.items():
        if isinstance(entry, dict):
            _add(merged.setdefault(key, {}), entry, joins=key not in ("elsewhere", "counts"))
        elif joins:
            merged[key] = (*merged.get(key, ()), *entry)
        else:
            merged.setdefault(key, entry)
