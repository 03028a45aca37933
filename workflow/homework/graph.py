"""Which of a method's values bear on which."""

from collections.abc import Container, Iterable, Mapping
from dataclasses import replace
from functools import lru_cache

from ..engine.method import Method
from ..engine.scope import read_ahead
from .between_parts import between_parts


class Graph:
    def __init__(self, method: Method) -> None:
        rules = method.rules
        reads = {symbol: set(rule.reads) for symbol, rule in rules.items()}
        ahead = {rule.symbol: case.symbols for rule, case in read_ahead(method, method.posed_with).items()}
        for symbol, later in ahead.items():
            reads[symbol].update(later)
        self.order = {symbol: place for place, symbol in enumerate(_order_of_work(method, ahead))}
        # Any other later symbol is read only if the user gave it, and then that symbol is not worked out.
        self.inputs = {
            symbol: self.in_order(read for read in reads[symbol] if self.order[read] < place)
            for symbol, place in self.order.items()
        }
        self.upstream: dict[str, frozenset[str]] = {}
        for symbol, inputs in self.inputs.items():
            self.upstream[symbol] = frozenset(inputs).union(*(self.upstream[read] for read in inputs))
        self.decisions = tuple(symbol for symbol, rule in rules.items() if rule.spec.decision)
        # A part may be handed another's decision, as an in-line train's fast stage is the slow one's pitch.
        handed = (rule for rule in rules.values() if rule.is_linked and rule.spec.decision)
        self.copies = {rule.symbol: source for rule in handed if (source := rule.cases[0].spec.formula) in rules}
        # Decisions that are free numbers, such as a width: they are worked out and rounded like any other value.
        self.sizes = frozenset(
            symbol
            for symbol, rule in rules.items()
            if rule.spec.decision and rule.spec.type == "number" and not (rule.options or rule.allowed)
        )
        # A value that follows from a decision, but settles that decision when the user gives the value instead.
        self.stand_ins: dict[str, str] = {}
        for symbol in self.decisions:
            for case in (case for case in rules[symbol].cases if case.when and not case.spec.ahead):
                asked = [each for each in case.symbols if case.when and each in case.when.asked_if_given]
                if len(asked) == 1 and symbol in self.inputs[asked[0]] and not rules[asked[0]].spec.decision:
                    self.stand_ins[asked[0]] = symbol
        # A value that is an earlier one in another form, such as its reciprocal: each follows from the other alone.
        self.restated: dict[str, str] = {}
        for symbol, inputs in self.inputs.items():
            if len(inputs) == 1 and any(case.symbols == (symbol,) for case in rules[inputs[0]].cases):
                self.restated[symbol] = inputs[0]

    def in_order(self, symbols: Iterable[str]) -> tuple[str, ...]:
        return tuple(sorted(symbols, key=self.order.__getitem__))

    def distances(self, start: Iterable[str], stops: Container[str]) -> dict[str, int]:
        """The symbols in `start` and all that they rest on, looking no further up than `stops`."""
        found = dict.fromkeys(start, 0)
        queue = list(found)
        for symbol in queue:
            if symbol not in stops:
                for read in self.inputs[symbol]:
                    if read not in found:
                        found[read] = found[symbol] + 1
                        queue.append(read)
        return found


def _order_of_work(method: Method, ahead: Mapping[str, tuple[str, ...]]) -> list[str]:
    """The method's order, but a value that this problem works out from later ones comes after them.

    So does a part's value that a student may take from the whole design's, such as its train value.
    """
    rules, routes = method.rules, between_parts(method).routes
    ordered: dict[str, None] = {}
    met = set()

    def visit(symbol: str) -> None:
        if symbol in met:
            return
        met.add(symbol)
        earlier = (read for read in rules[symbol].reads if rules[read].position < rules[symbol].position)
        if symbol not in method.posed_with:
            for read in sorted(ahead.get(symbol, earlier), key=lambda read: rules[read].position):
                visit(read)
            for route in routes.get(symbol, ()):
                for read in route.symbols:
                    visit(read)
        ordered[symbol] = None

    for symbol in rules:
        visit(symbol)
    return list(ordered)


@lru_cache(maxsize=32)
def in_order_of_work(method: Method, given: frozenset[str]) -> Method:
    """The method, knowing which symbols a problem gives if they change the order of work."""
    return replace(method, posed_with=given) if read_ahead(method, given) else method


graph_of = lru_cache(maxsize=32)(Graph)
