"""Two external gears in mesh: the pinion turns about the origin and the gear about (centre distance, 0)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from ..inputs.errors import InputError
from .curves import Point, Polar, both_ways, moved
from .geometry_keys import hand_of, kind_of, size, wheel_sizes
from .mesh import TRACE_STEPS, Member, Mesh
from .tooth_form import Gear

MEMBERS = ("pinion", "gear")


@dataclass(frozen=True)
class Pair(Mesh):
    """An external pair, spur or helical. The gear's hand is opposite to the pinion's."""

    gear: Gear

    names = MEMBERS

    @classmethod
    def from_geometry(cls, geometry: Mapping[str, float], names: Sequence[str] = MEMBERS) -> Self:
        """The external pair that a record's `summary.geometry` describes. `mesh_of` reads every kind."""
        if (kind := kind_of(geometry)) != "external":
            raise InputError("this is not an external pair: read it with `mesh_of`.", field=kind)
        first, second = cls._named(names)
        pinion, gear = Gear(first, **wheel_sizes(geometry, 1)), Gear(second, **wheel_sizes(geometry, 2))
        distance = size(geometry, "center_distance")
        if distance <= pinion.base_radius + gear.base_radius:
            raise InputError("is so small that the base circles overlap.", field="center_distance")
        return cls(pinion, gear, distance, hand_of(geometry))

    @property
    def members(self) -> tuple[Gear, Gear]:
        return self.pinion, self.gear

    @property
    def rolling_radius(self) -> float:
        return self.pitch_radius(self.pinion)

    def pitch_radius(self, member: Gear) -> float:
        """Radius of the working pitch circle, on which `member` rolls on its mate."""
        return self.center_distance * member.teeth / (self.pinion.teeth + self.gear.teeth)

    def rotations(self, pinion_angle: float, *, touching: bool = False) -> tuple[float, float]:
        """Each member's rotation, as `mate_outline` places them."""
        lag = self._lag(touching) / self.pitch_radius(self.gear)
        return pinion_angle, math.pi + (math.pi - pinion_angle * self.pinion.teeth) / self.gear.teeth + lag

    def mate_outline(
        self, tolerance: float, pinion_angle: float, *, touching: bool = False, teeth: range | None = None
    ) -> list[Point]:
        _, rotation = self.rotations(pinion_angle, touching=touching)
        return moved(self.gear.outline(tolerance, rotation, teeth), self.center_distance)

    def interference(self, member: Member) -> float:
        dug, mate = (self.pinion, self.gear) if member is self.pinion else (self.gear, self.pinion)
        tip, distance = mate.outer_radius, self.center_distance
        deepest, highest = distance - tip, min(dug.form_radius, distance)
        if deepest < dug.root_diameter / 2:
            return dug.root_diameter / 2 - deepest
        if deepest >= highest:
            return 0.0
        # The corner is below `highest` while it is within `sweep` of the line of centres.
        sweep = math.acos((distance**2 + tip**2 - highest**2) / (2 * distance * tip))
        corner = mate.involute_half_angle(tip) + self.backlash / 2 / self.pitch_radius(mate)
        depth = 0.0
        for angle in both_ways(sweep, TRACE_STEPS):
            x, y = Polar(tip, angle).point()
            depth = max(depth, dug.root_depth((distance - x, y), (angle - corner) * mate.teeth / dug.teeth))
        return depth

    def _mate_thickness(self) -> float:
        radius = self.pitch_radius(self.gear)
        return 2 * radius * self.gear.involute_half_angle(radius)

    def _mate_flank(self) -> tuple[float, float]:
        gear = self.gear
        at_pitch_point = gear.roll_length(self.pitch_radius(gear))
        return at_pitch_point - gear.roll_length(gear.outer_radius), at_pitch_point - gear.roll_length(gear.form_radius)
