"""The drawing of a whole train or planetary set, to scale and seen from the motor."""

import math
from collections.abc import Iterator, Mapping, Sequence

from ..gears.curves import Point, circle, moved
from ..gears.gearing import StageGears
from ..gears.layout import Placed, layout_of
from ..gears.ring_form import Ring
from .pen import ACCENT, INK, MUTED, WIDTH, Pen, View, length_text

_HEIGHT, _COMPACT_HEIGHT = 240, 420
_KEY_WIDTH = 270
_TOLERANCE = 0.08  # sheet units
_STAGE_FILLS = ("#b9d3ec", "#f0dcb4", "#c5e0c8", "#dccbe6", "#f0c9c2", "#d3d8de")
_OPACITY = 0.72  # a gear behind another shows through it


def layout_drawing(
    stages: Sequence[StageGears], places: Mapping[str, Point], pen: Pen, units: str, *, numbered: bool = True
) -> tuple[int, str]:
    """The height of the sheet and its content. The shafts are `numbered` from the input."""
    layout = layout_of(stages, places)
    left, right = _extent(layout, 0)
    bottom, top = _extent(layout, 1)
    room = WIDTH if pen.compact else WIDTH - _KEY_WIDTH
    margin, below = 6, 2 * pen.font
    most_height = (_COMPACT_HEIGHT if pen.compact else _HEIGHT) - margin - below
    scale = min((room - 2 * margin) / (right - left), most_height / (top - bottom))
    view = View(room / 2 - (left + right) / 2 * scale, margin + top * scale, scale)
    height = math.ceil(margin + (top - bottom) * scale + below)
    fills = {stage.address: _STAGE_FILLS[at % len(_STAGE_FILLS)] for at, stage in enumerate(stages)}
    parts = [f"<title>{_subject(stages, layout)}</title>"]
    parts += [_gear(placed, view, pen, fills[placed.gear.stage]) for placed in reversed(layout)]
    parts += [_cross(pen, point) for point in view.place(dict.fromkeys(placed.center for placed in layout))]
    if numbered:
        parts += _shaft_numbers(places, view, pen)
    parts.append(_overall_length(layout, view, pen, height, units))
    if not pen.compact:
        lines = list(_key_lines(stages, layout, fills, numbered=numbered and bool(places)))
        height = max(height, math.ceil(1.5 * pen.font * (len(lines) + 1)))
        parts += _key(lines, pen, room + 14, height)
    return height, "".join(parts)


def _extent(layout: Sequence[Placed], axis: int) -> tuple[float, float]:
    return (
        min(placed.center[axis] - placed.reach for placed in layout),
        max(placed.center[axis] + placed.reach for placed in layout),
    )


def _gear(placed: Placed, view: View, pen: Pen, fill: str) -> str:
    tolerance = _TOLERANCE / view.scale
    teeth = view.place(placed.outline(tolerance))
    # Fine teeth drawn with a full line would merge into a black rim.
    width = min(0.7, max(0.25, 0.2 * placed.wheel.module * view.scale / pen.weight))
    if isinstance(placed.wheel, Ring):
        body = pen.ring(view.place(moved(circle(placed.reach, tolerance), *placed.center)), teeth, width, fill)
    else:
        body = pen.line(teeth, INK, width, fill=fill)
    return f'<g fill-opacity="{_OPACITY}">{body}</g>'


def _cross(pen: Pen, center: Point) -> str:
    (x, y), arm = center, 3.5 * pen.weight
    return pen.line([(x - arm, y), (x + arm, y)], INK, 0.6) + pen.line([(x, y - arm), (x, y + arm)], INK, 0.6)


def _shaft_numbers(places: Mapping[str, Point], view: View, pen: Pen) -> Iterator[str]:
    """Shafts that are in line, or too near for a label each, share one."""
    labels: dict[Point, list[str]] = {}
    for number, point in enumerate(view.place(places.values()), 1):
        nearby = next((other for other in labels if math.dist(other, point) < pen.font), point)
        labels.setdefault(nearby, []).append(str(number))
    for (x, y), numbers in labels.items():
        yield pen.text(x + 2 * pen.weight, y - 2.5 * pen.weight, ", ".join(numbers), color=ACCENT)


def _overall_length(layout: Sequence[Placed], view: View, pen: Pen, height: float, units: str) -> str:
    level, ends, parts = height - 0.4 * pen.font, [], []
    for side in (-1, 1):
        outermost = max(layout, key=lambda placed: side * placed.center[0] + placed.reach)
        ((x, y),) = view.place(moved([outermost.center], side * outermost.reach))
        parts += [pen.line([(x, y + 4), (x, level + 3)], MUTED, 0.5), pen.arrowhead((x, level), (side, 0))]
        ends.append(x)
    text = length_text((ends[1] - ends[0]) / view.scale, units)
    parts.append(pen.line([(x, level) for x in ends], INK, 0.6))
    return "".join(parts) + pen.text(sum(ends) / 2, level - 0.35 * pen.font, text, "middle")


def _teeth(stage: StageGears, layout: Sequence[Placed]) -> list[str]:
    """Such as "pinion 18" and "3 planets 27"."""
    counts = {placed.gear: placed.wheel.teeth for placed in layout}
    phrases = []
    for gear in stage.gears:
        phrases.append(
            f"{gear.count} {gear.role}s of {counts[gear]}" if gear.count > 1 else f"{gear.role} {counts[gear]}"
        )
    return phrases


def _key_lines(
    stages: Sequence[StageGears], layout: Sequence[Placed], fills: Mapping[str, str], *, numbered: bool
) -> Iterator[tuple[str, str, str]]:
    """Each line's words and their colour, and the fill of its swatch if it has one."""
    for stage in stages:
        teeth = ", ".join(_teeth(stage, layout))
        if stage.is_planetary:
            yield stage.title or "Teeth", INK, fills[stage.address]
            yield teeth, INK, ""
        else:
            yield f"{stage.title}: {teeth}", INK, fills[stage.address]
    yield "Seen from the motor, to scale.", MUTED, ""
    if numbered:
        yield "The shafts are numbered.", ACCENT, ""


def _key(lines: Sequence[tuple[str, str, str]], pen: Pen, left: float, height: float) -> Iterator[str]:
    spacing = 1.5 * pen.font
    for row, (words, color, fill) in enumerate(lines):
        y = height / 2 + spacing * (row - len(lines) / 2 + 0.5)
        if fill:
            corners = [(left, y - 10), (left + 12, y - 10), (left + 12, y + 2), (left, y + 2)]
            yield f'<g fill-opacity="{_OPACITY}">{pen.line(corners, INK, 0.5, fill=fill)}</g>'
        yield pen.text(left + 18, y, words, color=color)


def _subject(stages: Sequence[StageGears], layout: Sequence[Placed]) -> str:
    """What the drawing shows, for those who cannot see it."""
    teeth = "; ".join(", ".join(_teeth(stage, layout)) for stage in stages)
    return f"The gears to scale, seen from the motor. Teeth: {teeth}"
