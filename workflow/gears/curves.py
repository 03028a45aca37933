"""Plane geometry for tooth outlines: polar points, a root finder, and curves cut into chords."""

import math
from collections.abc import Callable
from typing import NamedTuple

Point = tuple[float, float]


class Polar(NamedTuple):
    radius: float
    angle: float  # radians

    def point(self, rotation: float = 0.0) -> Point:
        return self.radius * math.cos(self.angle + rotation), self.radius * math.sin(self.angle + rotation)


def crossing(function: Callable[[float], float], below: float, above: float) -> float:
    """Where `function` is zero, between an argument at which it is negative and one at which it is not."""
    for _ in range(60):
        middle = (below + above) / 2
        if function(middle) < 0:
            below = middle
        else:
            above = middle
    return above


def chords(curve: Callable[[float], Polar], start: float, end: float, tolerance: float) -> list[Polar]:
    """The far ends of chords that follow `curve` from `start` to `end` within `tolerance`."""
    (x0, y0), (x1, y1) = curve(start).point(), curve(end).point()
    length = math.hypot(x1 - x0, y1 - y0)
    if length < 1e-6 * tolerance:
        return []
    probes = (curve(start + (end - start) * eighth / 8).point() for eighth in range(1, 8))
    sag = max(abs((x - x0) * (y1 - y0) - (y - y0) * (x1 - x0)) for x, y in probes) / length
    # The margin covers a peak that falls between two probes.
    if sag <= 0.95 * tolerance:
        return [curve(end)]
    middle = (start + end) / 2
    return chords(curve, start, middle, tolerance) + chords(curve, middle, end, tolerance)
