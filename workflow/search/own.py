"""The user's own design, which is what `design` makes of the problem, set beside the front."""

from collections.abc import Sequence

from ..designing import Job
from ..engine.values import differs
from ..engine.walk import Walk
from .declaration import Search
from .figures import figures_of, shown_values
from .results import Design

_SAME = 1e-9


def own_design(search: Search, job: Job, walk: Walk, front: Sequence[Design]) -> Design:
    """The row of the front that is this design, or else one with the number 0."""
    method = job.method
    values = shown_values(method, {symbol: entry.value for symbol, entry in walk.values.items()})
    decided = [symbol for symbol in values if symbol in search.varied or method.rules[symbol].spec.decision]
    for row in front if walk.passes else ():
        if not any(
            symbol not in row.values or differs(row.values[symbol], values[symbol], _SAME) for symbol in decided
        ):
            return row
    warnings = [check.message for check in walk.checks if not check.passed and check.severity == "warning"]
    warnings += [warning for entry in walk.values.values() for warning in entry.warnings]
    return Design(
        number=0,
        headline=method.headline(walk.scope),
        values=values,
        warnings=tuple(dict.fromkeys(warnings)),
        problem=job.problem.model_dump(exclude_defaults=True),
        figures=figures_of(search, walk.scope),
        passes=walk.passes,
    )
