"""The hands of a helical pair: each gear from the side, with its axis upright and its teeth at the helix angle."""

import math
from itertools import product

from ..gears.curves import Point
from ..gears.mesh import HAND_NAMES, Mesh
from .pen import FILLS, INK, WIDTH, Pen

_HAND_LETTERS = {1: "RH", -1: "LH"}
_TOOTH_SPACING, _TIP_WIDTH = 13, 3  # sheet units


def helix_text(mesh: Mesh) -> str:
    """The helix angle in degrees, to the hundredth."""
    return f"{round(math.degrees(abs(mesh.pinion.helix_angle)), 2):g}°"


def hands_svg(mesh: Mesh, pen: Pen, left: float, height: float) -> str:
    """Both gears, one above the other and not to scale, between `left` and the edge of the sheet."""
    middle, half_width = (left + WIDTH) / 2, (WIDTH - left) / 2 - 8
    slant = math.tan(abs(mesh.pinion.helix_angle))
    parts = []
    for row, (member, hand) in enumerate(zip(mesh.members, (mesh.hand, -mesh.hand), strict=True)):
        start = row * height / 2
        words = [member.name.capitalize(), HAND_NAMES[hand]]
        if pen.compact:
            words = [f"{words[0]} {_HAND_LETTERS[hand]}"]
        for line, word in enumerate(words, 1):
            parts.append(pen.text(middle, start + 1.2 * pen.font * line, word, "middle"))
        top, bottom = start + 1.2 * pen.font * len(words) + 16, start + height / 2 - 18
        parts.append(_blank(pen, (middle - half_width, top), (middle + half_width, bottom), hand * slant, FILLS[row]))
        parts.append(pen.center_line((middle, top - 9), (middle, bottom + 9)))
    caption = helix_text(mesh) if pen.compact else f"Helix angle {helix_text(mesh)}"
    return "".join(parts) + pen.text(middle, height + 1.35 * pen.font, caption, "middle")


def _blank(pen: Pen, top_left: Point, bottom_right: Point, slant: float, fill: str) -> str:
    """The near side of a gear. Right-hand teeth, with a positive `slant`, rise to the right like a screw's thread."""
    (left, top), (right, bottom) = top_left, bottom_right
    parts = [pen.line([top_left, (right, top), bottom_right, (left, bottom)], INK, 0.8, fill=fill)]
    middle, level, half_face = (left + right) / 2, (top + bottom) / 2, (bottom - top) / 2
    stretch = pen.weight * math.hypot(1, slant)
    spacing, half_tip = _TOOTH_SPACING * stretch, _TIP_WIDTH * stretch / 2
    count = math.ceil(((right - left) / 2 + abs(slant) * half_face) / spacing)
    # Each tooth shows as the two edges of its tip; single lines would read as the hatching of a section.
    for number, edge in product(range(-count, count + 1), (-half_tip, half_tip)):
        # The edge that crosses the middle of the face at `x`, from where it comes into the blank to where it leaves.
        x = middle + number * spacing + edge
        lowest, highest = sorted(((left - x) / slant, (right - x) / slant))
        rises = max(lowest, -half_face), min(highest, half_face)
        if rises[0] < rises[1]:
            parts.append(pen.line([(x + slant * rise, level - rise) for rise in rises], INK, 0.5))
    return "".join(parts)
