"""How long a shifted tooth may be before its tip is too thin."""

import math
from functools import lru_cache

from ...engine.functions import Function
from ..curves import crossing
from ..tooth_form import Gear

_BEYOND_ANY_TIP = 3  # modules above the reference circle


@lru_cache(maxsize=4096)
def addendum_for_land(teeth: int, pressure_angle: float, helix_angle: float, shift: float, land: float) -> float:
    """The addendum at which the tip is `land` wide. Lengths are in normal modules, and angles in degrees."""
    radius = teeth / math.cos(math.radians(helix_angle)) / 2
    gear = Gear(
        name="gear",
        teeth=teeth,
        module=1.0,
        pressure_angle=math.radians(pressure_angle),
        helix_angle=math.radians(helix_angle),
        shift=shift,
        tip_diameter=2 * (radius + 1 + shift),
        root_diameter=2 * (radius - 1 + shift),
        tool_radius=0.0,
    )

    def spare_width(tip: float) -> float:
        return 2 * tip * gear.involute_half_angle(tip) * math.cos(gear.helix_angle) - land

    return crossing(spare_width, radius + _BEYOND_ANY_TIP, max(gear.base_radius, radius + shift)) - radius


FUNCTIONS = (Function("addendum_for_land", addendum_for_land),)
