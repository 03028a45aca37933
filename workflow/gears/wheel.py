"""What external gears and rings share: their circles, and an outline made by repeating one flank."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from ..inputs.errors import InputError
from .curves import Point, Polar, chords


@dataclass(frozen=True)
class Wheel(ABC):
    """A round gear in its transverse section. Lengths are in mm and angles in radians.

    A flank is described in polar points whose angle is measured from the centre line of its tooth.
    """

    name: str
    teeth: int
    module: float  # normal
    pressure_angle: float  # normal
    helix_angle: float
    shift: float  # generating profile shift, in normal modules; positive away from the centre
    tip_diameter: float
    root_diameter: float
    tool_radius: float  # in normal modules
    thinning: float = 0.0  # taken off the transverse thickness at the reference circle; the root stays put

    @cached_property
    def reference_radius(self) -> float:
        return self.teeth * self.module / math.cos(self.helix_angle) / 2

    @cached_property
    def transverse_pressure_angle(self) -> float:
        return math.atan(math.tan(self.pressure_angle) / math.cos(self.helix_angle))

    @cached_property
    def base_radius(self) -> float:
        return self.reference_radius * math.cos(self.transverse_pressure_angle)

    @property
    def lead(self) -> float:
        """How far along the axis a helical tooth goes in one turn."""
        return math.tau * self.reference_radius / math.tan(abs(self.helix_angle))

    def roll_length(self, radius: float) -> float:
        """Distance along the line of action from the base circle to `radius`."""
        return math.sqrt(max(radius**2 - self.base_radius**2, 0.0))

    def involute_half_angle(self, radius: float) -> float:
        """Half the angle between a tooth's two involutes at `radius`."""
        return self._involute(self.roll_length(radius)).angle

    @abstractmethod
    def flank(self, tolerance: float) -> list[Polar]:
        """Points from the root circle to the tip; no chord strays more than `tolerance` from the true curve."""

    def outline(self, tolerance: float, rotation: float = 0.0, teeth: Iterable[int] | None = None) -> list[Point]:
        """The outline about the origin, anticlockwise, with tooth 0 centred on the direction `rotation`.

        It is closed by joining the last point to the first. `teeth` picks a run of teeth instead of all.
        """
        flank = self.flank(tolerance)
        root, tip, pitch = flank[0], flank[-1], math.tau / self.teeth
        tooth = [Polar(radius, -angle) for radius, angle in flank]
        tooth += chords(lambda angle: Polar(tip.radius, angle), -tip.angle, tip.angle, tolerance)
        tooth += reversed(flank[:-1])
        tooth += chords(lambda angle: Polar(root.radius, angle), root.angle, pitch - root.angle, tolerance)
        numbers = range(self.teeth) if teeth is None else teeth
        # A tooth's last point is the next tooth's first.
        return [point.point(rotation + number * pitch) for number in numbers for point in tooth[:-1]]

    @abstractmethod
    def _involute(self, roll_length: float) -> Polar:
        """The point of the flank's involute at `roll_length` from the base circle."""

    def _uncuttable(self, reason: str) -> InputError:
        return InputError(f"the {self.name} cannot be cut: {reason}. Check its teeth, profile shift and diameters.")
