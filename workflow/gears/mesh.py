"""What every mesh has, whether the pinion drives an external gear, a ring or a rack."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Self

from .curves import Point, Polar
from .rack_form import Rack
from .ring_form import Ring
from .tooth_form import Gear

Member = Gear | Ring | Rack

HAND_NAMES = {1: "right-hand", -1: "left-hand"}
TRACE_STEPS = 100  # positions of a tip's corner on each side of its deepest


@dataclass(frozen=True)
class Mesh(ABC):
    """A pinion about the origin, and its mate. Lengths are in mm and angles in radians, in the transverse section."""

    pinion: Gear
    gear: Member
    center_distance: float
    hand: int = 0  # the pinion's: +1 for right, -1 for left, and 0 for spur teeth or if the design does not say

    names: ClassVar[tuple[str, str]]
    heading: ClassVar[float] = 0.0  # the direction from the pinion's centre to the pitch point

    @classmethod
    @abstractmethod
    def from_geometry(cls, geometry: Mapping[str, float], names: Sequence[str] = ()) -> Self:
        """The mesh that a record's `summary.geometry` describes (mm and degrees)."""

    @property
    def members(self) -> tuple[Gear, Member]:
        return self.pinion, self.gear

    @property
    @abstractmethod
    def rolling_radius(self) -> float:
        """Radius of the pinion's working pitch circle, on which it rolls on its mate."""

    @property
    def pitch_point(self) -> Point:
        return Polar(self.rolling_radius, self.heading).point()

    @cached_property
    def working_pressure_angle(self) -> float:
        return math.acos(self.pinion.base_radius / self.rolling_radius)

    @cached_property
    def backlash(self) -> float:
        """The play along the working pitch circles; negative if the teeth are too thick to mesh."""
        radius = self.rolling_radius
        space = 2 * radius * (math.pi / self.pinion.teeth - self.pinion.involute_half_angle(radius))
        return space - self._mate_thickness()

    def with_backlash(self, backlash: float) -> Self:
        """The mesh with both members thinned equally until it has `backlash` in all."""
        each = (backlash - self.backlash) / 2 * self.pinion.reference_radius / self.rolling_radius
        pinion = replace(self.pinion, thinning=self.pinion.thinning + each)
        return replace(self, pinion=pinion, gear=replace(self.gear, thinning=self.gear.thinning + each))

    def outlines(self, tolerance: float, pinion_angle: float = 0.0) -> tuple[list[Point], list[Point]]:
        """Both closed outlines in mesh, within `tolerance` of the true curves."""
        return self.pinion.outline(tolerance, self.heading + pinion_angle), self.mate_outline(tolerance, pinion_angle)

    @abstractmethod
    def mate_outline(
        self, tolerance: float, pinion_angle: float, *, touching: bool = False, teeth: range | None = None
    ) -> list[Point]:
        """The mate in its place; at an angle of 0 the pinion's tooth 0 is in the middle of one of its spaces.

        The backlash is shared between both flanks or, if `touching`, taken up by the pinion driving anticlockwise.
        `teeth` picks a run of teeth, counted from that space.
        """

    @cached_property
    def path_of_contact(self) -> tuple[float, float]:
        """Where flank meets flank first and last, along the line of action from the pitch point."""
        pinion = self.pinion
        at_pitch_point = pinion.roll_length(self.rolling_radius)
        mate_tip, mate_form = self._mate_flank()
        return (
            max(pinion.roll_length(pinion.form_radius) - at_pitch_point, mate_tip),
            min(pinion.roll_length(pinion.outer_radius) - at_pitch_point, mate_form),
        )

    @property
    def contact_ratio(self) -> float:
        """Transverse contact ratio of the outlines, less whatever undercut, fillets or pointed tips take away."""
        first, last = self.path_of_contact
        return (last - first) * self.pinion.teeth / (math.tau * self.pinion.base_radius)

    @abstractmethod
    def interference(self, member: Member) -> float:
        """How far the corner of the other's tip digs into `member`'s root or fillet under load; 0 if it clears."""

    @abstractmethod
    def _mate_thickness(self) -> float:
        """The thickness of the mate's teeth where it rolls on the pinion."""

    @abstractmethod
    def _mate_flank(self) -> tuple[float, float]:
        """Where the mate's tip and the start of its fillet cross the line of action, from the pitch point."""

    def _lag(self, touching: bool) -> float:
        """How far along its pitch line the mate falls behind its place in the middle of the backlash."""
        return self.backlash / 2 if touching else 0.0

    @classmethod
    def _named(cls, names: Sequence[str]) -> Sequence[str]:
        return names if len(names) == len(cls.names) else cls.names
