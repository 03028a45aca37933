"""Detail A of the drawing: the teeth around the pitch point, enlarged, with the line of action."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from ..gears.curves import QUARTER_TURN, Point, Polar, both_ways, circle, moved
from ..gears.mesh import Mesh
from ..gears.outline import Pair
from ..gears.rack_mesh import RackMesh
from ..gears.ring_mesh import RingMesh
from .pen import ACCENT, BASE_DASHES, FILLS, HEIGHT, INK, LENGTH_UNITS, MUTED, PITCH_DASHES, Pen, View

DETAIL_MODULES = 7.5  # the height of the detail: about two and a half teeth
_FEW_TEETH = 30  # a gear with no more is drawn whole
_NEAR_TEETH = range(-5, 5)


@dataclass(frozen=True)
class _Circles:
    """A round member's working pitch circle and base circle."""

    center: float  # on the x axis
    facing: float  # the direction of the pitch point
    pitch_radius: float
    base_radius: float


@dataclass(frozen=True)
class Detail:
    """A frame at the top of the sheet, with the pitch point at its middle."""

    mesh: Mesh
    pen: Pen
    left: float
    width: float

    @property
    def height(self) -> float:
        return HEIGHT - 1 - self.pen.font * (1.6 if self.pen.compact else 3.6)

    @property
    def scale(self) -> float:
        return self.height / (DETAIL_MODULES * self.mesh.pinion.module)

    @property
    def pinion_angle(self) -> float:
        """The angle at which the teeth touch at the first point of contact."""
        pinion = self.mesh.pinion
        return self._contacts[0] / pinion.base_radius - pinion.involute_half_angle(self.mesh.rolling_radius)

    def svg(self, units: str) -> str:
        """The frame with its content, and its caption and legend below."""
        size = f'width="{self.width:g}" height="{self.height:g}"'
        content = self._pinion() + self._mate() + self._pitch_and_base_lines() + self._action()
        return (
            # An inner <svg> clips its content without the id that a clip path needs, which must be unique in a page.
            f'<svg x="{self.left:g}" y="1" {size} overflow="hidden" viewBox="0 0 {self.width:g} {self.height:g}">'
            f"{content}</svg>"
            + self.pen.box(self.left, 1, self.width, self.height, MUTED, 0.6)
            + self._caption(units)
            + ("" if self.pen.compact else self._legend())
        )

    @cached_property
    def _view(self) -> View:
        x, y = self.mesh.pitch_point
        return View(self.width / 2 - x * self.scale, self.height / 2 + y * self.scale, self.scale)

    @property
    def _tolerance(self) -> float:
        return 0.03 / self.scale

    @cached_property
    def _contacts(self) -> list[float]:
        """Points of contact along the line of action, at the instant when they sit evenly on the path of contact."""
        mesh = self.mesh
        count = max(1, math.ceil(mesh.contact_ratio))
        base_pitch = math.tau * mesh.pinion.base_radius / mesh.pinion.teeth
        return [sum(mesh.path_of_contact) / 2 + (number - (count - 1) / 2) * base_pitch for number in range(count)]

    def _pinion(self) -> str:
        pinion, rotation = self.mesh.pinion, self.mesh.heading + self.pinion_angle
        if pinion.teeth <= _FEW_TEETH:
            return self._body(pinion.outline(self._tolerance, rotation), FILLS[0])
        teeth = pinion.outline(self._tolerance, rotation, _NEAR_TEETH)
        return self._body(self._closed_beyond_frame(teeth, -1), FILLS[0])

    def _mate(self) -> str:
        mesh = self.mesh
        is_whole = isinstance(mesh, Pair | RingMesh) and mesh.gear.teeth <= _FEW_TEETH
        run = None if is_whole else _NEAR_TEETH
        teeth = mesh.mate_outline(self._tolerance, self.pinion_angle, touching=True, teeth=run)
        if isinstance(mesh, RingMesh):
            return self._ring(mesh, teeth, is_whole)
        if isinstance(mesh, Pair) and not is_whole:
            teeth = self._closed_beyond_frame(teeth, 1)
        return self._body(teeth, FILLS[1])

    def _ring(self, mesh: RingMesh, teeth: list[Point], is_whole: bool) -> str:
        radius, center = mesh.gear.rim_diameter / 2, -mesh.center_distance
        if is_whole:
            rim = moved(circle(radius, self._tolerance), center)
            return self.pen.ring(self._view.place(rim), self._view.place(teeth), 1, FILLS[1])
        last, first = (math.atan2(y, x - center) for x, y in (teeth[-1], teeth[0]))
        return self._body(teeth + moved(circle(radius, self._tolerance, last, first), center), FILLS[1])

    def _closed_beyond_frame(self, teeth: list[Point], side: int) -> list[Point]:
        """A run of an external gear's teeth, with a body that reaches out of the frame: -1 is the pinion's side."""
        right, up = Polar(side * self.width / self.scale, self.mesh.heading).point()
        return teeth + moved((teeth[-1], teeth[0]), right, up)

    def _body(self, outline: list[Point], fill: str) -> str:
        return self.pen.line(self._view.place(outline), INK, 1, fill=fill)

    @cached_property
    def _circles(self) -> list[_Circles]:
        mesh, distance = self.mesh, self.mesh.center_distance
        circles = [_Circles(0.0, mesh.heading, mesh.rolling_radius, mesh.pinion.base_radius)]
        if isinstance(mesh, Pair):
            circles.append(_Circles(distance, math.pi, mesh.pitch_radius(mesh.gear), mesh.gear.base_radius))
        if isinstance(mesh, RingMesh):
            circles.append(_Circles(-distance, 0.0, mesh.pitch_radius(mesh.gear), mesh.gear.base_radius))
        return circles

    @property
    def _half_frame(self) -> tuple[float, float]:
        """From the pitch point to the frame, in mm: along the line of centres, and across it."""
        half_width, half_height = self.width / 2 / self.scale, self.height / 2 / self.scale
        return (half_height, half_width) if self.mesh.heading else (half_width, half_height)

    def _pitch_and_base_lines(self) -> str:
        _, across = self._half_frame
        lines = []
        for member in self._circles:
            for radius, dashes in ((member.pitch_radius, PITCH_DASHES), (member.base_radius, BASE_DASHES)):
                reach = math.asin(across / radius) if across < radius else math.pi
                arc = (Polar(radius, angle).point(member.facing) for angle in both_ways(reach, 30))
                lines.append(self.pen.line(self._view.place(moved(arc, member.center)), MUTED, 0.6, dashes))
        if isinstance(self.mesh, RackMesh):
            middle = self.height / 2
            lines.append(self.pen.line([(0, middle), (self.width, middle)], MUTED, 0.6, PITCH_DASHES))
        return "".join(lines)

    def _action(self) -> str:
        """The line of action from the base circles, heavy along the path of contact, with a dot where teeth touch."""
        mesh, pen = self.mesh, self.pen
        direction = mesh.heading + QUARTER_TURN - mesh.working_pressure_angle

        def along(distances: Iterable[float]) -> list[Point]:
            points = (Polar(distance, direction).point() for distance in distances)
            return self._view.place(moved(points, *mesh.pitch_point))

        # It has no end on the side of a ring or a rack.
        start, end = -mesh.pinion.roll_length(mesh.rolling_radius), self.width / self.scale
        if isinstance(mesh, Pair):
            end = mesh.gear.roll_length(mesh.pitch_radius(mesh.gear))
        if isinstance(mesh, RingMesh):
            start = -mesh.gear.roll_length(mesh.pitch_radius(mesh.gear))
        line = pen.line(along((start, end)), ACCENT, 0.7)
        if mesh.contact_ratio <= 0:
            return line
        dots = "".join(pen.dot(*point) for point in along(self._contacts))
        return line + pen.line(along(mesh.path_of_contact), ACCENT, 1.8) + dots

    def _caption(self, units: str) -> str:
        """The detail's name, and a scale bar of a round length."""
        pen, (unit, size, _) = self.pen, LENGTH_UNITS[units]
        longest = 0.3 * self.width / self.scale / size
        decade = 10.0 ** math.floor(math.log10(longest))
        length = max((step * decade for step in (2, 5) if step * decade <= longest), default=decade)
        y, right = self.height + 1.35 * pen.font, self.left + self.width - pen.weight
        left, tick = right - length * size * self.scale, y - 0.55 * pen.font
        name = "A" if pen.compact and self.mesh.hand else "Detail A"
        if self.mesh.pinion.helix_angle and not pen.compact:
            name += ", transverse" if self.mesh.hand else ", transverse section"
        return (
            pen.text(self.left, y, name, color=ACCENT)
            + pen.line([(left, tick), (left, y), (right, y), (right, tick)], INK, 1)
            + pen.text(left - 0.5 * pen.font, y, f"{length:g} {unit}", "end")
        )

    def _legend(self) -> str:
        # A large gear's base circle lies beyond the edge of the detail.
        along, _ = self._half_frame
        bases = sum(member.pitch_radius - member.base_radius < along for member in self._circles)
        pitch = "Pitch lines" if isinstance(self.mesh, RackMesh) else "Pitch circles"
        entries = [(pitch, MUTED, 0.6, PITCH_DASHES), ("Line of action", ACCENT, 1.2, ())]
        if bases:
            entries.insert(1, ("Base circles" if bases == 2 else "Base circle", MUTED, 0.6, BASE_DASHES))
        parts = []
        for column, (name, color, width, dashes) in enumerate(entries):
            x, y = self.left + 115 * column, HEIGHT - 0.5 * self.pen.font
            parts.append(self.pen.line([(x, y - 4), (x + 29, y - 4)], color, width, dashes))
            parts.append(self.pen.text(x + 34, y, name, color=MUTED))
        return "".join(parts)
