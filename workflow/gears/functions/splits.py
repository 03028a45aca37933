"""Shares a train's ratio, and its length, among its stages."""

import math
from functools import lru_cache

from ...engine.functions import Function

# A stage of more than 7.5 is warned of, and rounding its teeth can add 3 %.
_USUAL_MOST = 7.25
_MOST = 9.7
_SWEEPS, _STEPS = 40, 40
_PINION_TIPS = 1.12  # over the pitch radius, for 17 teeth


def next_stage_ratio(ratio: float, stages: int, bias: float, raises_speed: bool) -> float:
    """The ratio of the first of these stages, where together they have the least volume."""
    if stages == 1:
        return max(ratio, 1.0)
    fast_first = least_volume_split(max(ratio, 1.0), int(stages))
    share = fast_first[-1] if raises_speed else fast_first[0]
    most = max(share, _USUAL_MOST) if bias == 1 else max(share, _MOST)
    return min(max(bias * share, ratio / _MOST ** (stages - 1) if share <= _MOST else 1, 1.0), most, max(ratio, 1.0))


@lru_cache(maxsize=1024)
def least_volume_split(ratio: float, stages: int, most: float = _USUAL_MOST) -> tuple[float, ...]:
    """Each stage's ratio, the fast one first. None is above `most`, unless even an equal split is."""
    ratios = [math.pow(ratio, 1 / stages)] * stages
    most = max(most, ratios[0])
    for _ in range(_SWEEPS if stages > 2 else 1):
        for first in range(stages - 1):
            ratios[first : first + 2] = _best_of_two(ratios[first] * ratios[first + 1], most)
    return tuple(ratios)


def _best_of_two(ratio: float, most: float) -> tuple[float, float]:
    """Earlier stages scale both alike, and later ones are not affected, so each two can be taken alone."""

    def volume(fast: float) -> float:
        return _stage_volume(fast) + fast * _stage_volume(ratio / fast)

    low, high = max(1.0, ratio / most), min(most, ratio)
    for _ in range(_STEPS):
        left, right = low + (high - low) / 3, high - (high - low) / 3
        low, high = (low, right) if volume(left) < volume(right) else (left, high)
    return low, ratio / low


def _stage_volume(ratio: float) -> float:
    """For unit torque on the pinion, at equal contact stress (Willis)."""
    return 1 + 1 / ratio + ratio + ratio**2


def center_allowed(
    length: float, ratio: float, ratio_left: float, stages: int, raises_speed: bool, starts_train: bool
) -> float:
    """The next stage's center distance, if it and the later ones fill `length` at equal contact stress."""
    later = [math.pow(ratio_left / ratio, 1 / (stages - 1))] * int(stages - 1) if stages > 1 else []
    ratios = [ratio, *later]
    centers, torque = [], 1.0
    for each in ratios:
        pinion_torque = torque / each if raises_speed else torque
        centers.append((1 + each) * math.cbrt(pinion_torque * (1 + each) / each))
        torque = torque / each if raises_speed else torque * each
    first = _tip_radius(centers[0], ratios[0], is_pinion=not raises_speed) if starts_train else 0.0
    last = _tip_radius(centers[-1], ratios[-1], is_pinion=raises_speed)
    return max(length, 0.0) * centers[0] / (first + sum(centers) + last)


def _tip_radius(center: float, ratio: float, *, is_pinion: bool) -> float:
    pinion = center / (1 + ratio)
    return _PINION_TIPS * pinion if is_pinion else ratio * pinion + (_PINION_TIPS - 1) * pinion


FUNCTIONS = (Function("next_stage_ratio", next_stage_ratio), Function("center_allowed", center_allowed))
