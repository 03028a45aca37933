"""The involute function, the two angles of ISO 6336 that have no closed form, and the rounding of tolerances."""

import math
from typing import Any

from ...engine.functions import Function
from ...engine.values import NoValueError
from ..curves import crossing

_SETTLED = 1e-12
_MOST_REPEATS = 1000
_STEEPEST = 89.0
_NEWTON_STEPS = 8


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


def _inv_on_arrays(angle: Any) -> Any:
    import numpy as np

    return np.tan(np.radians(angle)) - np.radians(angle)


def _inverse_involute_on_arrays(involute: Any) -> Any:
    import numpy as np

    involute = np.where((involute > 0) & (involute < inv(_STEEPEST)), involute, np.nan)
    # Both guesses lie above the root, from where Newton's method cannot overshoot.
    angle = np.minimum(np.cbrt(3 * involute), np.arctan(involute + math.pi / 2))
    for _ in range(_NEWTON_STEPS):
        tangent = np.tan(angle)
        angle = angle - (tangent - angle - involute) / tangent**2
    return np.degrees(angle)


def _tangent_angle_on_arrays(g: Any, h: Any, virtual_teeth: Any) -> Any:
    """The same repeats as for one gear, each time over those that have not settled."""
    import numpy as np

    slopes, offsets = np.broadcast_arrays(2 * g / virtual_teeth, h)
    found = np.full(slopes.size, np.nan)
    left = np.flatnonzero(np.isfinite(slopes + offsets))
    slope, offset, theta = slopes.ravel()[left], offsets.ravel()[left], np.full(left.size, math.pi / 6)
    for _ in range(_MOST_REPEATS):
        theta, previous = slope * np.tan(theta) - offset, theta
        settled = np.abs(theta - previous) < _SETTLED
        if settled.any():
            found[left[settled]] = theta[settled]
            left, slope, offset, theta = (column[~settled] for column in (left, slope, offset, theta))
        if not left.size:
            break
    return np.degrees(np.where((found > 0) & (found < math.pi / 2), found, np.nan)).reshape(slopes.shape)


def _round_to_on_arrays(number: Any, step: Any) -> Any:
    import numpy as np

    return np.round(np.floor(np.round(number / step, 9) + 0.5) * step, 9)


FUNCTIONS = (
    Function("inv", inv, on_arrays=_inv_on_arrays),
    Function("inverse_involute", inverse_involute, on_arrays=_inverse_involute_on_arrays),
    Function("tangent_angle", tangent_angle, on_arrays=_tangent_angle_on_arrays),
    Function("round_to", round_to, on_arrays=_round_to_on_arrays),
)
