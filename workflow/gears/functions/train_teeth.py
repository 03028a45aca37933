"""Finds the teeth of a train whose stages are equal, whose ratio is exact, or whose shafts are in line."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import cache, lru_cache
from itertools import combinations_with_replacement

from ...engine.functions import Function
from ...engine.values import NoValueError, format_number
from ..chains import meshes_of

Pair = tuple[int, int]  # the pinion's teeth and the gear's

_MOST_RATIO = 10
_MOST_PINION_TEETH = 60
_MOST_TEETH_IN_A_PAIR = 400
_MOST_SPREAD = 2.5  # of the largest stage's ratio over the smallest's


def train_teeth(
    split: str, in_line: bool, stages: int, low: float, target: float, high: float, angle: float, raises_speed: bool
) -> str:
    """The teeth as chains from the input. `low` and `high` bound the ratio, and `angle` is the pressure angle."""
    pairs = _pairs(split, in_line, stages, low, target, high, angle)
    if raises_speed:
        return ", ".join(f"{gear}-{pinion}" for pinion, gear in reversed(pairs))
    return ", ".join(f"{pinion}-{gear}" for pinion, gear in pairs)


@lru_cache(maxsize=256)
def _pairs(split: str, in_line: bool, stages: int, low: float, target: float, high: float, angle: float) -> list[Pair]:
    """The fast stage first."""
    if split == "exact":
        pairs = _exact(target, stages, angle, in_line=in_line)
        wanted = f"exactly {format_number(target, 8)}"
    else:
        candidates = _like_stages(target, stages, angle)
        if in_line:
            candidates = _equal_sums(target, angle, alike=split == "equal")
        pairs = next((each for each in candidates if low <= _ratio_of(each) <= high), [])
        wanted = f"from {format_number(low, 5)} to {format_number(high, 5)}"
    if not pairs:
        how = " with the shafts in line" if in_line else ""
        raise NoValueError(f"no teeth give a ratio {wanted} in {stages} stages{how}")
    return pairs


def _ratio_of(pairs: list[Pair]) -> float:
    return math.prod(gear / pinion for pinion, gear in pairs)


@cache
def fewest_pinion_teeth(ratio: float, angle: float) -> int:
    """The fewest that clear a gear of this ratio (Shigley, chapter 13)."""
    spread = (1 + 2 * ratio) * math.sin(math.radians(angle)) ** 2
    return math.ceil(2 * (ratio + math.sqrt(ratio**2 + spread)) / spread - 1e-9)


def _like_stages(target: float, stages: int, angle: float) -> Iterator[list[Pair]]:
    """From the fewest teeth up. The last gear may differ from the others by what rounding has lost."""
    each = math.pow(target, 1 / stages)
    for pinion in range(fewest_pinion_teeth(each, angle), _MOST_PINION_TEETH + 1):
        pair = (pinion, round(pinion * each))
        yield [pair] * stages
        last = round(pinion * target / _ratio_of([pair] * (stages - 1)))
        yield [*[pair] * (stages - 1), (pinion, max(last, pinion))]


def _equal_sums(target: float, angle: float, *, alike: bool) -> Iterator[list[Pair]]:
    """Two stages with one sum of teeth, from the fewest up."""
    each = math.sqrt(target)
    fewest = fewest_pinion_teeth(each if alike else 1000, angle)
    for total in range(2 * fewest, _MOST_TEETH_IN_A_PAIR + 1):
        even = round(total / (1 + each))
        for slow in (even, even + 1, even + 2):
            fast = round(total / (1 + target * slow / (total - slow))) if slow < total else 0
            if fewest <= min(fast, slow) and 2 * max(fast, slow) <= total:
                yield [(fast, total - fast), (slow, total - slow)]


def _exact(target: float, stages: int, angle: float, *, in_line: bool) -> list[Pair]:
    """Whole ratios for the stages where the ratio has such factors, and otherwise fractions. The fewest teeth win."""
    ratio = Fraction(target).limit_denominator(1_000_000)
    for most_denominator in (1, 4, 12 if stages <= 3 else 6, 40 if stages <= 2 else 0):
        trains = []
        for factors in _factors(ratio, stages, most_denominator):
            pairs = _with_equal_sums(factors, angle) if in_line else [_fewest_teeth(each, angle) for each in factors]
            if all(pinion + gear <= _MOST_TEETH_IN_A_PAIR for pinion, gear in pairs):
                trains.append(pairs)
        if trains:
            return min(trains, key=lambda pairs: sum(map(sum, pairs)))
    return []


def _factors(ratio: Fraction, stages: int, most_denominator: int) -> Iterator[list[Fraction]]:
    """Ways to write the ratio as a product of stages' ratios that are not far apart, the largest first."""
    each = math.pow(ratio, 1 / stages)
    low, high = max(1.0, each / math.sqrt(_MOST_SPREAD)), min(_MOST_RATIO, each * math.sqrt(_MOST_SPREAD))
    near: set[Fraction] = set()
    for denominator in range(1, most_denominator + 1):
        numerators = range(math.ceil(low * denominator), math.floor(high * denominator) + 1)
        near.update(Fraction(numerator, denominator) for numerator in numerators)
    for factors in combinations_with_replacement(sorted(near), stages - 1):
        last = ratio / math.prod(factors)
        is_whole_enough = last.denominator <= (1 if most_denominator == 1 else _MOST_PINION_TEETH)
        if is_whole_enough and low - 1e-9 <= last <= high + 1e-9:
            yield sorted([*factors, last], reverse=True)


def _fewest_teeth(ratio: Fraction, angle: float) -> Pair:
    multiple = math.ceil(fewest_pinion_teeth(float(ratio), angle) / ratio.denominator)
    return multiple * ratio.denominator, multiple * ratio.numerator


def _with_equal_sums(ratios: list[Fraction], angle: float) -> list[Pair]:
    """The least common sum of teeth that leaves each pinion large enough."""
    sums = [ratio.numerator + ratio.denominator for ratio in ratios]
    step = math.lcm(*sums)
    least = max(sum(_fewest_teeth(ratio, angle)) for ratio in ratios)
    total = step * math.ceil(least / step)
    return [(total // own * r.denominator, total // own * r.numerator) for r, own in zip(ratios, sums, strict=True)]


def mesh_count(teeth: str) -> int:
    return len(meshes_of(teeth))


def has_idler(teeth: str) -> bool:
    return any(mesh.follows_idler for mesh in meshes_of(teeth))


def pinion_teeth(teeth: str, stage: int) -> int:
    """The teeth of the smaller gear of a stage, counted from 1."""
    mesh = meshes_of(teeth)[stage - 1]
    return min(mesh.driving, mesh.driven)


def gear_teeth(teeth: str, stage: int) -> int:
    """The teeth of the larger gear of a stage, counted from 1."""
    mesh = meshes_of(teeth)[stage - 1]
    return max(mesh.driving, mesh.driven)


FUNCTIONS = (
    Function("train_teeth", train_teeth),
    Function("mesh_count", mesh_count),
    Function("has_idler", has_idler),
    Function("pinion_teeth", pinion_teeth),
    Function("gear_teeth", gear_teeth),
)
