"""The colours, lines and lettering of the drawing of a mesh, and the scale of each of its views."""

from collections.abc import Iterable
from dataclasses import dataclass
from html import escape

from ..gears.curves import Point

WIDTH, HEIGHT = 780, 300
INK, MUTED, ACCENT = "#1f2933", "#616e7c", "#1d5fa0"
FILLS = ("#dbe7f3", "#eceff2")  # the pinion's, and its mate's
PITCH_DASHES, BASE_DASHES = (12, 2.5, 2, 2.5), (4, 3)
LENGTH_UNITS = {"us": ("in", 25.4, 4), "si": ("mm", 1.0, 3)}  # name, size in mm, decimals


def length_text(millimetres: float, units: str) -> str:
    """A dimension in `units` ("us" or "si"), without trailing zeros."""
    unit, size, decimals = LENGTH_UNITS[units]
    return f"{millimetres / size:.{decimals}f}".rstrip("0").rstrip(".") + f" {unit}"


@dataclass(frozen=True)
class View:
    """Where a view's origin lies on the sheet, and how many sheet units it gives to a millimetre."""

    x: float
    y: float
    scale: float

    def place(self, points: Iterable[Point]) -> list[Point]:
        """Points in millimetres, with y up, as points of the sheet, with y down."""
        return [(self.x + x * self.scale, self.y - y * self.scale) for x, y in points]


@dataclass(frozen=True)
class Pen:
    """Writes SVG elements in sheet units. A `compact` pen letters for a small picture, which has room for few words."""

    compact: bool

    @property
    def font(self) -> float:
        return 24 if self.compact else 12

    @property
    def weight(self) -> float:
        return 1.7 if self.compact else 1

    def line(
        self, points: Iterable[Point], color: str, width: float, dashes: Iterable[float] = (), fill: str = "none"
    ) -> str:
        """A line through the points, which is closed if it is filled."""
        path = _path(points) + ("" if fill == "none" else "Z")
        pattern = " ".join(f"{dash * self.weight:g}" for dash in dashes)
        dashed = f' stroke-dasharray="{pattern}"' if pattern else ""
        return f'<path d="{path}" fill="{fill}" {self._stroke(color, width)}{dashed}/>'

    def ring(self, outside: Iterable[Point], hole: Iterable[Point], width: float, fill: str) -> str:
        """A body with a hole in it."""
        return (
            f'<path d="{_path(outside)}Z{_path(hole)}Z" fill="{fill}" fill-rule="evenodd" {self._stroke(INK, width)}/>'
        )

    def center_line(self, start: Point, end: Point) -> str:
        """A thin chain line."""
        return self.line([start, end], MUTED, 0.5, PITCH_DASHES)

    def arrowhead(self, tip: Point, direction: Point) -> str:
        """`direction` is a unit vector on the sheet."""
        (x, y), (right, down) = tip, direction
        length, half = 8 * self.weight, 2 * self.weight
        x_back, y_back = x - right * length, y - down * length
        barbs = [(x_back - down * half, y_back + right * half), (x_back + down * half, y_back - right * half)]
        return self.line([tip, *barbs], INK, 0, fill=INK)

    def box(self, x: float, y: float, width: float, height: float, color: str, line: float) -> str:
        """An empty rectangle, from its top left corner."""
        return self.line([(x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)], color, line)

    def dot(self, x: float, y: float) -> str:
        """The mark of a point of contact."""
        return f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{2.8 * self.weight:g}" fill="{ACCENT}"/>'

    def text(self, x: float, y: float, words: str, anchor: str = "start", color: str = INK) -> str:
        """Words whose baseline is at `y`."""
        return (
            f'<text x="{x:.1f}" y="{y:.1f}" font-family="Helvetica, Arial, sans-serif" font-size="{self.font:g}"'
            f' text-anchor="{anchor}" fill="{color}">{escape(words)}</text>'
        )

    def text_width(self, words: str) -> float:
        """No less than the width of the words in any font that may stand in."""
        return 0.6 * self.font * len(words)

    def _stroke(self, color: str, width: float) -> str:
        return f'stroke="{color}" stroke-width="{width * self.weight:.2f}"'


def _path(points: Iterable[Point]) -> str:
    return "M" + " ".join(f"{round(x, 2):g},{round(y, 2):g}" for x, y in points)
