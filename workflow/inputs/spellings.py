"""Spellings of units, read into powers of a fixed list of named units. No typed text goes further than this."""

import re
from functools import lru_cache

from .limits import MAX_VALUE_CHARS
from .typography import plain

Powers = frozenset[tuple[str, float]]
"""A unit as pint's names, each with its exponent. A pure number is the empty set."""

# Units that pint lacks or takes for something else (its "cycle" is an angle). Each is a dimension of its own.
OWN_UNITS = ("load_cycle", "brinell", "vickers", "rockwell_c", "rockwell_b", "hundredth", "calendar_time")

_NAMED = {
    "inch": "in inch inches \" ''",
    "foot": "ft foot feet '",
    "thou": "thou mil",
    "microinch": "μin uin microinch microinches",
    "meter": "m meter metre",
    "centimeter": "cm centimeter centimetre",
    "decimeter": "dm",
    "millimeter": "mm millimeter millimetre",
    "micrometer": "μm um micron micrometer micrometre",
    "second": "s sec secs second",
    "minute": "min minute",
    "hour": "h hr hrs hour std",
    "calendar_time": "y yr yrs year month week day",
    "kilogram": "kg kgs kilogram",
    "gram": "g gram",
    "pound": "lb lbs pound",
    "avoirdupois_pound": "lbm",
    "ounce": "oz ounce",
    "force_pound": "lbf poundforce poundsforce",
    "force_ounce": "ozf",
    "force_kilogram": "kgf kp",
    "kip": "kip",
    "newton": "n newton",
    "decanewton": "dan",
    "kilonewton": "kn kilonewton",
    "watt": "w watt",
    "kilowatt": "kw kilowatt",
    "megawatt": "megawatt",
    "horsepower": "hp bhp horsepower",
    "metric_horsepower": "ps cv",
    "pascal": "pa pascal",
    "kilopascal": "kpa kilopascal",
    "gigapascal": "gpa gigapascal",
    "bar": "bar",
    "megapsi": "mpsi msi",
    "degree": "° deg degree",
    "radian": "rad radian",
    "turn": "r rev revolution u tr",
    "degree_Celsius": "°c degc celsius",
    "degree_Fahrenheit": "°f degf fahrenheit",
    "load_cycle": "cycle cyc loadcycle",
    "brinell": "hb hbw bhn brinell",
    "vickers": "hv vickers",
    "rockwell_c": "hrc rc rockwellc",
    "rockwell_b": "hrb rockwellb",
    "hundredth": "% percent pct",
}
_COMPOUND: dict[str, dict[str, float]] = {
    "tooth teeth t": {},
    "tpi dp": {"inch": -1},
    "rpm": {"turn": 1, "minute": -1},
    "rps": {"turn": 1, "second": -1},
    "hz hertz": {"second": -1},
    "fpm": {"foot": 1, "minute": -1},
    "fps": {"foot": 1, "second": -1},
    "psi": {"force_pound": 1, "inch": -2},
    "ksi kpsi": {"kip": 1, "inch": -2},
    "mpa megapascal": {"newton": 1, "millimeter": -2},
    "cst centistoke": {"millimeter": 2, "second": -1},
    "nm": {"newton": 1, "meter": 1},
    "nmm": {"newton": 1, "millimeter": 1},
    "ncm": {"newton": 1, "centimeter": 1},
    "knm": {"kilonewton": 1, "meter": 1},
    "lbin inlb lbfin inlbf": {"force_pound": 1, "inch": 1},
    "lbft ftlb lbfft ftlbf": {"force_pound": 1, "foot": 1},
}
_ANY_CASE: dict[str, dict[str, float]] = {
    **{spelling: {name: 1} for name, spellings in _NAMED.items() for spelling in spellings.split()},
    **{spelling: powers for spellings, powers in _COMPOUND.items() for spelling in spellings.split()},
}
# Here the case is worth a factor of 10⁹, so no other case is accepted.
_EXACT_CASE: dict[str, dict[str, float] | None] = {
    "MW": {"megawatt": 1},
    "mW": {"milliwatt": 1},
    "MN": {"meganewton": 1},
    "mN": {"millinewton": 1},
    "mNm": {"millinewton": 1, "meter": 1},
    "mPa": None,
}
_ROOT = re.compile(r"(?:√|sqrt) ?(.+)|(\(.+\)|\w+) ?\^ ?(?:\(?0?[.,]5\)?|\(?1/2\)?)", re.IGNORECASE)
_FACTOR = re.compile(r"([a-zμ°]+|%|\"|''?)(?:\^?(-1|-?[2-4])|\^\((-?[1-4])\))?(?:[-·*×. ]+(?=.)|\.?$)", re.IGNORECASE)
_PER = re.compile(r"/|\bper\b", re.IGNORECASE)
_SQUARE = re.compile(r"\b(?:(sq|square)|cu|cubic)\.? ([a-z]+)", re.IGNORECASE)


@lru_cache(maxsize=1024)
def parse_unit(spelling: str) -> Powers | None:
    """The unit that a text spells, or None if it spells none."""
    if len(spelling) > MAX_VALUE_CHARS:
        return None
    text = _unbracketed(plain(spelling).replace("**", "^"))
    if text in ("", "-"):
        return frozenset()
    root = _ROOT.fullmatch(text)
    powers = _quotient(_unbracketed(root[1] or root[2]) if root else text)
    if powers is None:
        return None
    return frozenset((name, power / 2 if root else power) for name, power in powers.items() if power)


def _unbracketed(text: str) -> str:
    text = text.strip()
    enclosed = text[:1] + text[-1:] in ("()", "[]") and not re.match(r"[^(]*\)", text[1:-1])
    return text[1:-1].strip() if enclosed else text


def _quotient(text: str) -> dict[str, float] | None:
    """Everything after the first stroke divides, as engineers mean by N/mm·µm."""
    text = _SQUARE.sub(lambda match: match[2] + ("2" if match[1] else "3"), text)
    above, *below = map(_unbracketed, _PER.split(text))
    parts = [(part, -1) for part in below] + ([] if below and above in ("", "1") else [(above, 1)])
    powers: dict[str, float] = {}
    for part, side in parts:
        factors = _product(part)
        if factors is None:
            return None
        for name, power in factors:
            powers[name] = powers.get(name, 0) + side * power
    return powers


def _product(text: str) -> list[tuple[str, float]] | None:
    # Run together, "r.p.m." and "horse power" are single names; "m m" and "m·N" are not.
    if re.fullmatch(r"(?:[a-z]\.){2,}[a-z]?|h\.p|[a-z]{4,}[- ][a-z]+|(?:°|deg) [cf]", text, re.IGNORECASE):
        whole = _named(re.sub("[-. ]", "", text))
        if whole is not None:
            return list(whole.items())
    factors: list[tuple[str, float]] = []
    position = 0
    while match := _FACTOR.match(text, position):
        named = _named(match[1])
        if named is None:
            return None
        factors += [(name, power * int(match[2] or match[3] or 1)) for name, power in named.items()]
        position = match.end()
    return factors if text and position == len(text) else None


def _named(word: str) -> dict[str, float] | None:
    if word in _EXACT_CASE:
        return _EXACT_CASE[word]
    word = word.lower()
    singular = word.removesuffix("s") if len(word) > 3 or word == "lbs" else word
    return _ANY_CASE.get(word, _ANY_CASE.get(singular))
