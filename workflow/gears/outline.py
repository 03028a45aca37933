"""Two gears in mesh: the pinion turns about the origin and the gear about (centre distance, 0)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..inputs.errors import InputError
from .curves import Point, Polar
from .tooth_form import Gear

_MEMBER_SIZES = ("teeth", "tip_diameter", "root_diameter")
_SIZES = ("module", "pressure_angle", "center_distance", *(f"{key}_{i}" for key in _MEMBER_SIZES for i in (1, 2)))
_KEYS = (*_SIZES, "helix_angle", "shift_1", "shift_2", "tool_radius_1", "tool_radius_2")
_MOST_TEETH = 10_000

MEMBERS = ("pinion", "gear")


@dataclass(frozen=True)
class Pair:
    """Lengths are in mm and angles in radians, all in the transverse section."""

    pinion: Gear
    gear: Gear
    center_distance: float

    @classmethod
    def from_geometry(cls, geometry: Mapping[str, float], names: Sequence[str] = MEMBERS) -> "Pair":
        """The pair that a record's `summary.geometry` describes (mm and degrees)."""
        _check(geometry)
        pinion, gear = (
            Gear(
                name=name,
                teeth=int(geometry[f"teeth_{i}"]),
                module=geometry["module"],
                pressure_angle=math.radians(geometry["pressure_angle"]),
                helix_angle=math.radians(geometry["helix_angle"]),
                shift=geometry[f"shift_{i}"],
                tip_diameter=geometry[f"tip_diameter_{i}"],
                root_diameter=geometry[f"root_diameter_{i}"],
                tool_radius=geometry[f"tool_radius_{i}"],
            )
            for i, name in enumerate(names if len(names) == len(MEMBERS) else MEMBERS, 1)
        )
        if geometry["center_distance"] <= pinion.base_radius + gear.base_radius:
            raise InputError("is so small that the base circles overlap.", field="center_distance")
        return cls(pinion, gear, geometry["center_distance"])

    @property
    def members(self) -> tuple[Gear, Gear]:
        return self.pinion, self.gear

    @cached_property
    def working_pressure_angle(self) -> float:
        return math.acos((self.pinion.base_radius + self.gear.base_radius) / self.center_distance)

    def pitch_radius(self, member: Gear) -> float:
        """Radius of the working pitch circle, on which `member` rolls on its mate."""
        return self.center_distance * member.teeth / (self.pinion.teeth + self.gear.teeth)

    @cached_property
    def backlash(self) -> float:
        """The play along the working pitch circles; negative if the teeth are too thick to mesh."""
        pitch = math.tau * self.pitch_radius(self.pinion) / self.pinion.teeth
        radii = ((member, self.pitch_radius(member)) for member in self.members)
        return pitch - sum(2 * radius * member.involute_half_angle(radius) for member, radius in radii)

    def with_backlash(self, backlash: float) -> "Pair":
        """The pair with both members thinned equally until it has `backlash` in all."""
        each = (backlash - self.backlash) / 2 * self.pinion.reference_radius / self.pitch_radius(self.pinion)
        pinion, gear = (replace(member, thinning=member.thinning + each) for member in self.members)
        return replace(self, pinion=pinion, gear=gear)

    def rotations(self, pinion_angle: float, *, touching: bool = False) -> tuple[float, float]:
        """Each member's rotation; at 0 the pinion's tooth 0 points at the gear's centre.

        The backlash is shared between both flanks or, if `touching`, taken up by the pinion driving anticlockwise.
        """
        lag = self.backlash / 2 / self.pitch_radius(self.gear) if touching else 0.0
        return pinion_angle, math.pi + (math.pi - pinion_angle * self.pinion.teeth) / self.gear.teeth + lag

    def outlines(self, tolerance: float, pinion_angle: float = 0.0) -> tuple[list[Point], list[Point]]:
        """Both closed outlines in mesh, within `tolerance` of the true curves."""
        pinion_rotation, gear_rotation = self.rotations(pinion_angle)
        gear = [(x + self.center_distance, y) for x, y in self.gear.outline(tolerance, gear_rotation)]
        return self.pinion.outline(tolerance, pinion_rotation), gear

    @cached_property
    def path_of_contact(self) -> tuple[float, float]:
        """Where involute meets involute first and last, along the line of action from the pitch point."""

        def from_pitch_circle(member: Gear, radius: float) -> float:
            return member.roll_length(radius) - member.roll_length(self.pitch_radius(member))

        pinion, gear = self.members
        return (
            max(from_pitch_circle(pinion, pinion.form_radius), -from_pitch_circle(gear, gear.outer_radius)),
            min(from_pitch_circle(pinion, pinion.outer_radius), -from_pitch_circle(gear, gear.form_radius)),
        )

    @property
    def contact_ratio(self) -> float:
        """Transverse contact ratio of the outlines, less whatever undercut or pointed tips take away."""
        first, last = self.path_of_contact
        return (last - first) * self.pinion.teeth / (math.tau * self.pinion.base_radius)

    def interference(self, member: Gear) -> float:
        """How far the corner of the mate's tip digs into `member`'s root or fillet under load; 0 if it clears."""
        mate = self.gear if member is self.pinion else self.pinion
        tip, distance = mate.outer_radius, self.center_distance
        deepest, highest = distance - tip, min(member.form_radius, distance)
        if deepest < member.root_diameter / 2:
            return member.root_diameter / 2 - deepest
        if deepest >= highest:
            return 0.0
        # The corner is below `highest` while it is within `sweep` of the line of centres.
        sweep = math.acos((distance**2 + tip**2 - highest**2) / (2 * distance * tip))
        corner = mate.involute_half_angle(tip) + self.backlash / 2 / self.pitch_radius(mate)
        depth, steps = 0.0, 100
        for step in range(-steps, steps + 1):
            angle = sweep * step / steps
            x, y = Polar(tip, angle).point()
            radius = math.hypot(distance - x, y)
            from_space_center = math.atan2(y, distance - x) - (angle - corner) * mate.teeth / member.teeth
            depth = max(depth, radius * (from_space_center + member.half_angle(radius) - math.pi / member.teeth))
        return depth


def _check(geometry: Mapping[str, float]) -> None:
    """A record is a text file that anyone can edit, so its geometry is not taken on trust."""
    for key in _KEYS:
        value = geometry.get(key, math.nan)
        if not math.isfinite(value):
            fault = "is missing or not a number"
        elif (key in _SIZES and value <= 0) or (key.startswith("tool_radius") and value < 0):
            fault = "must be positive"
        elif key.endswith("angle") and abs(value) >= 90:
            fault = "must be less than 90°"
        elif key.startswith("teeth") and (value != int(value) or value > _MOST_TEETH):
            fault = f"must be a whole number up to {_MOST_TEETH}"
        else:
            continue
        raise InputError(f"{fault}, so the gears cannot be drawn. Run the design again.", field=key)
