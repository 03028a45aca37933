"""A pinion in a ring: the pinion turns about the origin and the ring about (-centre distance, 0)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from ..inputs.errors import InputError
from .curves import Point, Polar, both_ways, moved
from .geometry_keys import size, unusable, wheel_sizes
from .mesh import TRACE_STEPS, Member, Mesh
from .ring_form import Ring
from .tooth_form import Gear


@dataclass(frozen=True)
class RingMesh(Mesh):
    """An internal spur pair. Both members turn the same way."""

    gear: Ring

    names = ("pinion", "ring")

    @classmethod
    def from_geometry(cls, geometry: Mapping[str, float], names: Sequence[str] = ()) -> Self:
        first, second = cls._named(names)
        pinion, distance = Gear(first, **wheel_sizes(geometry, 1)), size(geometry, "center_distance")
        rim, swept = size(geometry, "rim_diameter_2"), distance + pinion.outer_radius
        ring = Ring(second, **wheel_sizes(geometry, 2), rim_diameter=rim, swept_radius=swept)
        if ring.teeth <= pinion.teeth:
            raise unusable("teeth_2", "must be more than the pinion's teeth")
        if ring.root_diameter <= ring.tip_diameter:
            raise unusable("root_diameter_2", "must be larger than the ring's inside diameter")
        if rim <= ring.root_diameter:
            raise unusable("rim_diameter_2", "must be larger than the ring's root diameter")
        if distance <= ring.base_radius - pinion.base_radius:
            raise InputError("is so small that one base circle lies inside the other.", field="center_distance")
        return cls(pinion, ring, distance)

    @property
    def rolling_radius(self) -> float:
        return self.pitch_radius(self.pinion)

    def pitch_radius(self, member: Gear | Ring) -> float:
        """Radius of the working pitch circle, on which `member` rolls on its mate."""
        return self.center_distance * member.teeth / (self.gear.teeth - self.pinion.teeth)

    def rotations(self, pinion_angle: float) -> tuple[float, float]:
        """Each member's rotation, as `mate_outline` places them."""
        return pinion_angle, self._ring_rotation(pinion_angle, touching=False)

    def mate_outline(
        self, tolerance: float, pinion_angle: float, *, touching: bool = False, teeth: range | None = None
    ) -> list[Point]:
        rotation = self._ring_rotation(pinion_angle, touching)
        return moved(self.gear.outline(tolerance, rotation, teeth), -self.center_distance)

    def interference(self, member: Member) -> float:
        pinion, ring, distance = self.pinion, self.gear, self.center_distance
        if member is ring:
            # Its fillet keeps out of the pinion's way.
            return max(ring.swept_radius - ring.root_radius, 0.0)
        tip = ring.inner_radius
        deepest = tip - distance
        if deepest < pinion.root_diameter / 2:
            return pinion.root_diameter / 2 - deepest
        if deepest >= pinion.form_radius:
            return 0.0
        corner = ring.involute_half_angle(tip) + self.backlash / 2 / self.pitch_radius(ring)
        depth = 0.0
        for angle in both_ways(self._ring_tips_cross(pinion.form_radius), TRACE_STEPS):
            x, y = Polar(tip, angle).point()
            depth = max(depth, pinion.root_depth((x - distance, y), (angle - corner) * ring.teeth / pinion.teeth))
        return depth

    @property
    def clear_tip_diameter(self) -> float:
        """The ring's least inside diameter at which its tips touch nothing but the pinion's involute."""
        between_base_circles = self.center_distance * math.sin(self.working_pressure_angle)
        roll_length = between_base_circles + self.pinion.roll_length(self.pinion.form_radius)
        return 2 * math.hypot(self.gear.base_radius, roll_length)

    @property
    def tips_collide(self) -> bool:
        """Whether a loaded pinion tooth, as it leaves the mesh, overtakes the tip of the ring's tooth ahead."""
        pinion, ring = self.pinion, self.gear
        if ring.swept_radius <= ring.inner_radius:
            return False
        if pinion.outer_radius - self.center_distance >= ring.inner_radius:
            return True  # it never leaves the mesh
        crossing = self._ring_tips_cross(pinion.outer_radius)
        x, y = Polar(ring.inner_radius, crossing).point()
        pinion_angle = math.atan2(y, x - self.center_distance) - pinion.involute_half_angle(pinion.outer_radius)
        ring_corner = self._ring_rotation(pinion_angle, touching=True) - ring.involute_half_angle(ring.inner_radius)
        return ring_corner < crossing - 1e-9

    def _ring_rotation(self, pinion_angle: float, touching: bool) -> float:
        lag = self._lag(touching) / self.pitch_radius(self.gear)
        return (math.pi + pinion_angle * self.pinion.teeth) / self.gear.teeth - lag

    def _ring_tips_cross(self, pinion_radius: float) -> float:
        """The angle about the ring's centre at which its tips cross a circle of the pinion; π if they stay inside."""
        tip, distance = self.gear.inner_radius, self.center_distance
        return math.acos(max((distance**2 + tip**2 - pinion_radius**2) / (2 * distance * tip), -1.0))

    def _mate_thickness(self) -> float:
        radius = self.pitch_radius(self.gear)
        return 2 * radius * self.gear.involute_half_angle(radius)

    def _mate_flank(self) -> tuple[float, float]:
        ring = self.gear
        at_pitch_point = ring.roll_length(self.pitch_radius(ring))
        return ring.roll_length(ring.inner_radius) - at_pitch_point, ring.roll_length(ring.form_radius) - at_pitch_point
