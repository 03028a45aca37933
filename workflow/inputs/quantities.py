"""The one reader of quantities, ranges and flags, for files, prompts and forms alike."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping

from .errors import InputError
from .limits import MAX_VALUE_CHARS
from .numerals import DecimalMark, Numeral, leading_numeral
from .spellings import parse_unit
from .typography import plain, shown
from .units import convert

_HARDNESS_FIRST = re.compile(r"(HBW?|BHN|HRC|HV) ?(\d[\d.,]*)", re.IGNORECASE)
_TO_ONE = re.compile(r": ?1")
_RANGE_MARK = re.compile(r"\.{2,3}|[-~;]|, |(?<![a-z])(?:to|and)(?![a-z])", re.IGNORECASE)
_RANGE_OPENING = re.compile(r"^(?:from|between) ", re.IGNORECASE)
_EITHER_SIDE = re.compile(r"([\d.]+) ?/ ?([\d.]+)")
_RULER_MARKS = (4, 8, 16, 32, 64)
_FINEST_FRACTION = 128
_FLAGS = dict.fromkeys(("true", "yes", "y", "on", "1"), True) | dict.fromkeys(("false", "no", "n", "off", "0"), False)


def read_quantity(
    raw: object, unit: str, *, bare_unit: str | None = None, decimal: DecimalMark | None = None, prefix: str = ""
) -> float:
    """A number or a text such as "2,2 kW", as a finite value in `unit`.

    A bare number is in `bare_unit`, or else in `unit`. `decimal` is the file's decimal mark, when known.
    `prefix` is a label that may stand before the number, as "A" does in "A11", or in its own case after it.
    """
    typed_unit = ""
    if isinstance(raw, str):
        text = _plain_value(raw)
        if prefix:
            text = re.sub(rf"^{re.escape(prefix)}[- ]?(?=\d)", "", text, flags=re.IGNORECASE)
            text = re.sub(rf"(?<=\d) ?{re.escape(prefix)}$", "", text)
        numeral = leading_numeral(_HARDNESS_FIRST.sub(r"\2 \1", text))
        if numeral is None:
            raise _refusal(f"{shown(raw)} is not a number" if text else "the value is empty", unit)
        value, typed_unit = numeral.value(decimal), numeral.rest
        if numeral.fraction and not _is_fraction(*numeral.fraction, typed_unit or bare_unit or unit, unit):
            raise two_values(raw)
        if not unit and _TO_ONE.fullmatch(typed_unit):
            typed_unit = ""
        # A trailing minus is a sign to an accountant and "no unit" to an engineer.
        if typed_unit == "-":
            raise _refusal(f"{shown(raw)} is not a number", unit)
    elif isinstance(raw, int | float) and not isinstance(raw, bool):
        value = float(raw) if abs(raw) < 1e308 else math.inf
    else:
        raise _refusal("the value is empty" if raw is None else f"{shown(raw)} is not a number", unit)
    try:
        value = convert(value, typed_unit or (unit if bare_unit is None else bare_unit), unit)
    except InputError as error:
        raise _refusal(f"cannot read {shown(raw)}: {error.problem}", unit) from None
    if not math.isfinite(value):
        raise _refusal(f"{shown(raw)} is not a finite number", unit)
    return value


def two_values(raw: str) -> InputError:
    """The question about a stroke that more likely parts two values than makes a fraction."""
    halves = _EITHER_SIDE.search(plain(raw))
    both = f"[{halves[1]}, {halves[2]}]" if halves else "a list"
    return InputError(
        f"{shown(raw)} is ambiguous: it could be two values, a range or a fraction. Give one value, without a stroke. "
        f"Only for an input that is a range, or has a value for each gear, write {both}."
    )


def _is_fraction(above: int, below: int, typed_unit: str, unit: str) -> bool:
    """Whether a stroke is the kind that people write in a fraction of this unit. 3/4 is a stub tooth's two pitches."""
    if not unit:
        return True
    is_reduced = math.gcd(above, below) == 1
    if unit != "1/in" and parse_unit(typed_unit) == parse_unit("in"):
        return below <= _FINEST_FRACTION and (is_reduced or (above < below and below in _RULER_MARKS))
    if unit == "1/in" or not is_reduced:
        return False
    return above == 1 or (above < below and below in (3, 4, 8, 16))


def read_range(
    raw: object, unit: str, *, bare_unit: str | None = None, decimal: DecimalMark | None = None
) -> tuple[float, float] | float:
    """A range such as [460, 465] or "460-465 rpm" as its two ends in `unit`, or a single value as a float."""
    ends = raw if isinstance(raw, list | tuple) else [raw]
    if isinstance(raw, str) and (halves := _range_ends(_plain_value(raw))):
        low_end, high_end = halves
        if high_end.scaled and not low_end.scaled:
            raise InputError(f"{shown(raw)} is ambiguous: the power of ten may apply to both ends. Write each in full.")
        ends = [f"{low_end.text} {low_end.rest or high_end.rest}", f"{high_end.text} {high_end.rest or low_end.rest}"]
    if len(ends) not in (1, 2):
        raise InputError(f"a range has two values, such as [460, 465], but this has {len(ends)}")
    values = [read_quantity(end, unit, bare_unit=bare_unit, decimal=decimal) for end in ends]
    if len(values) == 1:
        return values[0]
    low, high = values
    if low > high:
        raise InputError(f"the range from {low:g} to {f'{high:g} {unit}'.strip()} is reversed; put the lower end first")
    return low, high


def read_flag(raw: object) -> bool:
    """True or false, from any usual way to say so."""
    if isinstance(raw, int | float) and raw in (0, 1):
        return bool(raw)
    if isinstance(raw, str) and (word := _plain_value(raw).lower().removesuffix(".")) in _FLAGS:
        return _FLAGS[word]
    raise InputError(f"expected true or false (or yes or no), not {shown(raw)}")


def decimal_mark(values: Iterable[object]) -> DecimalMark | None:
    """The decimal mark that a file's texts show, or None. One decimal comma is enough to put "1,750" in doubt."""
    marks = {numeral.mark for numeral in numerals_in(values)}
    return "," if "," in marks else "." if "." in marks else None


def numerals_in(values: Iterable[object]) -> Iterator[Numeral]:
    """The numbers with a point or comma in those texts, at any depth, that are quantities or ranges."""
    pending: list[object] = [values if isinstance(values, Mapping) else list(values)]
    while pending:
        value = pending.pop()
        if isinstance(value, Mapping):
            pending.extend(value.values())
        elif isinstance(value, list | tuple):
            pending.extend(value)
        elif isinstance(value, str) and len(value) <= MAX_VALUE_CHARS and re.search("[.,]", text := plain(value)):
            single = _quantity(text)
            yield from [single] if single else _range_ends(text) or []


def _quantity(text: str) -> Numeral | None:
    """The number in a text that holds a number, perhaps a unit, and nothing else."""
    numeral = leading_numeral(text.strip())
    return numeral if numeral and parse_unit(numeral.rest) is not None else None


def _range_ends(text: str) -> tuple[Numeral, Numeral] | None:
    if _quantity(text):
        return None  # the hyphens in "1-1/4 in" and "1750 min-1" make no range
    text = _RANGE_OPENING.sub("", text.removeprefix("[").removesuffix("]"))
    for mark in _RANGE_MARK.finditer(text):
        low, high = _quantity(text[: mark.start()]), leading_numeral(text[mark.end() :].strip())
        if low and high and parse_unit(high.rest) is not None:
            return low, high
    return None


def _plain_value(text: str) -> str:
    if len(text) > MAX_VALUE_CHARS:
        raise InputError(f"{shown(text)} is too long: the limit for one value is {MAX_VALUE_CHARS} characters")
    return plain(text)


def _refusal(problem: str, unit: str) -> InputError:
    expected = f'a value such as "12 {unit}"' if unit else "a plain number such as 1.25"
    return InputError(f"{problem}; expected {expected}")
