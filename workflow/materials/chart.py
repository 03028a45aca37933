"""The Ashby chart: fatigue strength against density, on logarithmic axes."""

from collections.abc import Callable
from statistics import median

from ..engine.values import format_number
from ..report.plot import Axis, Line, Marker, plot_svg
from .results import Comparison, SizedPair

_LONGEST_LABEL = 32
_MOST_LABELS = 24
_COLUMN_WIDTH = 0.1


def chart_svg(comparison: Comparison, *, link: Callable[[SizedPair], str] | None = None) -> str:
    """The chart as SVG. Removed candidates are hollow. `link` gives the address that a candidate's dot leads to."""
    pairs = [*comparison.ranked, *comparison.removed]
    densities, strengths = [pair.rho for pair in pairs], [pair.S for pair in pairs]
    x = Axis(f"Density ρ ({comparison.unit('density')})", min(densities) / 1.5, max(densities) * 1.15, log=True)
    y = Axis(f"Fatigue strength S ({comparison.unit('stress')})", min(strengths) / 1.15, max(strengths) * 1.3, log=True)
    best, baseline = next(iter(comparison.ranked), comparison.baseline), comparison.baseline
    lines = [_index_line(baseline, x, y, "baseline", strong=True)]
    if best.index > 1.02 * baseline.index:
        lines.append(_index_line(best, x, y, "best", strong=False))
    labelled = _labelled(comparison)
    # The steels stand in one column, too close for labels. A line from each to the edge gets its name in the margin.
    column = median(densities)
    in_margin = [pair for pair in pairs if pair.name in labelled and abs(pair.rho / column - 1) < _COLUMN_WIDTH]
    lines += [Line([(pair.rho, pair.S), (x.high, pair.S)], _label(pair), pair == baseline) for pair in in_margin]
    labelled -= {pair.name for pair in in_margin}
    markers = [
        Marker(
            pair.rho,
            pair.S,
            _label(pair) if pair.name in labelled else "",
            strong=pair.name in (best.name, baseline.name),
            hollow=pair.rank is None,
            href=link(pair) if link else "",
            tooltip=f"{pair.name}: index {format_number(pair.index, 3)}{'' if pair.rank else ', removed'}",
        )
        for pair in sorted(pairs, key=lambda pair: pair.source == "steel tables")
    ]
    return plot_svg("Fatigue strength against density", x, y, lines, markers, width=730, height=420)


def _labelled(comparison: Comparison) -> set[str]:
    """The leading candidates, and both ends of the column of the tables' steels."""
    pairs = sorted((*comparison.ranked, *comparison.removed), key=lambda pair: -pair.index)
    steels = [pair for pair in pairs if pair.source == "steel tables"]
    others = [pair for pair in pairs if pair.source != "steel tables"]
    ends = [*steels[:1], *steels[-1:], *comparison.ranked[:1], comparison.baseline]
    return {pair.name for pair in (*ends, *others[:_MOST_LABELS])}


def _label(pair: SizedPair) -> str:
    return pair.name if len(pair.name) <= _LONGEST_LABEL else f"{pair.name[: _LONGEST_LABEL - 1]}…"


def _index_line(pair: SizedPair, x: Axis, y: Axis, name: str, *, strong: bool) -> Line:
    """The line of slope 1 on which every material has this one's index, cut to the axes."""
    slope = pair.S / pair.rho
    ends = (max(x.low, y.low / slope), min(x.high, y.high / slope))
    label = f"S/ρ = {format_number(pair.index, 3)} ({name})"
    return Line([(density, slope * density) for density in ends], label, strong=strong, dashed=not strong)
