"""The bending geometry factor J, from the tooth that a rack cutter generates, in the manner of AGMA 908."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from ...engine.functions import Function

_NEWTON_STEPS = 7


def _unshifted(ops: Any, teeth: Any, mate: Any, degrees: Any, addendum: Any, tip_radius: Any, thinning: Any) -> Any:
    """J at the highest point of single tooth contact. Lengths are in modules; `ops` is math or numpy."""
    phi = degrees * (math.pi / 180)
    mate_tip_roll = ops.sqrt((mate / 2 + 1) ** 2 - (mate / 2 * ops.cos(phi)) ** 2)
    roll = (teeth + mate) / 2 * ops.sin(phi) - mate_tip_roll + math.pi * ops.cos(phi)
    return _loaded_at(ops, teeth, degrees, 0, roll, addendum, tip_radius, thinning, 1)


def _loaded_at(
    ops: Any,
    teeth: Any,
    degrees: Any,
    shift: Any,
    roll: Any,
    addendum: Any,
    tip_radius: Any,
    thinning: Any,
    helical_factor: Any,
) -> Any:
    """The form factor over the stress concentration, for a load that is `roll` along the line of action."""
    sin, cos, tan = ops.sin, ops.cos, ops.tan
    phi = degrees * (math.pi / 180)
    radius = teeth / 2
    base = radius * cos(phi)
    load_angle = roll / base - (tan(phi) - phi) - (math.pi / 2 + 2 * shift * tan(phi) - thinning) / teeth
    load_radius = base / cos(load_angle)

    # The centre of the cutter's tip radius: its depth below the pitch line, and its offset from the tooth's middle.
    depth = addendum + thinning / (2 * tan(phi)) - shift - tip_radius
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
    stress = 6 * height / (thickness**2 * helical_factor) - tan(load_angle) / thickness
    return cos(phi) / (concentration * cos(load_angle) * stress)


def generated_j(*arguments: float) -> float:
    """J from teeth, mate's teeth, pressure angle, and the cutter's addendum, tip radius and thinning."""
    return float(_unshifted(math, *arguments))


def tooth_j(*arguments: float) -> float:
    """J of one tooth that carries the whole load.

    It takes the teeth, pressure angle, shift and the load's roll length; the cutter's addendum, tip radius and
    thinning; and the helical factor Ch.
    """
    return float(_loaded_at(math, *arguments))


def _on_arrays(formula: Callable[..., Any], *arguments: Any) -> Any:
    import numpy

    return formula(numpy, *arguments)


FUNCTIONS = (
    Function("generated_J", generated_j, on_arrays=partial(_on_arrays, _unshifted)),
    Function("tooth_J", tooth_j, on_arrays=partial(_on_arrays, _loaded_at)),
)
