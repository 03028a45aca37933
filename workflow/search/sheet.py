"""The front as CSV."""

from typing import TYPE_CHECKING

from ..inputs.sheets import sheet_text

if TYPE_CHECKING:
    from .results import Exploration

_LEADING = ("C", "mass", "hardness", "Pd", "m", "NP", "NG", "phi", "F", "material", "treatment", "SF_lowest")


def front_csv(front: "Exploration") -> str:
    present = {symbol for design in front.designs for symbol in design.values}
    symbols = [symbol for symbol in dict.fromkeys([*_LEADING, *front.units]) if symbol in present]
    headings = (f"{symbol} ({unit})" if (unit := front.units[symbol]) else symbol for symbol in symbols)
    rows = ([row.number, " ".join(row.warnings), *map(row.values.get, symbols)] for row in front.designs)
    return sheet_text([["design", "warnings", *headings], *rows])
