"""Fits an ISO 6336 pair to a given center distance or diameter: by its teeth, or else by helix angle or shift."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from itertools import chain, product

from ...engine.functions import Function
from ...engine.scope import Scope
from ...engine.values import NoValueError, at_most
from ..curves import crossing
from .iso_sizing import LEAST_RESERVE, is_sound, mates_of, note_trials, reserve_of, trial_of

_FEWEST_TEETH = 12
_AMPLE_RESERVE = 1.25
_STEEPEST_HELIX = 60.0


class _Fit(IntEnum):
    """How well a pair suits the center distance, best first."""

    EXACT = 0
    USUAL_SHIFT = 1
    WORKABLE_SHIFT = 2
    UNFIT = 3


@dataclass(frozen=True, order=True)
class _Pair:
    """Tooth counts, which sort best first."""

    misses_ratio: bool
    fit: _Fit
    cost: float
    pinion: int
    wheel: int

    @property
    def is_usable(self) -> bool:
        return not self.misses_ratio and self.fit != _Fit.UNFIT


def teeth_at_centers(scope: Scope, symbol: str, center_distance: float, ratio: float) -> int:
    """The teeth of the pinion (z_1) or the wheel (z_2) that best give the ratio at this center distance."""
    pair = _best_pair(scope, scope["mn"], center_distance, ratio)
    if pair is None:
        raise NoValueError("no teeth of this module fit the center distance")
    return pair.pinion if symbol == "z_1" else pair.wheel


def module_at_centers(scope: Scope, series: list[list[float]], center_distance: float, ratio: float) -> float:
    """A module whose teeth fit the center distance and carry the load, from the first of the `series` that has one.

    Those that give the pinion from z_few to about z_many teeth come first, and of these any that needs no shift.
    """
    pinion_span = 2 * center_distance / (1 + ratio) * _cos_of_usual_helix(scope)
    fewest, most = scope["z_few"], scope["z_many"]
    usual = (fewest + most) / 2
    for low, high in ((fewest, 1.2 * most), (_FEWEST_TEETH, 2 * most)):
        for modules in series:
            ranked = []
            for module in (module for module in modules if low - 2 <= pinion_span / module <= high + 2):
                pair = _best_pair(scope, module, center_distance, ratio)
                if pair and pair.is_usable and low <= pair.pinion <= high:
                    ranked.append((pair.fit, abs(math.log(pair.pinion / usual)), module))
            if ranked:
                return _best_rated(scope, {module: fit for fit, _, module in sorted(ranked)})
    return _odd_module(scope, *_usual_pairs(scope)[0])


def module_for_pair(scope: Scope, series: list[list[float]], center_distance: float, ratio: float) -> float:
    """The module with which the given teeth best fit the center distance; an odd one, if none of the `series` does."""
    pinion = scope["z_1"]
    wheel = scope["z_2"] if scope.is_given("z_2") else round(pinion * ratio)
    unshifted = 2 * center_distance * _cos_of_usual_helix(scope) / (pinion + wheel)
    fitting = []
    for module in (module for module in chain(*series) if 0.85 < module / unshifted < 1.1):
        pair = _best_pair(scope, module, center_distance, ratio)
        if pair and pair.is_usable:
            fitting.append((pair, module))
    return min(fitting)[1] if fitting else _odd_module(scope, pinion, wheel)


def module_for_diameter(scope: Scope, series: list[list[float]], symbol: str, helix_is_free: bool) -> float:
    """A module for the given diameter (d_1 or d_2) that leaves the pinion from z_few to about z_many teeth."""
    span = scope[symbol] * _cos_of_usual_helix(scope)
    counts = [pinion if symbol == "d_1" else wheel for pinion, wheel in _usual_pairs(scope)]
    for modules in series:
        for teeth, module in product(counts, modules):
            # A helix that is free to turn makes up for part of a tooth.
            if math.isclose(span / module, teeth, abs_tol=0.3 if helix_is_free else 1e-6):
                return module
    scope.note("No standard module gives whole teeth.")
    return float(span / counts[0])


def helix_at_centers(scope: Scope, shifts: float) -> float:
    """The helix angle at which shifts of this sum fit the center distance."""

    def excess(angle: float) -> float:
        fitting = trial_of(scope, {"beta": angle, **held}).find("x_fit")
        return math.inf if fitting is None else shifts - float(fitting)

    held = {symbol: scope[symbol] for symbol in ("z_1", "z_2", "mn")}
    return 0.0 if excess(0) >= 0 else crossing(excess, 0, _STEEPEST_HELIX)


def _cos_of_usual_helix(scope: Scope) -> float:
    return math.cos(math.radians(scope["beta_usual"]))


def _usual_pairs(scope: Scope) -> list[tuple[int, int]]:
    """Teeth that give the ratio, with those pinions first that are nearest the middle of the usual range."""
    fewest, most = scope["z_few"], scope["z_many"]
    pairs = []
    for pinion in sorted(range(fewest, 2 * most), key=lambda teeth: abs(2 * teeth - fewest - most)):
        nearest = round(pinion * scope["u_target"])
        mates = mates_of(pinion, scope["u_min"], scope["u_max"])
        pairs += [(pinion, wheel) for wheel in (nearest, nearest + 1, nearest - 1) if wheel in mates]
    usual = [(pinion, wheel) for pinion, wheel in pairs if pinion <= 1.2 * most]
    return usual or pairs or [(most, round(most * scope["u_target"]))]


def _odd_module(scope: Scope, pinion: int, wheel: int) -> float:
    """The module, standard or not, with which these teeth and any given shifts run at the center distance."""
    scope.note("No standard module has teeth that fit.")
    given = {symbol: value for symbol, value in scope.given.items() if symbol != "a"}
    shifts = {symbol: given[symbol] if {"x_1", "x_2"} <= given.keys() else 0.0 for symbol in ("x_1", "x_2")}
    unit_pair = Scope(
        scope.method, given, {"z_1": pinion, "z_2": wheel, "mn": 1.0, "beta": scope["beta_usual"], **shifts}
    )
    return float(scope["a"] / unit_pair["a"])


def _best_rated(scope: Scope, fits: dict[float, _Fit]) -> float:
    """The first of these modules that carries the load, unless one that fits as well is less oversized."""
    tried: dict[float, float] = {}
    try:
        for module in fits:
            tried[module] = reserve_of(scope, {"mn": module}, "b_max")
    except NoValueError:
        return next(iter(fits))  # a problem that gives too little for a rating may ask for no more than a fit
    carrying = [module for module in fits if tried[module] >= LEAST_RESERVE]
    taken = max(tried, key=tried.__getitem__)
    if carrying:
        rivals = [module for module in carrying if fits[module] == fits[carrying[0]]]
        taken = min(rivals, key=lambda module: max(reserve_of(scope, {"mn": module}, "b_min"), _AMPLE_RESERVE))
    note_trials(scope, "mn", tried, taken)
    return taken


def _best_pair(scope: Scope, module: float, center_distance: float, ratio: float) -> _Pair | None:
    sized = trial_of(scope, {"mn": module})
    helix_angle = sized["beta_trial"]
    all_teeth = math.floor(2 * center_distance * math.cos(math.radians(helix_angle)) / module)
    pairs = []
    for pinion, wheel in _counts_to_try(scope, all_teeth, ratio):
        trial = trial_of(sized, {"z_1": pinion, "z_2": wheel})
        if trial.find("x_fit") is not None:
            pairs.append((_judged(trial, helix_angle, ratio), trial))
    pairs.sort(key=lambda entry: entry[0])
    for pair, trial in pairs:
        if pair.misses_ratio == pairs[0][0].misses_ratio and is_sound(trial):
            return pair
    return pairs[0][0] if pairs else None


def _counts_to_try(scope: Scope, all_teeth: int, ratio: float) -> Iterator[tuple[int, int]]:
    """Pairs near the ratio, with about as many teeth in all as the center distance holds."""
    if scope.is_given("z_2"):
        yield scope["z_1"], scope["z_2"]
    elif scope.is_given("z_1"):
        pinion = scope["z_1"]
        nearest = round(pinion * ratio)
        yield from ((pinion, wheel) for wheel in range(max(pinion, nearest - 3), nearest + 4))
    else:
        for total in range(all_teeth - 3, all_teeth + 2):
            fewer = math.floor(total / (1 + ratio))
            yield from ((pinion, total - pinion) for pinion in (fewer, fewer + 1) if 5 <= pinion <= total / 2)


def _judged(trial: Scope, helix_angle: float, ratio: float) -> _Pair:
    pinion, wheel = trial["z_1"], trial["z_2"]
    actual = wheel / pinion
    is_free = trial.find("u_min") is None
    misses_ratio = not (is_free or (at_most(trial["u_min"], actual) and at_most(actual, trial["u_max"])))
    # One per cent of the ratio counts as much as three degrees of helix.
    cost = 100 * abs(actual / ratio - 1) + abs(trial["beta"] - helix_angle) / 3
    if math.gcd(pinion, wheel) > 1 and not trial.is_given("ratio"):
        cost += 1
    return _Pair(misses_ratio, _fit(trial), cost, pinion, wheel)


def _fit(trial: Scope) -> _Fit:
    shifts = trial["x_fit"]
    if trial.is_given("x_1") and trial.is_given("x_2"):
        return _Fit.EXACT if abs(shifts - trial["x_1"] - trial["x_2"]) < 1e-4 else _Fit.UNFIT
    if abs(shifts) < 1e-9:
        return _Fit.EXACT
    if 0 < shifts <= 0.6:
        return _Fit.USUAL_SHIFT
    return _Fit.WORKABLE_SHIFT if -0.5 <= shifts <= 1.2 else _Fit.UNFIT


FUNCTIONS = (
    Function("teeth_at_centers", teeth_at_centers, takes_scope=True),
    Function("module_at_centers", module_at_centers, takes_scope=True),
    Function("module_for_pair", module_for_pair, takes_scope=True),
    Function("module_for_diameter", module_for_diameter, takes_scope=True),
    Function("helix_at_centers", helix_at_centers, takes_scope=True),
)
