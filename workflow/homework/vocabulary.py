"""The words that a method's values are named in, with their abbreviations, and what each set of them names."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, product

from ..engine.method import Method
from ..engine.schema import Member
from ..engine.spelling import symbol_names
from .habits import habits_of

Words = frozenset[str]

_SHORTEST_ABBREVIATION = 3
_SHORTEST_PART = 3
_MOST_SENSES = 64


class Vocabulary:
    def __init__(self, method: Method) -> None:
        habits = habits_of(method)
        self.rules_out = habits.rules_out
        self.members: dict[str, list[Member]] = {}
        for member in method.spec.members:
            subscripts = method.notation.members.get(member.name, ())
            for word in (member.name, member.suffix.strip("_"), *subscripts, *habits.members.get(member.name, ())):
                self.members.setdefault(word.lower(), []).append(member)
        self._senses: dict[str, list[Words]] = {word: [frozenset()] for word in habits.filler}
        for meant, spellings in habits.words.items():
            for word in meant.split():
                self._senses.setdefault(word, [frozenset([word])])
            for spelling in spellings:
                self._senses.setdefault(spelling, []).append(frozenset(meant.split()))
        self.descriptions: dict[str, list[Words]] = {}  # by each symbol or pair
        self.named: dict[Words, list[str]] = {}
        of_members = {symbol for symbols in method.pairs.values() for symbol in symbols}
        for name, plain in symbol_names(method).items():
            synonyms = method.rules[name].spec.synonyms if name in method.rules else ()
            for phrase in () if name in of_members else (plain, *synonyms, *habits.names.get(name, ())):
                self._describe(name, phrase)

    def _describe(self, name: str, phrase: str) -> None:
        senses = []
        for word in re.findall(r"[a-z]+", phrase.lower()):
            if not self._listed(word):
                self._senses[word] = [frozenset([word])]
            senses.append(self._listed(word))
        for words in filter(None, combined(senses)):
            if words not in self.descriptions.setdefault(name, []):
                self.descriptions[name].append(words)
                self.named.setdefault(words, []).append(name)

    def senses_of(self, piece: str) -> list[Words]:
        """What a piece of a key may say, as a word or the start of one. A filler says nothing; a stranger has none."""
        word = piece.lower()
        if listed := self._listed(word):
            return listed
        if len(word) < _SHORTEST_ABBREVIATION:
            return []
        longer = (senses for known, senses in self._senses.items() if known.startswith(word))
        return list(dict.fromkeys(sense for senses in longer for sense in senses if sense))

    def parted(self, piece: str) -> list[str]:
        """The words of a piece in which they are run together, as in "pinionteeth"; or else the piece itself."""
        return self._parts(piece) or [piece]

    def _parts(self, piece: str) -> list[str]:
        if piece.lower() in self.members or self.senses_of(piece):
            return [piece]
        for end in range(len(piece) - _SHORTEST_PART, _SHORTEST_PART - 1, -1):
            head = piece[:end].lower()
            if (head in self.members or self._listed(head)) and (rest := self._parts(piece[end:])):
                return [piece[:end], *rest]
        return []

    def _listed(self, word: str) -> list[Words]:
        singular = re.sub(r"(?<=ss)es$|(?<=...)s$", "", word)
        return self._senses.get(word) or self._senses.get(singular, [])


def combined(senses: Sequence[Sequence[Words]]) -> Iterator[Words]:
    """All that some words may say together, given the senses of each."""
    return (frozenset().union(*taken) for taken in islice(product(*senses), _MOST_SENSES))


vocabulary_of = lru_cache(maxsize=32)(Vocabulary)
