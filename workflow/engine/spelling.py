"""Every meaning that a typed name can have in a method: as a symbol, in its book's notation, or in words."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from ..inputs.limits import MAX_VALUE_CHARS
from ..inputs.names import fold, letters_of, shortened
from .method import Method
from .schema import Member

Kind = Literal["symbol", "own", "other"]
_KINDS: tuple[Kind, ...] = ("symbol", "own", "other")


@dataclass(frozen=True)
class Meaning:
    name: str  # a symbol or a pair of the method or, in several words, something that the method lacks
    kind: Kind  # the symbol itself; its spelling in the method's own book; or in other books and by habit
    rank: int  # 0 if it is spelled exactly so; the more of its case had to be ignored, the higher
    subscript: str = ""  # what was taken to stand for a member, such as the p of Np
    is_shared: bool = False  # that member was named for a value that both have in common
    listed_as: str = ""  # the entry of the notation that gives it
    unit: str = ""  # that of a bare number, where it is not the problem's


def _first_case_kept(letters: str) -> str:
    """A symbol's first letter tells a stress from a strength. The case of its subscript seldom matters."""
    return letters[:1] + letters[1:].lower()


# The ways of comparing two spellings, from the strictest. Their places are the ranks.
_KEYS: tuple[Callable[[str], str], ...] = (
    str,
    shortened,
    lambda letters: _first_case_kept(shortened(letters)),
    lambda letters: shortened(letters.lower()),
)


@lru_cache(maxsize=4096)
def meanings_of(method: Method, typed: str) -> tuple[Meaning, ...]:
    """The likeliest first: by rank, then the name read whole before one with a member's subscript, then by kind."""
    if len(typed) > MAX_VALUE_CHARS:
        return ()
    found = list(_whole(method, typed))
    for stem, member, subscript in _without_subscript(method, typed):
        found += of_member(method, _whole(method, stem), member, subscript)
    found.sort(key=lambda meaning: (meaning.rank, meaning.is_shared, _KINDS.index(meaning.kind)))
    distinct: dict[str, Meaning] = {}
    for meaning in found:
        distinct.setdefault(meaning.name, meaning)
    return tuple(distinct.values())


@lru_cache(maxsize=16)
def symbol_names(method: Method) -> dict[str, str]:
    """The plain name of each symbol and pair."""
    pairs = {base: method.name_of(base + "{i}") for base in method.pairs}
    return {**{symbol: rule.name for symbol, rule in method.rules.items()}, **pairs}


@lru_cache(maxsize=16)
def synonyms(method: Method) -> dict[str, str]:
    """The symbol or pair for each folded synonym. It outranks a symbol of that name, as Av does the text `quality`."""
    return {fold(word): rule.base or rule.symbol for rule in method.rules.values() for word in rule.spec.synonyms}


def symbols_spelled(method: Method, typed: str) -> list[Meaning]:
    """The method's own symbols that the whole name spells best, whatever else it may mean."""
    symbols = [meaning for meaning in _whole(method, typed[:MAX_VALUE_CHARS]) if meaning.kind == "symbol"]
    return [meaning for meaning in symbols if meaning.rank == symbols[0].rank]


def _whole(method: Method, typed: str) -> Iterator[Meaning]:
    if fold(typed) in synonyms(method):
        yield Meaning(synonyms(method)[fold(typed)], "symbol", 0)
    letters = letters_of(typed)
    is_sigma = letters.lower().startswith("sigma")
    for rank, (key, index) in enumerate(zip(_KEYS, _spellings(method), strict=True)):
        for spelling, name, kind in index.get(key(letters), ()):
            # σH is the stress sH, never the safety factor SH.
            if not (is_sigma and spelling.startswith("S")):
                yield Meaning(name, kind, rank, listed_as=spelling)
    for name in _words(method).get(fold(typed), ()):
        yield Meaning(name, "own", 0)


def _without_subscript(method: Method, typed: str) -> Iterator[tuple[str, Member, str]]:
    """Each way to read the name as a stem and a member's subscript: at its end or, set apart, anywhere."""
    pieces = re.findall(r"\d+|[^\W\d_]+", letters_of(typed, keep_gaps=True))
    letters = "".join(pieces)
    for member in method.spec.members:
        for subscript in (member.suffix.strip("_"), member.name, *method.notation.members.get(member.name, ())):
            if letters.lower().endswith(subscript.lower()) and len(letters) > len(subscript):
                yield letters[: -len(subscript)], member, letters[-len(subscript) :]
            for place, piece in enumerate(pieces[:-1]):
                if piece.lower() == subscript.lower() and (place or len(subscript) > 2):
                    yield "".join(pieces[:place] + pieces[place + 1 :]), member, piece


def of_member(method: Method, meanings: Iterator[Meaning], member: Member, subscript: str) -> Iterator[Meaning]:
    """The meanings of a stem, once the subscript that stands for this member is put to it."""
    for meaning in meanings:
        # Only a subscript in the method's own letters leaves the spelling exact.
        rank = meaning.rank if subscript == member.suffix.strip("_") or len(subscript) > 2 else max(meaning.rank, 2)
        meaning = replace(meaning, rank=rank, subscript=subscript)
        if meaning.name in method.pairs:
            yield replace(meaning, name=method.pairs[meaning.name][method.spec.members.index(member)])
        elif meaning.name not in method.rules:
            yield meaning
        elif not any(meaning.name in members for members in method.pairs.values()):
            yield replace(meaning, is_shared=True)


@lru_cache(maxsize=16)
def _spellings(method: Method) -> tuple[dict[str, list[tuple[str, str, Kind]]], ...]:
    """For each way of comparing, an index of the spellings with what each means."""
    names = symbol_names(method)
    entries: list[tuple[str, str, Kind]] = [(name, name, "symbol") for name in names]
    tables: dict[Kind, dict[str, tuple[str, ...]]] = {"own": method.notation.own, "other": method.notation.other}
    for kind, table in tables.items():
        for spelling, meanings in table.items():
            entries += [(spelling, name, kind) for name in meanings if name in names or " " in name]
    indexes: tuple[dict[str, list[tuple[str, str, Kind]]], ...] = tuple({} for _ in _KEYS)
    for entry in entries:
        for key, index in zip(_KEYS, indexes, strict=True):
            index.setdefault(key(letters_of(entry[0])), []).append(entry)
    return indexes


@lru_cache(maxsize=16)
def _words(method: Method) -> dict[str, list[str]]:
    """The symbols by their names in words."""
    by_synonym = synonyms(method)
    words: dict[str, list[str]] = {}
    members = {symbol for symbols in method.pairs.values() for symbol in symbols}
    for name, plain in symbol_names(method).items():
        if name not in members and fold(plain) not in by_synonym and fold(plain) != fold(name):
            words.setdefault(fold(plain), []).append(name)
    return words
