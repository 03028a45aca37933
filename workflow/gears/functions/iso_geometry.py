"""The involute function, the two angles of ISO 6336 that have no closed form, and the rounding of tolerances."""

import math

from ...engine.functions import Function
from ...engine.values import NoValueError
from ..curves import crossing

_SETTLED = 1e-12
_MOST_REPEATS = 1000
_STEEPEST = 89.0


def inv(angle: float) -> float:
    """The involute function of an angle in degrees."""
    return math.tan(math.radians(angle)) - math.radians(angle)


def inverse_involute(involute: float) -> float:
    """The angle in degrees that has this involute."""
    if not 0 < involute < inv(_STEEPEST):
        raise NoValueError(f"no pressure angle has the involute {involute:.4g}")
    return crossing(lambda angle: inv(angle) - involute, 0, _STEEPEST)


def tangent_angle(g: float, h: float, virtual_teeth: float) -> float:
    """The angle θ in degrees that places the 30° tangent on a generated fillet."""
    theta = math.pi / 6
    for _ in range(_MOST_REPEATS):
        theta, previous = 2 * g / virtual_teeth * math.tan(theta) - h, theta
        if abs(theta - previous) < _SETTLED and 0 < theta < math.pi / 2:
            return math.degrees(theta)
    raise NoValueError("no 30° tangent touches the fillet of so few teeth with this profile shift")


def round_to(number: float, step: float) -> float:
    """The nearest multiple of the step, with halves taken up."""
    # Rounding the quotient first keeps an exact half, such as 3.35 / 0.1, from falling short by its last bit.
    return round(math.floor(round(number / step, 9) + 0.5) * step, 9)


FUNCTIONS = (
    Function("inv", inv),
    Function("inverse_involute", inverse_involute),
    Function("tangent_angle", tangent_angle),
    Function("round_to", round_to),
)
