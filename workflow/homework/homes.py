"""Finds the parts of a composed method in which a student's key may name a value."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from ..engine.addresses import own_name
from ..engine.method import Method
from ..engine.spelling import Meaning
from ..engine.symbols import members_of
from .answers import Typed
from .habits import habits_of

_ORDINALS = ("first|1st", "second|2nd", "third|3rd", "fourth|4th", "fifth|5th", "sixth|6th")
_NUMBERED = re.compile(r"(.*[^\d_ ])[ _]?(\d)")
_EMPTY_BRACKETS = re.compile(r"[(\[]\s*[)\]]")
_GAP = r"[ _\-#]{0,2}"

# What a digit at the end of a key is taken to count: the 2 of Wt2 a part, and the 4 of N4 a member of any part.
Counts = Literal["", "part", "member"]


@dataclass(frozen=True)
class Home:
    """A method that has no parts, or the head of one that has, with the name that a key has there."""

    address: str
    method: Method
    name: str
    digit: str = ""
    counts: Counts = ""

    def at(self, name: str) -> str:
        return f"{self.address}.{name}" if self.address else name

    def addressed(self, meaning: Meaning) -> Meaning | None:
        """The meaning in the whole method's symbols. None if the key's digit cannot go with it."""
        is_pair = len(members_of(self.method, meaning.name)) > 1
        if self.counts and is_pair != (self.counts == "member"):
            return None
        if self.digit and not self.counts and meaning.subscript == self.digit:
            return None  # the gears of a whole train are not all 1 and 2
        subscript = self.digit if self.counts == "member" else meaning.subscript
        return replace(meaning, name=self.at(meaning.name), subscript=subscript)


@lru_cache(maxsize=4096)
def homes_of(method: Method, key: str) -> tuple[Home, ...]:
    """Just one, if the key says which part it is for; none, if the method has no such part."""
    if method.head is None:
        return (Home("", method, key),)
    address, name = address_in(method, key)
    if not address:
        return tuple(_without_address(method, method.head, key))
    if (own := own_name(method, f"{address}.{name}")) in method.head.rules:
        return (Home("", method.head, own),)
    parts = (part for part in method.parts if part.address == address)
    return tuple(_within(address, home) for part in parts for home in homes_of(part.method, name))


def _without_address(method: Method, head: Method, key: str) -> Iterator[Home]:
    yield Home("", head, key)
    stem, digit = found.groups() if (found := _NUMBERED.fullmatch(key)) else ("", "")
    for part in method.parts:
        if digit and part.address == part.group + digit:
            yield from (replace(_within(part.address, home), counts="part") for home in homes_of(part.method, stem))
    for part in method.parts:
        for home in homes_of(part.method, key):
            yield replace(_within(part.address, home), digit=digit)
        if digit and part.is_design and not part.method.parts:
            yield Home(part.address, part.method, stem, digit, "member")


def _within(address: str, home: Home) -> Home:
    return replace(home, address=f"{address}.{home.address}".rstrip("."))


def address_in(method: Method, text: str) -> tuple[str, str]:
    """The address that stands anywhere in a text, and the rest. It may be numbered beyond the method's parts."""
    for pattern, address in _patterns(method):
        if found := pattern.search(text):
            rest = _EMPTY_BRACKETS.sub("", f"{text[: found.start()].rstrip(' ._:,-')} {text[found.end() :]}")
            return address + "".join(found.groups()), rest.strip(" ._:,-")
    return "", text


@lru_cache(maxsize=32)
def _patterns(method: Method) -> list[tuple[re.Pattern[str], str]]:
    spelled: dict[str, str] = {}
    for part in method.parts:
        if part.address.rstrip("0123456789") != part.group:
            spelled[part.address.replace("_", _GAP) + "(?![a-z])"] = part.address
            continue
        words = "|".join(map(re.escape, (part.group, *habits_of(method).parts.get(part.group, ()))))
        spelled[rf"(?:{words}){_GAP}([1-9])(?!\d)"] = part.group
        for number, ordinal in enumerate(_ORDINALS, 1):
            spelled[rf"(?:{ordinal}){_GAP}(?:{words})(?![a-z])"] = f"{part.group}{number}"
    return [(re.compile(f"(?<![a-z]){text}", re.IGNORECASE), address) for text, address in spelled.items()]


def under_its_heading(method: Method, typed: Typed) -> Typed:
    """An entry below [stage2], or written as a dotted key, with that address in its key."""
    if not method.parts or not typed.headings or typed.key.startswith(typed.headings[0] + "."):
        return typed
    for place, heading in enumerate(typed.headings):
        if address_in(method, heading)[0]:
            return replace(typed, key=".".join((*typed.headings[place:], typed.key)), headings=())
    return typed


def address_of(symbol: str) -> str:
    """That of the part which has the symbol; empty if none has."""
    return symbol.rpartition(".")[0]


def title_of(method: Method, symbol: str) -> str:
    """That of the part which has the symbol, such as "Stage 2: Sun mesh"; empty if none has."""
    titles = []
    for address in symbol.split(".")[:-1]:
        titles.append(method.part(address).title)
        method = method.part(address).method
    return ": ".join(titles)
