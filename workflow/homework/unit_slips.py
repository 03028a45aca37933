"""Slips of units, which any value of any method may suffer."""

import math
from dataclasses import dataclass
from functools import lru_cache

from ..engine.method import Rule
from ..inputs.units import System, convert, unit_of

# For each unit, those that get mixed up with it.
_CONFUSED = {
    "psi": ("ksi", "MPa"),
    "MPa": ("Pa", "psi", "ksi"),
    "hp": ("kW", "W"),
    "kW": ("hp", "W"),
    "in": ("mm", "ft"),
    "mm": ("in", "m"),
    "lbf": ("N",),
    "N": ("kN", "lbf"),
    "lbf·in": ("lbf·ft", "N·m"),
    "N·m": ("N·mm", "lbf·in"),
    "ft/min": ("in/min", "ft/s", "m/s"),
    "m/s": ("m/min", "mm/s", "ft/min"),
    "√psi": ("√MPa",),
    "√MPa": ("√psi",),
    "lb": ("kg",),
    "kg": ("g", "lb"),
    "rpm": ("rad/s",),
    "°": ("rad",),
}
# The reverse slip: a number in the first unit is taken to be in the second, and so is converted once too often.
_TAKEN_FOR = {"psi": "ksi", "hp": "kW", "kW": "hp"}
_SPOKEN = {"in": "inches", "ft": "feet", "m": "meters", "°": "degrees", "rad": "radians"}


@dataclass(frozen=True)
class Slip:
    id: str
    factor: float
    says: str
    mend: str


def slips_in_answer(rule: Rule, system: System) -> tuple[Slip, ...]:
    """The ways in which the right quantity can be written as the wrong number."""
    return _slips("", unit_of(rule.spec.unit, system), _circle_word(rule))


def slips_in_input(rule: Rule) -> tuple[Slip, ...]:
    """The ways in which a right value can go into a formula as the wrong number."""
    return _slips(rule.symbol, rule.unit, _circle_word(rule))


def _circle_word(rule: Rule) -> str:
    words = rule.name.lower().replace(",", " ").split() if rule.unit in ("in", "mm") else []
    return next((word for word in ("diameter", "radius") if word in words), "")


@lru_cache(maxsize=2048)
def _slips(symbol: str, unit: str, circle_word: str) -> tuple[Slip, ...]:
    """Slips in the input with this symbol, or without one in the answer itself."""
    is_in, is_as = (
        (f"{symbol} was put in as a number of", f"{symbol} was put in as") if symbol else ("It is in", "It is")
    )
    wanted = _SPOKEN.get(unit, unit)
    mend = f"Convert it to {wanted}{' first' if symbol else ', or write the unit after the number'}."
    slips = [
        Slip(
            f"{other}_for_{unit}", convert(1, unit, other), f"{is_in} {_SPOKEN.get(other, other)}, not {wanted}.", mend
        )
        for other in _CONFUSED.get(unit, ())
    ]
    if other := _TAKEN_FOR.get(unit):
        says = f"{symbol or 'It'} is a number of {unit}, but was taken for one of {other}."
        slips.append(Slip(f"{unit}_taken_for_{other}", convert(1, other, unit), says, "Check the unit of each figure."))
    if circle_word == "diameter":
        slips.append(Slip("radius_for_diameter", 0.5, f"{is_as} a radius, not a diameter.", "Double it."))
    if circle_word == "radius" or (circle_word and symbol):
        slips.append(Slip("diameter_for_radius", 2, f"{is_as} a diameter where a radius belongs.", "Halve it."))
    if unit == "°" and symbol:
        says = f"{symbol} was put in as a number of degrees, with the calculator set to radians."
        slips.append(Slip("calculator_in_radians", math.degrees(1), says, "Set the calculator to degrees."))
    return tuple(slips)
