"""The problem from which `design` gives the guided result.

`design` applies remedies by itself, and a pin changes which cases and remedies apply. So nothing is assumed:
the problem is designed, and gains pins until no value differs.
"""

from ..engine.givens import read_givens
from ..engine.problem import Problem
from ..engine.walk import Walk
from ..inputs.errors import InputError
from .changes import what_moved
from .editing import with_value
from .state import State


def settled_problem(state: State, guided: Walk) -> Problem:
    defaults = (entry for entry in guided.values.values() if entry.origin == "default")
    confirmed = [entry.symbol for entry in defaults if (entry.symbol, entry.value) in state.accepted]
    try:
        return _settled(state, guided, confirmed)
    except InputError:  # a method may refuse as a pin what it takes as a default
        return _settled(state, guided, [])


def _settled(state: State, guided: Walk, pins: list[str]) -> Problem:
    method, values = guided.method, guided.values
    head = {"method": method.name, "kind": method.kind, "units": method.problem_units}
    problem = state.problem.model_copy(update=head)
    remedied = [symbol for symbol, entry in state.remedied.items() if not (entry.held or entry.routine)]
    targets = {symbol for remedy in method.remedies.values() for symbol in remedy.symbols}
    choices = [symbol for symbol, entry in values.items() if entry.decision or symbol in targets]
    pinned = set(guided.givens)
    while True:
        for symbol in pins:
            problem = with_value(problem, method, symbol, values[symbol].value, _reason(state, guided, symbol))
        pinned.update(pins)
        try:
            designed = Walk(method, read_givens(problem, method)).run()
            differing = [move.symbol for move in what_moved(designed.values, values)]
            if not differing:
                return problem
        except InputError:
            differing = choices  # a remedy that the user did not take leads nowhere
        free = [symbol for symbol in differing if symbol in values and symbol not in pinned]
        pins = (
            [symbol for symbol in remedied if symbol in values and symbol not in pinned]
            or [symbol for symbol in free if symbol in choices][:1]
            or free[:1]
        )
        if not pins:
            raise InputError(f"no problem file gives these values of {', '.join(differing)}; go back and change one")


def _reason(state: State, guided: Walk, symbol: str) -> str:
    entry = guided.values[symbol]
    if symbol in state.remedied and state.remedied[symbol].reason:
        return state.remedied[symbol].reason
    how = "Accepted" if (symbol, entry.value) in state.accepted else "Kept"
    return f"{how} in the guide. {entry.reason}".strip()
