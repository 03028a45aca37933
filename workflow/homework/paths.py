"""A line of working: a design's values, with some of the student's own figures in place of the method's."""

import math
from collections.abc import Iterator, Mapping

from ..engine.method import Rule
from ..engine.scope import Scope
from ..engine.values import NoValueError, Value
from .answers import FIGURES, Stated
from .closeness import agrees, within
from .graph import graph_of

# Shortened constants, such as 63000 for 63025 and 3.14 for π.
_CONSTANTS = 0.001
# Rounding moves a value no further than this, unless it is a difference that may be near zero.
_MOST_LEEWAY = 0.1


class Path:
    """A student may go on with a figure as they wrote it, or as their calculator held it, so both are followed.

    Values are taken in the method's order. Those that are not taken are worked out when they are needed.
    """

    def __init__(self, written: Scope, unrounded: Scope, anchors: Mapping[str, tuple[float, ...]]) -> None:
        self.written = written
        self.unrounded = unrounded
        # The values that are not worked out, each with the other figures that the student may have used for it.
        self.anchors = dict(anchors)
        self.graph = graph_of(written.method)

    @classmethod
    def start(cls, design: Scope, stated: Mapping[str, Stated]) -> "Path":
        """From a design's choices alone."""
        graph = graph_of(design.method)
        decided = {symbol: design.find(symbol) for symbol in graph.decisions if symbol not in graph.sizes}
        fixed = {**{symbol: value for symbol, value in decided.items() if value is not None}, **design.fixed}
        anchors: dict[str, tuple[float, ...]] = dict.fromkeys((*design.given, *fixed), ())
        anchors |= {symbol: stated[symbol].range for symbol in graph.sizes if symbol in anchors and symbol in stated}
        return cls(Scope(design.method, design.given, fixed), Scope(design.method, design.given, fixed), anchors)

    def copy(self) -> "Path":
        return Path(copied(self.written), copied(self.unrounded), self.anchors)

    def take(self, rule: Rule, stated: Stated, tolerance: float, *, slip: bool = False) -> None:
        """Go on with the student's figure."""
        symbol, value = rule.symbol, stated.value
        computed = self.unrounded.find(symbol)
        is_reading = rule.spec.read_from_chart is not None
        rounded = not slip and (agrees(stated, computed) if is_reading else within(value, computed, 2 * tolerance))
        others = () if within(value, computed, 0) else stated.range
        if others and isinstance(computed, float) and (rounded or within(value, computed, stated.as_written)):
            others += () if slip else (computed,)
        self.anchors[symbol] = others
        self.written[symbol] = value
        self.unrounded[symbol] = computed if rounded else value

    def forget_all_from(self, symbol: str) -> None:
        """So that what rests on the symbol is worked out anew."""
        for scope in (self.written, self.unrounded):
            for later in scope.keys() - self.anchors.keys():
                if symbol in self.graph.upstream[later]:
                    del scope[later]

    def gives(self, rule: Rule, stated: Stated, tolerance: float) -> bool:
        """Whether the answer is right on this path.

        Tolerance is measured from the unrounded working, so it cannot be had afresh at every step. What follows from
        the figures that were accepted is right however far they have moved it.
        """
        value, unrounded = stated.value, self.unrounded.find(rule.symbol)
        if within(value, unrounded, tolerance):
            return True
        written = self.written.find(rule.symbol)
        if not isinstance(written, float) or isinstance(value, str):
            return within(value, written, 0)
        if within(value, written, tolerance) and within(value, unrounded, 2 * tolerance):
            return True
        own_rounding = min(stated.rounding + _CONSTANTS, tolerance)
        if within(value, written, own_rounding):
            return True
        if not (rule.spec.signed or within(value, written, _MOST_LEEWAY)):
            return False
        gap = abs(value - written) - own_rounding * abs(value)
        if gap <= 0 or any(gap <= leeway for leeway in self._leeway(rule, written, value > written)):
            return True
        return any(within(value, result, own_rounding) for result in self._with_rounded_readings(rule))

    def sources(self, symbol: str) -> dict[str, int]:
        """All that a value rests on, as far up as the anchors, with the distance to each."""
        return {} if symbol in self.anchors else self.graph.distances(self.graph.inputs[symbol], self.anchors)

    def changed(self, scope: Scope, symbol: str, changes: Mapping[str, Value]) -> Scope:
        """One of this path's scopes, in which `symbol` and what lies between it and the changes are worked out anew."""
        trial = copied(scope)
        upstream = self.graph.upstream
        for between in upstream[symbol] - self.anchors.keys():
            if not upstream[between].isdisjoint(changes):
                trial.pop(between, None)
        trial.pop(symbol, None)
        trial.update(changes)
        return trial

    def misusing(self, scope: Scope, symbol: str, changes: Mapping[str, Value]) -> Scope:
        """As `changed`, but a value that the symbol's own formula reads is changed in that formula alone."""
        scope.find(symbol)
        direct = self.graph.inputs[symbol]
        trial = self.changed(scope, symbol, {key: value for key, value in changes.items() if key not in direct})
        trial.update(changes)
        return trial

    def _leeway(self, rule: Rule, written: float, upwards: bool) -> Iterator[float]:
        """How far the rounding of its inputs can move a value, to first order, as each input is taken in."""
        sign, symbol = 1 if upwards else -1, rule.symbol

        def furthest(source: str, figures: tuple[float, ...]) -> float:
            return max((sign * (result - written) for result in self._results(symbol, source, figures)), default=0)

        shown = hidden = 0.0
        for source, distance in self.sources(symbol).items():
            if source in self.anchors:
                shown += max(furthest(source, self.anchors[source]), 0)
            elif distance == 0 and isinstance(value := self.written.get(source), float) and value:
                half = 0.5 * 10 ** (math.floor(math.log10(abs(value))) - FIGURES + 1)
                hidden = max(hidden, furthest(source, (value - half, value + half)))
            yield shown + hidden

    def _with_rounded_readings(self, rule: Rule) -> Iterator[Value | None]:
        """The value, had the chart readings that the student does not show been taken to two figures: each, and all."""
        rules, rounded = self.written.method.rules, {}
        for source in self.sources(rule.symbol).keys() - self.anchors.keys():
            tolerance, reading = rules[source].spec.read_from_chart, self.written.get(source)
            if tolerance and isinstance(reading, float) and within(float(f"{reading:.2g}"), reading, tolerance / 2):
                rounded[source] = float(f"{reading:.2g}")
        for changes in [*({source: figure} for source, figure in rounded.items()), rounded] if rounded else ():
            yield self.changed(self.written, rule.symbol, changes).find(rule.symbol)

    def _results(self, symbol: str, source: str, figures: tuple[float, ...]) -> Iterator[float]:
        for figure in figures:
            trial = self.changed(self.written, symbol, {source: figure})
            result = trial.find(symbol)
            if isinstance(result, float) and self._same_case(symbol, trial):
                yield result

    def _same_case(self, symbol: str, trial: Scope) -> bool:
        """A nudge across the edge between two formulas says nothing of rounding."""
        rule = trial.method.rules[symbol]
        try:
            return trial.case_for(rule) is self.written.case_for(rule)
        except NoValueError:
            return False


def copied(scope: Scope) -> Scope:
    copy = Scope(scope.method, scope.given)
    copy.update(scope)
    return copy
