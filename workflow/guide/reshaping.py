"""What is left of the pins and answers after a change to which parts a design has."""

from ..designing import RulesFolder, method_for
from ..engine.addresses import parts_that_take
from ..engine.givens import read_entries
from ..engine.method import Method
from ..engine.part_record import address_of
from ..engine.problem import Problem
from ..inputs.errors import InputError
from .addresses import key_for
from .state import State


def without_stale_pins(before: Problem, after: Problem, rules: RulesFolder) -> tuple[Problem, list[str]]:
    """The changed problem without the earlier pins that it leaves no place for, and a sentence to say so.

    Raises InputError if the change itself cannot be used.
    """
    old = method_for(before, rules=rules)
    if not old.parts:
        return after, []
    earlier = [key for key, raw in before.choices.items() if after.choices.get(key) == raw and _is_of_parts(old, key)]
    dropped = []
    while key := _stale_pin(old, after, earlier, rules):
        dropped.append(key)
        after = after.model_copy(update={"choices": {k: raw for k, raw in after.choices.items() if k != key}})
    if not dropped:
        return after, []
    verb = "has no place any more, and is" if len(dropped) == 1 else "have no place any more, and are"
    return after, [f"{', '.join(dropped)} {verb} unpinned."]


def fitted(state: State, old: Method, new: Method) -> State:
    """The answers that still stand. Remedies were sized for the parts as they were, so other parts start afresh."""
    if new is old or not (old.parts or new.parts):
        return state
    if _shape(new) != _shape(old):
        accepted = tuple(pair for pair in state.accepted if pair[0] in new.rules)
        return state.but(accepted=accepted, remedied={}, declined=(), exhausted=(), visiting="")
    free = {symbol for symbol, rule in new.rules.items() if not rule.is_linked}
    return state.but(remedied={symbol: entry for symbol, entry in state.remedied.items() if symbol in free})


def _shape(method: Method) -> list[tuple[str, str]]:
    return [(part.address, part.method.label) for part in method.parts]


def _is_of_parts(method: Method, key: str) -> bool:
    return bool(address_of(key_for(method, key)) or parts_that_take(method, key))


def _stale_pin(old: Method, problem: Problem, earlier: list[str], rules: RulesFolder) -> str:
    """One of the earlier keys whose part is gone, or whose value its part is now handed. Empty if there is none."""
    keys = {f"choices.{key}": key for key in earlier if key in problem.choices}
    try:
        method = method_for(problem, rules=rules)
        givens = read_entries(problem, method)
    except InputError as error:
        if error.field in keys:
            return keys[error.field]
        raise
    for symbol, given in givens.items():
        if given.field in keys and _is_handed(method, symbol) and not _is_handed(old, symbol):
            return keys[given.field]
    return ""


def _is_handed(method: Method, symbol: str) -> bool:
    rule = method.rules.get(symbol)
    return rule is not None and rule.is_linked and rule.spec.exact
