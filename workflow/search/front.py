"""The Pareto front: the candidates that no other matches in every objective at once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from ..engine.values import at_most
from .columns import Mask, either, missing, numbers
from .declaration import Search
from .space import Block, Pins


@dataclass(frozen=True)
class Contender:
    objectives: Mapping[str, float]  # less is better
    ties: tuple[float, ...]  # what settles a tie; less is better
    pins: Pins


def contenders(search: Search, block: Block, feasible: Mask, warned: Mask) -> list[Contender]:
    """The block's own front. Of equals it keeps one without a warning, then the preferred one, then the safest."""
    scope = block.scope
    objectives = [_or_zero(numbers(scope.evaluate(formula))) for formula in search.objectives.values()]
    likely = _least_of_each_geometry(np.broadcast_to(feasible, block.shape), objectives)
    index = np.unravel_index(np.flatnonzero(_not_outclassed(likely, objectives)), block.shape)
    scores = np.array([block.at(column, index) for column in objectives])
    preferred = (np.nan_to_num(block.at(scope.evaluate(formula), index)) for formula in search.prefer)
    safety = np.nan_to_num(block.at(scope[scope.method.spec.summary.lowest], index))
    ties = np.array([np.broadcast_to(warned, block.shape)[index], *preferred, -safety])
    front = _undominated(scores, ties)
    found = []
    for at, pins in zip(front, block.pins(tuple(axis[front] for axis in index)), strict=True):
        by_name = dict(zip(search.objectives, scores[:, at].tolist(), strict=True))
        found.append(Contender(by_name, tuple(ties[:, at].tolist()), pins))
    return found


def front_of(found: Sequence[Contender]) -> list[Contender]:
    """The front of several blocks' own fronts."""
    if not found:
        return []
    scores = np.array([list(one.objectives.values()) for one in found]).T
    return [found[at] for at in _undominated(scores, np.array([one.ties for one in found]).T)]


def in_order(found: Sequence[Contender], first: str) -> list[Contender]:
    """Best first by one objective, and among equals by the others."""
    return sorted(found, key=lambda one: rank(one.objectives, first))


def rank(objectives: Mapping[str, float], first: str) -> list[float]:
    """What to sort by, rounded so that the last bits decide nothing."""
    return [float(f"{objectives[name]:.9g}") for name in (first, *objectives)]


def _or_zero(column: Any) -> Any:
    """A bronze has no listed hardness."""
    return np.nan_to_num(column) if missing(column).any() else column


def _least_of_each_geometry(feasible: Mask, objectives: Sequence[Any]) -> Mask:
    """A shortcut for the usual search, whose last axis is the material and whose last objective is its hardness.

    Where that axis bears on that objective alone, and nothing else does, only the least that passes can lead.
    """
    *others, last = objectives
    count = len(feasible)
    if count == 1 or last.shape != (count, *[1] * (feasible.ndim - 1)):
        return feasible
    if any(other.ndim and len(other) > 1 for other in others):
        return feasible
    least, settled = np.zeros(feasible.shape, bool), np.zeros(feasible.shape[1:], bool)
    for option in np.argsort(last.ravel(), kind="stable"):
        least[option] = feasible[option] & ~settled
        settled |= feasible[option]
    return least


def _not_outclassed(candidates: Mask, objectives: Sequence[Any]) -> Mask:
    """Without those that one leader in the last objective plainly beats: nearly all, at little cost."""
    *others, last = objectives
    spread = tuple(axis for axis in range(candidates.ndim) if not last.ndim or last.shape[axis] == 1)
    present = candidates.any(axis=spread, keepdims=True)
    leading = candidates & (last <= np.where(present, last, np.inf).min())
    if not leading.any():
        return leading
    pivot = np.unravel_index(np.where(leading, others[-1], np.inf).argmin(), leading.shape)
    as_good = (at_most(column, np.broadcast_to(column, leading.shape)[pivot]) for column in others)
    return candidates & reduce(either, as_good)


def _undominated(scores: Any, ties: Any) -> list[int]:
    """The indices of the front. Each turn takes the best that is left, and drops all that it matches."""
    # The last objective leads, because the softest candidates, taken first, rule out the most.
    count, ranks = len(scores), np.concatenate([scores[::-1], ties])
    left, front = np.arange(ranks.shape[1]), []
    while left.size:
        best = np.arange(left.size)
        for row in ranks:
            if best.size > 1:
                best = best[at_most(tied := row[best], tied.min())]
        front.append(int(left[best[0]]))
        unmatched = ~at_most(ranks[:count, best[:1]], ranks[:count]).all(axis=0)
        left, ranks = left[unmatched], ranks[:, unmatched]
    return front
