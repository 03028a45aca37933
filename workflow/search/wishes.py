"""What the user asks of a search beyond the method's own checks, read from its options."""

from dataclasses import dataclass

from ..designing import Job
from ..engine.givens import parse_value
from ..inputs.errors import InputError
from ..inputs.quantities import read_quantity
from .declaration import Search
from .schema import MOST_GEAR_TEETH

_MISTAKABLE = 5  # below this, a bare margin may be meant as a fraction or as a safety factor


@dataclass(frozen=True)
class Wishes:
    """The limits that the user's options set."""

    hunting: bool = False
    center_distance: float | None = None
    without_warnings: bool = False
    margin: float = 0  # in per cent of each required safety factor


def read_objective(search: Search, typed: str | None) -> str:
    """The key of the objective that orders the front."""
    if typed is None:
        return next(iter(search.objectives))
    for key in search.objectives:
        if key.casefold() == str(typed).casefold():
            return key
    raise InputError(f"must be one of {', '.join(search.objectives)}", field="minimize")


def read_largest_pinion(search: Search, typed: int | None) -> int:
    """The most teeth that a pinion is tried with."""
    teeth = search.spec.teeth
    if typed is not None and not teeth.fewest <= typed <= MOST_GEAR_TEETH:
        raise InputError(f"must be from {teeth.fewest} to {MOST_GEAR_TEETH}", field="max_teeth")
    return typed or teeth.most


def read_hunting(search: Search, hunting: bool) -> bool:
    """Whether only tooth counts with no common factor are wanted."""
    if hunting and len(search.teeth) == 1:
        raise InputError("needs two tooth counts, and these gears have one; leave it out", field="hunting")
    return hunting


def read_center_distance(search: Search, job: Job, typed: float | str | None) -> float | None:
    """The center distance that the option or a pin asks for, in the method's units."""
    symbol = search.center_distance
    pinned = float(job.givens[symbol].value) if symbol in job.givens else None
    if typed is None:
        return pinned
    try:
        if not symbol:
            raise InputError("these gears have no center distance; leave it out")
        if pinned is not None:
            raise InputError(f"the problem pins {symbol} already; remove one of the two")
        if (distance := float(parse_value(job.method, job.method.rules[symbol], typed))) <= 0:
            raise InputError("must be greater than zero")
        return distance
    except InputError as error:
        raise error.at(field="center_distance") from None


def read_margin(search: Search, typed: float | str | None) -> float:
    """The margin in per cent."""
    if typed is None:
        return 0
    try:
        if not any(safety.required for safety in search.method.spec.summary.safety):
            raise InputError("this method requires no safety factor; leave it out")
        margin = read_quantity(typed.strip().removesuffix("%") if isinstance(typed, str) else typed, "")
        if margin < 0:
            raise InputError('must be zero or more, such as "20 %"')
        if 0 < margin < _MISTAKABLE and "%" not in str(typed):
            raise InputError(
                f'is in per cent above the required safety factors; write "{margin:g} %" if that is meant, '
                'or "20 %" for factors 1.2 times those required'
            )
        return margin
    except InputError as error:
        raise error.at(field="margin") from None
