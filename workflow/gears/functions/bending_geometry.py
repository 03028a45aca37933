"""The bending geometry factor J, from the tooth that a rack cutter generates, in the manner of AGMA 908."""

import math
from typing import Any

from ...engine.functions import Function

_NEWTON_STEPS = 6


def _bending_geometry(
    ops: Any, teeth: Any, mate: Any, degrees: Any, addendum: Any, tip_radius: Any, thinning: Any
) -> Any:
    """J at the highest point of single tooth contact. Lengths are in modules; `ops` is math or numpy."""
    sin, cos, tan = ops.sin, ops.cos, ops.tan
    phi = degrees * (math.pi / 180)
    radius, mate_radius = teeth / 2, mate / 2
    base, mate_base = radius * cos(phi), mate_radius * cos(phi)
    roll = (radius + mate_radius) * sin(phi) - ops.sqrt((mate_radius + 1) ** 2 - mate_base**2) + math.pi * cos(phi)
    load_angle = roll / base - (tan(phi) - phi) - (math.pi / 2 - thinning) / teeth
    load_radius = base / cos(load_angle)

    # The centre of the cutter's tip radius: its depth below the pitch line, and its offset from the tooth's middle.
    depth = addendum + thinning / (2 * tan(phi)) - tip_radius
    offset = math.pi / 4 + (addendum - tip_radius) * tan(phi) + tip_radius / cos(phi)

    def section(normal: Any) -> tuple[Any, Any, Any]:
        """Half-thickness, height below the load and lean of the fillet, where the cutter's normal has this angle."""
        turn = (offset + depth / tan(normal)) / radius
        reach = depth / sin(normal) + tip_radius
        lean = normal - turn
        return radius * sin(turn) - reach * cos(lean), load_radius - (radius * cos(turn) - reach * sin(lean)), lean

    def mismatch(normal: Any) -> Any:
        """Zero where the Lewis parabola touches the fillet, which is where height/thickness² is greatest."""
        half, height, lean = section(normal)
        return 2 * height * sin(lean) - half * cos(lean)

    normal, nudge = math.pi / 4, 1e-6
    for _ in range(_NEWTON_STEPS):
        error = mismatch(normal)
        normal = normal - error * nudge / (mismatch(normal + nudge) - error)

    half, height, _ = section(normal)
    thickness = 2 * half
    fillet_radius = tip_radius + depth**2 / (radius + depth)
    notch = ops.pow(thickness / fillet_radius, 0.324 - 0.492 * phi) * ops.pow(thickness / height, 0.261 + 0.545 * phi)
    concentration = 0.331 - 0.436 * phi + notch
    return cos(phi) / (concentration * cos(load_angle) * (6 * height / thickness**2 - tan(load_angle) / thickness))


def generated_j(*arguments: float) -> float:
    """J from teeth, mate's teeth, pressure angle, and the cutter's addendum, tip radius and thinning."""
    return float(_bending_geometry(math, *arguments))


def _on_arrays(*arguments: Any) -> Any:
    import numpy

    return _bending_geometry(numpy, *arguments)


FUNCTIONS = (Function("generated_J", generated_j, on_arrays=_on_arrays),)
