"""From a problem to the Pareto front of its designs."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ..designing import Job, RulesFolder, method_for, naming, prepare
from ..engine.givens import parse_value, values_of
from ..engine.problem import ProblemSource, file_of, read_problem
from ..engine.walk import Walk
from ..inputs.errors import InputError
from ..inputs.limits import MAX_CANDIDATES
from .declaration import Search, search_of
from .figures import headings_of
from .front import Contender, contenders, front_of, in_order
from .mending import mended
from .obstacle import obstacle_of
from .rating import Rating, Wishes, rate
from .results import Exploration
from .rows import designs_of
from .schema import MOST_GEAR_TEETH
from .space import Block, Space, space_of


def explore(
    problem: ProblemSource,
    *,
    minimize: str | None = None,
    hunting: bool = False,
    center_distance: float | str | None = None,
    without_warnings: bool = False,
    max_teeth: int | None = None,
    rules: RulesFolder = None,
    progress: Callable[[int, int], object] | None = None,
) -> Exploration:
    """Rate every admissible design for a problem file, or a dict of the same shape, and return the Pareto front.

    `minimize` names the objective that orders the front; the default is the method's first, "center_distance".
    `hunting` keeps tooth counts with no common factor, `center_distance` (such as "90 mm") those that give exactly
    that, and `without_warnings` ratings that carry no warning. `max_teeth` is the largest pinion tried; the default
    is the method's. `progress` is called with the candidates rated so far and their total.
    Raises InputError if the input cannot be used. If nothing is feasible, the result's `obstacle` says why.
    """
    with naming(file_of(problem)):
        stated = read_problem(problem).model_copy(update={"find": ()})  # a search is over whole designs
        search = search_of(method_for(stated, rules=rules))
        job = replace(prepare(stated, rules=rules), file=file_of(problem))
        _refuse_pinned_objectives(search, job)
    first, most_teeth = _objective(search, minimize), _largest_pinion(search, max_teeth)
    if hunting and len(search.teeth) == 1:
        raise InputError("needs two tooth counts, and these gears have one; leave it out", field="hunting")
    wishes = Wishes(hunting, _exact_distance(search, job, center_distance), without_warnings)
    with naming(job.file), np.errstate(all="ignore"):
        return _Run(search, job, wishes, most_teeth).run(first, progress or (lambda done, total: None))


class _Run:
    def __init__(self, search: Search, job: Job, wishes: Wishes, max_teeth: int) -> None:
        self.search = search
        # A pinned center distance is met exactly, so each candidate's own is worked out.
        givens = {symbol: given for symbol, given in job.givens.items() if symbol != search.center_distance}
        self.job = replace(job, givens=givens)
        self.wishes = wishes
        self.space = space_of(search, values_of(givens), max_teeth)

    def run(self, minimize: str, progress: Callable[[int, int], object]) -> Exploration:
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
                "narrow output_speed, lower --max-teeth, or pin a choice such as the material"
            )
        # A quick sweep will do if its whole front stands a thorough rating, as it does with the built-in rules.
        for thorough in (True,) if self.wishes.without_warnings else (False, True):
            found, feasible = self._sweep(spaces, thorough, lambda done: progress(done, total))
            designs = designs_of(self.search, self.job, [one.pins for one in in_order(found, minimize)])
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
            headings=headings_of(self.search, designs),
            csv_first=self.search.spec.csv_first,
        )

    def _reached_by(self, own: Walk) -> Iterator[Space]:
        """What `design` reaches beyond the grid: its own answer, and any other decision without which that fails."""
        if not own.passes:
            return
        space = self.space
        (block,) = space.only(own.scope).blocks()
        if not rate(self.search, mended(block.scope), self.job.givens, Wishes(), thorough=False).feasible.all():
            rules, searched = own.method.rules, self.search.varied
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
        return contenders(self.search, block, feasible, rating.warned), count

    def _rated(self, block: Block, thorough: bool = True) -> tuple[Block, Rating]:
        scope = mended(block.scope)
        return replace(block, scope=scope), rate(self.search, scope, self.job.givens, self.wishes, thorough=thorough)


def _refuse_pinned_objectives(search: Search, job: Job) -> None:
    for key in search.objectives:
        symbol = search.figures[key].symbol
        if symbol in job.givens and symbol != search.center_distance:
            problem = f"is what the search minimizes, so it cannot be pinned; {search.spec.objectives[key].if_pinned}"
            raise InputError(problem, field=job.givens[symbol].field)


def _objective(search: Search, typed: str | None) -> str:
    names = {name.casefold(): name for name in search.objectives}
    if typed is None:
        return next(iter(search.objectives))
    if str(typed).casefold() not in names:
        raise InputError(f"must be one of {', '.join(search.objectives)}", field="minimize")
    return names[typed.casefold()]


def _largest_pinion(search: Search, typed: int | None) -> int:
    teeth = search.spec.teeth
    if typed is not None and not teeth.fewest <= typed <= MOST_GEAR_TEETH:
        raise InputError(f"must be from {teeth.fewest} to {MOST_GEAR_TEETH}", field="max_teeth")
    return typed or teeth.most


def _exact_distance(search: Search, job: Job, typed: float | str | None) -> float | None:
    symbol = search.center_distance
    pinned = float(job.givens[symbol].value) if symbol in job.givens else None
    if typed is None:
        return pinned
    try:
        if not symbol:
            raise InputError("these gears have no center distance; leave it out")
        if pinned is not None:
            raise InputError(f"the problem pins {symbol} already; remove one of the two")
        if (distance := float(parse_value(job.method, job.method.rules[symbol], typed))) <= 0:
            raise InputError("must be greater than zero")
        return distance
    except InputError as error:
        raise error.at(field="center_distance") from None


def _in_words(spaces: list[Space]) -> str:
    space = spaces[0]
    pinions = space.teeth[:, 0]
    counts = [(len(pinions), "tooth pair" if len(space.search.teeth) > 1 else "pinion")]
    counts += [(len(options.listed), options.axis.name) for options in space.options]
    teeth = " to ".join(dict.fromkeys(f"{count:.0f}" for count in (pinions.min(), pinions.max())))
    words = " × ".join(f"{count:,} {name}{'s' * (count > 1)}" for count, name in counts) + f" (pinion teeth: {teeth})"
    if also := ", ".join(f"{symbol} {value}" for symbol, value in spaces[-1].also.items()):
        words += f", the same with {also}"
    return words + ", and the procedure's own design" * (len(spaces) > 1)
