"""What to offer at a step whose checks fail."""

from collections.abc import Iterator, Mapping

from ..engine.method import Step
from ..engine.record import CheckRecord
from ..engine.remedies import lowest_safety
from ..engine.scope import Scope
from ..engine.values import format_value
from ..engine.walk import Walk
from ..inputs.errors import InputError
from .course import Course
from .questions import Failure, Offer
from .state import Remedied


def failure_at(course: Course, step: Step) -> Failure | None:
    """None if there is nothing to ask: the design does not fail here, and no remedy is worth taking."""
    walk = course.walk()
    while walk.step is not step:
        walk.next()
        walk.mend(routine_only=True)
    checks = course.open_checks(walk, step)
    if not checks:
        return None
    singles, obstacles = _single_remedies(course, walk, checks)
    automatic = _automatic(course, walk, step, checks)
    mendable = any(check.severity == "warning" for check in checks) and any(offer.mends for offer in singles)
    if not (automatic or mendable or any(check.fails_design for check in checks)):
        return None
    if automatic:
        singles = [offer for offer in singles if offer.advice != automatic.advice]
    offers = (*filter(None, [automatic]), *sorted(singles, key=lambda offer: not offer.mends))
    return Failure(step, checks, offers, obstacles, automatic)


def _single_remedies(
    course: Course, walk: Walk, checks: tuple[CheckRecord, ...]
) -> tuple[list[Offer], tuple[str, ...]]:
    causes = {check.id: check.message for check in checks}
    offers: dict[str, Offer] = {}
    obstacles = []
    for check in (check for check in walk.failed_checks() if check.spec.id in causes):
        for outcome, proposal in walk.remedies(check):
            if proposal is None:
                obstacles.append(outcome.advice)
            elif outcome.advice not in offers:
                symbols = proposal.remedy.symbols
                reasons = dict.fromkeys(symbols, f"{outcome.advice} Otherwise: {causes[check.spec.id]}")
                remedied = _remedied(course, proposal.scope, proposal.held, reasons)
                repins = tuple(filter(walk.scope.is_given, symbols))
                offers[outcome.advice] = Offer(outcome.advice, outcome.lowest_safety, outcome.mends, remedied, repins)
    return list(offers.values()), tuple(dict.fromkeys(obstacles))


def _automatic(course: Course, walk: Walk, step: Step, checks: tuple[CheckRecord, ...]) -> Offer | None:
    """What `design` would do from here until it is past this step. That may take several remedies in a row."""
    if all(check.id in course.state.exhausted for check in checks):
        return None
    before, tried = walk.scope, len(walk.attempts)
    try:
        while (walk.step and course.open_checks(walk, walk.step) and walk.mend()) or walk.step is not step:
            walk.next()
    except InputError:
        return None
    attempts = walk.attempts[tried:]
    changes = dict(_changes(course, before, walk))
    if not changes:
        return None
    advice = attempts[0].change if len(attempts) == 1 else " ".join(dict.fromkeys(changes.values()))
    reasons = {symbol: f"{change} Otherwise: {checks[0].message}" for symbol, change in changes.items()}
    left = [check for check in walk.checks if not check.passed]
    mends = not any(check.step == step.number and (check.fails_design or check.id == checks[0].id) for check in left)
    remedied = _remedied(course, walk.scope, walk.held, reasons)
    return Offer(
        advice, lowest_safety(walk.scope, step.number), mends, remedied, leaves=tuple(check.id for check in left)
    )


def _changes(course: Course, before: Scope, walk: Walk) -> Iterator[tuple[str, str]]:
    """Each symbol that the remedies changed in the end, with the words for it."""
    routine = _routine_symbols(course)
    for symbol, rule in course.method.rules.items():
        value = walk.scope.fixed.get(symbol)
        if value is not None and value != before.find(symbol) and symbol not in walk.held | routine:
            reason = walk.values[symbol].reason if symbol in walk.values else ""
            said = (attempt.change for attempt in walk.attempts if reason.startswith(attempt.change))
            yield symbol, next(said, f"{rule.name}: {format_value(value, rule.unit)}.")


def _routine_symbols(course: Course) -> set[str]:
    return {symbol for remedy in course.method.remedies.values() if remedy.spec.routine for symbol in remedy.symbols}


def _remedied(course: Course, scope: Scope, held: frozenset[str], reasons: Mapping[str, str]) -> dict[str, Remedied]:
    earlier = course.state.remedied
    unchanged = {symbol: entry.reason for symbol, entry in earlier.items() if scope.fixed.get(symbol) == entry.value}
    reasons = {**unchanged, **reasons}
    routine = _routine_symbols(course)
    return {
        symbol: Remedied(value=value, reason=reasons.get(symbol, ""), held=symbol in held, routine=symbol in routine)
        for symbol, value in scope.fixed.items()
    }
