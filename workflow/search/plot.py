"""The front as a plot."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from ..engine.values import format_value
from ..report.plot import Axis, Line, Marker, plot_svg

if TYPE_CHECKING:
    from .results import Design, Exploration

_NAMES = {"C": "Center distance", "mass": "Mass of the pair", "hardness": "Surface hardness"}
_FEW_LINES = 6


def front_svg(front: "Exploration", link: Callable[["Design"], str] | None) -> str:
    """Mass against center distance, with a line through the designs of each hardness."""
    if not front.designs:
        return ""
    leaders = {design.number for design in front.leaders}
    markers = [
        Marker(
            *_point(design),
            f"No. {design.number}" if design.number in leaders else "",
            strong=design.number in leaders,
            hollow=bool(design.warnings),
            href=link(design) if link else "",
            tooltip=_tooltip(front, design),
        )
        for design in front.designs
    ]
    across, up = (f"{_NAMES[symbol]} ({front.units[symbol]})" for symbol in ("C", "mass"))
    across += ". Lines join equal hardness." + " A hollow point carries a warning." * any(m.hollow for m in markers)
    x = Axis.covering(across, [marker.x for marker in markers])
    y = Axis.covering(up, [marker.y for marker in markers])
    return plot_svg(f"{front.title}: the Pareto front", x, y, list(_lines(front)), markers, width=730, height=480)


def _lines(front: "Exploration") -> Iterator[Line]:
    by_hardness: dict[float, list[tuple[float, float]]] = {}
    for design in sorted(front.designs, key=_point):
        by_hardness.setdefault(float(design.values.get("hardness", 0)), []).append(_point(design))
    levels = sorted(by_hardness)
    ends = [by_hardness[hardness][-1][0] for hardness in levels]
    for at, hardness in enumerate(levels):
        # In a crowd, a name is clear only on a line that runs past its neighbours.
        clear = len(levels) <= _FEW_LINES or at in (0, len(levels) - 1) or ends[at] >= max(ends[at - 1 : at + 2])
        yield Line(by_hardness[hardness], format_value(hardness, front.units["hardness"]) if hardness and clear else "")


def _point(design: "Design") -> tuple[float, float]:
    return float(design.values["C"]), float(design.values["mass"])


def _tooltip(front: "Exploration", design: "Design") -> str:
    present = (symbol for symbol in _NAMES if symbol in design.values)
    scores = (f"{_NAMES[symbol]} {format_value(design.values[symbol], front.units[symbol])}." for symbol in present)
    return " ".join([f"{design.number}: {design.headline}.", *scores, *design.warnings])
