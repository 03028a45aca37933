"""The drawing of a pair in mesh: the whole pair to scale, and beside it the teeth enlarged."""

import math
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from html import escape

from ..gears.curves import Point, Polar
from ..gears.outline import MEMBERS, Pair
from ..inputs.errors import InputError

WIDTH, HEIGHT = 780, 300
INK, MUTED, ACCENT = "#1f2933", "#616e7c", "#1d5fa0"
FILLS = ("#dbe7f3", "#eceff2")
DETAIL_LEFT, DETAIL_WIDTH = 430, 349
DETAIL_MODULES = 7.5  # the height of the detail: about two and a half teeth
PITCH_DASHES, BASE_DASHES = (12, 2.5, 2, 2.5), (4, 3)
LENGTH_UNITS = {"us": ("in", 25.4, 4), "si": ("mm", 1.0, 3)}  # name, size in mm, decimals


def mesh_svg(
    geometry: Mapping[str, float], units: str, *, compact: bool = False, members: Sequence[str] = MEMBERS
) -> str:
    """An inline SVG of a record's `summary.geometry`, dimensioned in `units` ("us" or "si").

    It is lettered for a width of about 175 mm or, if `compact`, about 350 px. Teeth that cannot be cut give the
    reason in place of a drawing, because a failed design still gets its report.
    """
    pen = _Pen(font=24, weight=1.7) if compact else _Pen(font=12, weight=1)
    try:
        height, content = HEIGHT, _drawing(Pair.from_geometry(geometry, members), pen, units, compact)
    except InputError as error:
        lines = textwrap.wrap(f"No drawing: {error}", int(1.8 * WIDTH / pen.font))
        height, content = round(1.5 * pen.font * (len(lines) + 0.5)), "<title>No drawing</title>"
        for row, line in enumerate(lines, 1):
            content += pen.text(WIDTH / 2, 1.5 * pen.font * row, line, "middle")
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" role="img" stroke-linejoin="round">'
        f"{content}</svg>"
    )


@dataclass(frozen=True)
class _View:
    """Where a view's origin lies on the sheet, and how many sheet units it gives to a millimetre."""

    x: float
    y: float
    scale: float

    def place(self, points: Iterable[Point], offset: float = 0.0) -> list[Point]:
        return [(self.x + (x + offset) * self.scale, self.y - y * self.scale) for x, y in points]


@dataclass(frozen=True)
class _Pen:
    font: float
    weight: float

    def line(
        self, points: Iterable[Point], color: str, width: float, dashes: Iterable[float] = (), fill: str = "none"
    ) -> str:
        path = "M" + " ".join(f"{round(x, 2):g},{round(y, 2):g}" for x, y in points) + ("" if fill == "none" else "Z")
        pattern = " ".join(f"{dash * self.weight:g}" for dash in dashes)
        dashed = f' stroke-dasharray="{pattern}"' if pattern else ""
        return f'<path d="{path}" fill="{fill}" stroke="{color}" stroke-width="{width * self.weight:.2f}"{dashed}/>'

    def box(self, x: float, y: float, width: float, height: float, color: str, line: float) -> str:
        return self.line([(x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)], color, line)

    def dot(self, x: float, y: float) -> str:
        return f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{2.8 * self.weight:g}" fill="{ACCENT}"/>'

    def text(self, x: float, y: float, words: str, anchor: str = "start", color: str = INK) -> str:
        return (
            f'<text x="{x:.1f}" y="{y:.1f}" font-family="Helvetica, Arial, sans-serif" font-size="{self.font:g}"'
            f' text-anchor="{anchor}" fill="{color}">{escape(words)}</text>'
        )


def _drawing(pair: Pair, pen: _Pen, units: str, compact: bool) -> str:
    unit, size, decimals = LENGTH_UNITS[units]
    distance = f"{pair.center_distance / size:.{decimals}f}".rstrip("0").rstrip(".") + f" {unit}"
    height = HEIGHT - 1 - pen.font * (1.6 if compact else 3.6)
    detail = _View(DETAIL_WIDTH / 2, height / 2, height / (DETAIL_MODULES * pair.pinion.module))
    return (
        f"<title>A pinion of {pair.pinion.teeth} teeth in mesh with a gear of {pair.gear.teeth} teeth at a center"
        f" distance of {distance}, to scale, with an enlarged detail of the teeth</title>"
        + _whole_pair(pair, pen, detail, distance, compact)
        # An inner <svg> clips its content without the id that a clip path would need, which must be unique in a page.
        + f'<svg x="{DETAIL_LEFT}" y="1" width="{DETAIL_WIDTH}" height="{height:g}" overflow="hidden"'
        f' viewBox="0 0 {DETAIL_WIDTH} {height:g}">{_teeth(pair, pen, detail)}{_action(pair, pen, detail)}</svg>'
        + pen.box(DETAIL_LEFT, 1, DETAIL_WIDTH, height, MUTED, 0.6)
        + _caption(pair, pen, detail, units, compact)
        + ("" if compact else _legend(pair, pen, detail))
    )


def _whole_pair(pair: Pair, pen: _Pen, detail: _View, distance: str, compact: bool) -> str:
    first, second = (member.outer_radius for member in pair.members)
    room, top, dimension = DETAIL_LEFT - 24, 1.5 * pen.font, HEIGHT - 0.5 * pen.font
    bottom, span = dimension - 1.4 * pen.font, first + pair.center_distance + second
    scale = min((room - 16) / span, (bottom - top) / (2 * max(first, second)))
    view = _View((room - span * scale) / 2 + first * scale, (top + bottom) / 2, scale)
    left, right = view.x, view.x + pair.center_distance * scale
    # Fine teeth drawn with a full line would merge into a black rim.
    line = min(0.8, max(0.4, 0.25 * pair.pinion.module * scale / pen.weight))
    outlines = pair.outlines(0.08 / scale, _pinion_angle(pair))
    parts = [pen.line(view.place(points), INK, line, fill=fill) for points, fill in zip(outlines, FILLS, strict=True)]
    axis = [(left - first * scale - 6, view.y), (right + second * scale + 6, view.y)]
    parts.append(pen.line(axis, MUTED, 0.5, PITCH_DASHES))
    for x, inwards, member in ((left, 1, pair.pinion), (right, -1, pair.gear)):
        rim = member.outer_radius * scale + 4
        parts.append(pen.line([(x, view.y - rim), (x, view.y + rim)], MUTED, 0.5, PITCH_DASHES))
        parts.append(pen.line([(x, view.y + rim + 2), (x, dimension + 4)], MUTED, 0.5))
        barb, half = x + inwards * 8 * pen.weight, 2 * pen.weight
        parts.append(pen.line([(x, dimension), (barb, dimension - half), (barb, dimension + half)], INK, 0, fill=INK))
    parts.append(pen.line([(left, dimension), (right, dimension)], INK, 0.6))
    parts.append(pen.text((left + right) / 2, dimension - 0.4 * pen.font, distance, "middle"))
    for x, member in ((left, pair.pinion), (right, pair.gear)):
        label = f"{member.teeth} teeth" if compact else f"{member.name.capitalize()}, {member.teeth} teeth"
        # As low as it can stand without running into either gear, and never off the sheet.
        half = 0.3 * pen.font * len(label)
        middle = max(x, half)
        gear_height = math.sqrt(max((second * scale) ** 2 - max(right - middle - half, 0) ** 2, 0))
        height = view.y - max(member.outer_radius * scale, gear_height) - 0.6 * pen.font
        parts.append(pen.text(middle, height, label, "middle"))
    half_width, half_height = (half * scale / detail.scale for half in (detail.x, detail.y))
    corner = left + pair.pitch_radius(pair.pinion) * scale - half_width, view.y - half_height
    parts.append(pen.box(*corner, 2 * half_width, 2 * half_height, ACCENT, 0.9))
    # The letter goes inside a frame that has room for it.
    across, down = (-1.1 * pen.font, 1.1 * pen.font) if half_height > 1.5 * pen.font else (0.25 * pen.font, -2)
    parts.append(pen.text(corner[0] + 2 * half_width + across, corner[1] + down, "A", color=ACCENT))
    return "".join(parts)


def _pinion_angle(pair: Pair) -> float:
    """The angle at which the teeth touch at the first of `_contacts`."""
    pinion = pair.pinion
    return _contacts(pair)[0] / pinion.base_radius - pinion.involute_half_angle(pair.pitch_radius(pinion))


def _contacts(pair: Pair) -> list[float]:
    """Points of contact along the line of action, at the instant when they sit evenly on the path of contact."""
    count = max(1, math.ceil(pair.contact_ratio))
    base_pitch = math.tau * pair.pinion.base_radius / pair.pinion.teeth
    return [sum(pair.path_of_contact) / 2 + (number - (count - 1) / 2) * base_pitch for number in range(count)]


def _teeth(pair: Pair, pen: _Pen, view: _View) -> str:
    """The teeth near the pitch point, which is the view's origin, under their pitch and base circles."""
    bodies, circles = [], []
    rotations = pair.rotations(_pinion_angle(pair), touching=True)
    for member, rotation, fill, side in zip(pair.members, rotations, FILLS, (-1, 1), strict=True):
        center, facing = side * pair.pitch_radius(member), math.pi * (side > 0)
        if member.teeth <= 30:
            body = member.outline(0.03 / view.scale, rotation)
        else:
            body = member.outline(0.03 / view.scale, rotation, range(-5, 5))
            far = side * 2 * view.x / view.scale - center
            body += [(far, body[-1][1]), (far, body[0][1])]
        bodies.append(pen.line(view.place(body, center), INK, 1, fill=fill))
        for radius, dashes in ((abs(center), PITCH_DASHES), (member.base_radius, BASE_DASHES)):
            sine = view.y / view.scale / radius
            reach = math.asin(sine) if sine < 1 else math.pi
            arc = (Polar(radius, reach * step / 30).point(facing) for step in range(-30, 31))
            circles.append(pen.line(view.place(arc, center), MUTED, 0.6, dashes))
    return "".join(bodies + circles)


def _action(pair: Pair, pen: _Pen, view: _View) -> str:
    """The line of action between the base circles, heavy along the path of contact, with a dot where teeth touch."""

    def along(distances: Iterable[float]) -> list[Point]:
        return view.place(Polar(distance, math.pi / 2 - pair.working_pressure_angle).point() for distance in distances)

    before, after = (member.roll_length(pair.pitch_radius(member)) for member in pair.members)
    line = pen.line(along((-before, after)), ACCENT, 0.7)
    if pair.contact_ratio <= 0:
        return line
    dots = "".join(pen.dot(*point) for point in along(_contacts(pair)))
    return line + pen.line(along(pair.path_of_contact), ACCENT, 1.8) + dots


def _caption(pair: Pair, pen: _Pen, view: _View, units: str, compact: bool) -> str:
    """The detail's name, and a scale bar of a round length."""
    unit, size, _ = LENGTH_UNITS[units]
    longest = 0.3 * DETAIL_WIDTH / view.scale / size
    decade = 10.0 ** math.floor(math.log10(longest))
    length = max((step * decade for step in (2, 5) if step * decade <= longest), default=decade)
    y, right = 2 * view.y + 1.35 * pen.font, DETAIL_LEFT + DETAIL_WIDTH - pen.weight
    left, tick = right - length * size * view.scale, y - 0.55 * pen.font
    name = "Detail A, transverse section" if pair.pinion.helix_angle and not compact else "Detail A"
    return (
        pen.text(DETAIL_LEFT, y, name, color=ACCENT)
        + pen.line([(left, tick), (left, y), (right, y), (right, tick)], INK, 1)
        + pen.text(left - 0.5 * pen.font, y, f"{length:g} {unit}", "end")
    )


def _legend(pair: Pair, pen: _Pen, view: _View) -> str:
    # A large gear's base circle lies beyond the edge of the detail.
    bases = sum((pair.pitch_radius(member) - member.base_radius) * view.scale < view.x for member in pair.members)
    entries = [("Pitch circles", MUTED, 0.6, PITCH_DASHES), ("Line of action", ACCENT, 1.2, ())]
    if bases:
        entries.insert(1, ("Base circles" if bases == 2 else "Base circle", MUTED, 0.6, BASE_DASHES))
    parts = []
    for column, (name, color, width, dashes) in enumerate(entries):
        x, y = DETAIL_LEFT + 119 * column, HEIGHT - 0.5 * pen.font
        parts.append(pen.line([(x, y - 4), (x + 29, y - 4)], color, width, dashes))
        parts.append(pen.text(x + 34, y, name, color=MUTED))
    return "".join(parts)
