"""A script with one meaning for each entry."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..inputs.typography import shown
from .answers import Stated
from .closeness import agrees
from .homes import address_of, title_of
from .script import Entry, Reading


@dataclass
class Understanding:
    """Unless they are by entry or by key, these are by the symbols under which the answers are reported."""

    typed: dict[str, str] = field(default_factory=dict)
    keys: dict[str, str] = field(default_factory=dict)  # as the student spells them
    parts: dict[str, Mapping[str, Stated]] = field(default_factory=dict)
    unreadable: dict[str, str] = field(default_factory=dict)
    repeats: dict[Entry, Reading] = field(default_factory=dict)  # a value of the pair, worked again for the other gear
    ambiguous: dict[Entry, tuple[str, ...]] = field(default_factory=dict)  # with the names that each could stand for
    strays: frozenset[Entry] = frozenset()  # those of them whose figures are far from all of these
    passed_over: dict[Entry, str] = field(default_factory=dict)  # with the reason
    symbols: dict[str, tuple[str, ...]] = field(default_factory=dict)  # by the student's keys

    @property
    def stated(self) -> dict[str, Stated]:
        """By the method's symbols. A gear's own answer outranks one for both gears."""
        shared = {symbol: stated for parts in self.parts.values() for symbol, stated in parts.items()}
        return shared | {symbol: parts[symbol] for symbol, parts in self.parts.items() if symbol in parts}

    def add(self, entry: Entry, reading: Reading) -> None:
        self.symbols[entry.key] = tuple(reading.parts)
        for symbol, parts in reading.parts.items():
            text = reading.texts[symbol]
            if not self.typed.get(symbol):
                self.typed[symbol], self.parts[symbol] = text, parts
                self.keys[symbol] = _key_of(entry, reading, symbol)
            elif reading.meaning.is_shared:
                self.repeats[entry] = reading
            elif not say_the_same(self.parts.get(symbol, {}), parts):
                self.parts.pop(symbol, None)
                twice = f"it is given twice, as {shown(self.typed[symbol])} and {shown(text)}; keep one"
                self.unreadable.setdefault(symbol, twice)

    def add_unread(self, entry: Entry, symbols: tuple[str, ...]) -> None:
        """An entry that is blank, or whose value cannot be read."""
        self.symbols[entry.key] = symbols
        for symbol in symbols:
            if entry.is_blank:
                self.typed.setdefault(symbol, "")
            else:
                self.typed[symbol], self.unreadable[symbol] = entry.typed.text, entry.problem
                self.parts.pop(symbol, None)
            if len(symbols) == 1:
                self.keys.setdefault(symbol, entry.key)


def _key_of(entry: Entry, reading: Reading, symbol: str) -> str:
    """A key that does not say which part or which member it is for gets their names beside it."""
    own = [each for each in reading.parts if address_of(each) == address_of(symbol)]
    if len(own) > 1 and entry.name == reading.meaning.name.rpartition(".")[2]:
        return symbol
    names_its_part = address_of(symbol) == entry.homes[0].address
    remarks = [] if names_its_part else [title_of(entry.method, symbol).lower()]
    if len(own) > 1:
        remarks.append(entry.method.spec.members[own.index(symbol)].name)
    return f"{entry.key} ({', '.join(remarks)})" if remarks else entry.key


def say_the_same(first: Mapping[str, Stated], second: Mapping[str, Stated]) -> bool:
    """Whether two entries state the same values, if to more or fewer figures."""
    if first.keys() != second.keys():
        return False
    return all(agrees(first[each], second[each].value) or agrees(second[each], first[each].value) for each in first)
