"""What a search returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from ..engine.values import Value
from ..inputs.errors import InputError
from ..inputs.files import write_atomic

Objective = Literal["center_distance", "mass", "hardness"]


@dataclass(frozen=True)
class Design:
    """One row of the front."""

    number: int  # from 1, best first
    headline: str
    values: Mapping[str, Value]  # as `design --json` gives them
    warnings: tuple[str, ...]
    problem: Mapping[str, Any]  # the problem with this row's choices pinned, ready for `pitchline.design`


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
    minimize: Objective
    designs: tuple[Design, ...]  # the Pareto front, best first
    units: Mapping[str, str]  # of each symbol
    space: str  # what was searched, in words
    candidates: int
    feasible: int
    obstacle: Obstacle | None  # set if there are no designs

    @property
    def leaders(self) -> tuple[Design, ...]:
        """The smallest, the lightest and the softest design, if there are any."""
        objectives = ("C", "mass", "hardness") if self.designs else ()
        return tuple(min(self.designs, key=lambda row: float(row.values.get(symbol, 0))) for symbol in objectives)

    def pick(self, number: int) -> Design:
        """The row with this number, counting from 1."""
        if not 1 <= number <= len(self.designs):
            raise InputError(f"there is no design {number}; the front has {len(self.designs)}", field="pick")
        return self.designs[number - 1]

    def plot_svg(self, link: Callable[[Design], str] | None = None) -> str:
        """The front as an SVG image. `link` gives the address that a click on a design's point opens."""
        from .plot import front_svg

        return front_svg(self, link)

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
