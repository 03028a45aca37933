"""The materials that a search tries by ISO 6336: each class, at steps of hardness where that adds strength."""

import math

from ...engine.functions import Function
from ...engine.lookups import cell
from ...engine.scope import Scope
from ...engine.values import NoValueError, Value

_SETTLE_THE_MATERIAL = ("hardness", "HB", "HV", "sHlim", "sFlim")

Material = tuple[str, float] | None  # class and hardness; None for a gear that the user's pins settle


def iso_material_pairs(scope: Scope, classes: list[str], step: float) -> list[dict[str, Value]]:
    """The pins of each pair of materials. Both gears are alike, unless a pin on one sets them apart."""
    suffixes = [member.suffix for member in scope.method.spec.members]
    pinions, wheels = (_materials(scope, suffix, classes, step) for suffix in suffixes)
    if pinions == wheels:
        pairs = list(zip(pinions, wheels, strict=True))
    else:
        pairs = [(pinion, wheel) for pinion in pinions for wheel in wheels]
    return [_pins(suffixes[0], pinion) | _pins(suffixes[1], wheel) for pinion, wheel in pairs]


def _materials(scope: Scope, suffix: str, classes: list[str], step: float) -> list[Material]:
    if any(scope.is_given(symbol + suffix) for symbol in _SETTLE_THE_MATERIAL):
        return [None]
    if scope.is_given(f"cls{suffix}"):
        classes = [scope[f"cls{suffix}"]]
    quality = scope[f"quality{suffix}"]
    return [(name, hardness) for name in classes for hardness in _hardnesses(scope, name, quality, step)]


def _hardnesses(scope: Scope, name: str, quality: str, step: float) -> list[float]:
    """The multiples of the step that both tables cover; only the least, where the strength does not depend on it."""
    tables = "iso_contact_limits", "iso_root_limits"
    least = max(float(cell(scope, table, name, quality, "from")) for table in tables)
    most = min(float(cell(scope, table, name, quality, "to")) for table in tables)
    if least > most:
        raise NoValueError(f"the tables share no hardness for {name}")
    multiples = [count * step for count in range(math.ceil(least / step), math.floor(most / step) + 1)]
    rises = cell(scope, tables[0], name, quality, "A")
    return multiples if multiples and rises else [least]


def _pins(suffix: str, material: Material) -> dict[str, Value]:
    return {f"cls{suffix}": material[0], f"hardness{suffix}": material[1]} if material else {}


FUNCTIONS = (Function("iso_material_pairs", iso_material_pairs, takes_scope=True),)
