"""The two systems of units, and conversion between units."""

import difflib
import re
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any, Literal

from .errors import InputError
from .spellings import OWN_UNITS, Powers, parse_unit
from .typography import shown

System = Literal["us", "si"]

_KINDS = {
    "power": ("hp", "kW"),
    "length": ("in", "mm"),
    "force": ("lbf", "N"),
    "torque": ("lbf·in", "N·m"),
    "stress": ("psi", "MPa"),
    "velocity": ("ft/min", "m/s"),
    "mass": ("lb", "kg"),
    "density": ("lb/in³", "kg/m³"),
    "line_load": ("lbf/in", "N/mm"),
    "root_stress": ("√psi", "√MPa"),
}
_WEIGHTS = {"pound": "force_pound", "ounce": "force_ounce"}
_RATES = ({("minute", -1)}, {("second", -1)})
_PERCENT = frozenset({("hundredth", 1)})


def unit_of(quantity: str, system: System) -> str:
    """The unit of a kind of quantity, such as "power". Anything else is a unit already, and is returned as it is."""
    if quantity not in _KINDS:
        return quantity
    us, si = _KINDS[quantity]
    return us if system == "us" else si


def require_known_unit(unit: str) -> None:
    """Raises InputError unless a rule file's `unit` is a kind of quantity or a unit."""
    if unit in _KINDS or parse_unit(unit) is not None or _is_known_to_pint(unit):
        return
    nearest = difflib.get_close_matches(unit, _KINDS, n=1)
    fix = f"did you mean {nearest[0]}?" if nearest else f"use a unit such as rpm, or one of {', '.join(_KINDS)}"
    raise InputError(f"{shown(unit)} is neither a unit nor a kind of quantity; {fix}")


def _is_known_to_pint(unit: str) -> bool:
    """A rule may print a unit that nobody types, such as the joule."""
    names = re.findall(r"[^\W\d_²³⁴]+", unit)
    return bool(names) and all(parse_unit(name) is not None or _registry().parse_unit_name(name) for name in names)


def convert(value: float, unit: str, to: str) -> float:
    """A value in another unit. Raises InputError if either unit is unknown or they measure different things."""
    if unit == to:
        return value
    change = _conversion(unit, to)
    # Fourteen figures drop the noise of the factors, so that 25.4 mm is exactly 1 in.
    return value if change is None else float(f"{change(value):.14g}")


@lru_cache(maxsize=1024)
def _conversion(unit: str, to: str) -> Callable[[float], float] | None:
    """The function that converts, or None for two spellings of one unit."""
    source, target = _known(unit), _known(to)
    if any(name == "calendar_time" for name, _ in source):
        raise InputError(f"{shown(unit)} is ambiguous: it does not say how many hours a day are worked")
    if (source, target) == (_PERCENT, frozenset()):
        return lambda value: value / 100
    if (target, source) == (_PERCENT, frozenset()):
        return lambda value: value * 100
    pairs = [(one, other) for one in _meanings(source) for other in _meanings(target)]
    if any(one == other for one, other in pairs):
        return None
    for one, other in pairs:
        if one and other and _own(one) == _own(other) and (change := _pint_conversion(one, other)):
            return change
    raise InputError(f"{_described(unit)} cannot be converted to {_described(to)}")


def _known(unit: str) -> Powers:
    powers = parse_unit(unit)
    if powers is None:
        raise InputError(f"{shown(unit)} is not a known unit")
    return powers


def _described(unit: str) -> str:
    return shown(unit) if unit else "a pure number"


def _own(powers: Powers) -> Powers:
    return frozenset(factor for factor in powers if factor[0] in OWN_UNITS)


def _meanings(powers: Powers) -> list[Powers]:
    """What a spelling can stand for: "lb" is a mass or a force, and "1/min" counts revolutions."""
    if powers in _RATES:
        return [powers | {("turn", 1)}]
    as_force = frozenset((_WEIGHTS.get(name, name), power) for name, power in powers)
    return [powers] if as_force == powers else [powers, as_force]


def _pint_conversion(source: Powers, target: Powers) -> Callable[[float], float] | None:
    import pint

    registry = _registry()
    one, other = (registry.Unit(registry.UnitsContainer(_pint_names(powers))) for powers in (source, target))
    try:
        # Root units keep the radian, which pint's dimensions drop: an angle must not pass for a pure number.
        if registry.get_root_units(one)[1] != registry.get_root_units(other)[1]:
            return None
        registry.convert(1.0, one, other)
    except (pint.PintError, ArithmeticError):
        return None
    return lambda value: float(registry.convert(value, one, other))


def _pint_names(powers: Powers) -> dict[str, float]:
    names: dict[str, float] = {}
    for name, power in powers - _own(powers):
        canonical = _registry().get_name(name)
        names[canonical] = names.get(canonical, 0) + power
    return {name: power for name, power in names.items() if power}


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
