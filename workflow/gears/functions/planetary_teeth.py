"""Finds the teeth of a simple planetary set under the coaxial, assembly and neighbour conditions."""

import math

from ...engine.functions import Function
from ...engine.values import NoValueError, format_number

_FEWEST_TEETH = 18  # not undercut at 20°
_MOST_TEETH = 200
_PLANET_GAP = 0.5  # modules, between the tips of neighbours


def sun_teeth(held: str, planets: int, low: float, high: float, planet: int, ring: int) -> int:
    """The fewest for which a set exists. `planet` and `ring` are their teeth, or 0 where those are free."""
    for sun in range(_FEWEST_TEETH, _MOST_TEETH + 1):
        for candidate in _planets_that_fit(held, planets, low, high, sun):
            if planet in (0, candidate) and ring in (0, sun + 2 * candidate):
                return sun
    raise _no_set(held, planets, low, high)


def planet_teeth(held: str, planets: int, low: float, high: float, sun: int) -> int:
    """The count that comes nearest to the middle of the ratio's range."""
    fitting = _planets_that_fit(held, planets, low, high, sun)
    if not fitting:
        raise _no_set(held, planets, low, high)
    return min(fitting, key=lambda planet: abs(_ratio(held, sun, sun + 2 * planet) - (low + high) / 2))


def _planets_that_fit(held: str, planets: int, low: float, high: float, sun: int) -> list[int]:
    fitting = []
    for planet in range(_FEWEST_TEETH, _MOST_TEETH + 1):
        ring = sun + 2 * planet
        goes_in = (sun + ring) % planets == 0
        clears = planets == 1 or planet + 2 + _PLANET_GAP <= (sun + planet) * math.sin(math.pi / planets)
        if goes_in and clears and low - 1e-9 <= _ratio(held, sun, ring) <= high + 1e-9:
            fitting.append(planet)
    return fitting


def _ratio(held: str, sun: int, ring: int) -> float:
    return {"ring": 1 + ring / sun, "sun": 1 + sun / ring, "carrier": ring / sun}[held]


def _no_set(held: str, planets: int, low: float, high: float) -> NoValueError:
    ratios = f"{format_number(low)} to {format_number(high)}"
    return NoValueError(
        f"no set of {planets} planets with the {held} held gives a ratio from {ratios}. "
        'Choose fewer planets or hold another member; above about 10, use kind = "train"'
    )


FUNCTIONS = (Function("sun_teeth", sun_teeth), Function("planet_teeth", planet_teeth))
