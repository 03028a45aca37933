"""From a problem to the Pareto front of its designs."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..designing import Job, RulesFolder, method_for, naming, prepare
from ..engine.givens import values_of
from ..engine.problem import ProblemSource, file_of, read_problem
from ..engine.walk import Walk
from ..inputs.errors import InputError
from ..inputs.limits import MAX_CANDIDATES
from .declaration import Search, search_of
from .figures import headings_of, units_of
from .front import Contender, contenders, front_of, in_order
from .mending import mended
from .obstacle import obstacle_of
from .own import own_design
from .rating import NO_WARNING, Rating, rate
from .results import Design, Exploration, Obstacle
from .rows import renumbered, rows_of, with_unit
from .space import Block, Space, space_of
from .wishes import Wishes, read_center_distance, read_hunting, read_largest_pinion, read_margin, read_objective


def explore(
    problem: ProblemSource,
    *,
    minimize: str | None = None,
    hunting: bool = False,
    center_distance: float | str | None = None,
    margin: float | str | None = None,
    without_warnings: bool = False,
    max_teeth: int | None = None,
    rules: RulesFolder = None,
    progress: Callable[[int, int], object] | None = None,
) -> Exploration:
    """Rate every admissible design for a problem file, or a dict of the same shape, and return the Pareto front.

    `minimize` names the objective that orders the front; the default is the method's first, "center_distance".
    `hunting` keeps tooth counts with no common factor, `center_distance` (such as "90 mm") those that give exactly
    that, `margin` (in per cent, such as "20 %") safety factors that far above those required, and `without_warnings`
    ratings that carry no warning. `max_teeth` is the largest pinion tried; the default is the method's.
    `progress` is called with the candidates rated so far and their total.
    Raises InputError if the input cannot be used. If nothing is feasible, the result's `obstacle` says why.
    """
    with naming(file_of(problem)):
        stated = read_problem(problem).model_copy(update={"find": ()})  # a search is over whole designs
        search = search_of(method_for(stated, rules=rules))
        job = replace(prepare(stated, rules=rules), file=file_of(problem))
        _refuse_pinned_objectives(search, job)
    first, most_teeth = read_objective(search, minimize), read_largest_pinion(search, max_teeth)
    wishes = Wishes(
        hunting=read_hunting(search, hunting),
        center_distance=read_center_distance(search, job, center_distance),
        without_warnings=without_warnings,
        margin=read_margin(search, margin),
    )
    if wishes.center_distance and search.spec.center_distance and search.spec.center_distance.met_by_rules:
        job, wishes = (
            _at_center_distance(search, job, wishes.center_distance, rules),
            replace(wishes, center_distance=None),
        )
    with naming(job.file), np.errstate(all="ignore"):
        return _Run(search, job, wishes, most_teeth).run(first, progress or (lambda done, total: None))


class _Run:
    def __init__(self, search: Search, job: Job, wishes: Wishes, max_teeth: int) -> None:
        self.search = search
        self.stated = job
        givens = dict(job.givens)
        if wishes.center_distance:
            # It is met by picking among the candidates, so each one's own is worked out.
            givens.pop(search.center_distance, None)
        self.job = replace(job, givens=givens)
        self.wishes = wishes
        self.space = space_of(search, values_of(givens), max_teeth)

    def run(self, minimize: str, progress: Callable[[int, int], object]) -> Exploration:
        method, walk, refusal = self.job.method, None, None
        try:
            walk = self.job.walk()
        except InputError as error:
            # The procedure's own first choices may be what cannot be rated, so the search still has its turn.
            refusal = error
        spaces = [self.space, *(self._reached_by(walk) if walk else ())]
        total = sum(space.size for space in spaces)
        if total > MAX_CANDIDATES:
            raise InputError(
                f"this search has {total:,} candidates, and the limit is {MAX_CANDIDATES:,}; "
                "narrow output_speed, lower --max-teeth, or pin a choice such as the material"
            )
        # A quick sweep will do if its whole front stands a thorough rating, as it does with the built-in rules.
        for thorough in (True,) if self.wishes.without_warnings else (False, True):
            found, feasible = self._sweep(spaces, thorough, lambda done: progress(done, total))
            rows = rows_of(self.search, self.job, [one.pins for one in in_order(found, minimize)])
            if len(rows) == len(found):
                break
        faults = [row.fault or self._unwanted(row.design) for row in rows]
        designs = renumbered([row.design for row, fault in zip(rows, faults, strict=True) if not fault])
        if refusal and not found:
            raise refusal
        own = self._own(walk, designs)
        return Exploration(
            title=self.job.problem.title or method.spec.title,
            minimize=minimize,
            designs=designs,
            units=units_of(method),
            space=_in_words(spaces),
            candidates=total,
            feasible=feasible,
            obstacle=None if designs else self._obstacle(spaces, found, faults),
            headings=headings_of(self.search, [*designs, own] if own else designs),
            csv_first=self.search.spec.csv_first,
            own=own,
        )

    def _unwanted(self, design: Design) -> str:
        """The sweep cannot see a warning that comes from the steps for the front only."""
        return NO_WARNING if self.wishes.without_warnings and design.warnings else ""

    def _obstacle(self, spaces: Sequence[Space], found: Sequence[Contender], faults: Sequence[str]) -> Obstacle:
        if not found:
            return obstacle_of(spaces, self._rated)
        removed = tuple(Counter(faults or ["It passes with its choices pinned"] * len(found)).items())
        return Obstacle(removed[-1][0], "That limit is applied only to the best designs.", removed)

    def _own(self, walk: Walk | None, designs: Sequence[Design]) -> Design | None:
        """`walk` is that of the searched problem, which lacks a pinned center distance."""
        if self.job.givens != self.stated.givens:
            try:
                walk = self.stated.walk()
            except InputError:
                return None
        return own_design(self.search, self.stated, walk, designs) if walk else None

    def _reached_by(self, own: Walk) -> Iterator[Space]:
        """What `design` reaches beyond the grid: its own answer, and any other decision without which that fails."""
        if not own.passes:
            return
        space = self.space
        (block,) = space.only(own.scope).blocks()
        if not rate(
            self.search, mended(self.search, block.scope), self.job.givens, Wishes(), thorough=False
        ).feasible.all():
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
        scope = mended(self.search, block.scope)
        return replace(block, scope=scope), rate(self.search, scope, self.job.givens, self.wishes, thorough=thorough)


def _refuse_pinned_objectives(search: Search, job: Job) -> None:
    for key in search.objectives:
        symbol = search.figures[key].symbol
        if symbol in job.givens and symbol != search.center_distance:
            problem = f"is what the search minimizes, so it cannot be pinned; {search.spec.objectives[key].if_pinned}"
            raise InputError(problem, field=job.givens[symbol].field)


def _at_center_distance(search: Search, job: Job, distance: float, rules: RulesFolder) -> Job:
    """The job with the center distance pinned, for the rules to meet."""
    symbol = search.center_distance
    if symbol in job.givens:
        return job
    choices = {**job.problem.choices, symbol: with_unit(job.method, symbol, distance)}
    with naming(job.file):
        return replace(prepare(job.problem.model_copy(update={"choices": choices}), rules=rules), file=job.file)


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
