"""From a problem to the Pareto front of its designs."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..designing import Job, RulesFolder, method_for, naming, prepare
from ..engine.givens import values_of
from ..engine.problem import ProblemSource, file_of, read_problem
from ..engine.walk import Walk
from ..inputs.errors import InputError
from ..inputs.limits import MAX_CANDIDATES
from .composed import explore_composed
from .declaration import Search, search_of
from .figures import headings_of, units_of
from .front import in_order
from .obstacle import obstacle_of, obstacle_on_front
from .own import belongs_on_front, joined, own_design
from .results import Exploration
from .rows import renumbered, rows_of, with_unit
from .space import Space, space_of
from .sweep import Sweep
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
    first = read_objective(search, minimize)
    most_teeth = read_largest_pinion(_of_a_part(search), max_teeth)
    progress = progress or (lambda done, total: None)
    wishes = Wishes(
        hunting=read_hunting(search, hunting),
        center_distance=read_center_distance(search, job, center_distance),
        without_warnings=without_warnings,
        margin=read_margin(search, margin),
    )
    with naming(job.file), np.errstate(all="ignore"):
        if search.spec.parts:
            return explore_composed(search, job, wishes, first, max_teeth, rules, progress)
        sweep = _sweep_of(search, job, wishes, rules)
        return _explored(sweep, job, wishes, most_teeth, first, progress)


def _explored(
    sweep: Sweep, stated: Job, wishes: Wishes, most_teeth: int, minimize: str, progress: Callable[[int, int], object]
) -> Exploration:
    """`stated` and `wishes` are as the user gave them; the sweep's own may have the center distance moved."""
    search, job = sweep.search, sweep.job
    walk, refusal = _walked(job)
    spaces = [space_of(search, values_of(job.givens), most_teeth)]
    spaces += sweep.reached_by(walk, spaces[0]) if walk else []
    total = sum(space.size for space in spaces)
    if total > MAX_CANDIDATES:
        raise InputError(
            f"this search has {total:,} candidates, and the limit is {MAX_CANDIDATES:,}; "
            "narrow output_speed, lower --max-teeth, or pin a choice such as the material"
        )
    # A row keeps a pinned center distance, even where the sweep set it aside.
    rows_job = stated if sweep.wishes.center_distance else job
    # A quick sweep will do if its whole front stands a thorough rating, as it does with the built-in rules.
    for thorough in (True,) if sweep.wishes.without_warnings else (False, True):
        found, feasible = sweep.front(spaces, thorough, lambda done: progress(done, total))
        rows = rows_of(search, rows_job, [one.pins for one in in_order(found, minimize)], sweep.wishes)
        if len(rows) == len(found):
            break
    designs = renumbered([row.design for row in rows if not row.fault])
    if job is not stated:
        walk, _ = _walked(stated)
    own = own_design(search, stated, walk, designs) if walk else None
    if own and walk and belongs_on_front(search, own, walk, wishes, designs):
        designs, own = joined(search, own, designs, minimize)
        feasible = min(feasible + 1, total)
    # The procedure's own first choices may be what cannot be rated, so the search had its turn first.
    if refusal and not (found or designs):
        raise refusal
    obstacle = None
    if found and not designs:
        obstacle = obstacle_on_front([row.fault for row in rows], len(found))
    elif not designs:
        obstacle = obstacle_of(spaces, sweep.rated)
    return Exploration(
        title=job.problem.title or job.method.spec.title,
        minimize=minimize,
        designs=designs,
        units=units_of(job.method),
        space=_in_words(spaces),
        candidates=total,
        feasible=feasible,
        obstacle=obstacle,
        headings=headings_of(search, [*designs, own] if own else designs),
        csv_first=search.spec.csv_first,
        own=own,
    )


def _of_a_part(search: Search) -> Search:
    """The search itself or, for a composed method, that of the first part that has one."""
    group = search.spec.parts.group if search.spec.parts else None
    plain = (part.method for part in search.method.parts if part.group == group and not part.method.parts)
    method = next(plain, None)
    return search_of(method) if method else search


def _walked(job: Job) -> tuple[Walk | None, InputError | None]:
    try:
        return job.walk(), None
    except InputError as error:
        return None, error


def _refuse_pinned_objectives(search: Search, job: Job) -> None:
    for key in search.objectives:
        symbol = search.figures[key].symbol
        if symbol in job.givens and symbol != search.center_distance:
            problem = f"is what the search minimizes, so it cannot be pinned; {search.spec.objectives[key].if_pinned}"
            raise InputError(problem, field=job.givens[symbol].field)


def _sweep_of(search: Search, job: Job, wishes: Wishes, rules: RulesFolder) -> Sweep:
    """A center distance is either pinned for the rules to meet, or met by picking among the candidates."""
    declared = search.spec.center_distance
    if declared is None or wishes.center_distance is None:
        return Sweep(search, job, wishes)
    if not declared.met_by_rules:
        givens = {symbol: given for symbol, given in job.givens.items() if symbol != declared.symbol}
        return Sweep(search, job if givens == job.givens else replace(job, givens=givens), wishes)
    if declared.symbol not in job.givens:
        pin = {declared.symbol: with_unit(job.method, declared.symbol, wishes.center_distance)}
        problem = job.problem.model_copy(update={"choices": job.problem.choices | pin})
        job = replace(prepare(problem, rules=rules), file=job.file)
    return Sweep(search, job, replace(wishes, center_distance=None))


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
