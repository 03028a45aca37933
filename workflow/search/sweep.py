"""Rates every candidate of a search, block by block, and keeps the front."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..designing import Job
from ..engine.walk import Walk
from .declaration import Search
from .front import Contender, contenders, front_of
from .mending import mended
from .rating import Rating, rate
from .space import Block, Space
from .wishes import Wishes


@dataclass(frozen=True)
class Sweep:
    """One problem's candidates, judged by its method and by the user's wishes."""

    search: Search
    job: Job
    wishes: Wishes

    def rated(self, block: Block, thorough: bool = True) -> tuple[Block, Rating]:
        """The block after its routine remedies, and which of its candidates keep to each limit."""
        scope = mended(self.search, block.scope)
        return replace(block, scope=scope), rate(self.search, scope, self.job.givens, self.wishes, thorough=thorough)

    def front(
        self, spaces: Sequence[Space], thorough: bool, progress: Callable[[int], object]
    ) -> tuple[list[Contender], int]:
        """The front, and how many candidates pass. `progress` is called with how many are rated."""
        found: list[Contender] = []
        done = passed = 0
        progress(done)
        for block in (block for space in spaces for block in space.blocks()):
            own, count = self._front_of_block(block, thorough)
            found, done, passed = found + own, done + block.size, passed + count
            progress(done)
        return front_of(found), passed

    def reached_by(self, own: Walk, space: Space) -> list[Space]:
        """What `design` reaches beyond the grid: its own answer, and any other decision without which that fails."""
        if not own.passes:
            return []
        (block,) = space.only(own.scope).blocks()
        _, rating = replace(self, wishes=Wishes()).rated(block, thorough=False)
        rules, varied = own.method.rules, self.search.varied
        changed = [symbol for symbol in own.scope.fixed if rules[symbol].spec.decision and symbol not in varied]
        if rating.feasible.all() or not changed:
            return [space.only(own.scope)]
        wider = replace(space, also={symbol: own.scope[symbol] for symbol in changed})
        return [wider, wider.only(own.scope)]

    def _front_of_block(self, block: Block, thorough: bool) -> tuple[list[Contender], int]:
        block, rating = self.rated(block, thorough)
        feasible = rating.feasible
        count = int(np.count_nonzero(feasible)) * (block.size // feasible.size)
        return contenders(self.search, block, feasible, rating.warned), count
