"""A student's entries, each with the values that it could state. Which one it does state depends on the problem."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from ..engine.givens import Decimal, parse_value, read_choice
from ..engine.method import Method, Rule
from ..engine.spelling import Meaning, meanings_of, symbol_names
from ..engine.symbols import members_of, symbols_named
from ..inputs.errors import InputError
from ..inputs.names import fold
from ..inputs.quantities import decimal_mark, read_quantity
from ..inputs.units import unit_of
from .answers import LABELS, Stated, Typed, rounding_of, text_of

# How much less likely a meaning is than the symbol itself. A doubt of 0.5 weighs as much as a figure 65 % off.
_DOUBT_BY_RANK = (0, 0, 0.15, 0.5)
_ANY_CASE = 3  # the rank at which even the first letter's case is ignored
_DOUBT_OF_ANOTHER_BOOK = 0.5
_DOUBT_OF_A_NEEDLESS_SUBSCRIPT = 0.3


@dataclass(frozen=True)
class Reading:
    """One way to understand an entry."""

    meaning: Meaning
    parts: Mapping[str, Mapping[str, Stated]]  # by the symbol that is reported; `material` has a part for each gear
    texts: Mapping[str, str]
    is_both: bool = False  # one value, taken for both members

    @property
    def doubt(self) -> float:
        meaning = self.meaning
        doubt = _DOUBT_BY_RANK[meaning.rank] + _DOUBT_OF_A_NEEDLESS_SUBSCRIPT * meaning.is_shared
        return doubt + _DOUBT_OF_ANOTHER_BOOK * (meaning.kind == "other")

    @cached_property
    def stated(self) -> dict[str, Stated]:
        return {symbol: stated for parts in self.parts.values() for symbol, stated in parts.items()}


@dataclass(eq=False)
class Entry:
    method: Method
    typed: Typed
    meanings: tuple[Meaning, ...]  # the likeliest first
    decimal: Decimal
    problem: str = ""  # why its likeliest meaning cannot be read, once `readings` has been called

    @property
    def key(self) -> str:
        return self.typed.key

    @property
    def is_blank(self) -> bool:
        return not self.typed.text and not isinstance(self.typed.raw, InputError)

    @property
    def symbols(self) -> tuple[str, ...]:
        """Those of its likeliest meaning."""
        return reported_as(self.method, members_of(self.method, self.meanings[0].name))

    def readings(self) -> tuple[Reading, ...]:
        """Those that its value allows: a unit rules out every other kind of quantity."""
        found: list[Reading] = []
        for meaning in self.meanings:
            try:
                found += self._readings_as(meaning)
            except InputError as error:
                self.problem = self.problem or error.problem
        return tuple(found)

    def _readings_as(self, meaning: Meaning) -> Iterator[Reading]:
        method, raw, text = self.method, self.typed.raw, self.typed.text
        if isinstance(raw, InputError):
            raise raw
        members = members_of(method, meaning.name)
        is_list = isinstance(raw, list | tuple)
        if is_list and len(members) == 1:
            members = method.pairs.get(meaning.name, members)
        symbols = reported_as(method, members)
        if is_list and len(raw) == len(symbols) > 1:
            texts = dict(zip(symbols, map(text_of, raw), strict=True))
            parts = {one: self._parts(one, item, texts[one]) for one, item in zip(symbols, raw, strict=True)}
            yield Reading(meaning, parts, texts)
            return
        parts = {symbol: self._parts(symbol, raw, text) for symbol in symbols}
        yield Reading(meaning, parts, dict.fromkeys(symbols, text), is_both=len(members) > 1)
        if len(symbols) > 1:
            yield from (Reading(meaning, {symbol: parts[symbol]}, {symbol: text}) for symbol in symbols)

    def _parts(self, symbol: str, raw: Any, text: str) -> dict[str, Stated]:
        method, rule = self.method, self.method.rules[symbol]
        spec = rule.spec
        if spec.type == "text":
            return _names(method, rule, raw)
        if type(raw) is float and spec.type == "number" and method.units == method.problem_units and abs(raw) < 1e300:
            return {symbol: Stated(raw, *rounding_of(text))}  # most cells of a large class
        try:
            value = parse_value(method, rule, raw, self.decimal)
        except InputError:
            if spec.type != "integer":
                raise
            # 68.1 teeth can be read, and is wrong.
            bare_unit = unit_of(spec.unit, method.problem_units)
            value = read_quantity(raw, rule.unit, bare_unit=bare_unit, decimal=self.decimal, prefix=spec.prefix)
        return {symbol: Stated(value, *rounding_of(text)) if spec.type == "number" else Stated(value)}


@dataclass
class Script:
    entries: list[Entry] = field(default_factory=list)
    unknown: dict[str, str] = field(default_factory=dict)  # the keys that name nothing, each with the reason
    labels: dict[str, str] = field(default_factory=dict)  # student, name and variant

    @property
    def has_answers(self) -> bool:
        return any(not entry.is_blank and entry.readings() for entry in self.entries)


def read_script(method: Method, typed: Iterable[Typed]) -> Script:
    typed = list(typed)
    script = Script()
    decimal = decimal_mark(each.raw for each in typed if fold(each.key) not in LABELS)
    digits = _digits_of_members(method, tuple(each.key for each in typed))
    for each in typed:
        if each.key not in method.rules and (label := LABELS.get(fold(each.key))):
            script.labels[label] = each.text
        elif meanings := _meanings(method, each.key, digits, each.is_asked):
            script.entries.append(Entry(method, each, meanings, decimal))
        else:
            script.unknown[each.key] = each.raw.problem if isinstance(each.raw, InputError) else _why(method, each.key)
    return script


@lru_cache(maxsize=4096)
def symbols_meant(method: Method, key: str) -> tuple[str, ...]:
    """The symbols that an instructor's key stands for. Raises InputError unless it has just one meaning."""
    if key in method.duty and key not in method.rules:
        raise InputError("the problem gives this, so it is not an answer")
    return reported_as(method, symbols_named(method, key))


@lru_cache(maxsize=4096)
def has_rival_meanings(method: Method, key: str) -> bool:
    """Whether it is a spelling that only each student's figure can settle, such as σ."""
    closest = [meaning for meaning in _meanings(method, key, frozenset(), False) if meaning.rank < _ANY_CASE]
    try:
        symbols_meant(method, key)
    except InputError:
        return bool(closest)
    return key not in symbol_names(method) and len(closest) > 1


def reported_as(method: Method, symbols: tuple[str, ...]) -> tuple[str, ...]:
    """Both members' values are reported as one, where the method has a value for the pair."""
    base = method.rules[symbols[0]].base
    return (base,) if len(symbols) > 1 and base in method.rules else symbols


@lru_cache(maxsize=4096)
def _meanings(method: Method, key: str, digits: frozenset[tuple[str, int]], is_asked: bool) -> tuple[Meaning, ...]:
    known = symbol_names(method)
    meanings = [meaning for meaning in meanings_of(method, key) if meaning.name in known]
    if key in method.duty and key not in known and all(_is_duty(method, meaning) for meaning in meanings):
        return ()
    if key in known:
        # One of our own symbols has another meaning only where a book spells that exactly so.
        meanings = [meaning for meaning in meanings if meaning.rank == 0 and not meaning.is_shared]
        if is_asked:
            meanings = [meaning for meaning in meanings if meaning.kind != "other"]
    return tuple(meaning for meaning in meanings if (meaning.subscript, _member_of(method, meaning)) not in digits)


@lru_cache(maxsize=256)
def _digits_of_members(method: Method, keys: tuple[str, ...]) -> frozenset[tuple[str, int]]:
    """The subscripts and members that cannot go together. The gears are 1 and 2 or 2 and 3, so a 1 or a 3 tells."""
    subscripts = [method.notation.members.get(member.name, ()) for member in method.spec.members]
    shared = {subscript for subscript in subscripts[0] if subscript in subscripts[-1]} if len(subscripts) > 1 else set()
    told = set()
    for key in keys:
        likeliest = next(iter(meanings_of(method, key)), None)
        if likeliest and likeliest.subscript.isdigit() and likeliest.subscript not in shared:
            told.add(_member_of(method, likeliest))
    return frozenset((subscript, member) for subscript in shared for member in told) if len(told) == 1 else frozenset()


def _is_duty(method: Method, meaning: Meaning) -> bool:
    return meaning.name in method.rules and bool(method.rules[meaning.name].spec.duty)


def _member_of(method: Method, meaning: Meaning) -> int:
    """The member's place, or -1 for a value of the pair."""
    return next((pair.index(meaning.name) for pair in method.pairs.values() if meaning.name in pair), -1)


def _why(method: Method, key: str) -> str:
    try:
        symbols_meant(method, key)
    except InputError as error:
        return error.problem
    return "this method has no such value"


def _names(method: Method, rule: Rule, raw: Any) -> dict[str, Stated]:
    """A name, as the choices that it makes. One for the pair may be "A and B"."""
    try:
        givens = read_choice(method, rule.symbol, raw)
    except InputError:
        halves = raw.split(" and ") if isinstance(raw, str) else []
        if rule.symbol not in method.pairs or len(halves) != len(method.pairs[rule.symbol]):
            raise
        givens = read_choice(method, rule.symbol, halves)
    return {symbol: Stated(given.value) for symbol, given in givens.items()}
