"""Where an undercut tooth's involute begins, found on the same outline that is drawn and exported."""

import math
from functools import lru_cache

from ...engine.functions import Function
from ..tooth_form import Gear


@lru_cache(maxsize=4096)
def involute_start(
    teeth: int, pressure_angle: float, helix_angle: float, shift: float, dedendum: float, tool_radius: float
) -> float:
    """The roll length from the base circle to the involute. Lengths are in normal modules, and angles in degrees."""
    diameter = teeth / math.cos(math.radians(helix_angle))
    gear = Gear(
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
    return gear.roll_length(gear.form_radius)


FUNCTIONS = (Function("involute_start", involute_start),)
