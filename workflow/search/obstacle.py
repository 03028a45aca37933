"""Says why a search found nothing."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..engine.scope import Scope
from ..engine.values import NoValueError, format_value
from .columns import ALL, Mask, both, numbers
from .declaration import Search
from .figures import shown_values, units_of
from .rating import Limit, Rating, least_share
from .results import Obstacle
from .space import Block, Pins, Space


@dataclass
class _Removed:
    limit: Limit
    count: int = 0
    miss: float = math.inf  # of the nearest candidate; less is nearer
    nearest: Pins | None = None


def obstacle_of(spaces: Sequence[Space], rated: Callable[[Block], tuple[Block, Rating]]) -> Obstacle:
    """Apply the limits one after another, and see which takes the last candidates."""
    tally: dict[int, _Removed] = {}
    for block, rating in (rated(block) for space in spaces for block in space.blocks()):
        left = ALL
        for place, (limit, kept) in enumerate(rating.limits):
            lost, left = both(left, ~kept), both(left, kept)
            if lost.any():
                _count(spaces[0].search, tally.setdefault(place, _Removed(limit)), block, lost)
    removed = [tally[place] for place in sorted(tally)]
    last = removed[-1]
    return Obstacle(
        last.limit.title, _nearest_miss(spaces[0], last), tuple((one.limit.title, one.count) for one in removed)
    )


def obstacle_on_front(faults: Sequence[str], contenders: int) -> Obstacle:
    """Some candidates passed the sweep, but each of the best then had one of these faults."""
    removed = Counter(faults) or {"It passes with its choices pinned": contenders}
    return Obstacle(list(removed)[-1], "That limit is applied to the best designs only.", tuple(removed.items()))


def _count(search: Search, removed: _Removed, block: Block, lost: Mask) -> None:
    lost = np.broadcast_to(lost, block.shape)
    removed.count += int(np.count_nonzero(lost))
    misses = np.where(lost, np.nan_to_num(_miss(search, removed.limit, block), nan=np.finfo(float).max), np.inf)
    if misses.min() < removed.miss:
        removed.miss = float(misses.min())
        removed.nearest = block.pins(np.unravel_index([misses.argmin()], block.shape))[0]


def _miss(search: Search, limit: Limit, block: Block) -> Any:
    scope = block.scope
    if limit.check and limit.check.rates_strength:
        return -numbers(scope[scope.method.spec.summary.lowest])
    if limit.is_margin:
        return -least_share(scope)
    if limit.wanted_distance:
        return np.abs(numbers(scope[search.center_distance]) - limit.wanted_distance)
    return numbers(scope.evaluate(next(iter(search.objectives.values()))))


def _nearest_miss(space: Space, removed: _Removed) -> str:
    method, symbol = space.search.method, space.search.center_distance
    scope, limit = Scope(method, {**space.given, **(removed.nearest or {})}), removed.limit
    try:
        if limit.check:
            return f"{limit.check.otherwise(scope)} That is with {method.headline(scope)}."
        if limit.is_margin:
            margin = format_value(100 * (-removed.miss - 1), "%", 3)
            return f"The largest margin is {margin}, with {method.headline(scope)}."
        if limit.wanted_distance:
            distance = format_value(shown_values(method, {symbol: scope[symbol]})[symbol], units_of(method)[symbol], 6)
            return f"The nearest center distance is {distance}, with {method.headline(scope)}."
    except NoValueError:
        pass  # the candidate cannot be described, so the limit's title has to do
    return ""
