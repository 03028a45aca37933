"""Questions a point that may group thousands. "20.000 h" is twenty hours to some, and twenty thousand to others."""

from collections.abc import Iterator

from .errors import InputError
from .numerals import Numeral, PaddedFloat, leading_numeral
from .quantities import numerals_in
from .spellings import parse_unit

# Amounts in these run into thousands, and nobody gives them to a thousandth.
_LARGE_AMOUNTS = ("h", "cycles", "W", "psi", "rpm", "1/min")
# Amounts in these are given either way.
_ANY_AMOUNTS = ("kW", "hp", "PS", "N·m", "lbf·in", "lbf·ft", "N·mm", "oz·in", "kgf·m", "N", "lbf", "MPa")


def question_thousands(raw: object, bare_unit: str) -> str:
    """Raises InputError if a point in this input more likely groups thousands. If it only may, returns a warning."""
    for numeral in _doubtful(raw):
        unit = numeral.rest or bare_unit
        small, large = sorted(numeral.readings.values(), key=abs)
        is_round = numeral.text.endswith("0")
        fix = f"Write {large:.0f} for the larger, or {small:g} for the smaller."
        if not is_round:
            fix = f"Write {large:.0f} for the larger, or {numeral.text}0 for the smaller."
        if _is_among(unit, _LARGE_AMOUNTS) and (is_round or abs(small) < 10):
            raise InputError(f'"{numeral.text}" is ambiguous: it could be {small:g} or {large:.0f} {unit}. {fix}')
        if is_round and _is_among(unit, _ANY_AMOUNTS) and not isinstance(raw, list | tuple):
            return f'"{numeral.text} {unit}" was read as {small:g} {unit}, and not as {large:.0f}. {fix}'
    return ""


def _doubtful(raw: object) -> Iterator[Numeral]:
    for item in raw if isinstance(raw, list | tuple) else [raw]:
        numerals = [leading_numeral(item.text)] if isinstance(item, PaddedFloat) else numerals_in([item])
        yield from (numeral for numeral in numerals if numeral and numeral.may_group_thousands)


def _is_among(unit: str, units: tuple[str, ...]) -> bool:
    return parse_unit(unit) in map(parse_unit, units)
