"""The user's own design, which is what `design` makes of the problem, set beside the front."""

from collections.abc import Sequence

import numpy as np

from ..designing import Job
from ..engine.values import differs
from ..engine.walk import Walk
from .declaration import Search
from .figures import figures_of, shown_values
from .front import rank
from .rating import wished
from .results import Design
from .rows import renumbered
from .scope import ArrayScope
from .wishes import Wishes

_SAME = 1e-9


def own_design(search: Search, job: Job, walk: Walk, front: Sequence[Design]) -> Design:
    """The row of the front that is this design, or else one with the number 0."""
    method = job.method
    own = design_of(search, job, walk)
    values = own.values
    decided = [symbol for symbol in values if symbol in search.varied or method.rules[symbol].spec.decision]
    for row in front if walk.passes else ():
        if all(symbol in row.values and not differs(row.values[symbol], values[symbol], _SAME) for symbol in decided):
            return row
    return own


def design_of(search: Search, job: Job, walk: Walk) -> Design:
    """A finished walk as a row that has no number yet."""
    method = job.method
    values = shown_values(method, {symbol: entry.value for symbol, entry in walk.values.items()})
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


def belongs_on_front(search: Search, own: Design, walk: Walk, wishes: Wishes, front: Sequence[Design]) -> bool:
    """Whether the front lacks a design that only remedies reach, such as one shifted to a center distance."""
    if own.number or not own.passes or any(row.matches(own, search.objectives) for row in front):
        return False
    scope = ArrayScope(search.method, dict(walk.scope), walk.scope.given)
    return all(kept.all() for _, kept in wished(search, scope, wishes, np.bool_(bool(own.warnings))))


def joined(search: Search, own: Design, front: Sequence[Design], first: str) -> tuple[tuple[Design, ...], Design]:
    """The front with this design in its place and without those that it beats, and the design as that row."""
    designs = [own, *(row for row in front if not own.matches(row, search.objectives))]
    designs.sort(key=lambda row: rank({key: row.score(key) for key in search.objectives}, first))
    numbered = renumbered(designs)
    return numbered, numbered[designs.index(own)]
