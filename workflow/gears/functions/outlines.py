"""What the true outlines show and no formula does. They are the same outlines that are drawn and exported."""

import math
from functools import lru_cache

from ...engine.functions import Function
from ...engine.scope import Scope
from ..curves import crossing
from ..tooth_form import Gear

_BEYOND_ANY_TIP = 3  # modules above the reference circle


@lru_cache(maxsize=4096)
def involute_start(
    teeth: int, pressure_angle: float, helix_angle: float, shift: float, dedendum: float, tool_radius: float
) -> float:
    """The roll length from the base circle to the involute. Lengths are in normal modules, and angles in degrees."""
    gear = _unit_gear(teeth, pressure_angle, helix_angle, shift, dedendum, tool_radius)
    return gear.roll_length(gear.form_radius)


@lru_cache(maxsize=4096)
def addendum_for_land(teeth: int, pressure_angle: float, helix_angle: float, shift: float, land: float) -> float:
    """The addendum at which the tip is `land` wide. Lengths are in normal modules, and angles in degrees."""
    gear = _unit_gear(teeth, pressure_angle, helix_angle, shift, dedendum=1.0, tool_radius=0.0)
    radius = teeth / math.cos(gear.helix_angle) / 2

    def spare_width(tip: float) -> float:
        return 2 * tip * gear.involute_half_angle(tip) * math.cos(gear.helix_angle) - land

    return crossing(spare_width, radius + _BEYOND_ANY_TIP, max(gear.base_radius, radius + shift)) - radius


def _unit_gear(
    teeth: int, pressure_angle: float, helix_angle: float, shift: float, dedendum: float, tool_radius: float
) -> Gear:
    """The gear of normal module 1, with a full addendum."""
    diameter = teeth / math.cos(math.radians(helix_angle))
    return Gear(
        name="gear",
        teeth=teeth,
        module=1.0,
        pressure_angle=math.radians(pressure_angle),
        helix_angle=math.radians(helix_angle),
        shift=shift,
        tip_diameter=diameter + 2 * (1 + shift),
        root_diameter=diameter - 2 * (dedendum - shift),
        tool_radius=tool_radius,
    )


def tip_interference(scope: Scope) -> float:
    """How far, in modules, either gear's tips dig into the other's root or fillet."""
    from ..meshes import mesh_of  # few designs need it, and every design would wait for it

    mesh = mesh_of({key: float(size(scope)) for key, size in scope.method.geometry.items()})
    return max(map(mesh.interference, mesh.members)) / mesh.pinion.module


FUNCTIONS = (
    Function("involute_start", involute_start),
    Function("addendum_for_land", addendum_for_land),
    Function("tip_interference", tip_interference, takes_scope=True),
)
