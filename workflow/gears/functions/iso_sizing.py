"""Sizes an ISO 6336 pair by rating trial pairs: the least module, teeth and width that carry the load."""

import math
from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

from ...engine.functions import Function
from ...engine.method import Method
from ...engine.scope import Scope
from ...engine.values import NoValueError, Value, at_most, format_number, format_value

Changes = Mapping[str, Value]

# Enough that thinning the teeth for backlash, or rounding a shift on the drawing, does not fail the pair.
LEAST_RESERVE = 1.03
_MOST_PINION_TEETH = 100
_SOUND_TEETH = ("undercut", "tip_thickness", "no_interference", "contact_ratio_range")
_ROOM_FOR_BORE = ("bore_inside_root", "rim_thick_enough")
_LOADS = ("P", "T_in", "T1", "Ft")
_RATIOS = ("ratio", "n_out_min")
_SOURCES_OF_MODULE = ("mn", "mt", "pn", "Pd", "Pnd", "d_1", "d_2", "a")


def designing(scope: Scope) -> bool:
    """Whether the problem leaves part of the pair to the method. If not, it is a rating, and nothing is chosen.

    A student's choices do not turn the design that was set into a rating.
    """
    method = scope.method

    def gives(*symbols: str) -> bool:
        if method.posed_with:
            return not method.posed_with.isdisjoint(symbols)
        return any(map(scope.is_given, symbols))

    if method.wanted:
        seeks_teeth = gives(*_RATIOS) and not gives("z_1", "z_2")
        seeks_module = "mn" in method.wanted and not gives(*_SOURCES_OF_MODULE)
        seeks_material = any(symbol in method.wanted and not gives(symbol) for symbol in ("cls_1", "cls_2"))
        return gives(*_LOADS) and (seeks_teeth or seeks_module or seeks_material)
    has_teeth = gives("z_1") and gives("z_2", "ratio")
    has_widths = gives("b_1", "bB_1") and gives("b_2", "bB_2")
    return not (has_teeth and has_widths and gives(*_SOURCES_OF_MODULE) and gives("cls_1") and gives("cls_2"))


def asks_for(scope: Scope, symbol: str) -> bool:
    """Whether the problem lists this symbol under `find`."""
    return symbol in scope.method.wanted


def finest_module(scope: Scope, series: list[list[float]], finest: float, width: str, teeth: int = 0) -> float:
    """The finest module that carries the load at the width of this name, with these pinion teeth or the given ones."""
    modules = sorted(module for listed in series for module in listed if module >= finest)
    held = {"z_1": teeth} if teeth else {}
    return _least_that_carries(scope, "mn", modules, 3, lambda mn: reserve_of(scope, {**held, "mn": mn}, width))


def fewest_teeth(scope: Scope, module: float, fewest: int, least_ratio: float, greatest_ratio: float) -> int:
    """The fewest pinion teeth that give the ratio, are sound, and carry the load at the usual width."""
    counts = list(range(fewest, _MOST_PINION_TEETH + 1))
    counts = [teeth for teeth in counts if mates_of(teeth, least_ratio, greatest_ratio)] or counts
    for place, teeth in enumerate(counts):
        if is_sound(trial_of(scope, {"mn": module, "z_1": teeth})):
            counts = counts[place:]
            break

    def reserve(teeth: float) -> float:
        return reserve_of(scope, {"mn": module, "z_1": round(teeth)}, "b_usual")

    return round(_least_that_carries(scope, "z_1", counts, 3, reserve))


def narrowest_face(scope: Scope, least: float, most: float, step: float) -> float:
    """The least multiple of `step` between two widths that carries the load."""
    first = math.ceil(round(least / step, 9))
    last = max(first, math.floor(round(most / step, 9)))
    widths = [count * step for count in range(first, last + 1)]
    held = {symbol: scope[symbol] for symbol in ("z_1", "z_2", "mn")}
    return _least_that_carries(scope, "b_1", widths, 1, lambda b: reserve_of(scope, {**held, "b_1": b, "b_2": b}))


def hunting_mate(teeth: int, ratio: float, least_ratio: float, greatest_ratio: float) -> int:
    """The wheel's teeth nearest to the ratio; within its limits, a number with no factor in common comes first."""
    mates = mates_of(teeth, least_ratio, greatest_ratio) or [round(teeth * ratio)]
    return min(mates, key=lambda mate: (math.gcd(teeth, mate) > 1, abs(mate - teeth * ratio)))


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
    if width and trial.keys().isdisjoint(("b_1", "b_2", "bB_1", "bB_2")):
        trial["b_1"] = trial["b_2"] = trial[width]
    if not _all_hold(trial, _ROOM_FOR_BORE):
        raise NoValueError("the gears have no room for their bores")
    return float(trial["reserve"])


def _all_hold(trial: Scope, ids: tuple[str, ...]) -> bool:
    """Whether the checks with these ids hold, for both gears."""
    return all(trial.holds(check) for check in trial.method.checks() if check.spec.id.startswith(ids))


def mates_of(teeth: int, least_ratio: float, greatest_ratio: float) -> list[int]:
    """The wheels that give a ratio within these limits."""
    nearby = range(max(teeth, math.floor(teeth * least_ratio)), math.ceil(teeth * greatest_ratio) + 1)
    return [
        mate for mate in nearby[:200] if at_most(least_ratio, mate / teeth) and at_most(mate / teeth, greatest_ratio)
    ]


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
    trials = [f"{format_number(reserve, 3)} with {format_value(size, unit)}" for size, reserve in sorted(tried.items())]
    scope.note(f"Reserve of load in the trial ratings, where {LEAST_RESERVE} is sought: {'; '.join(trials)}.")
    if tried[taken] < LEAST_RESERVE:
        scope.note("None has that, so the strongest is taken.")
    if tried[taken] < 1 and scope.method.wanted:
        scope.warn(f"At {symbol} = {format_value(taken, unit)}, the strongest that was tried, the pair is too weak.")


FUNCTIONS = (
    Function("designing", designing, takes_scope=True),
    Function("asks_for", asks_for, takes_scope=True),
    Function("finest_module", finest_module, takes_scope=True),
    Function("fewest_teeth", fewest_teeth, takes_scope=True),
    Function("narrowest_face", narrowest_face, takes_scope=True),
    Function("hunting_mate", hunting_mate),
)
