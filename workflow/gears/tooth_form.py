"""One gear's true outline in the transverse section, as a rack with a rounded tip generates it."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from .curves import QUARTER_TURN, Point, Polar, chords, crossing
from .wheel import Wheel


@dataclass(frozen=True)
class Gear(Wheel):
    """An external gear. Its `tool_radius` is that of the rack's tip, and it is thinned by widening the rack's tooth."""

    @cached_property
    def thickness(self) -> float:
        """Transverse arc thickness of a tooth at the reference circle."""
        normal = self.module * (QUARTER_TURN + 2 * self.shift * math.tan(self.pressure_angle))
        return normal / math.cos(self.helix_angle) - self.thinning

    @cached_property
    def fitted_tool_radius(self) -> float:
        """The tool radius, or that of a fully rounded rack tip if it is less; in normal modules."""
        return min(self.tool_radius, self._rack_half_tip / self._land_lost_per_radius / self.module)

    @cached_property
    def undercut(self) -> bool:
        """Whether the rack's straight flank reaches past the end of the line of action."""
        depth = -self._rack_point(self.pressure_angle)[1]
        return depth > self.reference_radius * math.sin(self.transverse_pressure_angle) ** 2

    @cached_property
    def form_radius(self) -> float:
        """Where the fillet ends and the involute begins."""
        return self._fillet(self._fillet_end).radius

    @cached_property
    def pointed(self) -> bool:
        return self.involute_half_angle(self.tip_diameter / 2) <= 0

    @cached_property
    def outer_radius(self) -> float:
        """The tip radius, or the radius at which the flanks of a pointed tooth meet."""
        tip = self.tip_diameter / 2
        return crossing(self.involute_half_angle, tip, self.base_radius) if self.pointed else tip

    @property
    def tip_land(self) -> float:
        """The width of a tooth at its tip."""
        return 2 * self.outer_radius * self.involute_half_angle(self.outer_radius)

    def half_angle(self, radius: float) -> float:
        """Half the angle that a tooth fills at a radius between root and tip, fillet included."""
        if radius >= self.form_radius:
            return self.involute_half_angle(radius)
        return self._fillet(self._fillet_at(radius, self._fillet_end)).angle

    def flank(self, tolerance: float) -> list[Polar]:
        """Points from the root circle to the tip; no chord strays more than `tolerance` from the true curve."""
        if self._rack_half_tip < 0:
            raise self._uncuttable("the rack's tooth comes to a point before it reaches the root circle")
        if not self.root_diameter / 2 <= self.form_radius < self.outer_radius:
            raise self._uncuttable("no involute is left between the root fillet and the tip")
        points = [self._fillet(QUARTER_TURN), *chords(self._fillet, QUARTER_TURN, self._fillet_end, tolerance)]
        if min(point.angle for point in points) <= 0:
            raise self._uncuttable("the undercut goes right through the teeth")
        if any(outer.radius < inner.radius for inner, outer in pairwise(points)):
            raise self._uncuttable("the profile shift is so large that the root fillet folds over")
        start, end = self.roll_length(self.form_radius), self.roll_length(self.outer_radius)
        return points + chords(self._involute, start, end, tolerance)

    def root_depth(self, corner: Point, space: float) -> float:
        """How far `corner` lies inside the anticlockwise side of the tooth space that is centred on `space`."""
        radius = math.hypot(*corner)
        from_space_center = math.atan2(corner[1], corner[0]) - space
        return radius * (from_space_center + self.half_angle(radius) - math.pi / self.teeth)

    def _involute(self, roll_length: float) -> Polar:
        roll, pressure = roll_length / self.base_radius, self.transverse_pressure_angle
        at_base = self.thickness / (2 * self.reference_radius) + math.tan(pressure) - pressure
        return Polar(math.hypot(self.base_radius, roll_length), at_base - roll + math.atan(roll))

    @cached_property
    def _rack_half_tip(self) -> float:
        """Half the width of the rack tooth's tip before it is rounded, in the normal section."""
        space = math.pi * self.module - self.thickness * math.cos(self.helix_angle)
        return space / 2 - (self.reference_radius - self.root_diameter / 2) * math.tan(self.pressure_angle)

    @cached_property
    def _land_lost_per_radius(self) -> float:
        return (1 - math.sin(self.pressure_angle)) / math.cos(self.pressure_angle)

    def _rack_point(self, slope: float) -> Point:
        """A point of the rack's rounding: along from its tooth's centre line, and up from the rolling line.

        `slope` is the local normal pressure angle: a quarter turn at the tip, `pressure_angle` at the straight flank.
        Stretching the normal section by 1/cos(helix) makes the rounding an ellipse.
        """
        radius = self.fitted_tool_radius * self.module
        along = self._rack_half_tip + radius * (math.cos(slope) - self._land_lost_per_radius)
        up = self.root_diameter / 2 - self.reference_radius + radius * (1 - math.sin(slope))
        return along / math.cos(self.helix_angle), up

    def _fillet(self, slope: float) -> Polar:
        """The point that `_rack_point(slope)` cuts, which it does as its normal passes through the pitch point."""
        along, up = self._rack_point(slope)
        across, height = -up * math.cos(self.helix_angle) / math.tan(slope), self.reference_radius + up
        from_space_center = math.atan2(across, height) + (along - across) / self.reference_radius
        return Polar(max(math.hypot(across, height), self.root_diameter / 2), math.pi / self.teeth - from_space_center)

    def _fillet_at(self, radius: float, last_slope: float) -> float:
        return crossing(lambda slope: self._fillet(slope).radius - radius, QUARTER_TURN, last_slope)

    @cached_property
    def _fillet_end(self) -> float:
        """The slope at which the fillet runs into the involute or, with undercut, crosses it."""
        if not self.undercut:
            return self.pressure_angle

        def outside_involute(slope: float) -> float:
            radius, angle = self._fillet(slope)
            return angle - self.involute_half_angle(radius)

        return crossing(outside_involute, self._fillet_at(self.base_radius, self.pressure_angle), self.pressure_angle)
