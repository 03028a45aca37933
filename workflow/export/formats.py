"""Outlines written as DXF and SVG, at 1:1."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from ..gears.curves import Point


@dataclass(frozen=True)
class Shape:
    """One part to cut. Its `circle`, about `center`, is the diameter of a gear's bore or a ring's outside."""

    name: str
    outline: Sequence[Point]
    center: Point
    circle: float | None

    def divided(self, size: float) -> "Shape":
        """The same shape, measured in a unit `size` times as long."""
        center, *outline = ((x / size, y / size) for x, y in (self.center, *self.outline))
        return Shape(self.name, outline, center, self.circle and self.circle / size)

    def extremes(self) -> list[Point]:
        """Points that reach as far as the shape does in every direction of the sheet."""
        if not self.circle:
            return list(self.outline)
        (x, y), radius = self.center, self.circle / 2
        return [*self.outline, (x - radius, y - radius), (x + radius, y + radius)]


@dataclass(frozen=True)
class Sheet:
    title: str
    description: str
    unit: str  # of the shapes: "in" or "mm"
    shapes: Sequence[Shape]

    def bounds(self) -> tuple[float, float, float, float]:
        """Left, bottom, right and top, with a small margin."""
        xs, ys = zip(*(point for shape in self.shapes for point in shape.extremes()), strict=True)
        margin = 0.02 * (max(ys) - min(ys))
        return min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin


def dxf(sheet: Sheet) -> bytes:
    """Only what is to be cut, a layer for each part. R2000 is the oldest version that carries its units."""
    from ezdxf.enums import InsertUnits
    from ezdxf.filemanagement import new

    # `units` sets both $INSUNITS and $MEASUREMENT.
    document = new("R2000", units=InsertUnits.Inches if sheet.unit == "in" else InsertUnits.Millimeters)
    space = document.modelspace()
    for shape in sheet.shapes:
        layer = {"layer": document.layers.add(shape.name.upper()).dxf.name}
        polyline = space.add_lwpolyline([], close=True, dxfattribs=layer)
        # All at once: add_lwpolyline copies the whole array for every point it adds.
        polyline.lwpoints.extend([(round(x, 8), round(y, 8), 0, 0, 0) for x, y in shape.outline])
        if shape.circle:
            space.add_circle(shape.center, shape.circle / 2, dxfattribs=layer)
    left, bottom, right, top = sheet.bounds()
    space.reset_extents((left, bottom, 0), (right, top, 0))
    document.set_modelspace_vport(max(top - bottom, right - left), ((left + right) / 2, (bottom + top) / 2))
    text = io.StringIO()
    document.write(text)
    return document.encode(text.getvalue())


def svg(sheet: Sheet) -> bytes:
    """One user unit is one inch or millimetre, and the page has that physical size. SVG's y axis points down."""
    left, bottom, right, top = sheet.bounds()
    width, height = f"{right - left:.6f}", f"{top - bottom:.6f}"
    line = 0.004 if sheet.unit == "in" else 0.1
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}{sheet.unit}" height="{height}{sheet.unit}"'
        f' viewBox="{left:.6f} {-top:.6f} {width} {height}">',
        f"<title>{_xml_text(sheet.title)}</title>",
        f"<desc>{_xml_text(sheet.description)}</desc>",
    ]
    for shape in sheet.shapes:
        lines.append(f'<g id="{shape.name}" fill="none" stroke="#000" stroke-width="{line}" stroke-linejoin="round">')
        lines.append('<path d="M' + "\nL".join(f"{x:.7f},{-y:.7f}" for x, y in shape.outline) + 'Z"/>')
        if shape.circle:
            x, y = shape.center
            lines.append(f'<circle cx="{x:.7f}" cy="{0.0 - y:.7f}" r="{shape.circle / 2:.7f}"/>')
        lines.append("</g>")
    return "\n".join([*lines, "</svg>", ""]).encode()


def _xml_text(text: str) -> str:
    """XML has no way to write most control characters."""
    return escape(re.sub(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", text))


WRITERS = {"dxf": dxf, "svg": svg}
