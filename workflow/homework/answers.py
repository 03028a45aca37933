"""Reads a student's answers as they were typed. One that cannot be read is set aside, and the rest are kept."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import Any

from ..engine.problem import is_record
from ..engine.values import Value
from ..inputs.errors import InputError
from ..inputs.files import read_bytes
from ..inputs.limits import MAX_VALUE_CHARS
from ..inputs.numerals import leading_numeral
from ..inputs.spellings import parse_unit
from ..inputs.text import decode, parse_toml
from ..inputs.typography import plain, shown

AnswersSource = str | PathLike[str] | bytes | Mapping[str, Any]
Literals = Mapping[tuple[str, float], str]  # numbers as they were typed, by their key and value

FIGURES = 3  # what an answer is expected to show
LAST_BITS = 1e-9
_MOST_LINES = 2000
LABELS = {"student": "student", "studentid": "student", "id": "student", "name": "name", "variant": "variant"}
_LITERAL = re.compile(r"""^[ \t"']*([^\s="']+)[ \t"']*=[ \t]*([-+]?[\d.]+(?:[eE][-+]?\d+)?)[ \t]*(?:#|$)""", re.M)
_HEADING = re.compile(r"\s*\[([^\[\]=]{1,60})\]")
_MANTISSA = re.compile(r"[\d.,][\d., ']*")


@dataclass(frozen=True)
class Typed:
    """An entry as it was typed. `raw` is an InputError if it is already known to be unreadable."""

    key: str
    raw: Any
    text: str
    is_asked: bool = False  # the key is the instructor's, so no habit of another book bears on it
    headings: tuple[str, ...] = ()  # those that it stands under

    @property
    def has_unit(self) -> bool:
        """Whether it is a number with a known unit after it."""
        numeral = leading_numeral(plain(self.raw)) if isinstance(self.raw, str) else None
        return numeral is not None and bool(parse_unit(numeral.rest))


@dataclass(frozen=True)
class Stated:
    """A value in the method's units, with how far rounding may have moved it, as fractions of it."""

    value: Value
    rounding: float = 0  # had it been rounded to at least three figures
    as_written: float = 0  # going by the figures that it shows

    @property
    def figures(self) -> int:
        """How many significant figures it shows; 0 if that is not known."""
        return len(str(round(0.5 / self.as_written))) if self.as_written else 0

    @property
    def range(self) -> tuple[float, ...]:
        """The ends of the range of numbers that round to it."""
        if not isinstance(self.value, float) or self.rounding < LAST_BITS:
            return ()
        return self.value * (1 - self.rounding), self.value * (1 + self.rounding)


def typed_entries(source: AnswersSource, name: str = "answers") -> list[Typed]:
    """The entries of an answers file, of its content, or of a mapping from symbols to what was typed."""
    if isinstance(source, Mapping):
        return list(_flattened(source, {}))
    if not isinstance(source, bytes):
        source, name = read_bytes(Path(source)), str(source)
    text = decode(source, name)
    # TOML forgets that 0.100 has three figures.
    literals = _literals(text)
    try:
        data = parse_toml(text, name)
        entries = list(_flattened(data, literals))
    except InputError:
        lines = text.split("\n")
        entries = list(_line_by_line(lines, literals)) if len(lines) <= _MOST_LINES else []
        if all(isinstance(entry.raw, InputError) for entry in entries):
            raise
        return entries
    if is_record(data):
        raise InputError("this is a design record; give a file of answers, as symbol = value", file=name)
    return entries


@lru_cache(maxsize=4096)
def rounding_of(text: str) -> tuple[float, float]:
    """How far rounding may have moved a number: had it at least three figures, and going by those that it shows."""
    mantissa = _MANTISSA.search(plain(text))
    written = mantissa[0].strip() if mantissa else ""
    digits = re.sub(r"\D", "", written).lstrip("0")
    if not re.search(r"\.\d|,(?!\d{3}\b)\d|^0,", written):
        digits = digits.rstrip("0")  # those of 15200 only hold the place
    if not digits or "/" in text[: len(written) + 1]:
        return 0, 0
    return 0.5 / int(digits.ljust(FIGURES, "0")), 0.5 / int(digits)


def text_of(raw: Any) -> str:
    if isinstance(raw, float):
        return repr(raw).removesuffix(".0")
    if isinstance(raw, str):
        return raw.strip()[:MAX_VALUE_CHARS]
    if isinstance(raw, list | tuple):
        return ", ".join(map(text_of, raw))[:MAX_VALUE_CHARS]
    return "" if raw is None else shown(raw)


def _literals(text: str) -> Literals:
    found = {}
    for key, literal in _LITERAL.findall(text):
        with suppress(ValueError):
            found[key.rpartition(".")[2], float(literal)] = literal
    return found


def _flattened(data: Mapping[str, Any], literals: Literals) -> Iterator[Typed]:
    """Headings such as [answers] are passed over, but for a key that stands under several, as [pinion] and [gear]."""
    entries = list(_under_headings(data, ()))
    counts = Counter(key for _, key, _ in entries)
    for headings, key, raw in entries:
        value = raw["value"] if isinstance(raw, Mapping) else raw
        literal = literals.get((key.rpartition(".")[2], value), "") if isinstance(value, float) else ""
        name = ".".join((*headings, key)) if counts[key] > 1 else key
        yield Typed(name, value, literal[:MAX_VALUE_CHARS] or text_of(value), headings=headings)


def _under_headings(data: Mapping[str, Any], headings: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], str, Any]]:
    for key, raw in data.items():
        if isinstance(raw, Mapping) and "value" not in raw:
            yield from _under_headings(raw, (*headings, str(key)))
        else:
            yield headings, str(key), raw


def _line_by_line(lines: list[str], literals: Literals) -> Iterator[Typed]:
    headings: tuple[str, ...] = ()
    for line in lines:
        if heading := _HEADING.match(line):
            headings = tuple(piece.strip(" \"'") for piece in heading[1].split("."))
        yield from (replace(entry, headings=(*headings, *entry.headings)) for entry in _line(line, literals))


def _line(line: str, literals: Literals) -> Iterator[Typed]:
    """The entry on one line of a file that is not TOML as a whole."""
    try:
        yield from _flattened(parse_toml(line, ""), literals)
    except InputError:
        key, equals, rest = (piece.strip() for piece in line.partition("="))
        value = rest.partition("#")[0].strip()
        problem = InputError(f"cannot read {shown(line.strip())}; write it as symbol = value")
        yield Typed(key.strip("\"'")[:MAX_VALUE_CHARS], None if equals and not value else problem, text_of(value))
