"""Numbers as people write them: grouped digits, either decimal mark, fractions and powers of ten."""

import re
from dataclasses import dataclass
from typing import Literal

from .errors import InputError

DecimalMark = Literal[".", ","]

_WORDS = {"thousand": 3, "million": 6, "billion": 9}
_POWER_OF_TEN = r"10 ?(?:\^|\*\*) ?(?:[-+]?\d+|\([-+]?\d+\)|\{[-+]?\d+\})"
_NUMERAL = re.compile(
    rf"""(?P<sign>[-+]?)[ ]?(?:
        (?P<power>{_POWER_OF_TEN.replace(" ", "[ ]")})
      | (?:(?P<whole>\d+)[ -])?(?P<above>\d+)[ ]?/[ ]?(?P<below>\d+)
      | (?P<digits>(?:\d|[.,]\d)(?:\d|[.,'_]\d|[ ]\d{{3}}(?!\d))*\.?)
        (?P<scale>[ ]?e[-+]?\d+ | [ ]?[x×*·][ ]?{_POWER_OF_TEN.replace(" ", "[ ]")} | [ ]?(?:{"|".join(_WORDS)}))?
    )""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_FORMS: dict[DecimalMark, re.Pattern[str]] = {
    ".": re.compile(r"(?:\d*|[1-9]\d{0,2}([, '_])\d{3}(?:\1\d{3})*)(?:\.(?:\d*|\d{3}(?: \d{3})+))?"),
    ",": re.compile(r"(?:\d*|[1-9]\d{0,2}([. '_])\d{3}(?:\1\d{3})*)(?:,(?:\d+|\d{3}(?: \d{3})+))?"),
}


@dataclass(frozen=True)
class Numeral:
    """The number at the start of a text, under each decimal mark that could have written it."""

    text: str
    readings: dict[DecimalMark, float]
    scaled: bool
    rest: str
    fraction: tuple[int, int] | None = None  # what stands above and below a stroke, with no whole number before it

    @property
    def may_group_thousands(self) -> bool:
        """Whether it has a point that a writer of decimal commas would have meant otherwise, as in 20.000."""
        return self.two_ways and "." in self.text

    @property
    def two_ways(self) -> bool:
        """Whether the value depends on the decimal mark, as that of 1,750 does."""
        return len(set(self.readings.values())) > 1

    @property
    def mark(self) -> DecimalMark | None:
        """The decimal mark that this number proves, if any."""
        return next(iter(self.readings)) if len(self.readings) == 1 else None

    def value(self, decimal: DecimalMark | None) -> float:
        """The value in a file with this decimal mark."""
        if not self.two_ways:
            return next(iter(self.readings.values()))
        if decimal != "," and not (self.scaled and "," in self.text):
            return self.readings["."]
        small, large = sorted(self.readings.values(), key=abs)
        cause = "the file uses decimal commas" if decimal == "," else "its comma may be a decimal mark"
        unmistakable = re.sub(r"[.,]\d{3}", r"\g<0>0", self.text, count=1)
        raise InputError(
            f'"{self.text}" is ambiguous: {cause}, so it could be {small:g} or {large:g}. '
            f"Write {re.sub('[.,]', '', self.text)} for the larger or {unmistakable} for the smaller."
        )


class PaddedFloat(float):
    """A bare number that a person wrote to three places, as in 20.000. It remembers how."""

    text: str


def toml_float(text: str) -> float:
    if not _EITHER.fullmatch(text):
        return float(text)
    number = PaddedFloat(text)
    number.text = text
    return number


def leading_numeral(text: str) -> Numeral | None:
    """The number that a plain text starts with, or None if it starts with none that is well formed."""
    match = _NUMERAL.match(text)
    if not match:
        return None
    sign, scale = match["sign"], match["power"] or match["scale"] or ""
    readings: dict[DecimalMark, float] = {}
    fraction = None
    if match["below"]:
        fraction = None if match["whole"] else (int(match["above"]), int(match["below"]))
        whole, above, below = (float(match[part] or 0) for part in ("whole", "above", "below"))
        if below and not (match["whole"] and above >= below):
            readings = dict.fromkeys(_FORMS, float(f"{sign}1") * (whole + above / below))
    else:
        digits = match["digits"] or "1"
        for mark, form in _FORMS.items():
            if form.fullmatch(digits):
                bare = re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".")
                readings[mark] = float(f"{sign}{bare}e{_exponent(scale)}")
        if scale and "." in digits and _EITHER.fullmatch(digits):
            del readings[","]  # nobody groups thousands in front of a power of ten
    return Numeral(match[0], readings, bool(scale), text[match.end() :].strip(), fraction) if readings else None


def _exponent(scale: str) -> int:
    numbers = re.findall(r"[-+]?\d+", scale)
    return int(numbers[-1]) if numbers else _WORDS.get(scale.strip().lower(), 0)
