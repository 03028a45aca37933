"""What to ask a student for."""

from collections.abc import Iterator

from ..engine.method import Method
from ..engine.scope import Scope
from .attempt import Setting
from .graph import graph_of
from .habits import habits_of
from .marker import question_in
from .own_parts import is_settled
from .results import Question

_ENOUGH_QUESTIONS = 60  # the working nearest to the results comes first


def questions_of(setting: Setting, design: Scope) -> tuple[Question, ...]:
    """The required answers or else the main results, and what lies behind them in a design that solves the problem."""
    method, given, required = design.method, setting.problem.given, setting.scheme.required
    graph, habits = graph_of(method), habits_of(method)
    main = set(_main_results(method))
    if method.parts:
        main |= method.rules.keys() & habits.asked
    behind = graph.distances(required or main, given)
    asked = set(required)
    settled = {*given, *(symbol for symbol, source in graph.copies.items() if source in given)}
    for symbol in sorted(behind.keys() - settled, key=lambda s: (behind[s], graph.order[s])):
        rule = method.rules[symbol]
        spec = rule.spec
        if method.parts:  # all the working of every part would be too much
            has_room = symbol in main and not rule.is_linked and (spec.decision or not _has_default(design, symbol))
        else:
            has_room = len(asked) < _ENOUGH_QUESTIONS
        shown = has_room and not (required or spec.intermediate) and (spec.type != "text" or symbol in main)
        shown = shown and (not spec.duty or symbol in habits.asked)
        if (spec.decision or spec.read_from_chart or shown) and design.find(symbol) is not None:
            asked.add(symbol)
    # Every choice rests on the number of parts, although no formula says so.
    has_choices = any(method.rules[symbol].spec.decision for symbol in asked - given.keys())
    for symbol in habits.counts.keys() - required:
        asked.discard(symbol)
        is_pinned = symbol in (setting.as_set or setting.reference)().given  # and not just told from the answers
        if has_choices and not is_pinned and not is_settled(setting.problem, symbol):
            asked.add(symbol)
    return tuple(question_in(setting, symbol) for symbol in graph.in_order(asked))


def _main_results(method: Method) -> Iterator[str]:
    summary = method.spec.summary
    for entry in (*summary.design, *summary.results, *(safety.symbol for safety in summary.safety)):
        yield from method.symbols_for(entry)
    for part in method.parts:
        for entry in part.method.spec.summary.results:
            yield from map(part.at, part.method.symbols_for(entry))


def _has_default(design: Scope, symbol: str) -> bool:
    return design.method.rules[symbol].spec.default is not None
