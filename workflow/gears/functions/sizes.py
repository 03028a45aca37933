"""Picks a trial tooth size and the tooth counts to try."""

from itertools import pairwise

from ...engine.functions import Function
from ...engine.scope import Scope
from ...engine.tables import BLANK
from ...engine.values import EXACT, NoValueError, differs, format_number

_STANDARD_SIZES = {"Pd": "standard_pitches", "m": "standard_modules"}
# This share of the contact capacity of the caption's gears follows the chart's curves to about 5 % rms.
_SHARE_OF_CAPACITY = 0.8
_FACE_OF_CHART_GEARS = 12  # modules
_MOST_PINION_TEETH = 150


def charted_power(scope: Scope, symbol: str, size: float, speed: float) -> float:
    """The design power in hp that the chart gives a size ("Pd" or "m") at a pinion speed."""
    chart = scope.table("pitch_chart")
    sizes = chart.column_index(symbol, scope.units)
    speeds = [(float(column.name), at) for at, column in enumerate(chart.columns) if column.name.isdigit()]
    for row in (row for row in chart.rows if row[sizes] == size):
        for (slow, left), (fast, right) in pairwise(speeds):
            if slow <= speed <= fast and BLANK not in (row[left], row[right]):
                return float(row[left]) + (float(row[right]) - float(row[left])) * (speed - slow) / (fast - slow)
    raise NoValueError(f"the pitch chart has no curve for {symbol} {size:g} at {speed:g} rpm")


def trial_size(scope: Scope, symbol: str, power: float, speed: float, horsepower: float) -> float:
    """The finest size that carries the design power. `horsepower` is 1 hp in the problem's unit of power."""
    chart = scope.table("pitch_chart")
    charted = [float(row[chart.column_index(symbol, scope.units)]) for row in chart.rows]
    standard = (float(row[0]) for row in scope.table(_STANDARD_SIZES[symbol]).rows)
    # Within its span the chart's own sizes stand: it passes over the little-used 14 and 18.
    sizes = [size for size in standard if size in charted or not min(charted) < size < max(charted)]
    sizes.sort(reverse=symbol == "Pd")
    for size in sizes:
        try:
            capacity, how = horsepower * charted_power(scope, symbol, size, speed), "By the chart"
        except NoValueError:
            capacity = _SHARE_OF_CAPACITY * _capacity_of_chart_gears(scope, symbol, size, speed)
            how = f"Off the chart, so computed as {_SHARE_OF_CAPACITY} of the contact capacity of the chart's gears"
        if capacity >= power:
            scope.note(f"{how}: {symbol} {size:g} carries {format_number(capacity, 3)} {scope.method.rules['P'].unit}.")
            return size
    scope.note("Even the coarsest standard size lies below this design power.")
    return sizes[-1]


def _capacity_of_chart_gears(scope: Scope, symbol: str, size: float, speed: float) -> float:
    gears = scope.table("pitch_chart_gears")
    values = {str(row[0]): row[gears.column_index("value", scope.units)] for row in gears.rows}
    face = _FACE_OF_CHART_GEARS * (1 / size if symbol == "Pd" else size)
    return float(Scope(scope.method, {**values, symbol: size, "nP": speed, "F": face})["Pcap_contactP"])


def nearest_standard(scope: Scope, symbol: str, size: float) -> float:
    """The standard size ("Pd" or "m") that this one is but for rounding, or else the size itself."""
    for row in scope.table(_STANDARD_SIZES[symbol]).rows:
        if not differs(size, row[0], EXACT):
            return float(row[0])
    return size


def pinion_teeth_to_try() -> list[int]:
    """17 teeth are slightly undercut at 20°, so they come after the three counts above them."""
    return [18, 19, 20, 17, *range(21, _MOST_PINION_TEETH + 1)]


FUNCTIONS = (
    Function("charted_power", charted_power, takes_scope=True, tables=("pitch_chart",)),
    Function(
        "trial_size",
        trial_size,
        takes_scope=True,
        tables=("pitch_chart", "pitch_chart_gears", *_STANDARD_SIZES.values()),
    ),
    Function("nearest_standard", nearest_standard, takes_scope=True, tables=tuple(_STANDARD_SIZES.values())),
    Function("pinion_teeth_to_try", pinion_teeth_to_try),
)
