"""A student's entries, each with the values that it could state. Which one it does state depends on the problem."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

from ..engine.givens import Decimal, parse_value, read_choice
from ..engine.method import Method, Rule
from ..engine.parts import split_address
from ..engine.spelling import Meaning, meanings_of, symbol_names
from ..engine.symbols import members_of, symbols_named
from ..engine.values import Value
from ..inputs.errors import InputError
from ..inputs.names import fold
from ..inputs.quantities import decimal_mark, read_quantity
from ..inputs.units import unit_of
from .answers import LABELS, Stated, Typed, rounding_of, text_of
from .habits import habits_of
from .homes import Home, address_in, homes_of, under_its_heading
from .phrases import meanings_in_words

# How much less likely a meaning is than the symbol itself. A doubt of 0.5 weighs as much as a figure 65 % off.
_DOUBT_BY_RANK = (0, 0, 0.15, 0.5)
_ANY_CASE = 3  # the rank at which even the first letter's case is ignored
_WORDY = re.compile(r"[a-z]{4}|[)\]]$")
_DOUBT_OF_ANOTHER_BOOK = 0.5
_DOUBT_OF_A_NEEDLESS_SUBSCRIPT = 0.3


@dataclass(frozen=True)
class Reading:
    """One way to understand an entry."""

    meaning: Meaning
    parts: Mapping[str, Mapping[str, Stated]]  # by the symbol that is reported; `material` has a part for each gear
    texts: Mapping[str, str]
    is_both: bool = False  # one value, taken for both members
    is_spread: bool = False  # one value, taken for several parts

    @property
    def doubt(self) -> float:
        meaning = self.meaning
        doubt = _DOUBT_BY_RANK[meaning.rank] + _DOUBT_OF_A_NEEDLESS_SUBSCRIPT * meaning.is_shared
        return doubt + _DOUBT_OF_ANOTHER_BOOK * (meaning.kind == "other")

    @property
    def is_foreign(self) -> bool:
        """Whether neither the method nor its book spells the value so."""
        return _is_foreign(self.meaning)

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
    def homes(self) -> tuple[Home, ...]:
        return homes_of(self.method, self.key)

    @property
    def name(self) -> str:
        """Its key without the address."""
        return self.homes[0].name if self.homes else self.key

    @property
    def as_symbol(self) -> str:
        """Its key, with the address written as in a symbol."""
        return self.homes[0].at(self.name)

    @property
    def is_numbered(self) -> bool:
        """Whether its key numbers a member of some part, and so does not tell which."""
        return len(self.homes) > 1 and any(meaning.subscript.isdigit() for meaning in self.meanings)

    @property
    def is_blank(self) -> bool:
        return not self.typed.text and not isinstance(self.typed.raw, InputError)

    @property
    def symbols(self) -> tuple[str, ...]:
        """Those of its likeliest meaning."""
        return reported_as(self.method, members_of(self.method, self.meanings[0].name))

    @property
    def is_phrase(self) -> bool:
        """Whether its key is no listed spelling, and was read piece by piece."""
        return not any(home.name in home.method.rules or meanings_of(home.method, home.name) for home in self.homes)

    def readings(self, meanings: Iterable[Meaning] | None = None) -> tuple[Reading, ...]:
        """Those that its value allows: a unit rules out every other kind of quantity."""
        found: list[Reading] = []
        for meaning in self.meanings if meanings is None else meanings:
            try:
                found += self._readings_as(meaning)
            except InputError as error:
                self.problem = self.problem or error.problem
        return tuple(found)

    def _readings_as(self, meaning: Meaning) -> Iterator[Reading]:
        method, raw, text, unit = self.method, self.typed.raw, self.typed.text, meaning.unit
        if isinstance(raw, InputError):
            raise raw
        members = members_of(method, meaning.name)
        is_list = isinstance(raw, (list, tuple))
        if len(members) == 1 and not is_list:  # most entries
            yield Reading(meaning, {members[0]: self._parts(members[0], raw, text, unit)}, {members[0]: text})
            return
        if method.rules[members[0]].spec.listed:
            givens = read_choice(method, members[0], raw)
            text = givens[members[0]].typed
            yield Reading(meaning, {members[0]: {members[0]: Stated(text)}}, {members[0]: text})
            return
        if is_list and len(members) == 1:
            members = method.pairs.get(meaning.name, members)
        symbols = reported_as(method, members)
        if is_list and len(raw) == len(symbols) > 1:
            texts = dict(zip(symbols, map(text_of, raw), strict=True))
            parts = {one: self._parts(one, item, texts[one], unit) for one, item in zip(symbols, raw, strict=True)}
            yield Reading(meaning, parts, texts)
            return
        parts = {symbol: self._parts(symbol, raw, text, unit) for symbol in symbols}
        yield Reading(meaning, parts, dict.fromkeys(symbols, text), is_both=len(members) > 1)
        if len(symbols) > 1:
            yield from (Reading(meaning, {symbol: parts[symbol]}, {symbol: text}) for symbol in symbols)

    def _parts(self, symbol: str, raw: Any, text: str, unit: str) -> dict[str, Stated]:
        method, rule = self.method, self.method.rules[symbol]
        spec = rule.spec
        if spec.type == "text":
            return _names(method, rule, raw)
        value = self._value(rule, raw, unit)
        if spec.type != "number":
            return {symbol: Stated(value)}
        if isinstance(value, float) and value < 0 and {symbol, rule.base}.intersection(habits_of(method).unsigned):
            value = -value
        return {symbol: Stated(value, *rounding_of(text))}

    def _value(self, rule: Rule, raw: Any, unit: str) -> Value:
        method, spec = self.method, rule.spec
        if unit:
            return read_quantity(raw, rule.unit, bare_unit=unit, decimal=self.decimal)
        if type(raw) is float and spec.type == "number" and method.units == method.problem_units and abs(raw) < 1e300:
            return raw  # most cells of a large class
        try:
            return parse_value(method, rule, raw, self.decimal)
        except InputError:
            if spec.type != "integer":
                raise
        # 68.1 teeth can be read, and is wrong.
        bare_unit = unit_of(spec.unit, method.problem_units)
        return read_quantity(raw, rule.unit, bare_unit=bare_unit, decimal=self.decimal, prefix=spec.prefix)


@dataclass
class Script:
    entries: list[Entry] = field(default_factory=list)
    unknown: dict[str, str] = field(default_factory=dict)  # the keys that name nothing, each with the reason
    guesses: list[Entry] = field(default_factory=list)  # those same entries, with what each might mean, if anything
    labels: dict[str, str] = field(default_factory=dict)  # student, name and variant
    typed: tuple[Typed, ...] = ()  # all of it, to be read again where the student's design has other parts

    @property
    def has_answers(self) -> bool:
        return any(not entry.is_blank and entry.readings() for entry in self.entries)


def read_script(method: Method, typed: Iterable[Typed]) -> Script:
    typed = tuple(under_its_heading(method, each) for each in typed)
    script = Script(typed=typed)
    decimal = decimal_mark(each.raw for each in typed if fold(each.key) not in LABELS)
    digits = _digits_of_members(method, tuple(each.key for each in typed))
    for each in typed:
        if each.key not in method.rules and (label := LABELS.get(fold(each.key))):
            script.labels[label] = each.text
        elif meanings := _meanings(method, each.key, digits, each.is_asked):
            script.entries.append(Entry(method, each, meanings, decimal))
        elif each.text or not method.parts:  # a sheet's lines for a part that this design lacks are left blank
            script.unknown[each.key] = each.raw.problem if isinstance(each.raw, InputError) else _why(method, each.key)
            if each.key not in method.duty:
                script.guesses.append(Entry(method, each, _guesses(method, each.key), decimal))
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
    if not homes_of(method, key):  # it is for a part that only some students' designs have
        return " " not in address_in(method, key)[1]
    listed = _in_each_home(method, key, lambda home: _listed_meanings(home.method, home.name))
    closest = [meaning for meaning in listed if meaning.rank < _ANY_CASE]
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
    if method.parts:
        return _in_each_home(method, key, lambda home: _meanings(home.method, home.name, digits, is_asked))
    meanings = _listed_meanings(method, key)
    if key in symbol_names(method):
        meanings = [meaning for meaning in meanings if meaning.kind != "other" or not is_asked]
    elif key not in method.duty:
        meanings = _with_meanings_in_words(method, key, meanings)
    meanings = [meaning for meaning in meanings if (meaning.subscript, _member_of(method, meaning)) not in digits]
    return tuple(meanings if is_asked else (*meanings, *_in_the_books_units(method, meanings)))


def _in_each_home(method: Method, key: str, read: Callable[[Home], Iterable[Meaning]]) -> tuple[Meaning, ...]:
    homes, known = homes_of(method, key), symbol_names(method)
    found: dict[tuple[str, str], Meaning] = {}
    for home in homes:
        for meaning in filter(None, map(home.addressed, read(home))):
            if meaning.name in known and (len(homes) == 1 or _needs_no_address(method, meaning.name)):
                found.setdefault((meaning.name, meaning.unit), meaning)
    return tuple(sorted(found.values(), key=lambda each: (_is_foreign(each), each.is_shared)))


def _needs_no_address(method: Method, name: str) -> bool:
    """Of a part that is no design, such as a shaft, only a result does. In words, it is the last part's."""
    address, rule = split_address(name)[0], method.rules[members_of(method, name)[0]]
    if not address or method.part(address).is_design:
        return True
    is_result = rule.spec.exact and not rule.spec.intermediate
    return is_result and (rule.spec.type != "text" or address == method.parts[-1].address)


def _is_foreign(meaning: Meaning) -> bool:
    return meaning.kind == "other" or meaning.rank == _ANY_CASE


def _listed_meanings(method: Method, key: str) -> list[Meaning]:
    known = symbol_names(method)
    meanings = [meaning for meaning in meanings_of(method, key) if meaning.name in known]
    if key in known:
        # One of our own symbols has another meaning only where a book spells that exactly so.
        return [meaning for meaning in meanings if meaning.rank == 0 and not meaning.is_shared]
    if key in method.duty and all(_only_repeats_the_duty(method, meaning) for meaning in meanings):
        return []
    return meanings


def _with_meanings_in_words(method: Method, key: str, listed: list[Meaning]) -> list[Meaning]:
    """A key that reads well as a listed spelling is not taken apart, unless it holds words or brackets."""
    close = [meaning for meaning in listed if meaning.rank < _ANY_CASE and not meaning.is_shared]
    if close and not _WORDY.search(key):
        return listed
    in_words = meanings_in_words(method, key)
    distinct: dict[tuple[str, str], Meaning] = {}
    for meaning in (*(each for each in in_words if each.unit), *close, *in_words, *listed):
        distinct.setdefault((meaning.name, meaning.unit), meaning)
    return list(distinct.values())


@lru_cache(maxsize=4096)
def _guesses(method: Method, key: str) -> tuple[Meaning, ...]:
    if method.parts:
        return _in_each_home(method, key, lambda home: _guesses(home.method, home.name))
    meanings = meanings_in_words(method, key, guessing=True)
    return *meanings, *_in_the_books_units(method, meanings)


def _in_the_books_units(method: Method, meanings: list[Meaning]) -> Iterator[Meaning]:
    """The same meanings, where the books work a value in another unit than the problem's."""
    units = habits_of(method).units
    for meaning in (meaning for meaning in meanings if not meaning.unit):
        rule = method.rules[members_of(method, meaning.name)[0]]
        for unit in units.get(rule.base or rule.symbol, {}).get(method.problem_units, ()):
            yield replace(meaning, unit=unit)


@lru_cache(maxsize=256)
def _digits_of_members(method: Method, keys: tuple[str, ...]) -> frozenset[tuple[str, int]]:
    """The subscripts and members that cannot go together. The gears are 1 and 2 or 2 and 3, so a 1 or a 3 tells."""
    if method.parts:
        addressed = [homes[0] for key in keys if len(homes := homes_of(method, key)) == 1]
        paired = [home for home in addressed if home.method.notation.members]
        return _digits_of_members(paired[0].method, tuple(home.name for home in paired)) if paired else frozenset()
    subscripts = [method.notation.members.get(member.name, ()) for member in method.spec.members]
    shared = {subscript for subscript in subscripts[0] if subscript in subscripts[-1]} if len(subscripts) > 1 else set()
    told = set()
    for key in keys:
        likeliest = next(iter(_meanings(method, key, frozenset(), False)), None)
        if (
            likeliest
            and likeliest.subscript.isdigit()
            and likeliest.subscript not in shared
            and not likeliest.is_shared
        ):
            told.add(_member_of(method, likeliest))
    return frozenset((subscript, member) for subscript in shared for member in told) if len(told) == 1 else frozenset()


def _only_repeats_the_duty(method: Method, meaning: Meaning) -> bool:
    """A duty's key is an answer only where the problem asks for what stands in its place, such as a capacity."""
    is_duty = meaning.name in method.rules and bool(method.rules[meaning.name].spec.duty)
    return is_duty and set(habits_of(method).instead.get(meaning.name, ())).isdisjoint(method.wanted)


def _member_of(method: Method, meaning: Meaning) -> int:
    """The member's place, or -1 for a value of the pair."""
    return next((pair.index(meaning.name) for pair in method.pairs.values() if meaning.name in pair), -1)


def _why(method: Method, key: str) -> str:
    if not homes_of(method, key):
        return f"this design has no {address_in(method, key)[0]}"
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
