"""The left half of the drawing: the whole mesh to scale, with its centre distance and the frame of the detail."""

import math

from ..gears.curves import Point, Polar, circle, moved
from ..gears.mesh import Mesh
from ..gears.outline import Pair
from ..gears.rack_mesh import RackMesh
from ..gears.ring_mesh import RingMesh
from ..gears.wheel import Wheel
from .mesh_detail import Detail
from .pen import ACCENT, FILLS, HEIGHT, INK, MUTED, Pen, View, length_text

_TOLERANCE = 0.08  # sheet units
_LEFT, _RIGHT, _UP, _DOWN = (-1, 0), (1, 0), (0, -1), (0, 1)


def overview(detail: Detail, units: str) -> str:
    """The mesh of which `detail` shows a part, in the room to its left."""
    mesh, room = detail.mesh, detail.left - 24
    if isinstance(mesh, RingMesh):
        return _pinion_in_ring(mesh, detail, room, units)
    if isinstance(mesh, RackMesh):
        return _pinion_on_rack(mesh, detail, room, units)
    assert isinstance(mesh, Pair)
    return _external_pair(mesh, detail, room, units)


def _external_pair(pair: Pair, detail: Detail, room: float, units: str) -> str:
    pen = detail.pen
    first, second = (member.outer_radius for member in pair.members)
    top, dimension = 1.5 * pen.font, HEIGHT - 0.5 * pen.font
    bottom, span = dimension - 1.4 * pen.font, first + pair.center_distance + second
    scale = min((room - 16) / span, (bottom - top) / (2 * max(first, second)))
    view = View((room - span * scale) / 2 + first * scale, (top + bottom) / 2, scale)
    left, right = view.x, view.x + pair.center_distance * scale
    outlines, line = pair.outlines(_TOLERANCE / scale, detail.pinion_angle), _outline_width(pair, pen, scale)
    parts = [pen.line(view.place(points), INK, line, fill=fill) for points, fill in zip(outlines, FILLS, strict=True)]
    parts.append(pen.center_line((left - first * scale - 6, view.y), (right + second * scale + 6, view.y)))
    for x, outward, member in ((left, _LEFT, pair.pinion), (right, _RIGHT, pair.gear)):
        parts.append(_upright_axis(pen, (x, view.y), member.outer_radius * scale, dimension))
        parts.append(pen.arrowhead((x, dimension), outward))
    parts.append(pen.line([(left, dimension), (right, dimension)], INK, 0.6))
    distance = length_text(pair.center_distance, units)
    parts.append(pen.text((left + right) / 2, dimension - 0.4 * pen.font, distance, "middle"))
    for x, member in ((left, pair.pinion), (right, pair.gear)):
        # As low as it can stand without running into either gear, and never off the sheet.
        label = _label(member, pen)
        half = pen.text_width(label) / 2
        middle = max(x, half)
        gear_height = math.sqrt(max((second * scale) ** 2 - max(right - middle - half, 0) ** 2, 0))
        height = view.y - max(member.outer_radius * scale, gear_height) - 0.6 * pen.font
        parts.append(pen.text(middle, height, label, "middle"))
    return "".join(parts) + _detail_frame(detail, view)


def _pinion_in_ring(mesh: RingMesh, detail: Detail, room: float, units: str) -> str:
    pen, pinion, ring = detail.pen, mesh.pinion, mesh.gear
    top, dimension = 6, HEIGHT - 0.5 * pen.font
    radius = (dimension - 1.4 * pen.font - top) / 2
    scale, ring_x = radius / (ring.rim_diameter / 2), radius + 8
    view = View(ring_x + mesh.center_distance * scale, top + radius, scale)
    pinion_outline, hole = mesh.outlines(_TOLERANCE / scale, detail.pinion_angle)
    rim = moved(circle(ring.rim_diameter / 2, _TOLERANCE / scale), -mesh.center_distance)
    line = _outline_width(mesh, pen, scale)
    parts = [
        pen.line(view.place(pinion_outline), INK, line, fill=FILLS[0]),
        pen.ring(view.place(rim), view.place(hole), line, FILLS[1]),
        pen.center_line((ring_x - radius - 6, view.y), (ring_x + radius + 6, view.y)),
        _upright_axis(pen, (ring_x, view.y), radius, dimension),
        _upright_axis(pen, (view.x, view.y), pinion.outer_radius * scale, dimension),
    ]
    # The centres may be too close for arrows or figures between them.
    tail, distance = 14 * pen.weight, length_text(mesh.center_distance, units)
    end = view.x + tail + pen.text_width(distance)
    parts += [
        pen.line([(ring_x - tail, dimension), (end, dimension)], INK, 0.6),
        pen.arrowhead((ring_x, dimension), _RIGHT),
        pen.arrowhead((view.x, dimension), _LEFT),
        pen.text((view.x + tail + end) / 2, dimension - 0.4 * pen.font, distance, "middle"),
    ]
    in_rim = Polar((ring.rim_diameter + ring.root_diameter) / 4, math.radians(40)).point()
    in_pinion = Polar(0.3 * pinion.root_diameter, math.radians(-55)).point()
    targets = view.place([*moved([in_rim], -mesh.center_distance), in_pinion])
    for member, target, side in zip((ring, pinion), targets, (-1, 1), strict=True):
        label = _label(member, pen)
        x, y = min(ring_x + radius + 14, room + 16 - pen.text_width(label)), view.y + side * 0.8 * radius
        parts.append(pen.line([target, (x - 12, y), (x - 4, y)], MUTED, 0.5))
        parts.append(pen.text(x, y + 0.35 * pen.font, label))
    return "".join(parts) + _detail_frame(detail, view)


def _pinion_on_rack(mesh: RackMesh, detail: Detail, room: float, units: str) -> str:
    pen, pinion, rack = detail.pen, mesh.pinion, mesh.gear
    distance = length_text(mesh.center_distance, units)
    top, bottom = 1.7 * pen.font, HEIGHT - 1.7 * pen.font
    # The frame of the detail may reach below a thin rack.
    lowest = max(mesh.center_distance + rack.back, mesh.rolling_radius + detail.height / 2 / detail.scale)
    span = pinion.outer_radius + lowest
    beside = pen.text_width(distance) + 24  # the dimension stands to the left of the pinion
    scale = min((bottom - top) / span, (room - beside - 8) / (2 * pinion.outer_radius))
    radius = pinion.outer_radius * scale
    view = View(max(room / 2, beside + radius), (top + bottom - span * scale) / 2 + radius, scale)
    reference, line = view.y + mesh.center_distance * scale, _outline_width(mesh, pen, scale)
    pinion_outline = pinion.outline(_TOLERANCE / scale, mesh.heading + detail.pinion_angle)
    dimension = view.x - radius - 14
    label = rack.name.capitalize()
    if mesh.travel:
        label += f", travel {length_text(mesh.travel, units)}"
    parts = [
        pen.line(view.place(pinion_outline), INK, line, fill=FILLS[0]),
        pen.line(_rack_in_view(mesh, detail, view, room), INK, line, fill=FILLS[1]),
        pen.center_line((0, reference), (room, reference)),
        pen.center_line((dimension - 4, view.y), (view.x + radius + 6, view.y)),
        pen.center_line((view.x, view.y - radius - 4), (view.x, view.y + radius + 4)),
        pen.line([(dimension, view.y), (dimension, reference)], INK, 0.6),
        pen.arrowhead((dimension, view.y), _UP),
        pen.arrowhead((dimension, reference), _DOWN),
        pen.text(dimension - 6, (view.y + reference) / 2, distance, "end"),
        pen.text(view.x, view.y - radius - 0.6 * pen.font, _label(pinion, pen), "middle"),
        pen.text(room / 2, view.y + lowest * scale + 1.3 * pen.font, label, "middle"),
    ]
    return "".join(parts) + _detail_frame(detail, view)


def _rack_in_view(mesh: RackMesh, detail: Detail, view: View, room: float) -> list[Point]:
    """As many teeth as there is room for. An end beyond which the rack goes on is drawn broken off."""
    pitch = mesh.gear.pitch * view.scale
    middle = view.x + detail.pinion_angle * mesh.rolling_radius * view.scale
    first, stop = math.ceil((4 - middle) / pitch), math.floor((room - 4 - middle) / pitch)
    whole = mesh.rack_teeth
    teeth = range(max(first, whole.start), min(stop, whole.stop))
    outline = view.place(mesh.mate_outline(_TOLERANCE / view.scale, detail.pinion_angle, teeth=teeth))
    back_left, back_right, *toothed = outline
    # Without a travel, the rack's length is not a part of the design.
    right_end = _break_line(back_right, toothed[0]) if teeth.stop < whole.stop or not mesh.travel else []
    left_end = _break_line(toothed[-1], back_left) if teeth.start > whole.start or not mesh.travel else []
    return [back_left, back_right, *right_end, *toothed, *left_end]


def _break_line(start: Point, end: Point) -> list[Point]:
    """The corners of a zigzag between two points, one above the other."""
    (x, y), rise = start, end[1] - start[1]
    swing = min(0.25 * abs(rise), 4)
    return [(x + side * swing, y + share * rise) for side, share in ((0, 0.2), (1, 0.4), (-1, 0.6), (0, 0.8))]


def _outline_width(mesh: Mesh, pen: Pen, scale: float) -> float:
    """Fine teeth drawn with a full line would merge into a black rim."""
    return min(0.8, max(0.4, 0.25 * mesh.pinion.module * scale / pen.weight))


def _label(member: Wheel, pen: Pen) -> str:
    return f"{member.teeth} teeth" if pen.compact else f"{member.name.capitalize()}, {member.teeth} teeth"


def _upright_axis(pen: Pen, center: Point, radius: float, dimension: float) -> str:
    """A gear's centre line, carried down to the dimension line."""
    (x, y), rim = center, radius + 4
    return pen.center_line((x, y - rim), (x, y + rim)) + pen.line([(x, y + rim + 2), (x, dimension + 4)], MUTED, 0.5)


def _detail_frame(detail: Detail, view: View) -> str:
    pen = detail.pen
    width, height = (size * view.scale / detail.scale for size in (detail.width, detail.height))
    ((x, y),) = view.place([detail.mesh.pitch_point])
    left, top = x - width / 2, y - height / 2
    # The letter goes inside a frame that has room for it.
    across, down = (-1.1 * pen.font, 1.1 * pen.font) if height > 3 * pen.font else (0.25 * pen.font, -2)
    return pen.box(left, top, width, height, ACCENT, 0.9) + pen.text(
        left + width + across, top + down, "A", color=ACCENT
    )
