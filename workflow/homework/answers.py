"""Reads a student's answers. One that cannot be read is set aside, and the rest are kept."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import Any

from ..engine.givens import Decimal, parse_value, read_choice
from ..engine.method import Method, Rule
from ..engine.problem import is_record
from ..engine.symbols import symbols_named
from ..engine.values import Value
from ..inputs.errors import InputError
from ..inputs.files import read_bytes
from ..inputs.limits import MAX_VALUE_CHARS
from ..inputs.names import fold
from ..inputs.quantities import decimal_mark, read_quantity
from ..inputs.text import decode, parse_toml
from ..inputs.typography import plain, shown
from ..inputs.units import unit_of

AnswersSource = str | PathLike[str] | bytes | Mapping[str, Any]

FIGURES = 3  # what an answer is expected to show
LAST_BITS = 1e-9
_MOST_LINES = 2000
LABELS = {"student": "student", "studentid": "student", "id": "student", "name": "name", "variant": "variant"}
_LITERAL = re.compile(r"""^[ \t"']*([^\s="']+)[ \t"']*=[ \t]*([-+]?[\d.]+(?:[eE][-+]?\d+)?)[ \t]*(?:#|$)""", re.M)
_MANTISSA = re.compile(r"[\d.,][\d., ']*")


@dataclass(frozen=True)
class Typed:
    """An entry as it was typed. `raw` is an InputError if it is already known to be unreadable."""

    key: str
    raw: Any
    text: str


@dataclass(frozen=True)
class Stated:
    """A value in the method's units, with how far rounding may have moved it, as fractions of it."""

    value: Value
    rounding: float = 0  # had it been rounded to at least three figures
    as_written: float = 0  # going by the figures that it shows

    @property
    def range(self) -> tuple[float, ...]:
        """The ends of the range of numbers that round to it."""
        if not isinstance(self.value, float) or self.rounding < LAST_BITS:
            return ()
        return self.value * (1 - self.rounding), self.value * (1 + self.rounding)


@dataclass
class Script:
    """A student's answers, by the symbols under which they are reported."""

    typed: dict[str, str] = field(default_factory=dict)
    parts: dict[str, dict[str, Stated]] = field(default_factory=dict)  # `material` has a part for each gear
    unreadable: dict[str, str] = field(default_factory=dict)
    ignored: dict[str, str] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)  # student, name and variant

    @property
    def stated(self) -> dict[str, Stated]:
        """By the method's symbols. A gear's own answer outranks one for both gears."""
        shared = {symbol: stated for parts in self.parts.values() for symbol, stated in parts.items()}
        return shared | {symbol: parts[symbol] for symbol, parts in self.parts.items() if symbol in parts}


def typed_entries(source: AnswersSource, name: str = "answers") -> list[Typed]:
    """The entries of an answers file, of its content, or of a mapping from symbols to what was typed."""
    if isinstance(source, Mapping):
        return list(_flattened(source, {}))
    if not isinstance(source, bytes):
        source, name = read_bytes(Path(source)), str(source)
    text = decode(source, name)
    # TOML forgets that 0.100 has three figures.
    literals = dict(_LITERAL.findall(text))
    try:
        data = parse_toml(text, name)
        entries = list(_flattened(data, literals))
    except InputError:
        lines = text.split("\n")
        entries = [entry for line in lines for entry in _line(line, literals)] if len(lines) <= _MOST_LINES else []
        if all(isinstance(entry.raw, InputError) for entry in entries):
            raise
        return entries
    if is_record(data):
        raise InputError("this is a design record; give a file of answers, as symbol = value", file=name)
    return entries


def read_script(method: Method, entries: Iterable[Typed]) -> Script:
    entries = list(entries)
    script = Script()
    decimal = decimal_mark(entry.raw for entry in entries if fold(entry.key) not in LABELS)
    for entry in entries:
        if entry.key not in method.rules and (label := LABELS.get(fold(entry.key))):
            script.labels[label] = entry.text
            continue
        try:
            symbols = symbols_meant(method, entry.key)
        except InputError as error:
            script.ignored[entry.key] = (entry.raw if isinstance(entry.raw, InputError) else error).problem
            continue
        each = isinstance(entry.raw, list | tuple) and len(entry.raw) == len(symbols) > 1
        for place, symbol in enumerate(symbols):
            one = Typed(entry.key, entry.raw[place], _text(entry.raw[place])) if each else entry
            _enter(script, method, symbol, one, decimal)
    return script


@lru_cache(maxsize=4096)
def symbols_meant(method: Method, key: str) -> tuple[str, ...]:
    """The symbol that a key spells, or each member's if it stands for all of them and has no value of its own."""
    if key in method.duty and key not in method.rules:
        raise InputError("the problem gives this, so it is not an answer")
    symbols = symbols_named(method, key)
    base = method.rules[symbols[0]].base
    return (base,) if len(symbols) > 1 and base in method.rules else symbols


def _enter(script: Script, method: Method, symbol: str, entry: Typed, decimal: Decimal) -> None:
    if not entry.text and not isinstance(entry.raw, InputError):
        script.typed.setdefault(symbol, "")
        return
    earlier = script.typed.get(symbol)
    script.typed[symbol] = entry.text
    try:
        if isinstance(entry.raw, InputError):
            raise entry.raw
        parts = _parts(method, method.rules[symbol], entry, decimal)
        if earlier and _values(script.parts.get(symbol, {})) != _values(parts):
            raise InputError(f"it is given twice, as {shown(earlier)} and {shown(entry.text)}; keep one")
        script.parts[symbol] = parts
    except InputError as error:
        script.parts.pop(symbol, None)
        script.unreadable[symbol] = error.problem


def _values(parts: Mapping[str, Stated]) -> dict[str, Value]:
    return {symbol: stated.value for symbol, stated in parts.items()}


def _parts(method: Method, rule: Rule, entry: Typed, decimal: Decimal) -> dict[str, Stated]:
    spec, raw = rule.spec, entry.raw
    if spec.type == "text":
        return _names(method, rule, raw)
    try:
        value = parse_value(method, rule, raw, decimal)
    except InputError:
        if spec.type != "integer":
            raise
        # 68.1 teeth can be read, and is wrong.
        bare_unit = unit_of(spec.unit, method.problem_units)
        value = read_quantity(raw, rule.unit, bare_unit=bare_unit, decimal=decimal, prefix=spec.prefix)
    return {rule.symbol: Stated(value, *_rounding(entry.text)) if spec.type == "number" else Stated(value)}


def _names(method: Method, rule: Rule, raw: Any) -> dict[str, Stated]:
    """A name, as the choices that it makes. One for the pair may be "A and B"."""
    try:
        givens = read_choice(method, rule.symbol, raw)
    except InputError:
        halves = raw.split(" and ") if isinstance(raw, str) else []
        if rule.symbol not in method.pairs or len(halves) != len(method.pairs[rule.symbol]):
            raise
        givens = read_choice(method, rule.symbol, halves)
    return {symbol: Stated(given.value) for symbol, given in givens.items()}


def _rounding(text: str) -> tuple[float, float]:
    mantissa = _MANTISSA.search(plain(text))
    written = mantissa[0].strip() if mantissa else ""
    digits = re.sub(r"\D", "", written).lstrip("0")
    if not re.search(r"\.\d|,(?!\d{3}\b)\d|^0,", written):
        digits = digits.rstrip("0")  # those of 15200 only hold the place
    if not digits or "/" in text[: len(written) + 1]:
        return 0, 0
    return 0.5 / int(digits.ljust(FIGURES, "0")), 0.5 / int(digits)


def _text(raw: Any) -> str:
    if isinstance(raw, float):
        return repr(raw).removesuffix(".0")
    if isinstance(raw, str):
        return raw.strip()[:MAX_VALUE_CHARS]
    if isinstance(raw, list | tuple):
        return ", ".join(map(_text, raw))[:MAX_VALUE_CHARS]
    return "" if raw is None else shown(raw)


def _flattened(data: Mapping[str, Any], literals: Mapping[str, str]) -> Iterator[Typed]:
    """Headings such as [answers] are passed over."""
    for key, raw in data.items():
        if isinstance(raw, Mapping) and "value" not in raw:
            yield from _flattened(raw, literals)
            continue
        value = raw["value"] if isinstance(raw, Mapping) else raw
        literal = literals.get(key, "") if isinstance(value, float) else ""
        same = literal and literal.count(".") < 2 and literal.strip("+-.") and float(literal) == value
        yield Typed(str(key), value, literal[:MAX_VALUE_CHARS] if same else _text(value))


def _line(line: str, literals: Mapping[str, str]) -> Iterator[Typed]:
    """The entry on one line of a file that is not TOML as a whole."""
    try:
        yield from _flattened(parse_toml(line, ""), literals)
    except InputError:
        key, equals, rest = (piece.strip() for piece in line.partition("="))
        value = rest.partition("#")[0].strip()
        problem = InputError(f"cannot read {shown(line.strip())}; write it as symbol = value")
        yield Typed(key.strip("\"'")[:MAX_VALUE_CHARS], None if equals and not value else problem, _text(value))
