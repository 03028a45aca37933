"""Which of the remedies taken so far still stand after the user changes an input."""

from collections.abc import Sequence
from dataclasses import replace

from .course import Course
from .state import Remedied


def remedies_to_keep(course: Course, changed: set[str]) -> dict[str, Remedied]:
    """A remedy stands unless it was sized for a changed value, does not suit the new one, or is now needless."""
    rules, remedied = course.method.rules, course.state.remedied
    first = min((rules[symbol].position for symbol in changed), default=len(rules))
    standing = [
        symbol
        for symbol, rule in rules.items()
        if (entry := remedied.get(symbol))
        and not (entry.held or entry.routine or symbol in changed)
        and not (rule.position > first and rule.reads & changed)
    ]
    # The latest go first: a hardening that does not suit a bronze says nothing against a coarser pitch.
    for end in range(len(standing), 0, -1):
        kept = standing[:end]
        failed = _failed_checks(course, kept)
        if failed is not None:
            earlier = [symbol for symbol in kept if rules[symbol].position < first]
            failed_without = _failed_checks(course, earlier)
            needless = failed_without is not None and failed_without <= failed and not _fails(course, failed_without)
            return {symbol: remedied[symbol] for symbol in (earlier if needless else kept)}
    return {}


def _failed_checks(course: Course, kept: Sequence[str]) -> set[str] | None:
    """None if a step cannot be worked out, or a pin contradicts the values that it follows from."""
    state = course.state.but(remedied={symbol: course.state.remedied[symbol] for symbol in kept})
    walk, blocked = replace(course, state=state).forecast()
    failed = {check.id for check in walk.checks if not check.passed}
    return None if blocked or failed - {check.spec.id for check in course.method.checks()} else failed


def _fails(course: Course, failed: set[str]) -> bool:
    return any(check.spec.id in failed and check.binds for check in course.method.checks())
