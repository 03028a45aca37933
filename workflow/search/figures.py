"""What a search shows of a design, in the problem's units: its values, its objectives and its columns."""

from collections.abc import Mapping, Sequence

from ..engine.method import Method
from ..engine.scope import Scope
from ..engine.values import NoValueError, Value
from ..inputs.units import convert, unit_of
from .declaration import Search
from .results import Design, Heading
from .schema import ColumnSpec, ObjectiveSpec


def units_of(method: Method) -> dict[str, str]:
    """The unit in which each symbol is shown."""
    return {symbol: unit_of(rule.spec.unit, method.problem_units) for symbol, rule in method.rules.items()}


def shown_values(method: Method, values: Mapping[str, Value]) -> dict[str, Value]:
    """The values as `design --json` gives them."""
    return {symbol: _shown(method, value, method.rules[symbol].spec.unit) for symbol, value in values.items()}


def figures_of(search: Search, design: Scope) -> dict[str, Value]:
    """The objectives and columns that apply to a design and have a value, by their keys."""
    found = {}
    for key, figure in search.figures.items():
        try:
            if figure.when is None or figure.when(design):
                found[key] = _shown(search.method, figure.value(design), figure.quantity)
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
                unit=unit_of(figure.quantity, search.method.problem_units),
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


def _shown(method: Method, value: Value, quantity: str) -> Value:
    if method.units == method.problem_units or not isinstance(value, float):
        return value
    return convert(value, unit_of(quantity, method.units), unit_of(quantity, method.problem_units))
