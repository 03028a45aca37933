"""Words messages in the student's own symbols, and with examples from the method at hand."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from ..engine.method import Method
from ..engine.spelling import symbol_names
from ..inputs.names import either
from ..inputs.units import unit_of

_MOST_OPTIONS = 4
_WORD = re.compile(r"(?<![\w/·])[^\W\d]\w*(?:(?<=\w\w\w\w)\.[^\W\d]\w*)*")  # with its address


def in_own_symbols(text: str, keys: Mapping[str, str]) -> str:
    """`keys` has the student's spelling of each symbol that they used. A lone small letter may be a word or a unit."""

    def spelled(match: re.Match[str]) -> str:
        word = match[0]
        is_a_word = word.isalpha() and word.islower() and len(word) != 2
        return word if is_a_word else keys.get(word, word)

    return _WORD.sub(spelled, text) if text else text


def respellings(keys: Mapping[str, str]) -> dict[str, str]:
    """The student's keys that can stand for their symbols in a sentence. One with a needless subscript cannot."""
    return {symbol: key for symbol, key in keys.items() if " " not in key and not key.startswith(symbol)}


def far_from(method: Method, names: Sequence[str]) -> str:
    """What to ask of an entry whose figure suits none of the values that its key can stand for."""
    options = either(f"{name} ({symbol_names(method)[name]})" for name in names[:_MOST_OPTIONS])
    return (
        f"it is not marked, because its figure does not fit {options}. If you mean that, check it and write the name."
    )


def example_results(method: Method) -> list[str]:
    """Two numbers that the problem asks for, or that the method sums a design up with."""
    summary = (symbol for entry in method.spec.summary.results for symbol in method.symbols_for(entry))
    candidates = dict.fromkeys((*method.wanted, *summary, *method.rules))
    return [symbol for symbol in candidates if method.rules[symbol].spec.type == "number"][:2]


def example_heading(method: Method) -> str:
    """A symbol with its unit, as a column of a class sheet may be headed."""
    symbol = example_results(method)[0]
    unit = unit_of(method.rules[symbol].spec.unit, method.problem_units)
    return f"{symbol} ({unit})" if unit else symbol


def example_list(choices: Mapping[str, Any]) -> str:
    """The end of a sentence that shows how one of a problem's whole numbers could vary."""
    for key, raw in choices.items():
        if type(raw) is int:
            return f", such as {key} = [{raw}, {raw + 1}, {raw + 2}]"
    return ", as a list of values for one of the choices"
