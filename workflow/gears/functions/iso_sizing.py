"""Sizes an ISO 6336 pair by rating trial pairs: the least module, teeth and width that carry the load.

The usual proportions (z_few, b_max and the like) are read from the scope and not passed. They only bound a search, so
the results must not be recorded as resting on them.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from itertools import chain

from ...engine.functions import Function
from ...engine.method import Method
from ...engine.scope import Scope
from ...engine.values import NoValueError, Value, format_number, format_value

Changes = Mapping[str, Value]

# Enough that thinning the teeth for backlash, or rounding a shift on the drawing, does not fail the pair.
LEAST_RESERVE = 1.03
_MOST_PINION_TEETH = 100
_MOST_WIDTHS = 500
_TRIALS_SHOWN = 3
_WIDTHS = ("b", "b_1", "b_2", "bB", "bB_1", "bB_2")
_SOUND_TEETH = ("undercut", "tip_thickness", "no_interference", "contact_ratio_range")
_ROOM_FOR_BORE = ("bore_inside_root", "rim_thick_enough")


def finest_module(scope: Scope, series: list[list[float]], finest: float, width: str) -> float:
    """The finest module that carries the load, with the given teeth or else the most that are usual.

    `width` names the face to try, unless one is given.
    """
    modules = sorted(module for module in chain(*series) if module >= finest)
    held = {}
    if not (scope.is_given("z_1") or scope.is_given("z_2")):
        counts = _pinion_counts(scope, modules[-1])
        held["z_1"] = max((teeth for teeth in counts if teeth <= scope["z_many"]), default=counts[0])
    return _least_that_carries(scope, "mn", modules, 3, lambda mn: reserve_of(scope, {**held, "mn": mn}, width))


def fewest_teeth(scope: Scope) -> int:
    """The fewest pinion teeth that give the ratio, are sound, and carry the load at the usual width."""
    module = scope["mn"]

    def reserve(teeth: float) -> float:
        return reserve_of(scope, {"mn": module, "z_1": round(teeth)}, "b_usual")

    return round(_least_that_carries(scope, "z_1", _pinion_counts(scope, module), 3, reserve))


def narrowest_face(scope: Scope, step: float) -> float:
    """The least multiple of `step` from b_min to b_max that carries the load."""
    while scope["b_max"] > _MOST_WIDTHS * step:
        step *= 10
    first = math.ceil(round(scope["b_min"] / step, 9))
    last = max(first, math.floor(round(scope["b_max"] / step, 9)))
    widths = [count * step for count in range(first, last + 1)]
    held = {symbol: scope[symbol] for symbol in ("z_1", "z_2", "mn")}
    return _least_that_carries(scope, "b_1", widths, 0.6, lambda b: reserve_of(scope, {**held, "b_1": b, "b_2": b}))


def hunting_mate(teeth: int, ratio: float, least_ratio: float, greatest_ratio: float) -> int:
    """The wheel's teeth nearest to the ratio; within its limits, a number with no factor in common comes first."""
    nearest = round(teeth * ratio)
    allowed = mates_of(teeth, least_ratio, greatest_ratio)
    mates = [mate for mate in range(nearest - 3, nearest + 4) if mate in allowed] or [nearest]
    return min(mates, key=lambda mate: (math.gcd(teeth, mate) > 1, abs(mate - teeth * ratio)))


def mates_of(teeth: int, least_ratio: float, greatest_ratio: float) -> range:
    """The wheels that give a ratio within these limits."""
    fewest = math.ceil(round(teeth * least_ratio, 9))
    return range(max(teeth, fewest), math.floor(round(teeth * greatest_ratio, 9)) + 1)


def trial_of(scope: Scope, changes: Changes) -> Scope:
    """The design that the rules would make with these choices."""
    return Scope(scope.method, scope.given, {**scope.fixed, **changes})


def is_sound(trial: Scope) -> bool:
    """Whether the teeth mesh without undercut, thin tips or interference."""
    try:
        return _all_hold(trial, _SOUND_TEETH)
    except NoValueError:
        return False


def reserve_of(scope: Scope, changes: Changes, width: str = "") -> float:
    """The least reserve of load of a trial pair. Unless its width is set, it has that of the symbol `width`."""
    fixed = {**scope.fixed, **changes}
    return _reserve(scope.method, frozenset(scope.given.items()), frozenset(fixed.items()), width)


# A walk asks for each size more than once: ahead of its step, at its step, and again after a remedy.
@lru_cache(maxsize=512)
def _reserve(
    method: Method, given: frozenset[tuple[str, Value]], fixed: frozenset[tuple[str, Value]], width: str
) -> float:
    trial = Scope(method, dict(given), dict(fixed))
    if width and trial.keys().isdisjoint(_WIDTHS):
        trial["b_1"] = trial["b_2"] = trial[width]
    if not _all_hold(trial, _ROOM_FOR_BORE):
        raise NoValueError("the gears have no room for their bores")
    if trial["reserve"] <= 0:
        raise NoValueError("the teeth have no shape that can be rated")
    return float(trial["reserve"])


def _all_hold(trial: Scope, ids: tuple[str, ...]) -> bool:
    """Whether the checks with these ids hold, for both gears."""
    return all(trial.holds(check) for check in trial.method.checks() if check.spec.id.startswith(ids))


def _pinion_counts(scope: Scope, module: float) -> list[int]:
    """The pinions, from z_few on, that have a mate for the ratio, beginning with the first whose teeth are sound."""
    usual = range(min(scope["z_few"], _MOST_PINION_TEETH), _MOST_PINION_TEETH + 1)
    mates = {teeth: mates_of(teeth, scope["u_min"], scope["u_max"]) for teeth in usual}
    counts = [teeth for teeth in usual if mates[teeth]] or list(usual)
    hunting = [teeth for teeth in counts if any(math.gcd(teeth, mate) == 1 for mate in mates[teeth])]
    # A ratio that is given may be meant exactly, and a narrow range of speeds leaves too few that can hunt.
    if not scope.is_given("ratio") and len(hunting) > 0.75 * len(counts):
        counts = hunting
    for place, teeth in enumerate(counts):
        if is_sound(trial_of(scope, {"mn": module, "z_1": teeth})):
            return counts[place:]
    return counts


def _least_that_carries(
    scope: Scope, symbol: str, sizes: Sequence[float], exponent: float, reserve_at: Callable[[float], float]
) -> float:
    """The least of the rising `sizes` that carries the load or, if none does, the strongest that was tried.

    The reserve grows roughly as size ** exponent, so each trial tells how far to go for the next.
    """
    tried: dict[float, float] = {}
    failures: list[NoValueError] = []

    def carries(size: float) -> bool:
        try:
            tried[size] = reserve_at(size)
        except NoValueError as error:  # too small for its bore, say
            failures.append(error)
        return tried.get(size, 0) >= LEAST_RESERVE

    place = 0
    while not carries(sizes[place]) and place < len(sizes) - 1:
        aim = sizes[place] * (LEAST_RESERVE / tried.get(sizes[place], LEAST_RESERVE)) ** (1 / exponent)
        place = max(place + 1, bisect_right(sizes, aim) - 1)
    if not tried:
        if scope.method.wanted:
            raise failures[0]
        # The walk will come to the value that is lacking, and say there what is wrong with the problem.
        scope.warn("No trial pair could be rated, so this size is only a guess.")
        return sizes[len(sizes) // 2]
    if carries(sizes[place]):
        while place > 0 and carries(sizes[place - 1]):
            place -= 1
        taken = sizes[place]
    else:
        taken = max(tried, key=tried.__getitem__)
    note_trials(scope, symbol, tried, taken)
    return taken


def note_trials(scope: Scope, symbol: str, tried: Mapping[float, float], taken: float) -> None:
    """Put on record what each trial gave."""
    unit = scope.method.rules[symbol].unit
    nearest = sorted(tried, key=lambda size: abs(math.log(size / taken)))[:_TRIALS_SHOWN]
    trials = [f"{format_number(tried[size])} at {symbol} = {format_value(size, unit)}" for size in sorted(nearest)]
    scope.note(f"Reserve of load in the nearest trials, where {LEAST_RESERVE} is sought: {'; '.join(trials)}.")
    if tried[taken] < LEAST_RESERVE:
        scope.note("None has that, so the strongest is taken.")
    if tried[taken] < 1 and scope.method.wanted:
        scope.warn(f"At {symbol} = {format_value(taken, unit)}, the strongest that was tried, the pair is too weak.")


FUNCTIONS = (
    Function("finest_module", finest_module, takes_scope=True),
    Function("fewest_teeth", fewest_teeth, takes_scope=True),
    Function("narrowest_face", narrowest_face, takes_scope=True),
    Function("hunting_mate", hunting_mate),
)
