"""Finds room for the labels of a plot. Positions are in sheet units, with y downwards."""

from collections.abc import Iterable, Sequence
from itertools import pairwise, product
from math import dist
from typing import NamedTuple

from ..gears.curves import Point

FONT = 10.5
_DIRECTIONS = ((1, -1), (-1, -1), (1, 1), (-1, 1), (1, 0), (-1, 0), (0, -1), (0, 1))
_REACHES = (5, 14, 26, 42)


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom

    def nearest(self, x: float, y: float) -> Point:
        return min(max(x, self.left), self.right), min(max(y, self.top), self.bottom)


def text_width(text: str) -> float:
    """An estimate, since the reader's font is not known."""
    return FONT * sum(0.32 if char in " .,:;il1()/" else 0.72 if char.isupper() else 0.57 for char in text) + 2


class Room:
    """What is left free inside a frame that holds these lines and dots."""

    def __init__(self, frame: Box, lines: Iterable[Sequence[Point]], dots: Iterable[Point]) -> None:
        self._frame = frame
        self._taken = [Box(x - 4, y - 4, x + 4, y + 4) for x, y in dots]
        self._ink = [point for line in lines for point in _inked(line)]

    def beside(self, text: str, left: float, level: float) -> Box:
        """Take the place that starts here, whatever it covers."""
        self._taken.append(Box(left, level - FONT / 2, left + text_width(text), level + FONT / 2))
        return self._taken[-1]

    def ends_apart(self, path: Sequence[Point]) -> bool:
        """Whether a label at the end of this line could be taken for no other line's."""
        return all(dist(path[-1], point) > FONT for point in set(self._ink) - set(_inked(path)))

    def corner(self, width: float, height: float) -> Box:
        """Take the emptiest corner of the frame."""
        frame = self._frame
        corners = product((frame.right - width - 3, frame.left + 3), (frame.top + 3, frame.bottom - height - 3))
        boxes = [Box(left, top, left + width, top + height) for left, top in corners]
        self._taken.append(
            min(boxes, key=lambda box: (sum(map(box.overlaps, self._taken)), sum(box.holds(*at) for at in self._ink)))
        )
        return self._taken[-1]

    def claim(self, text: str, x: float, y: float) -> Box | None:
        """The clearest place near a point for its label. None if every place would hide another label or a dot."""
        width, height = text_width(text), FONT * 1.15
        near = Box(x - width - 50, y - height - 50, x + width + 50, y + height + 50)
        ink = [point for point in self._ink if near.holds(*point)]
        places = []
        for reach in _REACHES:
            for across, down in _DIRECTIONS:
                gap = reach if across and down else reach + 2
                left, top = x + across * gap + (across - 1) * width / 2, y + down * gap + (down - 1) * height / 2
                box = Box(left, top, left + width, top + height)
                inside = self._frame.holds(box.left, box.top) and self._frame.holds(box.right, box.bottom)
                if inside and not any(map(box.overlaps, self._taken)):
                    places.append((reach / 4 + sum(box.holds(*point) for point in ink), box))
        if not places:
            return None
        self._taken.append(min(places, key=lambda place: place[0])[1])
        return self._taken[-1]


def spread(wanted: Sequence[float], bottom: float) -> list[float]:
    """Heights for a column of labels, near those wanted, a line apart and none below `bottom`."""
    order = sorted(range(len(wanted)), key=wanted.__getitem__)
    heights = list(wanted)
    for upper, lower in pairwise(order):
        heights[lower] = max(heights[lower], heights[upper] + FONT)
    for at in reversed(order):
        heights[at] = min(heights[at], bottom)
        bottom = heights[at] - FONT
    return heights


def _inked(path: Sequence[Point]) -> list[Point]:
    return [*(point for start, end in pairwise(path) for point in _between(start, end)), *path[-1:]]


def _between(start: Point, end: Point) -> list[Point]:
    steps = int(min(dist(start, end), 2000) / 4) + 1
    return [
        (start[0] + (end[0] - start[0]) * at / steps, start[1] + (end[1] - start[1]) * at / steps)
        for at in range(steps)
    ]
