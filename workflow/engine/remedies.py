"""Works out what a failed check's remedies would change, and what would come of it."""

from collections.abc import Container, Mapping
from dataclasses import dataclass

from .method import Check, Method, Remedy
from .record import RemedyRecord
from .scope import Scope, as_type
from .values import NoValueError, Value
from .verdict import meets, would_pass

# How often one remedy is repeated (a coarser pitch, and a coarser one yet) in search of a value that mends.
_REPEATS = 12


@dataclass(frozen=True)
class Proposal:
    remedy: Remedy
    value: Value
    advice: str
    scope: Scope  # the design as it would be
    held: frozenset[str]  # the symbols that `scope` fixes for this one attempt only

    @property
    def symbol(self) -> str:
        """The changed symbol as [choices] would name it. `remedy.symbols` has each member's."""
        return choice_key(self.remedy)


def choice_key(remedy: Remedy) -> str:
    return remedy.spec.change.replace("{i}", "")


def changes_a_pin(scope: Scope, remedy: Remedy) -> bool:
    return any(map(scope.is_given, remedy.symbols))


def automatic_remedies(method: Method, check: Check, pinned: Container[str]) -> list[Remedy]:
    """The remedies that may be taken for a failed check without asking, in the order in which they are tried."""
    remedies = (method.remedies[name] for name in check.spec.remedies)
    automatic = (remedy for remedy in remedies if remedy.spec.automatic)
    return [remedy for remedy in automatic if not any(symbol in pinned for symbol in remedy.symbols)]


def applies(scope: Scope, remedy: Remedy) -> bool:
    try:
        return remedy.when is None or bool(remedy.when(scope))
    except NoValueError:
        return False


def propose(scope: Scope, remedy: Remedy, held: frozenset[str] = frozenset()) -> Proposal | None:
    """The remedy's first candidate that meets its proviso. Pins other than its own symbol's stand."""
    if not applies(scope, remedy):
        return None
    spec, method = remedy.spec, scope.method
    dropped = held.union(*(method.symbols_for(entry) for entry in spec.reset)) & scope.fixed.keys()
    kept = {symbol: value for symbol, value in scope.fixed.items() if symbol not in dropped}
    to_hold = {symbol for entry in spec.hold for symbol in method.symbols_for(entry)} - {*kept, *scope.given}
    holding = {symbol: value for symbol in to_hold if (value := scope.find(symbol)) is not None}
    try:
        found = remedy.to(scope)
    except NoValueError:
        return None
    for candidate in found if isinstance(found, list) else [found]:
        try:
            value = as_type(method.rules[remedy.symbols[0]], candidate)
            if all(value == scope.find(symbol) for symbol in remedy.symbols):
                continue
            changes = dict.fromkeys(remedy.symbols, value)
            trial = scope.branch(scope.given, {**kept, **holding, **changes}, [*changes, *dropped])
            if remedy.provided is None or remedy.provided(trial):
                return Proposal(remedy, value, remedy.advice(trial), trial, frozenset(holding))
        except NoValueError:
            continue
    return None


def mending_proposal(scope: Scope, check: Check, remedy: Remedy, held: frozenset[str]) -> tuple[Proposal | None, bool]:
    """Repeat a remedy until the check's step passes. If it never does, the furthest that the remedy can go."""
    furthest = None
    for _ in range(_REPEATS):
        proposal = propose(scope, remedy, held)
        if proposal is None:
            break
        if _step_passes(proposal.scope, check):
            return proposal, True
        furthest, scope, held = proposal, proposal.scope, proposal.held
    return furthest, False


def outcomes(scope: Scope, check: Check, held: frozenset[str]) -> Mapping[str, tuple[RemedyRecord, Proposal | None]]:
    """By remedy id: what each remedy of a failed check would give, or the obstacle that rules it out."""
    found: dict[str, tuple[RemedyRecord, Proposal | None]] = {}
    for name in check.spec.remedies:
        remedy = scope.method.remedies[name]
        symbol = choice_key(remedy)
        proposal, mends = mending_proposal(scope, check, remedy, held)
        if proposal:
            record = RemedyRecord(
                id=name,
                symbol=symbol,
                value=proposal.value,
                advice=proposal.advice,
                mends=mends,
                pinned=changes_a_pin(scope, remedy),
                lowest_safety=lowest_safety(proposal.scope, check.step),
            )
            found[name] = record, proposal
        elif remedy.obstacle.text and applies(scope, remedy):
            found[name] = RemedyRecord(id=name, symbol=symbol, advice=remedy.obstacle(scope)), None
    return found


def lowest_safety(scope: Scope, step: str = "") -> float | None:
    """That of the part which has this step, or else of the whole design.

    None for a partial problem, where working it out could take choices that the problem never made.
    """
    lowest = None if scope.method.wanted else scope.find(scope.method.lowest_at(step))
    return lowest if isinstance(lowest, float) else None


def _step_passes(scope: Scope, check: Check) -> bool:
    return meets(scope, check) and would_pass(scope, scope.method.step(check.step).checks)
