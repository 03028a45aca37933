"""Reading a record's `summary.geometry`. Anyone can edit a record, so its sizes are not taken on trust."""

import math
from collections.abc import Mapping
from typing import Any

from ..inputs.errors import InputError

MOST_TEETH = 10_000

_SIGNED = ("helix_angle", "shift")
_MAY_BE_ZERO = ("tool_radius", "travel")


def kind_of(geometry: Mapping[str, float]) -> str:
    """Which mesh the geometry describes: "external", "internal" or "rack"."""
    kinds = [kind for kind in ("internal", "rack") if geometry.get(kind)]
    if len(kinds) > 1:
        raise unusable("rack", "cannot be set together with internal")
    if kinds and size(geometry, "helix_angle"):
        raise unusable("helix_angle", "is not 0, and a ring or a rack can have only spur teeth")
    return kinds[0] if kinds else "external"


def size(geometry: Mapping[str, float], key: str) -> float:
    """One value of the geometry, if it is one that such a size can have."""
    value = geometry.get(key, math.nan)
    if not math.isfinite(value):
        raise unusable(key, "is missing or not a number")
    if not key.startswith(_SIGNED) and (value < 0 or (value == 0 and not key.startswith(_MAY_BE_ZERO))):
        raise unusable(key, "must be positive")
    if key.endswith("angle") and abs(value) >= 90:
        raise unusable(key, "must be less than 90°")
    if key.startswith("teeth") and (value != int(value) or value > MOST_TEETH):
        raise unusable(key, f"must be a whole number up to {MOST_TEETH}")
    return value


def wheel_sizes(geometry: Mapping[str, float], number: int) -> dict[str, Any]:
    """The fields of the `Wheel` that is member 1 or 2, but for its name."""
    return {
        "module": size(geometry, "module"),
        "pressure_angle": math.radians(size(geometry, "pressure_angle")),
        "helix_angle": math.radians(size(geometry, "helix_angle")),
        "teeth": int(size(geometry, f"teeth_{number}")),
        "shift": size(geometry, f"shift_{number}"),
        "tip_diameter": size(geometry, f"tip_diameter_{number}"),
        "root_diameter": size(geometry, f"root_diameter_{number}"),
        "tool_radius": size(geometry, f"tool_radius_{number}"),
    }


def hand_of(geometry: Mapping[str, float]) -> int:
    """The pinion's hand: +1 for right, -1 for left, and 0 for spur teeth or if the geometry does not say."""
    if "hand_1" not in geometry or not size(geometry, "helix_angle"):
        return 0
    if geometry["hand_1"] not in (1, -1):
        raise unusable("hand_1", "must be 1 for a right-hand pinion or -1 for a left-hand one")
    return int(geometry["hand_1"])


def unusable(key: str, fault: str) -> InputError:
    """The error for a size from which no gear can be drawn."""
    return InputError(f"{fault}, so the gears cannot be drawn. Run the design again.", field=key)
