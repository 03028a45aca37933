"""Works out the figures that a search shows for a design, and says what they are."""

from collections.abc import Sequence

from ..engine.scope import Scope
from ..engine.values import NoValueError, Value
from ..inputs.units import unit_of
from .declaration import Search
from .results import Design, Heading
from .schema import ColumnSpec, ObjectiveSpec


def figures_of(search: Search, design: Scope) -> dict[str, Value]:
    """The objectives and columns that apply to a design and have a value, by their keys."""
    found = {}
    for key, figure in search.figures.items():
        try:
            if figure.when is None or figure.when(design):
                found[key] = figure.value(design)
        except NoValueError:
            continue
    return found


def headings_of(search: Search, designs: Sequence[Design]) -> tuple[Heading, ...]:
    """The objectives, and the columns in which some design has a figure."""
    headings = []
    for key, figure in search.figures.items():
        spec = figure.spec
        if key not in search.objectives and not any(key in design.figures for design in designs):
            continue
        headings.append(
            Heading(
                key=key,
                title=spec.title,
                short=spec.heading or spec.title,
                unit=unit_of(figure.quantity, search.method.units),
                symbol=figure.symbol,
                digits=spec.digits,
                decimals=spec.decimals,
                note=spec.note,
                best=spec.best if isinstance(spec, ObjectiveSpec) else "",
                wraps=isinstance(spec, ColumnSpec) and spec.wraps,
                shorten=spec.shorten if isinstance(spec, ColumnSpec) else {},
            )
        )
    return tuple(headings)
