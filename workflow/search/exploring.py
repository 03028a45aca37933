"""From a problem to the Pareto front of its designs."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import get_args

import numpy as np

from ..designing import Job, RulesFolder, load_method, naming, prepare
from ..engine.givens import parse_value, values_of
from ..engine.method import Method
from ..engine.problem import ProblemSource, file_of, read_problem
from ..engine.walk import Walk
from ..inputs.errors import InputError
from ..inputs.limits import MAX_CANDIDATES
from .front import Contender, contenders, front_of
from .materials import GEOMETRY
from .mending import mended
from .obstacle import obstacle_of
from .rating import Rating, Wishes, rate
from .results import Exploration, Objective
from .rows import designs_of
from .space import FEWEST_TEETH, MOST_GEAR_TEETH, Block, Space, space_of

MOST_TEETH = 100
_NEEDED = "Pd m NP NG phi F F_min F_max C n_out familyP materialP treatmentP HBP mass hardness".split()  # noqa: SIM905
_ORDERS = {"center_distance": (2, 1, 0), "mass": (1, 2, 0), "hardness": (0, 2, 1)}  # places in a contender's scores


def explore(
    problem: ProblemSource,
    *,
    minimize: Objective = "center_distance",
    hunting: bool = False,
    center_distance: float | str | None = None,
    without_warnings: bool = False,
    max_teeth: int = MOST_TEETH,
    rules: RulesFolder = None,
    progress: Callable[[int, int], object] | None = None,
) -> Exploration:
    """Rate every admissible design for a problem file, or a dict of the same shape, and return the Pareto front.

    `minimize` orders the front. `hunting` keeps tooth counts with no common factor, `center_distance` (such as
    "90 mm") those that give exactly that, and `without_warnings` ratings that carry no warning. `max_teeth` is the
    largest pinion tried. `progress` is called with the candidates rated so far and their total.
    Raises InputError if the input cannot be used. If nothing is feasible, the result's `obstacle` says why.
    """
    if minimize not in get_args(Objective):
        raise InputError(f"must be one of {', '.join(get_args(Objective))}", field="minimize")
    if not FEWEST_TEETH <= max_teeth <= MOST_GEAR_TEETH:
        raise InputError(f"must be from {FEWEST_TEETH} to {MOST_GEAR_TEETH}", field="max_teeth")
    with naming(file_of(problem)):
        stated = read_problem(problem).model_copy(update={"find": ()})  # a search is over whole designs
        _require_spur_method(load_method(stated.method, stated.units, rules=rules))
        job = replace(prepare(stated, rules=rules), file=file_of(problem))
        for symbol in sorted(job.givens.keys() & {"mass", "hardness"}):
            fix = "pin HB or the material instead" if symbol == "hardness" else "remove it"
            raise InputError(
                f"is what the search minimizes, so it cannot be pinned; {fix}", field=job.givens[symbol].field
            )
    wishes = Wishes(hunting, _exact_distance(job, center_distance), without_warnings)
    with naming(job.file), np.errstate(all="ignore"):
        return _Search(job, wishes, max_teeth).run(minimize, progress or (lambda done, total: None))


class _Search:
    def __init__(self, job: Job, wishes: Wishes, max_teeth: int) -> None:
        # A pinned center distance is met exactly, so each candidate's own is worked out.
        self.job = replace(job, givens={symbol: given for symbol, given in job.givens.items() if symbol != "C"})
        self.wishes = wishes
        self.space = space_of(job.method, values_of(self.job.givens), max_teeth)

    def run(self, minimize: Objective, progress: Callable[[int, int], object]) -> Exploration:
        method, refusal = self.job.method, None
        try:
            spaces = [self.space, *self._reached_by(self.job.walk())]
        except InputError as error:
            # The procedure's own first choices may be what cannot be rated, so the search still has its turn.
            spaces, refusal = [self.space], error
        total = sum(space.size for space in spaces)
        if total > MAX_CANDIDATES:
            raise InputError(
                f"this search has {total:,} candidates, and the limit is {MAX_CANDIDATES:,}; "
                "narrow output_speed, lower --max-teeth, or pin a choice such as phi or the material"
            )
        # A quick sweep will do if its whole front stands a thorough rating, as it does with the built-in rules.
        for thorough in (True,) if self.wishes.without_warnings else (False, True):
            found, feasible = self._sweep(spaces, thorough, lambda done: progress(done, total))
            found.sort(key=lambda one: [float(f"{one.scores[at]:.9g}") for at in _ORDERS[minimize]])
            designs = designs_of(self.job, [one.pins for one in found])
            if len(designs) == len(found):
                break
        if refusal and not found:
            raise refusal
        return Exploration(
            title=self.job.problem.title or method.spec.title,
            minimize=minimize,
            designs=designs,
            units={symbol: rule.unit for symbol, rule in method.rules.items()},
            space=_in_words(spaces),
            candidates=total,
            feasible=feasible,
            obstacle=None if found else obstacle_of(spaces, self._rated),
        )

    def _reached_by(self, own: Walk) -> Iterator[Space]:
        """What `design` reaches beyond the grid: its own answer, and any other decision without which that fails."""
        if not own.passes:
            return
        space = self.space
        (block,) = space.only(own.scope).blocks()
        if not rate(mended(block.scope), self.job.givens, Wishes(), thorough=False).feasible.all():
            rules, pairs = own.method.rules, own.method.pairs
            searched = {*GEOMETRY, *pairs["material"], *pairs["treatment"]}
            changed = (symbol for symbol in own.scope.fixed if rules[symbol].spec.decision and symbol not in searched)
            if also := {symbol: own.scope[symbol] for symbol in changed}:
                yield (space := replace(space, also=also))
        yield space.only(own.scope)

    def _sweep(
        self, spaces: list[Space], thorough: bool, progress: Callable[[int], object]
    ) -> tuple[list[Contender], int]:
        found: list[Contender] = []
        done = passed = 0
        progress(done)
        for block in (block for space in spaces for block in space.blocks()):
            own, count = self._front(block, thorough)
            found, done, passed = found + own, done + block.size, passed + count
            progress(done)
        return front_of(found), passed

    def _front(self, block: Block, thorough: bool) -> tuple[list[Contender], int]:
        block, rating = self._rated(block, thorough)
        feasible = rating.feasible
        count = int(np.count_nonzero(feasible)) * (block.size // feasible.size)
        return contenders(block, feasible, rating.warned), count

    def _rated(self, block: Block, thorough: bool = True) -> tuple[Block, Rating]:
        scope = mended(block.scope)
        return replace(block, scope=scope), rate(scope, self.job.givens, self.wishes, thorough=thorough)


def _require_spur_method(method: Method) -> None:
    if method.units != method.problem_units or any(symbol not in method.rules for symbol in _NEEDED):
        raise InputError(
            f"explore cannot search {method.name}; it takes mott, shigley and methods that borrow from them",
            field="method",
        )


def _exact_distance(job: Job, typed: float | str | None) -> float | None:
    pinned = float(job.givens["C"].value) if "C" in job.givens else None
    if typed is None:
        return pinned
    try:
        if pinned is not None:
            raise InputError("the problem pins C already; remove one of the two")
        if (distance := float(parse_value(job.method, job.method.rules["C"], typed))) <= 0:
            raise InputError("must be greater than zero")
        return distance
    except InputError as error:
        raise error.at(field="center_distance") from None


def _in_words(spaces: list[Space]) -> str:
    space = spaces[0]
    pinions, angles = space.meshes[:, 0], len(set(space.meshes[:, 2].tolist()))
    materials, sizes, faces, meshes = space.shape
    counts = [
        (meshes // angles, "tooth pair"),
        (angles, "pressure angle"),
        (sizes, "tooth size"),
        (faces, "face width"),
        (materials, "material"),
    ]
    teeth = " to ".join(dict.fromkeys(f"{count:.0f}" for count in (pinions.min(), pinions.max())))
    words = " × ".join(f"{count:,} {name}{'s' * (count > 1)}" for count, name in counts) + f" (pinion teeth: {teeth})"
    if also := ", ".join(f"{symbol} {value}" for symbol, value in spaces[-1].also.items()):
        words += f", the same with {also}"
    return words + ", and the procedure's own design" * (len(spaces) > 1)
