"""The front as a plot."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from ..engine.values import format_value
from ..report.plot import Axis, Line, Marker, plot_svg

if TYPE_CHECKING:
    from .results import Design, Exploration

_FEW_LINES = 6
_WIDE_RANGE = 20  # beyond this ratio the best designs would lie flat on an even scale


def front_svg(front: "Exploration", link: Callable[["Design"], str] | None, own_link: str) -> str:
    """The second objective against the first, with a line through the designs that are equal in the third."""
    if not front.designs:
        return ""
    leaders = {design.number for design in front.leaders}
    markers = [_marker(front, design, leaders, link(design) if link else "") for design in front.designs]
    if front.own and not front.own.number:
        markers.append(_marker(front, front.own, leaders, own_link))
    across, up = (f"{one.title} ({one.unit})" if one.unit else one.title for one in front.objectives[:2])
    remarks = [f"Lines join equal {third.key.replace('_', ' ')}." for third in front.objectives[2:]]
    if any(marker.hollow for marker in markers):
        remarks.append("A hollow point carries a warning.")
    if remarks:
        across += f". {' '.join(remarks)}"
    x = Axis.covering(across, [marker.x for marker in markers])
    heights = [marker.y for marker in markers]
    y = Axis.covering(up, heights, log=max(heights) > _WIDE_RANGE * min(heights))
    return plot_svg(f"{front.title}: the Pareto front", x, y, list(_lines(front)), markers, width=730, height=480)


def _marker(front: "Exploration", design: "Design", leaders: set[int], href: str) -> Marker:
    label = f"No. {design.number}" if design.number in leaders else ""
    if design is front.own:
        label = "Yours" if design.passes else "Yours (fails)"
    return Marker(
        *_point(front, design),
        label,
        strong=bool(label),
        hollow=bool(design.warnings),
        href=href,
        tooltip=_tooltip(front, design),
    )


def _lines(front: "Exploration") -> Iterator[Line]:
    if len(front.objectives) == 2:
        yield Line(sorted(_point(front, design) for design in front.designs))
        return
    third = front.objectives[2]
    by_level: dict[float, list[tuple[float, float]]] = {}
    for design in sorted(front.designs, key=lambda design: _point(front, design)):
        by_level.setdefault(design.score(third.key), []).append(_point(front, design))
    levels = sorted(by_level)
    ends = [by_level[level][-1][0] for level in levels]
    for at, level in enumerate(levels):
        # In a crowd, a name is clear only on a line that runs past its neighbours.
        clear = len(levels) <= _FEW_LINES or at in (0, len(levels) - 1) or ends[at] >= max(ends[at - 1 : at + 2])
        yield Line(by_level[level], format_value(level, third.unit) if level and clear else "")


def _point(front: "Exploration", design: "Design") -> tuple[float, float]:
    across, up = front.objectives[:2]
    return design.score(across.key), design.score(up.key)


def _tooltip(front: "Exploration", design: "Design") -> str:
    present = (objective for objective in front.objectives if objective.key in design.figures)
    scores = (f"{one.title} {format_value(design.figures[one.key], one.unit)}." for one in present)
    return " ".join([f"{design.number or 'Yours'}: {design.headline}.", *scores, *design.warnings])
