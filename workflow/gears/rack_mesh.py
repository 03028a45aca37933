"""A pinion on a rack: the pinion turns about the origin, and the rack slides under it along x."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from .curves import QUARTER_TURN, Point, Polar, both_ways, moved
from .geometry_keys import MOST_TEETH, size, unusable, wheel_sizes
from .mesh import TRACE_STEPS, Member, Mesh
from .rack_form import Rack
from .tooth_form import Gear


@dataclass(frozen=True)
class RackMesh(Mesh):
    """A spur rack and pinion. The centre distance is from the pinion's axis to the rack's reference line."""

    gear: Rack
    travel: float = 0.0  # 0 if the duty gives none

    names = ("pinion", "rack")
    heading = -QUARTER_TURN

    @classmethod
    def from_geometry(cls, geometry: Mapping[str, float], names: Sequence[str] = ()) -> Self:
        first, second = cls._named(names)
        pinion = Gear(first, **wheel_sizes(geometry, 1))
        rack = Rack(
            name=second,
            module=pinion.module,
            pressure_angle=pinion.pressure_angle,
            addendum=size(geometry, "addendum_2"),
            dedendum=size(geometry, "dedendum_2"),
            tool_radius=size(geometry, "tool_radius_2"),
            back=size(geometry, "rack_height"),
        )
        if rack.back <= rack.dedendum:
            raise unusable("rack_height", "must be more than the rack's dedendum")
        return cls(pinion, rack, size(geometry, "center_distance"), travel=size(geometry, "travel"))

    @property
    def rolling_radius(self) -> float:
        return self.pinion.reference_radius

    @property
    def stroke(self) -> float:
        """The travel that the rack is made for: the duty's, or else one turn of the pinion."""
        return self.travel or math.tau * self.rolling_radius

    @property
    def teeth_needed(self) -> int:
        """Enough for the stroke, with rack under every tooth of the pinion that is in mesh at either end of it."""
        in_mesh = 2 * self._half_chord(self.pinion.outer_radius, self.gear.tip_height)
        return math.ceil((self.stroke + in_mesh) / self.gear.pitch)

    @property
    def rack_teeth(self) -> range:
        """The teeth of the whole rack, with the pinion at its middle: those needed, up to the most that are drawn."""
        count = min(self.teeth_needed, MOST_TEETH)
        return range(-(count // 2), count - count // 2)

    def mate_outline(
        self, tolerance: float, pinion_angle: float, *, touching: bool = False, teeth: range | None = None
    ) -> list[Point]:
        slide = pinion_angle * self.rolling_radius - self._lag(touching)
        return moved(self.gear.outline(tolerance, teeth or self.rack_teeth), slide, -self.center_distance)

    def interference(self, member: Member) -> float:
        return self._into_pinion() if member is self.pinion else self._into_rack()

    def _into_pinion(self) -> float:
        pinion, rack = self.pinion, self.gear
        deepest = self.center_distance - rack.tip_height
        if deepest < pinion.root_diameter / 2:
            return pinion.root_diameter / 2 - deepest
        if deepest >= pinion.form_radius:
            return 0.0
        corner = (rack.tip_land + self.backlash) / 2
        depth = 0.0
        for along in both_ways(self._half_chord(pinion.form_radius, rack.tip_height), TRACE_STEPS):
            depth = max(depth, pinion.root_depth((deepest, along), (along - corner) / self.rolling_radius))
        return depth

    def _into_rack(self) -> float:
        rack, tip = self.gear, self.pinion.outer_radius
        lowest = self.center_distance - tip
        if lowest < -rack.dedendum:
            return -rack.dedendum - lowest
        if lowest >= rack.form_height:
            return 0.0
        corner = (self.pinion.tip_land / tip + self.backlash / self.rolling_radius) / 2
        depth = 0.0
        for angle in both_ways(math.asin(self._half_chord(tip, rack.form_height) / tip), TRACE_STEPS):
            down, along = Polar(tip, angle).point()
            from_space_center = along - (angle - corner) * self.rolling_radius
            depth = max(depth, from_space_center - rack.half_space(self.center_distance - down))
        return depth

    def _half_chord(self, radius: float, height: float) -> float:
        """Half the length of the rack's line at `height` that lies inside a circle of the pinion."""
        return math.sqrt(max(radius**2 - (self.center_distance - height) ** 2, 0.0))

    @property
    def _rolling_height(self) -> float:
        return self.center_distance - self.rolling_radius

    def _mate_thickness(self) -> float:
        return self.gear.flank_thickness(self._rolling_height)

    def _mate_flank(self) -> tuple[float, float]:
        rack, sine = self.gear, math.sin(self.gear.pressure_angle)
        return (self._rolling_height - rack.tip_height) / sine, (self._rolling_height - rack.form_height) / sine
