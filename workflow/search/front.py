"""The Pareto front: the candidates that no other matches in size, mass and hardness at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..engine.values import at_most
from .columns import Mask, numbers
from .materials import Pins
from .space import Block

# Hardness leads because the softest candidates, taken first, rule out the most.
_OBJECTIVES = ("hardness", "mass", "C")


@dataclass(frozen=True)
class Contender:
    scores: tuple[float, ...]  # the objectives, then what settles a tie; less is better
    pins: Pins


def contenders(block: Block, feasible: Mask, warned: Mask) -> list[Contender]:
    """The block's own front. Of equals it keeps one without a warning, then the usual tooth form, then the safest."""
    scope = block.scope
    # A bronze has no listed hardness.
    objectives = [np.nan_to_num(numbers(scope[symbol])) for symbol in _OBJECTIVES]
    softest = _softest_of_each_geometry(np.broadcast_to(feasible, block.shape), objectives)
    index = np.unravel_index(np.flatnonzero(_not_outclassed(softest, objectives)), block.shape)
    safety = block.at(scope[scope.method.spec.summary.lowest], index)
    ties = [np.broadcast_to(warned, block.shape)[index], block.at(scope["phi"], index), -np.nan_to_num(safety)]
    scores = np.array([*(block.at(column, index) for column in objectives), *ties])
    front = _undominated(scores)
    pins = block.pins(tuple(axis[front] for axis in index))
    return [Contender(tuple(own), choices) for own, choices in zip(scores[:, front].T.tolist(), pins, strict=True)]


def front_of(found: Sequence[Contender]) -> list[Contender]:
    return [found[at] for at in _undominated(np.array([one.scores for one in found]).T)] if found else []


def _softest_of_each_geometry(feasible: Mask, objectives: Sequence[Any]) -> Mask:
    """Where the material bears on hardness alone, and nothing else does, only the softest that passes can lead."""
    hardness, *others = objectives
    materials = len(feasible)
    if (
        materials == 1
        or hardness.shape != (materials, 1, 1, 1)
        or any(other.ndim and len(other) > 1 for other in others)
    ):
        return feasible
    softest, settled = np.zeros(feasible.shape, bool), np.zeros(feasible.shape[1:], bool)
    for material in np.argsort(hardness.ravel(), kind="stable"):
        softest[material] = feasible[material] & ~settled
        settled |= feasible[material]
    return softest


def _not_outclassed(candidates: Mask, objectives: Sequence[Any]) -> Mask:
    """Without those that the lightest of the softest plainly beats: nearly all, at little cost."""
    hardness, mass, distance = objectives
    spread = tuple(axis for axis in range(candidates.ndim) if not hardness.ndim or hardness.shape[axis] == 1)
    present = candidates.any(axis=spread, keepdims=True)
    softest = candidates & (hardness <= np.where(present, hardness, np.inf).min())
    if not softest.any():
        return softest
    index = np.unravel_index(np.flatnonzero(softest), softest.shape)
    masses, distances = (np.broadcast_to(column, softest.shape)[index] for column in (mass, distance))
    pivot = masses.argmin()
    return candidates & (at_most(mass, masses[pivot]) | at_most(distance, distances[pivot]))


def _undominated(scores: Any) -> list[int]:
    """The indices of the front. Each turn takes the first in the scores' order, and drops all that it matches."""
    count = len(_OBJECTIVES)
    left, front = np.arange(scores.shape[1]), []
    while left.size:
        best = np.arange(left.size)
        for row in scores:
            if best.size > 1:
                best = best[at_most(tied := row[best], tied.min())]
        front.append(int(left[best[0]]))
        unmatched = ~at_most(scores[:count, best[:1]], scores[:count]).all(axis=0)
        left, scores = left[unmatched], scores[:, unmatched]
    return front
