"""A rack's outline: straight flanks with round root fillets, on a flat back."""

import math
from dataclasses import dataclass
from functools import cached_property

from ..inputs.errors import InputError
from .curves import QUARTER_TURN, Point, Polar, chords, moved


@dataclass(frozen=True)
class Rack:
    """A spur rack whose reference line is the x axis, with its teeth up. Lengths are in mm and angles in radians.

    A height is measured from the reference line, so that the root's is negative.
    """

    name: str
    module: float
    pressure_angle: float
    addendum: float
    dedendum: float
    tool_radius: float  # of the root fillet, in modules
    back: float  # from the reference line down to the back
    thinning: float = 0.0  # taken off the thickness of a tooth; the root stays put

    @property
    def pitch(self) -> float:
        return math.pi * self.module

    @cached_property
    def fitted_tool_radius(self) -> float:
        """The fillet's radius, or that of a fully rounded root if it is less; in modules."""
        full_round = max(self._half_root, 0.0) / self._land_lost_per_radius
        return min(self.tool_radius, full_round / self.module)

    @cached_property
    def form_height(self) -> float:
        """Where the fillet ends and the straight flank begins."""
        return self._fillet_center[1] - self._fillet_radius * math.sin(self.pressure_angle)

    @property
    def pointed(self) -> bool:
        return self.flank_thickness(self.addendum) <= 0

    @cached_property
    def tip_height(self) -> float:
        """The addendum, or the height at which the flanks of a pointed tooth meet."""
        return min(self.addendum, self.flank_thickness(0.0) / (2 * math.tan(self.pressure_angle)))

    @property
    def tip_land(self) -> float:
        """The width of a tooth at its tip."""
        return self.flank_thickness(self.tip_height)

    def flank_thickness(self, height: float) -> float:
        """The distance between a tooth's two straight flanks at `height`."""
        return self.pitch / 2 - self.thinning - 2 * height * math.tan(self.pressure_angle)

    def half_space(self, height: float) -> float:
        """Half the width of a tooth space at a height between root and tip, fillet included."""
        if height >= self.form_height:
            return (self.pitch - self.flank_thickness(height)) / 2
        x, y = self._fillet_center
        return x + math.sqrt(max(self._fillet_radius**2 - (y - height) ** 2, 0.0))

    def outline(self, tolerance: float, teeth: range) -> list[Point]:
        """The closed outline of a run of teeth, anticlockwise. Tooth 0 lies between x = 0 and one pitch.

        Each end is in the middle of a tooth space. The first two points are the corners of the back.
        """
        left_flank = self._flank(tolerance)
        right_flank = [(self.pitch - x, y) for x, y in left_flank]
        left, right = teeth.start * self.pitch, teeth.stop * self.pitch
        points = [(left, -self.back), (right, -self.back), (right, -self.dedendum)]
        tooth = right_flank + left_flank[::-1]
        for number in reversed(teeth):
            points += moved(tooth, number * self.pitch)
        points.append((left, -self.dedendum))
        return _without_repeats(points, 1e-6 * tolerance)

    def _flank(self, tolerance: float) -> list[Point]:
        """Points from the root to the tip, with x measured from the middle of the space."""
        if self._half_root < 0:
            raise self._uncuttable("its tooth spaces come to a point before they reach the root")
        if self.form_height >= self.tip_height:
            raise self._uncuttable("no straight flank is left between the root fillet and the tip")

        def on_fillet(direction: float) -> Polar:
            return Polar(self._fillet_radius, direction)

        fillet = [on_fillet(-QUARTER_TURN), *chords(on_fillet, -QUARTER_TURN, -self.pressure_angle, tolerance)]
        points = moved((point.point() for point in fillet), *self._fillet_center)
        return [*points, (self.half_space(self.tip_height), self.tip_height)]

    @cached_property
    def _half_root(self) -> float:
        """Half the width of a space at the root, before its corners are rounded."""
        return (self.pitch - self.flank_thickness(-self.dedendum)) / 2

    @cached_property
    def _land_lost_per_radius(self) -> float:
        return (1 - math.sin(self.pressure_angle)) / math.cos(self.pressure_angle)

    @cached_property
    def _fillet_radius(self) -> float:
        return self.fitted_tool_radius * self.module

    @cached_property
    def _fillet_center(self) -> Point:
        return self._half_root - self._fillet_radius * self._land_lost_per_radius, self._fillet_radius - self.dedendum

    def _uncuttable(self, reason: str) -> InputError:
        return InputError(f"the {self.name} cannot be cut: {reason}. Check its addendum and dedendum.")


def _without_repeats(points: list[Point], nearest: float) -> list[Point]:
    """A pointed tip or a fully rounded root gives one point twice, which some CAD programs refuse."""
    kept = points[:1]
    for point in points[1:]:
        if math.dist(point, kept[-1]) > nearest:
            kept.append(point)
    return kept
