"""The figures of some designs as columns of text, for the terminal and the browser."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..engine.values import format_number, is_number
from .results import Design, Exploration, Heading


@dataclass(frozen=True)
class TextColumn:
    heading: Heading
    cells: list[str]


def text_columns(front: Exploration, designs: Sequence[Design]) -> list[TextColumn]:
    """The front's columns, with a cell for each of these designs."""
    return [TextColumn(heading, _cells(heading, designs)) for heading in front.headings]


def standing(front: Exploration) -> str:
    """How the user's own design compares with the front."""
    own = front.own
    if own is None:
        return ""
    if own.number:
        return f"Your design is on the front, as No. {own.number}."
    if not own.passes:
        return "Your design fails."
    for design in front.designs:
        if design.matches(own, (objective.key for objective in front.objectives)):
            return f"Your design is not on the front: No. {design.number} matches or beats it in every objective."
    return "Your design is not on the front: it lies outside the limits of this search."


def _cells(heading: Heading, designs: Sequence[Design]) -> list[str]:
    """Numbers have one count of decimals, so that the points line up."""
    values = [design.figures.get(heading.key, "-") for design in designs]
    decimals = heading.decimals
    if decimals is None:
        printed = (format_number(float(value), heading.digits) for value in values if is_number(value))
        decimals = max((len(text.partition(".")[2]) for text in printed), default=0)
    return [f"{value:.{decimals}f}" if is_number(value) else str(value) for value in values]
