"""Which of a method's values bear on which."""

from collections.abc import Container, Iterable
from functools import lru_cache

from ..engine.method import Method


class Graph:
    def __init__(self, method: Method) -> None:
        rules = method.rules
        self.order = {symbol: rule.position for symbol, rule in rules.items()}
        # A rule reads a later symbol only if the user gave it, and then that symbol is not worked out.
        self.inputs = {
            symbol: self.in_order(read for read in rule.reads if self.order[read] < rule.position)
            for symbol, rule in rules.items()
        }
        self.upstream: dict[str, frozenset[str]] = {}
        for symbol, inputs in self.inputs.items():
            self.upstream[symbol] = frozenset(inputs).union(*(self.upstream[read] for read in inputs))
        self.decisions = tuple(symbol for symbol, rule in rules.items() if rule.spec.decision)
        # Decisions that are free numbers, such as a width: they are worked out and rounded like any other value.
        self.sizes = frozenset(
            symbol
            for symbol, rule in rules.items()
            if rule.spec.decision and rule.spec.type == "number" and not (rule.options or rule.allowed)
        )
        # A value that follows from a decision, but settles that decision when the user gives the value instead.
        self.stand_ins = {
            asked: symbol
            for symbol in self.decisions
            for case in rules[symbol].cases
            for asked in (case.when.asked_if_given if case.when else ())
            if asked in case.symbols and symbol in self.inputs[asked] and not rules[asked].spec.decision
        }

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


graph_of = lru_cache(maxsize=32)(Graph)
