"""Finds the symbol that a typed name stands for, by the notation of the method's book."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from ..inputs.errors import InputError
from ..inputs.names import either, letters_of, match_symbol
from ..inputs.typography import shown
from .method import Method


@dataclass(frozen=True)
class Meanings:
    """What a spelling can stand for: symbols or pairs of the method or, in several words, things that it lacks."""

    own: tuple[str, ...]  # in the method's own book
    other: tuple[str, ...]  # in other books, or by habit


def symbols_named(method: Method, typed: str) -> tuple[str, ...]:
    """The symbol that a name in a problem stands for, or each member's. Raises InputError rather than guess."""
    if typed in method.duty and typed not in method.rules:
        raise InputError("belongs to the duty; move it below the [duty] line")
    name = _synonyms(method).get(typed.casefold().replace("_", " ")) or _name_meant(method, typed)
    return method.pairs.get(name, (name,))


def is_symbol(method: Method, typed: str) -> bool:
    """Whether the name has any meaning as a symbol, even an ambiguous one."""
    wanted = letters_of(typed).lower()
    spellings = (*map(letters_of, _symbol_names(method)), *_spellings(method), *map(letters_of, _synonyms(method)))
    return any(spelling.lower() == wanted for spelling in spellings)


def _name_meant(method: Method, typed: str) -> str:
    names = _symbol_names(method)
    if typed in names:
        return typed
    if letters_of(typed) not in map(letters_of, names):
        for key in (str, _first_case_kept, str.lower):
            if listed := _listed(method, typed, key):
                return _settled(method, typed, listed)
            if key(letters_of(typed)) in (key(letters_of(name)) for name in names):
                break
    return match_symbol(typed, names)


def _first_case_kept(letters: str) -> str:
    """A symbol's first letter tells a stress from a strength. The case of its subscript seldom matters."""
    return letters[:1] + letters[1:].lower()


def _settled(method: Method, typed: str, meanings: Meanings) -> str:
    """The only meaning, or the only one in the book that a designer would give."""
    every = tuple(dict.fromkeys((*meanings.own, *meanings.other)))
    givable = [name for name in meanings.own if _is_givable(method, name)]
    for fits in (every, givable):
        if len(fits) == 1 and fits[0] in _symbol_names(method):
            return fits[0]
    names = _symbol_names(method)
    options = either(_with_name(name, names.get(name, name)) for name in every)
    raise InputError(f"{shown(typed)} is ambiguous: it could be {options}. Write the symbol that you mean.")


def _with_name(symbol: str, name: str) -> str:
    return symbol if name.lower() == symbol.lower() else f"{symbol} ({name})"


def _is_givable(method: Method, name: str) -> bool:
    rule = method.rules.get(method.pairs.get(name, (name,))[0])
    return rule is not None and bool(rule.spec.decision or rule.spec.duty or rule.spec.read_from_chart)


def _listed(method: Method, typed: str, key: Callable[[str], str]) -> Meanings | None:
    wanted = key(letters_of(typed))
    fits = [meanings for spelling, meanings in _spellings(method).items() if key(spelling) == wanted]
    if not fits:
        return None
    own = dict.fromkeys(name for meanings in fits for name in meanings.own)
    other = dict.fromkeys(name for meanings in fits for name in meanings.other)
    return Meanings(tuple(own), tuple(other))


@lru_cache(maxsize=16)
def _spellings(method: Method) -> dict[str, Meanings]:
    """Each spelling in the method's notation, alone and with each member's suffix."""
    notation = method.notation
    found: dict[str, Meanings] = {}
    for spelling in {**notation.own, **notation.other}:
        for suffix in ("", *(member.suffix for member in method.spec.members)):
            own, other = (
                tuple(_for_member(method, table.get(spelling, ()), suffix)) for table in (notation.own, notation.other)
            )
            if any(name in _symbol_names(method) for name in (*own, *other)):
                found.setdefault(letters_of(spelling + suffix), Meanings(own, other))
    return found


def _for_member(method: Method, meanings: tuple[str, ...], suffix: str) -> Iterator[str]:
    for meaning in meanings:
        if " " in meaning or meaning + suffix in _symbol_names(method):
            yield meaning if " " in meaning else meaning + suffix


@lru_cache(maxsize=16)
def _synonyms(method: Method) -> dict[str, str]:
    return {name.casefold(): rule.base or rule.symbol for rule in method.rules.values() for name in rule.spec.synonyms}


@lru_cache(maxsize=16)
def _symbol_names(method: Method) -> dict[str, str]:
    pairs = {base: method.name_of(base + "{i}") for base in method.pairs}
    return {**{symbol: rule.name for symbol, rule in method.rules.items()}, **pairs}
