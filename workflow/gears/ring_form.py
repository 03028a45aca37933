"""A ring's outline: involute flanks, and a plain round fillet in place of the one that a shaper would leave."""

import math
from dataclasses import dataclass, field
from functools import cached_property

from .curves import QUARTER_TURN, Polar, chords, crossing
from .wheel import Wheel


@dataclass(frozen=True)
class Ring(Wheel):
    """An internal spur gear, whose outline is its toothed hole. Its `tool_radius` is that of its root fillet.

    A positive shift moves the teeth outward and thins them. Inside the base circle a flank is radial.
    """

    rim_diameter: float = field(kw_only=True)
    swept_radius: float = field(kw_only=True)  # how far out the pinion's tips reach; the fillet stays beyond it

    @cached_property
    def thickness(self) -> float:
        """Arc thickness of a tooth at the reference circle."""
        return self.module * (QUARTER_TURN - 2 * self.shift * math.tan(self.pressure_angle)) - self.thinning

    @cached_property
    def root_radius(self) -> float:
        """Half the root diameter, or the radius at which the flanks of a tooth space meet if that is less."""

        def space_left(radius: float) -> float:
            return math.pi / self.teeth - self.involute_half_angle(radius)

        root = self.root_diameter / 2
        return crossing(space_left, root, self.base_radius) if space_left(root) < 0 else root

    @cached_property
    def fitted_tool_radius(self) -> float:
        """The fillet's radius in modules: as asked, or the largest that fits in the space and clears the pinion."""

        def room_left(fillet: float) -> float:
            to_space_center = math.pi / self.teeth - self._fillet_center(fillet).angle
            return min(to_space_center, self._form_radius(fillet) - self.swept_radius)

        asked = self.tool_radius * self.module
        if room_left(asked) >= 0:
            return self.tool_radius
        return crossing(room_left, asked, 0.0) / self.module

    @cached_property
    def form_radius(self) -> float:
        """Where the fillet ends and the involute begins."""
        return self._form_radius(self.fitted_tool_radius * self.module)

    @cached_property
    def pointed(self) -> bool:
        return self.involute_half_angle(self.tip_diameter / 2) <= 0

    @cached_property
    def inner_radius(self) -> float:
        """The tip radius, or the radius at which the flanks of a pointed tooth meet."""
        tip = self.tip_diameter / 2
        return crossing(self.involute_half_angle, tip, self.root_radius) if self.pointed else tip

    @property
    def tip_land(self) -> float:
        """The width of a tooth at its tip."""
        return 2 * self.inner_radius * self.involute_half_angle(self.inner_radius)

    def flank(self, tolerance: float) -> list[Polar]:
        """Points from the root circle in to the tip; no chord strays more than `tolerance` from the true curve."""
        fillet = self.fitted_tool_radius * self.module
        if self.root_radius - fillet <= self.base_radius or self.form_radius <= self.inner_radius:
            raise self._uncuttable("no involute is left between the root fillet and the tip")
        center = self._fillet_center(fillet)

        def on_fillet(turn: float) -> Polar:
            outward, across = center.radius + fillet * math.cos(turn), fillet * math.sin(turn)
            return Polar(math.hypot(outward, across), center.angle - math.atan2(across, outward))

        # The fillet meets the involute on their common normal, which is a tangent of the base circle.
        last_turn = math.asin(self.base_radius / center.radius)
        points = [on_fillet(0.0), *chords(on_fillet, 0.0, last_turn, tolerance)]
        start, end = self.roll_length(self.form_radius), self.roll_length(self.inner_radius)
        points += chords(self._involute, start, end, tolerance)
        if self.inner_radius < self.base_radius - 1e-6 * tolerance:
            points.append(Polar(self.inner_radius, points[-1].angle))
        return points

    def _involute(self, roll_length: float) -> Polar:
        roll, pressure = roll_length / self.base_radius, self.pressure_angle
        at_base = self.thickness / (2 * self.reference_radius) - math.tan(pressure) + pressure
        return Polar(math.hypot(self.base_radius, roll_length), at_base + roll - math.atan(roll))

    def _fillet_center(self, fillet: float) -> Polar:
        """It lies `fillet` inside the root circle, on the involute that runs `fillet` away from the flank."""
        radius = self.root_radius - fillet
        return Polar(radius, self.involute_half_angle(radius) + fillet / self.base_radius)

    def _form_radius(self, fillet: float) -> float:
        return math.hypot(self.base_radius, self.roll_length(self.root_radius - fillet) + fillet)
