"""What a search returns."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from ..engine.values import Value, at_most
from ..inputs.errors import InputError
from ..inputs.files import write_atomic

Objective = Literal["center_distance", "mass", "hardness"]  # those of the built-in searches


@dataclass(frozen=True)
class Heading:
    """One column of the front's table."""

    key: str  # in `Design.figures`
    title: str
    short: str
    unit: str
    symbol: str  # if the column is one of the design's values
    digits: int
    decimals: int | None
    note: str
    best: str  # for an objective, the word for its leader, such as "smallest"
    wraps: bool
    shorten: Mapping[str, str]  # so that a row fits the terminal


@dataclass(frozen=True)
class Design:
    """One row of the front."""

    number: int  # from 1, best first; 0 for the user's own design, if that is not on the front
    headline: str
    values: Mapping[str, Value]  # as `design --json` gives them
    warnings: tuple[str, ...]
    problem: Mapping[str, Any]  # the problem with this row's choices pinned, ready for `pitchline.design`
    figures: Mapping[str, Value] = field(default_factory=dict)  # its objectives and columns, by their keys
    passes: bool = True  # only the user's own design can fail

    def score(self, objective: str) -> float:
        """Its figure for an objective. One that it lacks, as a bronze does a hardness, counts as 0."""
        return float(self.figures.get(objective, 0))

    def matches(self, other: "Design", objectives: Iterable[str]) -> bool:
        """Whether it is at least as good as the other in each of the objectives."""
        return all(at_most(self.score(key), other.score(key)) for key in objectives)


@dataclass(frozen=True)
class Obstacle:
    """Why nothing is feasible."""

    limit: str  # the one that removed the last candidates
    nearest: str  # how the nearest of those fared, if that can be said
    removed: tuple[tuple[str, int], ...]  # each limit, in the order applied, with how many it removed

    def __str__(self) -> str:
        count = self.removed[-1][1]
        last = f"the last {count:,} candidates were" if count > 1 else "the last candidate was"
        return f'No design is feasible: {last} removed by the limit "{self.limit}". {self.nearest}'.rstrip()


@dataclass(frozen=True)
class Exploration:
    title: str
    minimize: str
    designs: tuple[Design, ...]  # the Pareto front, best first
    units: Mapping[str, str]  # of each symbol
    space: str  # what was searched, in words
    candidates: int
    feasible: int
    obstacle: Obstacle | None  # set if there are no designs
    headings: tuple[Heading, ...] = ()  # the objectives first
    csv_first: tuple[str, ...] = ()  # the symbols with which the CSV begins
    own: Design | None = None  # what `design` makes of the problem, if it can rate it

    @property
    def objectives(self) -> tuple[Heading, ...]:
        """What the search minimizes."""
        return tuple(heading for heading in self.headings if heading.best)

    @property
    def leaders(self) -> tuple[Design, ...]:
        """The best design by each objective, if there are any: the smallest, the lightest and the softest."""
        objectives = self.objectives if self.designs else ()
        return tuple(min(self.designs, key=lambda row: row.score(objective.key)) for objective in objectives)

    def with_own(self, designs: Sequence[Design]) -> list[Design]:
        """Some of the designs, after the user's own if that is not among them."""
        if self.own is None or any(design is self.own for design in designs):
            return list(designs)
        return [self.own, *designs]

    def pick(self, number: int) -> Design:
        """The row with this number, counting from 1."""
        if not 1 <= number <= len(self.designs):
            raise InputError(f"there is no design {number}; the front has {len(self.designs)}", field="pick")
        return self.designs[number - 1]

    def plot_svg(self, link: Callable[[Design], str] | None = None, own_link: str = "") -> str:
        """The front as an SVG image.

        `link` gives the address that a click on a row's point opens, and `own_link` that of the user's own design.
        """
        from .plot import front_svg

        return front_svg(self, link, own_link)

    def csv(self) -> str:
        """Every value of every design, the choices and objectives first."""
        from .sheet import front_csv

        return front_csv(self)

    def write(self, folder: str | PathLike[str], name: str) -> tuple[Path, ...]:
        """Write NAME.front.csv and NAME.front.svg."""
        files = {Path(folder, f"{name}.front.csv"): self.csv(), Path(folder, f"{name}.front.svg"): self.plot_svg()}
        for path, text in files.items():
            write_atomic(path, text)
        return tuple(files)
