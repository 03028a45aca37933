"""Follows a slip from one part of a composed method into the next, by routes other than the method's own."""

from collections.abc import Collection, Iterator, Mapping
from itertools import islice

from ..engine.expressions import Expression
from ..engine.scope import Scope
from ..engine.syntax import parse_addressed
from ..engine.values import NoValueError, Value
from .between_parts import between_parts
from .closeness import within
from .graph import graph_of
from .paths import Path

_MOST_TRIED = 40
_SAME = 1e-6

Slips = tuple[str, ...]
_Reached = Mapping[str, tuple[Value, Slips]]  # the values that were reached by a route, with the slips behind each


class Routes:
    """The routes that hold in one design. One that does not give the right value there is no route."""

    def __init__(self, design: Scope) -> None:
        self.design = design
        self.graph = graph_of(design.method)
        self._holding: dict[str, list[Expression]] = {}

    def results(self, own: Path, symbol: str, slips: Collection[str]) -> Iterator[tuple[Value, Slips]]:
        """What the student's own figures could make of a value, with the slips that each result rests on."""
        routed = self._routed_before(symbol, own.anchors, slips)
        for reached in islice(self._ways(own, routed, slips, {}), _MOST_TRIED):
            if reached and (value := _scope(own, reached).find(symbol)) is not None:
                yield value, self._slips_behind([symbol], own, slips, reached)

    def _routed_before(self, symbol: str, anchors: Collection[str], slips: Collection[str]) -> tuple[str, ...]:
        """The value and those behind it that the student does not show, where a route leads to them."""
        queue, met = [symbol], {symbol}
        for each in queue:
            reads = (read for route in self._to(each, slips) for read in route.symbols)
            for read in (*self.graph.inputs[each], *reads):
                if read not in met and read not in anchors:
                    met.add(read)
                    queue.append(read)
        return self.graph.in_order(each for each in met if self._to(each, slips))

    def _ways(
        self, own: Path, routed: tuple[str, ...], slips: Collection[str], reached: _Reached
    ) -> Iterator[_Reached]:
        """Each way to reach these values in turn: by a route that hands on a slip, or by their own rules."""
        if not routed:
            yield reached
            return
        symbol, scope = routed[0], _scope(own, reached)
        seen: list[Value | None] = []
        for route in self._to(symbol, slips):
            if behind := self._slips_behind(route.symbols, own, slips, reached):
                seen = seen or [scope.find(symbol)]
                value = _value(route, scope)
                if value is not None and not any(within(value, other, _SAME) for other in seen):
                    seen.append(value)
                    yield from self._ways(own, routed[1:], slips, {**reached, symbol: (value, behind)})
        yield from self._ways(own, routed[1:], slips, reached)

    def _slips_behind(self, start: Collection[str], own: Path, slips: Collection[str], reached: _Reached) -> Slips:
        behind = self.graph.distances(start, {*own.anchors, *reached})
        handed = (slip for symbol in behind if symbol in reached for slip in reached[symbol][1])
        return self.graph.in_order({*handed, *(symbol for symbol in behind if symbol in slips)})

    def _to(self, symbol: str, slips: Collection[str]) -> list[Expression]:
        """The declared routes; and, since a value that two parts share is found once, that from its namesake."""
        if symbol not in self._holding:
            declared = between_parts(self.design.method).routes.get(symbol, ())
            self._holding[symbol] = [route for route in declared if self._holds(symbol, route)]
        name = symbol.rpartition(".")[2]
        namesakes = (_naming(slip) for slip in sorted(slips) if "." in symbol and slip.endswith(f".{name}"))
        return [*self._holding[symbol], *(route for route in namesakes if self._holds(symbol, route))]

    def _holds(self, symbol: str, route: Expression) -> bool:
        order = self.graph.order
        if any(order[read] >= order[symbol] for read in route.symbols):
            return False
        value = _value(route, self.design)
        return value is not None and within(value, self.design.find(symbol), _SAME)


def _naming(symbol: str) -> Expression:
    return Expression(parse_addressed(symbol), {})


def _value(route: Expression, scope: Scope) -> Value | None:
    try:
        value: Value = route(scope)
    except NoValueError:
        return None
    return value


def _scope(own: Path, reached: _Reached) -> Scope:
    written = own.written
    figures = {symbol: written[symbol] for symbol in own.anchors}
    return Scope(written.method, written.given, figures | {symbol: value for symbol, (value, _) in reached.items()})
