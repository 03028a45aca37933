"""The front as a plot."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from ..engine.values import format_value
from ..report.plot import Axis, Marker, plot_svg

if TYPE_CHECKING:
    from .results import Design, Exploration

_NAMES = {"C": "Center distance", "mass": "Mass of the pair", "hardness": "Surface hardness"}
_NUMBERED = 15


def front_svg(front: "Exploration", link: Callable[["Design"], str] | None) -> str:
    """Size or mass against hardness, which is the real trade: size and mass mostly fall together."""
    if not front.designs:
        return ""
    up = "mass" if front.minimize == "mass" else "C"
    markers = [
        Marker(
            float(design.values.get("hardness", 0)),
            float(design.values[up]),
            str(design.number) if design.number <= _NUMBERED else "",
            strong=design.number == 1,
            hollow=bool(design.warnings),
            href=link(design) if link else "",
            tooltip=_tooltip(front, design),
        )
        for design in front.designs
    ]
    across, upward = (f"{_NAMES[symbol]} ({front.units[symbol]})" for symbol in ("hardness", up))
    if any(marker.hollow for marker in markers):
        across += ". A hollow point carries a warning."
    x = Axis.covering(across, [marker.x for marker in markers])
    y = Axis.covering(upward, [marker.y for marker in markers])
    return plot_svg(f"{front.title}: the Pareto front", x, y, markers=markers, width=730, height=420)


def _tooltip(front: "Exploration", design: "Design") -> str:
    present = (symbol for symbol in _NAMES if symbol in design.values)
    scores = (f"{_NAMES[symbol]} {format_value(design.values[symbol], front.units[symbol])}." for symbol in present)
    return " ".join([f"{design.number}: {design.headline}.", *scores, *design.warnings])
