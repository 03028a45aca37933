"""The keys of a method's search.toml. docs/explore.md says what each means."""

from pydantic import Field

from ..engine.models import Model
from ..inputs.units import System

MOST_GEAR_TEETH = 2000


class TeethSpec(Model):
    pinion: str
    gear: str = ""
    fewest: int = Field(ge=1, le=MOST_GEAR_TEETH)
    most: int = Field(ge=1, le=MOST_GEAR_TEETH)
    provided: str = "true"


class DistanceSpec(Model):
    symbol: str
    met_by_rules: bool = False


class LimitSpec(Model):
    title: str
    holds: str


class EntrySpec(Model):
    """An entry of a table whose order matters."""

    before: str = ""
    units: System | None = None


class AxisSpec(EntrySpec):
    name: str
    symbols: tuple[str, ...] = Field(min_length=1)
    values: str = ""
    formula: str = ""
    when: str = "true"


class FigureSpec(EntrySpec):
    title: str
    heading: str = ""
    formula: str = ""
    unit: str = ""
    digits: int = Field(4, ge=1, le=12)
    decimals: int | None = Field(None, ge=0, le=12)
    note: str = ""


class ColumnSpec(FigureSpec):
    text: str = ""
    when: str = "true"
    optional: bool = False
    wraps: bool = False
    shorten: dict[str, str] = Field(default_factory=dict)


class ObjectiveSpec(FigureSpec):
    formula: str
    best: str
    if_pinned: str = "remove it"


class PartsSpec(Model):
    """For a composed method: the parts to search, each by its own declaration."""

    group: str
    title: str
    most_teeth: int = Field(ge=1, le=MOST_GEAR_TEETH)
    settled: tuple[str, ...] = ()  # axes of a part along which later sweeps try only what its first found best
    shorten: dict[str, str] = Field(default_factory=dict)


class SearchSpec(Model):
    teeth: TeethSpec = TeethSpec(pinion="", fewest=1, most=1)
    parts: PartsSpec | None = None
    center_distance: DistanceSpec | None = None
    axes: dict[str, AxisSpec] = Field(default_factory=dict)
    objectives: dict[str, ObjectiveSpec]
    columns: dict[str, ColumnSpec] = Field(default_factory=dict)
    limits: dict[str, LimitSpec] = Field(default_factory=dict)
    as_chosen: tuple[str, ...] = ()
    pins: tuple[str, ...] = ()
    front_only: tuple[str, ...] = ()
    seldom_broken: tuple[str, ...] = ()
    at_once: int = Field(1_000_000, ge=1000)
    prefer: tuple[str, ...] = ()
    csv_first: tuple[str, ...] = ()
