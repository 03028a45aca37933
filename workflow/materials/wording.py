"""The words and table cells that the terminal and the report share."""

from ..engine.values import format_number, format_value
from .results import Comparison, SizedPair


def verdict(comparison: Comparison) -> str:
    lightest, baseline = comparison.lightest, comparison.baseline
    if lightest is None:
        return f"None of the {len(comparison.removed)} candidates passes the screen."
    unit = comparison.unit("mass")
    hazard = f" ({lightest.hazard})" if lightest.hazard else ""
    sentence = f"Lightest: {lightest.name}{hazard}, {format_value(lightest.mass, unit, 3)} for the pair"
    if lightest.name == baseline.name:
        return f"{sentence}. It is also the baseline ({comparison.baseline_reason})."
    change = f"{abs(lightest.saving) * 100:.1f} % {'less' if lightest.saving >= 0 else 'more'}"
    against = f"{baseline.name}, {format_value(baseline.mass, unit, 3)}"
    return f"{sentence}, {change} than the baseline ({comparison.baseline_reason}): {against}."


def headings(comparison: Comparison) -> list[tuple[str, str]]:
    """The name and unit of each of a row's `figures`."""
    stress, length = comparison.unit("stress"), comparison.unit("length")
    pair = [("Module", "mm"), ("Face", length), ("Mass", comparison.unit("mass")), ("Saving", "%"), ("Contact", stress)]
    return [("S", stress), ("Density", comparison.unit("density")), ("Index", "S/ρ"), *pair]


def figures(comparison: Comparison, pair: SizedPair) -> list[str]:
    face_places = 3 if comparison.units == "us" else 2
    # Enough places for three figures of the lightest pair, so that the column lines up.
    least = min(one.mass for one in (pair, *comparison.ranked))
    mass_places = next((places for places in range(6) if least * 10**places >= 100), 6)
    return [
        format_number(pair.S, 3),
        format_number(pair.rho, 3 if comparison.units == "us" else 4),
        f"{pair.index:.4f}",
        f"{pair.m:.2f}",
        f"{pair.F:.{face_places}f}",
        f"{pair.mass:.{mass_places}f}",
        "base" if pair.name == comparison.baseline.name else f"{pair.saving * 100:z.1f}",
        format_number(pair.sc, 3),
    ]


def teeth(comparison: Comparison) -> str:
    """The tooth counts. A limit of space can give some candidates fewer than others."""
    counts = sorted({(pair.NP, pair.NG) for pair in comparison.ranked or [comparison.baseline]}, reverse=True)
    return ", or ".join(f"{pinion} and {gear}" for pinion, gear in counts)
