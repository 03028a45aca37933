"""Takes a student's key apart: into its pieces, without LaTeX, and without the unit that it may end in."""

import re
from collections.abc import Iterator

from ..inputs.names import letters_of
from ..inputs.spellings import parse_unit

_LATEX = re.compile(
    r"\\(?:text(?:rm|it|bf)?|math(?:rm|it|bf|sf)|operatorname|mbox|rm|it|bf|left|right)(?![a-z])|\\[,;! ]"
)
_VARIANT_LETTER = re.compile(r"\\var(?=phi|epsilon|theta|sigma|rho)")
_REFERENCE = re.compile(r"(?<![a-z])(?:eqn?|equation|fig|figure|table|step)\.? ?\d[\d.\-–]*[a-z]?\b", re.IGNORECASE)
_PART_OF_QUESTION = re.compile(
    r"^(?:part[ _]?[a-h\d]|q\d+[a-h]?|\d+[a-h]?|\([a-h]\)(?= )|[a-h](?=\)))[).:_ ]+", re.IGNORECASE
)
_BRACKETED = re.compile(r"[(\[]\s*(?:in )?([^()\[\]]+)[)\]]")
# An initialism, a word, or a number. "wearFOSGear" has three pieces, and so has "Wt_23b".
_PIECE = re.compile(r"[A-Z]+(?=[A-Z][a-z]{2})|[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^\W\d_]+")
_LONGEST_UNIT = 4  # in pieces, as lbf_per_in2 is


def unwrapped(key: str) -> str:
    """Without LaTeX's fonts and spaces, the number of the question, and references such as "Eq. 14-15"."""
    text = _VARIANT_LETTER.sub("", _LATEX.sub(" ", key))
    return _REFERENCE.sub(" ", _PART_OF_QUESTION.sub("", text)).strip()


def pieces_of(text: str) -> list[str]:
    """Its words, letters and numbers, with Greek letters spelled out."""
    apart = re.sub(r"([α-ωΦ])", r" \1 ", text)
    return _PIECE.findall(letters_of(apart, keep_gaps=True))


def with_units(text: str) -> Iterator[tuple[str, str]]:
    """Each way to read it as a name and a unit; and last, as a name alone."""
    for match in _BRACKETED.finditer(text):
        if parse_unit(match[1]):
            yield f"{text[: match.start()]} {text[match.end() :]}", match[1]
    for match in list(_PIECE.finditer(text))[1:][-_LONGEST_UNIT:]:
        name, tail = text[: match.start()], text[match.start() :]
        for unit in dict.fromkeys((tail.replace("_", " "), tail.replace("_", "/"))):
            if parse_unit(unit):
                yield name, unit
    yield text, ""
