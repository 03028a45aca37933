"""The search of a composed method: for each way of dividing the work, its parts are searched in turn.

A part's duty depends on what the earlier ones became, so each is swept for the few best of those. The wholes that
could be on the front are then designed with all their pins, and only what passes is shown.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from ..designing import Job, RulesFolder, prepare
from ..engine.givens import Given, values_of
from ..engine.method import Method
from ..engine.part_scope import scope_of
from ..engine.parts import Part
from ..engine.scope import Scope
from ..engine.values import NoValueError, at_most
from ..engine.walk import Walk
from ..inputs.errors import InputError
from .declaration import Search, search_of
from .figures import figures_of, headings_of, units_of
from .front import Contender, front_of, rank
from .own import design_of
from .results import Design, Exploration, Heading, Obstacle
from .rows import renumbered, with_unit
from .schema import PartsSpec
from .space import Pins, Space, options_of, space_of
from .sweep import Sweep
from .wishes import Wishes

_PARTS = "parts"  # the key of the column that describes them
_MOST_PARTS_WITH_RIVALS = 2  # with more, only each part's smallest design is carried on


@dataclass(frozen=True)
class _Guess:
    scores: list[float]
    job: Job  # with the composed method's own choices pinned
    pins: Pins  # the parts'


@dataclass
class _Tally:
    candidates: int = 0
    feasible: int = 0
    first_fronts: dict[str, list[Pins]] = field(default_factory=dict)  # by each part's address


def explore_composed(
    search: Search,
    job: Job,
    wishes: Wishes,
    minimize: str,
    most_teeth: int | None,
    rules: RulesFolder,
    progress: Callable[[int, int], object],
) -> Exploration:
    """The front of a train. `most_teeth` is the largest pinion tried, or None for the declared one."""
    assert search.spec.parts is not None
    most_teeth = most_teeth or search.spec.parts.most_teeth
    plans, tally = list(_plans(search, values_of(job.givens), {}, 0)), _Tally()
    guesses: list[_Guess] = []
    for done, plan in enumerate(plans):
        progress(done, len(plans))
        try:
            planned = _with_pins(job, plan, rules)
        except InputError:
            continue  # such as a pin on a stage that this plan does not have
        for pins in _wholes(planned, search.spec.parts, wishes, most_teeth, tally):
            guesses.append(_Guess(_estimate(search, planned, pins), planned, pins))
    designs = _front(search, wishes, guesses, rules)
    own = _designed(search, job, job.walk())
    if own.passes and _is_wished(own, job.method, wishes) and not wishes.hunting:
        designs = _joined(search, own, designs)
    designs.sort(key=lambda row: rank({key: row.score(key) for key in search.objectives}, minimize))
    numbered = renumbered(designs)
    own = next((row for row, design in zip(numbered, designs, strict=True) if design is own), own)
    ways = f"{len(plans)} ways to divide the ratio" if len(plans) > 1 else "One way to divide the ratio"
    limit = "Every stage passes, and so does the whole"
    return Exploration(
        title=job.problem.title or job.method.spec.title,
        minimize=minimize,
        designs=numbered,
        units=_units(job, numbered, rules),
        space=f"{ways}, with each stage searched in turn (pinion teeth: up to {most_teeth})",
        candidates=tally.candidates,
        feasible=tally.feasible,
        obstacle=None if designs else Obstacle(limit, "", ((limit, max(tally.candidates, 1)),)),
        headings=(*headings_of(search, [*numbered, own]), _parts_heading(search.spec.parts)),
        csv_first=search.spec.csv_first,
        own=own,
    )


def _plans(search: Search, given: Pins, plan: Pins, place: int) -> Iterator[Pins]:
    """Every combination of the composed method's own axes. A later axis may depend on an earlier one."""
    if place == len(search.axes):
        yield plan
        return
    options = options_of(search.axes[place], Scope(search.method, given | plan)).listed
    for at, pins in enumerate(options):
        if pins not in options[:at]:
            yield from _plans(search, given, plan | pins, place + 1)


def _with_pins(job: Job, pins: Pins, rules: RulesFolder) -> Job:
    """The job with more of its method's symbols pinned. That may change its parts, so it is composed again."""
    choices = {symbol: with_unit(job.method, symbol, value) for symbol, value in pins.items()}
    return prepare(job.problem.model_copy(update={"choices": job.problem.choices | choices}), rules=rules)


def _wholes(job: Job, spec: PartsSpec, wishes: Wishes, most_teeth: int, tally: _Tally) -> list[Pins]:
    """The pins of each whole that is made of its parts' best designs."""
    parts = [part for part in job.method.parts if part.group == spec.group]
    wholes: list[Pins] = [{}]
    for part in _in_order_of_need(parts):
        if part.method.parts:
            continue  # it has no search, so it is left to its own rules
        longer = []
        for pins in wholes:
            best = _best_of_part(_sweep_of(job, part, pins, wishes), part, spec, most_teeth, tally)
            kept = best[:1] + best[1:][-1:] if len(parts) <= _MOST_PARTS_WITH_RIVALS else best[:1]
            longer += [pins | {part.at(symbol): value for symbol, value in one.pins.items()} for one in kept]
        wholes = longer
    return wholes


def _in_order_of_need(parts: Sequence[Part]) -> list[Part]:
    """A part that is handed something by a later one comes after it."""

    def waits(part: Part) -> bool:
        later = [other.at("") for other in parts[parts.index(part) + 1 :]]
        return any(link.source.startswith(tuple(later)) for link in part.links)

    return sorted(parts, key=waits)


def _sweep_of(job: Job, part: Part, pins: Pins, wishes: Wishes) -> Sweep:
    """The part as a problem of its own, with the duty that it has after the earlier parts' pins."""
    handed = scope_of(Scope(job.method, values_of(job.givens) | pins), part.address)
    givens = {symbol: Given(value, pinned=False) for symbol, value in {**handed.fixed, **handed.given}.items()}
    return Sweep(search_of(part.method), Job(job.problem, part.method, givens), wishes)


def _best_of_part(sweep: Sweep, part: Part, spec: PartsSpec, most_teeth: int, tally: _Tally) -> list[Contender]:
    """The part's front in its first two objectives, the smallest first."""
    space = space_of(sweep.search, values_of(sweep.job.givens), most_teeth)
    earlier = tally.first_fronts.get(part.address)
    best = _front_of_space(sweep, _narrowed(space, spec.settled, earlier), tally) if earlier else []
    best = best or _front_of_space(sweep, space, tally)
    if best:
        tally.first_fronts.setdefault(part.address, [one.pins for one in best])
    return best


def _narrowed(space: Space, axes: Sequence[str], earlier: list[Pins]) -> Space:
    """The space with, along these axes, only the options that an earlier front of the same part had."""
    options = []
    for one in space.options:
        used = [each for each in one.listed if any(_has(pins, each, one.symbols) for pins in earlier)]
        options.append(replace(one, listed=used) if one.axis.key in axes and used else one)
    return replace(space, options=options)


def _has(pins: Pins, option: Pins, symbols: Sequence[str]) -> bool:
    return all(pins.get(symbol) == option[symbol] for symbol in symbols)


def _front_of_space(sweep: Sweep, space: Space, tally: _Tally) -> list[Contender]:
    found, feasible = sweep.front([space], True, lambda done: None)
    tally.candidates += space.size
    tally.feasible += feasible
    first, second, *others = sweep.search.objectives
    narrowed = []
    for one in found:
        ties = (*(one.objectives[key] for key in others), *one.ties)
        narrowed.append(Contender({key: one.objectives[key] for key in (first, second)}, ties, one.pins))
    return sorted(front_of(narrowed), key=lambda one: one.objectives[first])


def _estimate(search: Search, job: Job, pins: Pins) -> list[float]:
    """The whole's objectives before any check is made. Zero for one that cannot be worked out without a walk."""
    scope = Scope(job.method, values_of(job.givens) | pins)
    try:
        return [float(objective(scope)) for objective in search.objectives.values()]
    except NoValueError:
        return [0.0] * len(search.objectives)


def _front(search: Search, wishes: Wishes, guesses: list[_Guess], rules: RulesFolder) -> list[Design]:
    """Designs each whole in turn, but for those that one already designed is sure to beat."""
    front: list[Design] = []
    reached: list[list[float]] = []
    for guess in sorted(guesses, key=lambda guess: guess.scores):
        if any(all(map(at_most, better, guess.scores)) for better in reached):
            continue
        try:
            pinned = _with_pins(guess.job, guess.pins, rules)
            walk = pinned.walk()
        except InputError:
            continue
        design = _designed(search, pinned, walk)
        if design.passes and _is_wished(design, pinned.method, wishes):
            front = _joined(search, design, front)
            reached.append([float(objective(walk.scope)) for objective in search.objectives.values()])
    return front


def _joined(search: Search, design: Design, front: list[Design]) -> list[Design]:
    if any(row.matches(design, search.objectives) for row in front):
        return front
    return [design, *(row for row in front if not design.matches(row, search.objectives))]


def _designed(search: Search, job: Job, walk: Walk) -> Design:
    assert search.spec.parts is not None
    parts = [part for part in job.method.parts if part.group == search.spec.parts.group]
    described = " | ".join(part.method.headline(scope_of(walk.scope, part.address)) for part in parts)
    return replace(design_of(search, job, walk), figures={**figures_of(search, walk.scope), _PARTS: described})


def _is_wished(design: Design, method: Method, wishes: Wishes) -> bool:
    if wishes.without_warnings and design.warnings:
        return False
    for safety in method.spec.summary.safety:
        least = float(design.values.get(safety.required, 0)) * (1 + wishes.margin / 100)
        factors = (design.values[symbol] for symbol in method.symbols_for(safety.symbol) if symbol in design.values)
        if not all(at_most(least, factor) for factor in factors):
            return False
    return True


def _units(job: Job, designs: Sequence[Design], rules: RulesFolder) -> dict[str, str]:
    """Of every symbol of any row, since one may have more parts than the user's own design."""
    units = units_of(job.method)
    for design in designs:
        if not design.values.keys() <= units.keys():
            units |= units_of(prepare(design.problem, rules=rules).method)
    return units


def _parts_heading(spec: PartsSpec) -> Heading:
    title, shorten = spec.title, spec.shorten
    return Heading(_PARTS, title, title, "", "", digits=4, decimals=None, note="", best="", wraps=True, shorten=shorten)
