"""Plane geometry for tooth outlines: polar points, a root finder, and curves cut into chords."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

Point = tuple[float, float]

QUARTER_TURN = math.pi / 2


class Polar(NamedTuple):
    radius: float
    angle: float  # radians

    def point(self, rotation: float = 0.0) -> Point:
        return self.radius * math.cos(self.angle + rotation), self.radius * math.sin(self.angle + rotation)


def moved(points: Iterable[Point], right: float, up: float = 0.0) -> list[Point]:
    """The same points, shifted."""
    return [(x + right, y + up) for x, y in points]


def both_ways(reach: float, steps: int) -> list[float]:
    """Evenly spaced values from minus `reach` to plus `reach`, with `steps` on each side of zero."""
    return [reach * step / steps for step in range(-steps, steps + 1)]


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


def circle(radius: float, tolerance: float, start: float = 0.0, end: float = math.tau) -> list[Point]:
    """Points of a circle about the origin, or of its arc between two directions."""

    def at(angle: float) -> Polar:
        return Polar(radius, angle)

    middle = (start + end) / 2  # a whole turn has no chord to measure from
    points = [at(start), *chords(at, start, middle, tolerance), *chords(at, middle, end, tolerance)]
    return [point.point() for point in points]
