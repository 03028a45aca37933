"""The front as CSV."""

from typing import TYPE_CHECKING

from ..inputs.sheets import sheet_text

if TYPE_CHECKING:
    from .results import Exploration


def front_csv(front: "Exploration") -> str:
    """A row for each design: any objectives that are not among its values, and then every value."""
    present = {symbol for design in front.designs for symbol in design.values}
    symbols = [symbol for symbol in dict.fromkeys([*front.csv_first, *front.units]) if symbol in present]
    extra = [objective for objective in front.objectives if not objective.symbol]
    headings = [_with_unit(objective.key, objective.unit) for objective in extra]
    headings += [_with_unit(symbol, front.units[symbol]) for symbol in symbols]
    rows = []
    for design in front.designs:
        scores = (design.figures.get(objective.key) for objective in extra)
        rows.append([design.number, " ".join(design.warnings), *scores, *map(design.values.get, symbols)])
    return sheet_text([["design", "warnings", *headings], *rows])


def _with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name
