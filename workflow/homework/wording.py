"""Puts feedback into the student's own symbols."""

import re
from collections.abc import Mapping

_WORD = re.compile(r"(?<![\w/·])[^\W\d]\w*")


def in_own_symbols(text: str, keys: Mapping[str, str]) -> str:
    """`keys` has the student's spelling of each symbol that they used. A lone small letter may be a word or a unit."""

    def spelled(match: re.Match[str]) -> str:
        word = match[0]
        is_a_word = word.isalpha() and word.islower() and len(word) != 2
        return word if is_a_word else keys.get(word, word)

    return _WORD.sub(spelled, text) if text else text


def respellings(keys: Mapping[str, str]) -> dict[str, str]:
    """The student's keys that can stand for their symbols in a sentence. Km_G is not the Km of the whole mesh."""
    return {symbol: key for symbol, key in keys.items() if " " not in key and not key.startswith(symbol)}
