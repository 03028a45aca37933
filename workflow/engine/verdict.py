"""Whether a design passes. Every use asks here, so that none can call safe what another would fail."""

from collections.abc import Iterable

from .method import Check
from .record import CheckRecord
from .scope import Scope
from .values import NoValueError


def passes(made: Iterable[CheckRecord]) -> bool:
    """Whether a design passes, by the checks that a walk made of it."""
    return not any(check.fails_design for check in made)


def meets(scope: Scope, check: Check) -> bool:
    """Whether a check holds or does not apply. One that cannot be worked out is not met."""
    try:
        return scope.holds(check)
    except NoValueError:
        return False


def would_pass(scope: Scope, checks: Iterable[Check]) -> bool:
    """Whether a design that has not been walked meets all those of the checks that bind."""
    return all(meets(scope, check) for check in checks if check.binds)
