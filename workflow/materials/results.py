"""What a comparison of materials gives."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any, Literal

from ..inputs.units import System, unit_of

Source = Literal["paper", "steel tables", "user"]

_FEATURED_STEELS = 3


@dataclass(frozen=True)
class SizedPair:
    """A pair in one material. Short names are the Lewis method's symbols, in the problem's units; `m` is in mm."""

    name: str
    source: Source
    family: str
    S: float
    S_basis: str  # given, estimated or worked back
    S_note: str  # how
    S_range: tuple[float, float] | None  # of an estimate
    rho: float
    index: float  # S/ρ, always in MPa per kg/m³
    NP: int
    NG: int
    m: float
    F: float
    C: float
    mass: float
    sc: float
    widened: bool  # bending needs less than the narrowest usual face
    hazard: str
    warnings: tuple[str, ...]
    removed_by: dict[str, str]  # each limit or check that it fails, and by how much
    problem: dict[str, Any]  # for `pitchline.design`
    rank: int | None = None  # None if it was removed
    saving: float = 0.0  # the share of the baseline's mass; negative if it is heavier

    @property
    def why_removed(self) -> str:
        return "; ".join(cause.removesuffix(".") for cause in self.removed_by.values())

    @property
    def flags(self) -> str:
        return ", ".join(filter(None, [self.hazard, "widened" if self.widened else ""]))


@dataclass(frozen=True)
class Comparison:
    title: str
    units: System
    duty: dict[str, str]  # names, with their values as they print
    limits: tuple[str, ...]
    baseline: SizedPair
    baseline_reason: str
    ranked: tuple[SizedPair, ...]  # those that pass the screen, the highest index first
    removed: tuple[SizedPair, ...]
    notes: tuple[str, ...]

    @property
    def lightest(self) -> SizedPair | None:
        """Not always the first in rank, because the dynamic factor and the steps of the module count too."""
        return min(self.ranked, key=lambda pair: pair.mass, default=None)

    @property
    def featured(self) -> list[SizedPair]:
        """The ranking without most of the many, much alike, steels of the tables."""
        steels = [pair for pair in self.ranked if pair.source == "steel tables"]
        others = {pair.name for pair in steels[_FEATURED_STEELS:] if pair not in (self.baseline, self.lightest)}
        return [pair for pair in self.ranked if pair.name not in others]

    def unit(self, quantity: str) -> str:
        """The unit of "length", "stress", "density" or "mass"."""
        return unit_of(quantity, self.units)

    def as_dict(self) -> dict[str, Any]:
        """What `pitchline materials --json` prints."""
        return asdict(self) | {"baseline": self.baseline.name}


def warnings_of(pairs: Iterable[SizedPair]) -> list[str]:
    """Each warning once, after the names of the materials that it concerns."""
    concerned: dict[str, list[str]] = {}
    for pair in pairs:
        for warning in pair.warnings:
            concerned.setdefault(warning, []).append(pair.name)
    return [
        warning if warning.startswith(f"{'; '.join(names)} ") else f"{'; '.join(names)}: {warning}"
        for warning, names in concerned.items()
    ]
