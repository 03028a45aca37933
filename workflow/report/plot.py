"""Line, scatter and bar plots as inline SVG.

They use presentation attributes and no CSS or ids, so they look alike in a browser and a PDF, and any number of them
can share a page. They are lettered for about 0.24 mm, or one screen pixel, to the unit of `width`.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from itertools import cycle
from math import dist

from ..engine.values import format_number
from ..gears.curves import Point
from ..inputs.typography import printable
from .axes import Axis
from .drawing import ACCENT, INK, MUTED
from .labels import FONT, Box, Room, spread, text_width

__all__ = ["Axis", "Bar", "Line", "Marker", "bars_svg", "plot_svg"]

_GRID, _MINOR_GRID, _PLAIN_BAR = "#d9dee4", "#eef1f4", "#9aa5b1"
_BAR_PITCH = 18
_DASHED = "5 3"
_PATTERNS = ("9 3", "1.5 2", "8 2 1.5 2", "4 2.5", "8 2 1.5 2 1.5 2", "1.5 5")


@dataclass(frozen=True)
class Line:
    points: Sequence[Point]
    label: str = ""
    strong: bool = False
    dashed: bool = False


@dataclass(frozen=True)
class Marker:
    """A point. A strong one is larger and in the accent color, and is the first to get room for its label."""

    x: float
    y: float
    label: str = ""
    strong: bool = False
    hollow: bool = False
    href: str = ""
    tooltip: str = ""


@dataclass(frozen=True)
class Bar:
    label: str
    value: float
    text: str = ""  # at the end of the bar; the default is its value
    strong: bool = False
    href: str = ""


def plot_svg(
    title: str,
    x: Axis,
    y: Axis,
    lines: Sequence[Line] = (),
    markers: Sequence[Marker] = (),
    *,
    width: int = 560,
    height: int = 300,
) -> str:
    """The axes must hold all that is plotted: see `Axis.covering`. A label that finds no room becomes a tooltip."""
    lines = [line for line in lines if line.points]
    # The lines that run furthest are named in a column beyond their ends, and others at their ends or in a key.
    reach = max((x.fraction(line.points[-1][0]) for line in lines), default=1)
    longest = [line for line in lines if line.label and x.fraction(line.points[-1][0]) > reach - 0.01]
    spare = (1 - reach) * width * 0.7
    margin = max([18.0, *(text_width(line.label) + 10 - spare for line in longest)])
    frame = Box(22 + max(text_width(label) for _, label in y.ticks()), 8, width - margin, height - 34)

    def place(point: Point) -> Point:
        across, up = x.fraction(point[0]), y.fraction(point[1])
        return frame.left + across * (frame.right - frame.left), frame.bottom - up * (frame.bottom - frame.top)

    paths = [[place(point) for point in line.points] for line in lines]
    dots = [(marker, place((marker.x, marker.y))) for marker in sorted(markers, key=lambda marker: not marker.strong)]
    room = Room(frame, paths, (at for marker, at in dots if marker.strong or marker.label))
    parts = [*_axes(x, y, frame)]
    others = [(line, path) for line, path in zip(lines, paths, strict=True) if line.label and line not in longest]
    keyed = dict(zip((line.label for line, path in others if not room.ends_apart(path)), cycle(_PATTERNS)))
    for line, path in zip(lines, paths, strict=True):
        dashes = keyed.get(line.label, _DASHED if line.dashed else "")
        parts.append(_stroke([path], ACCENT if line.strong else MUTED, 1.8 if line.strong else 1.1, dashes))
    parts += _key(keyed, room) if keyed else ()
    ends = [place(line.points[-1]) for line in longest]
    for line, end, level in zip(longest, ends, spread([end[1] for end in ends], frame.bottom), strict=True):
        parts.append(_label(line.label, end, room.beside(line.label, end[0] + 8, level), line.strong, leader_from=0))
    marked = [_marker(marker, at, room) for marker, at in dots]
    for line, path in others:
        if line.label not in keyed:
            parts.append(_label(line.label, path[-1], room.claim(line.label, *path[-1]), line.strong, leader_from=0))
    return _svg(title, width, height, [*parts, *reversed(marked)])


def bars_svg(
    title: str, bars: Sequence[Bar], *, label: str = "", reference: tuple[float, str] | None = None, width: int = 560
) -> str:
    """Horizontal bars from zero. `label` names their axis, and `reference` is a value to mark, with its name."""
    texts = [bar.text or format_number(bar.value, 3) for bar in bars]
    axis = Axis.covering(label, [*(bar.value for bar in bars), reference[0] if reference else 0], zero=True)
    left = 10 + min(width / 2, max((text_width(bar.label) for bar in bars), default=0))
    top = 16 if reference else 4
    frame = Box(left, top, width - 14 - max(map(text_width, texts), default=0), top + _BAR_PITCH * len(bars))

    def across(value: float) -> float:
        return frame.left + axis.fraction(value) * (frame.right - frame.left)

    parts = [*_axes(axis, None, frame)]
    if reference:
        at = across(reference[0])
        parts += [
            _stroke([[(at, top - 3), (at, frame.bottom)]], INK, 1, _DASHED),
            _text(at, top - 6, reference[1], "middle"),
        ]
    for row, (bar, text) in enumerate(zip(bars, texts, strict=True)):
        level, (start, end) = top + _BAR_PITCH * (row + 0.5), sorted((across(0), across(bar.value)))
        name = bar.label
        while text_width(name) > left - 10 and len(name) > 2:
            name = name[:-2] + "…"
        shapes = (
            _text(left - 6, level + 0.35 * FONT, name, "end", bold=bar.strong)
            + _stroke([[(start, level), (end, level)]], ACCENT if bar.strong else _PLAIN_BAR, 11)
            + _text(end + 4, level + 0.35 * FONT, text, bold=bar.strong)
        )
        parts.append(_group(shapes, f"{bar.label}: {text}", bar.href))
    return _svg(title, width, round(frame.bottom + (34 if label else 20)), parts)


def _axes(x: Axis, y: Axis | None, frame: Box) -> Iterator[str]:
    left, top, right, bottom = frame
    columns = [(left + x.fraction(value) * (right - left), label) for value, label in x.ticks()]
    rows = [(bottom - y.fraction(value) * (bottom - top), label) for value, label in y.ticks()] if y else []
    for color, major in ((_MINOR_GRID, False), (_GRID, True)):
        grid = [[(at, top), (at, bottom)] for at, label in columns if bool(label) == major]
        yield _stroke(grid + [[(left, at), (right, at)] for at, label in rows if bool(label) == major], color, 0.7)
    yield _stroke([[(left, top), (left, bottom), (right, bottom)]], INK, 0.8)
    clear_from = 0.0
    for at, label in columns:
        if label and at - text_width(label) / 2 >= clear_from:
            clear_from = at + text_width(label) / 2 + 3
            yield _text(at, bottom + 13, label, "middle", MUTED)
    yield from (_text(left - 4, at + 0.35 * FONT, label, "end", MUTED) for at, label in rows if label)
    yield _text((left + right) / 2, bottom + 29, x.label, "middle")
    if y:
        yield f'<g transform="translate(11 {(top + bottom) / 2:.1f}) rotate(-90)">{_text(0, 0, y.label, "middle")}</g>'


def _key(patterns: Mapping[str, str], room: Room) -> Iterator[str]:
    box = room.corner(38 + max(map(text_width, patterns)), 4 + 1.1 * FONT * len(patterns))
    yield _backing(box)
    for row, (label, dashes) in enumerate(patterns.items()):
        level = box.top + 2 + 1.1 * FONT * (row + 0.5)
        yield _stroke([[(box.left + 3, level), (box.left + 31, level)]], MUTED, 1.1, dashes)
        yield _text(box.left + 35, level + 0.35 * FONT, label)


def _marker(marker: Marker, at: Point, room: Room) -> str:
    color = ACCENT if marker.strong else MUTED
    fill, rim = ("#fff", color) if marker.hollow else (color, "#fff")
    radius = 4.2 if marker.strong else 3
    dot = f'<circle cx="{at[0]:.1f}" cy="{at[1]:.1f}" r="{radius}" fill="{fill}" stroke="{rim}"/>'
    label = _label(marker.label, at, room.claim(marker.label, *at), marker.strong) if marker.label else ""
    return _group(label + dot, marker.tooltip or marker.label, marker.href)


def _label(words: str, at: Point, box: Box | None, strong: bool, leader_from: float = 10) -> str:
    if box is None:
        return ""
    color, end = ACCENT if strong else INK, box.nearest(*at)
    leader = _stroke([[at, end]], ACCENT if strong else _PLAIN_BAR, 0.5) if dist(at, end) > leader_from else ""
    # The box's width is an estimate, so the text holds to the side that faces its point.
    x, anchor = (box.left + box.right) / 2, "middle"
    if not box.left < at[0] < box.right:
        x, anchor = (box.left + 1, "start") if at[0] <= box.left else (box.right - 1, "end")
    return leader + _backing(box) + _text(x, box.bottom - 0.22 * FONT, words, anchor, color, strong)


def _backing(box: Box) -> str:
    return (
        f'<rect x="{box.left:.1f}" y="{box.top:.1f}" width="{box.right - box.left:.1f}"'
        f' height="{box.bottom - box.top:.1f}" fill="#fff" fill-opacity="0.85"/>'
    )


def _group(content: str, tooltip: str, href: str) -> str:
    group = f"<g><title>{_escaped(tooltip)}</title>{content}</g>" if tooltip else content
    return f'<a href="{_escaped(href)}">{group}</a>' if href else group


def _stroke(paths: Iterable[Iterable[Point]], color: str, width: float, dashes: str = "") -> str:
    data = "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in path) for path in paths)
    pattern = f' stroke-dasharray="{dashes}"' if dashes else ""
    return f'<path d="{data}" fill="none" stroke="{color}" stroke-width="{width}"{pattern}/>' if data else ""


def _text(x: float, y: float, words: str, anchor: str = "start", color: str = INK, bold: bool = False) -> str:
    weight = ' font-weight="bold"' if bold else ""
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{color}"{weight}>{_escaped(words)}</text>'


def _svg(title: str, width: int, height: int, parts: Iterable[str]) -> str:
    content = "".join(parts)
    # A screen reader skips the links inside an image.
    role = "group" if "<a href" in content else "img"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" role="{role}" font-size="{FONT}"'
        f' font-family="Helvetica, Arial, sans-serif"><title>{_escaped(title)}</title>{content}</svg>'
    )


def _escaped(text: str) -> str:
    return escape(printable(text))
