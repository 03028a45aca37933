"""Walks a method with the answers so far, up to the first step that needs another."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..engine.givens import Given
from ..engine.method import Method, Rule, Step
from ..engine.part_record import address_of
from ..engine.record import CheckRecord, ValueRecord
from ..engine.recording import tables_of
from ..engine.scope import Scope
from ..engine.values import NoValueError, Value
from ..engine.walk import Walk
from ..inputs.errors import InputError
from .addresses import namesakes
from .questions import Blocked, Decision, Visit
from .state import State


@dataclass(frozen=True)
class Course:
    method: Method
    givens: Mapping[str, Given]
    state: State

    def walk(self) -> Walk:
        """A new walk that takes up after the remedies taken so far."""
        remedied = self.state.remedied
        held = frozenset(symbol for symbol, entry in remedied.items() if entry.held)
        return Walk(self.method, self.givens, {symbol: entry.value for symbol, entry in remedied.items()}, held)

    def forecast(self) -> tuple[Walk, Blocked | None]:
        """The whole design as it stands, with no further remedy but the routine ones."""
        walk = self.walk()
        try:
            while not walk.finished:
                walk.next()
                walk.mend(routine_only=True)
        except InputError as error:
            steps = self.method.steps
            return walk, Blocked(steps[steps.index(walk.step) + 1 if walk.step else 0], error)
        return walk, None

    def open_checks(self, walk: Walk, step: Step) -> tuple[CheckRecord, ...]:
        """The step's failed checks that the user has not let stand."""
        failed = (check for check in walk.checks if check.step == step.number and not check.passed)
        return tuple(check for check in failed if check.message not in self.state.declined)

    def stops(self, forecast: Walk, blocked: Blocked | None) -> Iterator[Blocked | Decision | Visit | Step]:
        """What waits for the user, in order. A step stands for its open checks."""
        for step in self.method.steps:
            if blocked and step is blocked.step:
                yield blocked
            for rule in () if self.state.accepts_rest else step.rules:
                entry = forecast.values.get(rule.symbol)
                if entry and entry.decision and (rule.symbol, entry.value) not in self.state.accepted:
                    tables = tuple(tables_of(self.method, [entry]).values())
                    yield Decision(step, entry, options_for(forecast.scope, rule), tables, followers(forecast, entry))
            if step.number == self.state.visiting:
                yield Visit(step)
            if self.open_checks(forecast, step):
                yield step


def followers(walk: Walk, entry: ValueRecord) -> tuple[str, ...]:
    """The later stages' symbols that go with this one: all have the same default, or one pin for every stage."""
    if not _serves_all(entry):
        return ()
    others = [walk.values[symbol] for symbol in namesakes(walk.method, entry.symbol) if symbol in walk.values]
    others = [other for other in others if not _has_own_pin(other)]
    is_alike = all(_serves_all(other) and other.value == entry.value for other in others)
    if is_alike and others and others[0].symbol == entry.symbol:
        return tuple(other.symbol for other in others[1:])
    return ()


def _serves_all(entry: ValueRecord) -> bool:
    return entry.origin in ("default", "given") and not _has_own_pin(entry)


def _has_own_pin(entry: ValueRecord) -> bool:
    return entry.origin == "given" and bool(address_of(entry.field.partition(".")[2]))


def options_for(scope: Scope, rule: Rule) -> tuple[Value, ...]:
    """The values to offer for a symbol; none if it is a free number, or they cannot be worked out."""
    try:
        return tuple(scope.options(rule))
    except NoValueError:
        return ()
