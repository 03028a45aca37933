"""Applies to many candidates at once the remedies that belong to rating them.

These are the routine ones, and those that bring a formula back within its range or lift a warning. The rest trade one
design for another, which is the search's own job.
"""

from functools import partial
from typing import Any

from ..engine.method import Check, Remedy
from ..engine.remedies import automatic_remedies
from ..engine.walk import MAX_ATTEMPTS
from .columns import NONE, Column, Mask, both, each, either, merge, missing, settled
from .declaration import Search
from .lowering import equal
from .scope import ArrayScope, as_type


def mended(search: Search, scope: ArrayScope) -> ArrayScope:
    """The candidates after every such remedy that changes nothing searched or pinned."""
    method = scope.method
    allowed = [
        (check, remedy)
        for check in search.swept_checks
        if check.spec.severity != "advice"
        for remedy in automatic_remedies(method, check, scope.inputs)
        if remedy.spec.routine or check.spec.kind == "range" or check.spec.severity == "warning"
    ]
    for _ in range(MAX_ATTEMPTS):
        better = next(filter(None, (_applied(scope, check, remedy) for check, remedy in allowed)), None)
        if better is None:
            break
        scope = better
    return scope


def _applied(scope: ArrayScope, check: Check, remedy: Remedy) -> ArrayScope | None:
    """The scope in which each candidate that breaks the check has the remedy's first value that will do."""
    waiting = scope.holds(check).no
    if not waiting.any():
        return None
    waiting = both(waiting, scope.condition(remedy.when).yes)
    symbol, offered = remedy.symbols[0], scope.evaluate(remedy.to)
    taken: list[tuple[Mask, Column]] = []
    mask: Mask = NONE
    for place in range(MAX_ATTEMPTS):
        item = each(partial(_item, place), offered)
        value, waiting = as_type(scope.method.rules[symbol], item), settled(both(waiting, ~missing(item)))
        if not waiting.any():
            break
        trying = settled(both(waiting, both(~missing(value), ~equal(value, scope[symbol]).yes)))
        if trying.any():
            suits = both(trying, _with(scope, remedy, trying, value).condition(remedy.provided).yes)
            taken.append((suits, value))
            mask, waiting = either(mask, suits), both(waiting, ~suits)
    return _with(scope, remedy, settled(mask), merge(taken)) if mask.any() else None


def _item(place: int, offered: Any) -> Any:
    items = offered if isinstance(offered, list) else [offered]
    return items[place] if place < len(items) else None


def _with(scope: ArrayScope, remedy: Remedy, mask: Mask, value: Column) -> ArrayScope:
    """The scope with the remedy's change, resets and holds made within the mask."""
    spec, symbols_for = remedy.spec, scope.method.symbols_for
    reset = {symbol for entry in spec.reset for symbol in symbols_for(entry)} & scope.changes.keys()
    changes = {symbol: (both(scope.changes[symbol][0], ~mask), scope.changes[symbol][1]) for symbol in reset}
    held = {symbol: scope[symbol] for entry in spec.hold for symbol in symbols_for(entry) if symbol not in scope.inputs}
    for symbol, column in (held | dict.fromkeys(remedy.symbols, value)).items():
        earlier, before = changes.get(symbol) or scope.changes.get(symbol, (NONE, None))
        changes[symbol] = settled(either(earlier, mask)), merge([(mask, column), (both(earlier, ~mask), before)])
    return scope.changed(changes)
