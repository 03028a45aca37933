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
}


@dataclass(frozen=True)
class Slip:
    id: str
    factor: float
    says: str
    mend: str


def slips_in_answer(rule: Rule, system: System) -> tuple[Slip, ...]:
    """The ways in which the right quantity can be written as the wrong number."""
    return _slips("It is", unit_of(rule.spec.unit, system), _circle_word(rule), answer=True)


def slips_in_input(rule: Rule) -> tuple[Slip, ...]:
    """The ways in which a right value can go into a formula as the wrong number."""
    return _slips(f"{rule.symbol} went in", rule.unit, _circle_word(rule), answer=False)


def _circle_word(rule: Rule) -> str:
    words = rule.name.lower().replace(",", " ").split()
    return next((word for word in ("diameter", "radius") if word in words and rule.spec.unit == "length"), "")


@lru_cache(maxsize=2048)
def _slips(subject: str, unit: str, circle_word: str, *, answer: bool) -> tuple[Slip, ...]:
    slips = []
    for other in _CONFUSED.get(unit, ()):
        mend = (
            f"Convert it to {unit}, or write the unit after the number." if answer else f"Convert it to {unit} first."
        )
        slips.append(Slip(f"{other}_for_{unit}", convert(1, unit, other), f"{subject} in {other}, not {unit}.", mend))
    if circle_word == "diameter":
        says = f"{subject} as a radius, not a diameter.".replace("is as", "is")
        slips.append(Slip("radius_for_diameter", 0.5, says, "The diameter is twice the radius."))
    if circle_word == "radius" or (circle_word and not answer):
        says = f"{subject} as a diameter where a radius belongs.".replace("is as", "is")
        slips.append(Slip("diameter_for_radius", 2, says, "The radius is half the diameter."))
    if unit == "°":
        says = f"{subject} in radians, not degrees."
        slips.append(Slip("radians_for_degrees", math.pi / 180, says, "Convert it to degrees."))
    if unit == "°" and not answer:
        says = f"{subject} as degrees, with the calculator set to radians."
        slips.append(Slip("calculator_in_radians", 180 / math.pi, says, "Set the calculator to degrees."))
    return tuple(slips)
