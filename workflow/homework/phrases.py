"""The meanings of a key that is no listed spelling: words in any order, a symbol with words beside it, a unit."""

from collections.abc import Iterator
from dataclasses import replace

from ..engine.method import Method
from ..engine.schema import Member
from ..engine.spelling import Meaning, meanings_of, of_member
from ..engine.symbols import members_of
from ..inputs.errors import InputError
from ..inputs.limits import MAX_VALUE_CHARS
from ..inputs.units import convert
from .keys import pieces_of, unwrapped, with_units
from .vocabulary import Vocabulary, Words, combined, vocabulary_of

_MOST_PIECES = 14
_LONGEST_SYMBOL = 4  # in pieces
_MOST_WORDS_APART = 2


def meanings_in_words(method: Method, key: str, *, guessing: bool = False) -> list[Meaning]:
    """The likeliest first. Each piece of the key must be accounted for, but a guess passes over some."""
    found: list[Meaning] = []
    for name, unit in with_units(unwrapped(key)) if len(key) <= MAX_VALUE_CHARS else ():
        phrase = _Phrase(method, name)
        meanings = phrase.guesses() if guessing else phrase.meanings()
        found += [replace(each, unit=unit) for each in meanings if not unit or _measures(method, each.name, unit)]
    found.sort(key=lambda meaning: (not meaning.unit, meaning.is_shared, meaning.kind == "other", meaning.rank))
    if guessing:
        found.sort(key=lambda meaning: meaning.is_shared or not meaning.subscript)
    distinct: dict[tuple[str, str], Meaning] = {}
    for meaning in found:
        distinct.setdefault((meaning.name, meaning.unit), meaning)
    return list(distinct.values())


def _measures(method: Method, name: str, unit: str) -> bool:
    try:
        convert(1, unit, method.rules[members_of(method, name)[0]].unit)
    except InputError:
        return False
    return True


class _Phrase:
    def __init__(self, method: Method, text: str) -> None:
        self.method = method
        self.vocabulary: Vocabulary = vocabulary_of(method)
        pieces = [part for piece in pieces_of(text) for part in self.vocabulary.parted(piece)]
        pieces = [piece for piece in pieces if not self._names_the_mesh(piece)]
        self.pieces = pieces if len(pieces) <= _MOST_PIECES else []

    def meanings(self) -> Iterator[Meaning]:
        """Those of the words alone, and those of each symbol in it as the other words qualify it."""
        for symbol, others in self._splits():
            for rest, member, subscript in self._without_member(others):
                for words in combined([self.vocabulary.senses_of(piece) for piece in rest]):
                    yield from self._of(member, subscript, self._meant(symbol, words))

    def guesses(self) -> Iterator[Meaning]:
        """Each symbol in it, whatever stands beside that; and the values named in nearly these words."""
        for symbol, others in self._splits():
            for rest, member, subscript in self._without_member(others):
                near = self._spelled(symbol) if symbol else self._nearly_named(rest)
                yield from self._of(member, subscript, near)

    def _names_the_mesh(self, piece: str) -> bool:
        """As the 23 of a force between gears 2 and 3 does."""
        return piece.isdigit() and len(set(piece)) == len(piece) == 2 and set(piece) <= self.vocabulary.members.keys()

    def _splits(self) -> Iterator[tuple[str, list[str]]]:
        """Each run of pieces that may be a symbol, or none, with the other pieces."""
        pieces = self.pieces
        if len("".join(pieces)) > 1:  # a letter alone is a symbol, and stands for no word
            yield "", pieces
        for start in range(len(pieces)):
            for end in range(start + 1, min(start + _LONGEST_SYMBOL, len(pieces)) + 1):
                yield "_".join(pieces[start:end]), pieces[:start] + pieces[end:]

    def _without_member(self, pieces: list[str]) -> Iterator[tuple[list[str], Member | None, str]]:
        """Each way to take some pieces for one member. "Input pinion" names one twice."""
        members = self.vocabulary.members
        for place, piece in enumerate(pieces):
            for member in members.get(piece.lower(), ()):
                rest = pieces[:place] + pieces[place + 1 :]
                yield rest, member, piece
                yield [each for each in rest if member not in members.get(each.lower(), ())], member, piece
        yield pieces, None, ""

    def _of(self, member: Member | None, subscript: str, meanings: Iterator[Meaning]) -> Iterator[Meaning]:
        return of_member(self.method, meanings, member, subscript) if member else meanings

    def _meant(self, symbol: str, words: Words) -> Iterator[Meaning]:
        vocabulary = self.vocabulary
        ruled_out = {out for word in words for out in vocabulary.rules_out.get(word, ())}
        words = words.difference(vocabulary.rules_out)
        named = (Meaning(name, "own", 0) for name in vocabulary.named.get(words, ()))
        for meaning in self._qualified(symbol, words) if symbol else named:
            if ruled_out.isdisjoint(self._descriptions(meaning.name)[0]):
                yield meaning

    def _qualified(self, symbol: str, words: Words) -> Iterator[Meaning]:
        """Words beside a symbol say again what it is, or else turn it into another value: a strength, needed."""
        for meaning in self._spelled(symbol):
            descriptions = self._descriptions(meaning.name)
            if not words:
                yield meaning
            elif words <= frozenset().union(*descriptions):
                yield replace(meaning, kind="own")
            elif meaning.name in self.vocabulary.descriptions:
                for description in descriptions:
                    yield from (
                        replace(meaning, name=name) for name in self.vocabulary.named.get(description | words, ())
                    )

    def _spelled(self, symbol: str) -> Iterator[Meaning]:
        method = self.method
        return (each for each in meanings_of(method, symbol) if each.name in method.rules or each.name in method.pairs)

    def _nearly_named(self, pieces: list[str]) -> Iterator[Meaning]:
        senses = [self.vocabulary.senses_of(piece) for piece in pieces]
        for words in filter(None, combined(list(filter(None, senses)))):
            for description, names in self.vocabulary.named.items():
                if (words <= description or description <= words) and len(words ^ description) <= _MOST_WORDS_APART:
                    yield from (Meaning(name, "other", 0) for name in names)

    def _descriptions(self, name: str) -> list[Words]:
        """Its own name first. A member's value is described as its pair is."""
        pair = next((base for base, symbols in self.method.pairs.items() if name in symbols), name)
        return self.vocabulary.descriptions.get(pair, [frozenset()])
