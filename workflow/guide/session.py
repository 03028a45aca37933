"""One guided design: its answers, and the question that they lead to. There is no terminal in it."""

from dataclasses import dataclass

from ..designing import RulesFolder, as_kind, method_for
from ..engine.givens import read_entries
from ..engine.method import Method, Step
from ..engine.part_record import address_of
from ..engine.problem import Problem, ProblemSource, names_to_find, read_problem
from ..engine.walk import Walk
from ..inputs.errors import InputError
from . import editing, opening
from .addresses import group_of, key_for, plain_name
from .changes import Move, what_moved
from .course import Course, followers
from .finding import step_named
from .keeping import remedies_to_keep
from .offers import failure_at
from .questions import Blocked, Decision, Failure, Finished, Offer, Opening, Question, Visit
from .reshaping import fitted, without_stale_pins
from .settling import settled_problem
from .state import FORMAT, State


@dataclass(frozen=True)
class _Place:
    course: Course
    question: Question
    forecast: Walk
    blocked: Blocked | None = None


class Session:
    """An answer that cannot be used raises InputError and changes nothing."""

    def __init__(self, start: ProblemSource | State | None = None, *, rules: RulesFolder = None) -> None:
        if not isinstance(start, State):
            problem = None if start is None else read_problem(start)
            start = State(format=FORMAT, started_from=problem, problem=problem or Problem())
        self._rules = rules
        self._place = self._reach(start)
        self._earlier: list[State] = []
        self.moved: list[Move] = []  # by the last answer
        self.notices: list[str] = []  # what else came of it

    @property
    def state(self) -> State:
        return self._place.course.state

    @property
    def method(self) -> Method:
        return self._place.course.method

    @property
    def question(self) -> Question:
        return self._place.question

    @property
    def forecast(self) -> Walk:
        """The design as it stands, to its end or to the step that `blocked` names."""
        return self._place.forecast

    @property
    def blocked(self) -> Blocked | None:
        return self._place.blocked

    @property
    def steps_reached(self) -> tuple[Step, ...]:
        """The steps up to the question's own."""
        question, steps = self.question, self.method.steps
        if isinstance(question, Opening):
            return ()
        return steps if isinstance(question, Finished) else steps[: steps.index(question.step) + 1]

    def accept(self) -> None:
        """Take the recommendation, or the default."""
        match self.question:
            case Opening():
                self.answer("")
            case Decision(entry=entry, also_for=others):
                accepted = ((symbol, entry.value) for symbol in (entry.symbol, *others))
                self._go(self.state.but(accepted=(*self.state.accepted, *accepted)))
            case Failure(recommended=offer):
                self.take(offer)
            case Visit():
                self._go(self.state.but(visiting=""))
            case Blocked():
                raise InputError("This step needs a change first: give a value, unpin one, go back or undo.")

    def accept_rest(self) -> None:
        """Take every further recommendation. Defaults that are passed over like this stay unconfirmed."""
        if isinstance(self.question, Blocked) or (isinstance(self.question, Opening) and self.question.required):
            self.accept()
        start, earlier = self.state, list(self._earlier)
        self._go(start.but(accepts_rest=True, visiting=""))
        while isinstance(self.question, Failure):
            self.accept()
        if not isinstance(self.question, Finished | Opening):  # an input that is still needed is asked for first
            self._go(self.state.but(accepts_rest=False))
        self._earlier, self.moved = [*earlier, start], []

    def answer(self, text: str, reason: str = "") -> None:
        """Give the value that the question is about."""
        question = self.question
        if isinstance(question, Opening):
            problem = opening.answered(self.state.problem, self.method, question, text, reason, self._rules)
            self._go(self.state.but(problem=problem, answered=(*self.state.answered, question.key)))
        elif subject := self.subject:
            self.give(subject, text, reason)
        else:
            raise InputError("Say which value you mean, as SYMBOL = VALUE. Type help for the other commands.")

    @property
    def subject(self) -> str:
        """The symbol or duty key that a bare value would give, if there is just one."""
        match self.question:
            case Decision(entry=entry, also_for=others):
                return plain_name(entry.symbol) if others else entry.symbol
            case Blocked(error=error):
                return error.field.partition(".")[2]
            case Visit(step=step):
                symbols = [r.symbol for r in step.rules if r.symbol in self.forecast.values and not r.spec.intermediate]
                return symbols[0] if len(symbols) == 1 else ""
        return ""

    def give(self, name: str, text: str, reason: str = "") -> None:
        """Pin any symbol, or give any key of the duty, the title, or what to find."""
        if name == "find":
            self._go(self.state.but(problem=self.state.problem.model_copy(update={"find": names_to_find(text)})))
        elif name == "title":
            self._go(self.state.but(problem=self.state.problem.model_copy(update={"title": text})))
        else:
            reach = self._reach_of(name)
            self._change(editing.with_typed(self.state.problem, self.method, name, text, reason), self.state)
            self.notices += reach

    def unpin(self, name: str) -> None:
        """Leave a value to the method again, whether the user or a remedy set it."""
        symbols = {rule.symbol for rule in editing.named(self.method, name)}
        state = self.state
        if not symbols & {*self._place.course.givens, *state.remedied}:
            raise InputError(f"{name} is not pinned.")
        remedied = {symbol: entry for symbol, entry in state.remedied.items() if symbol not in symbols}
        accepted = tuple(pair for pair in state.accepted if pair[0] not in symbols)
        self._change(
            editing.without(state.problem, self.method, symbols), state.but(remedied=remedied, accepted=accepted)
        )

    def take(self, offer: Offer | None) -> None:
        """Take one of a failure's offers; None carries on regardless."""
        question, state = self.question, self.state
        if not isinstance(question, Failure):
            raise InputError("No check has failed here.")
        if offer is None:
            self._go(state.but(declined=(*state.declined, *(check.message for check in question.checks))))
            return
        if offer.kind:
            self._go(state.but(problem=as_kind(state.problem, offer.kind)))
            return
        problem, remedied = state.problem, dict(offer.remedied)
        chosen = [(symbol, entry.value) for symbol, entry in remedied.items() if not entry.held]
        for symbol in offer.repins:
            entry = remedied.pop(symbol)
            problem = editing.with_value(problem, self.method, symbol, entry.value, entry.reason)
        exhausted = (*state.exhausted, *offer.leaves) if offer is question.recommended else ()
        accepted = tuple(dict.fromkeys((*state.accepted, *chosen)))
        self._go(state.but(problem=problem, remedied=remedied, exhausted=exhausted, accepted=accepted))

    def back(self, target: str = "") -> None:
        """Go back to a step, named by its number or by a symbol; with no target, to the question before."""
        state, question = self.state.but(visiting="", accepts_rest=False), self.question
        if isinstance(question, Opening):
            if target:
                raise InputError("The steps have not begun. Type back alone, or change an answer as KEY = VALUE.")
            if not state.answered:
                raise InputError("This is the first question.")
            problem = opening.unanswered(state.problem, self.method, state.answered[-1])
            self._go(state.but(problem=problem, answered=state.answered[:-1]))
            return
        if target:
            step = self._step_named(target)
            symbols = {entry.symbol for entry in self.forecast.values.values() if entry.step == step.number}
            symbols = {symbol for symbol in symbols if self.method.rules[symbol].spec.decision}
        else:
            step, symbols = self._previous_decision()
        messages = {check.message for check in self.forecast.checks if check.step == step.number}
        accepted = tuple(pair for pair in state.accepted if pair[0] not in symbols)
        declined = tuple(message for message in state.declined if message not in messages)
        self._go(state.but(accepted=accepted, declined=declined, visiting="" if symbols else step.number))

    def undo(self) -> None:
        """Take back the last answer."""
        if not self._earlier:
            raise InputError("There is nothing to undo; `back` goes to an earlier step.")
        self._arrive(self._reach(self._earlier.pop()))
        self._earlier.pop()

    def problem(self) -> Problem:
        """The problem from which `design` gives the finished design's values."""
        if not isinstance(self.question, Finished):
            raise InputError("The design is not finished.")
        return settled_problem(self.state, self.forecast, self._rules)

    def _step_named(self, target: str) -> Step:
        step = step_named(self.method, target, self.steps_reached)
        if step not in self.steps_reached:
            raise InputError(f"Step {step.number} is still ahead. You can pin a value of it now, as SYMBOL = VALUE.")
        return step

    def _previous_decision(self) -> tuple[Step, set[str]]:
        question, reached = self.question, self.steps_reached
        rules = [rule for step in (reached[:-1] if isinstance(question, Visit) else reached) for rule in step.rules]
        if isinstance(question, Decision):
            rules = [rule for rule in rules if rule.position < self.method.rules[question.entry.symbol].position]
        asked = self.forecast.values.keys() - self._followers()
        for rule in reversed(rules):
            if rule.spec.decision and rule.symbol in asked:
                return self.method.step(rule.step), {rule.symbol}
        return self.method.steps[0], set()

    def _followers(self) -> set[str]:
        """The decisions that an earlier stage's settle."""
        decisions = (entry for entry in self.forecast.values.values() if entry.decision)
        return {symbol for entry in decisions for symbol in followers(self.forecast, entry)}

    def _reach_of(self, name: str) -> list[str]:
        """What to say of a pin with no address, where the user may have had one stage in mind."""
        rules = editing.named(self.method, name)
        parts = dict.fromkeys(address_of(rule.symbol) for rule in rules)
        if len(parts) < 2 or address_of(key_for(self.method, name)):
            return []
        givens = self._place.course.givens
        keys = (givens[rule.symbol].field.partition(".")[2] for rule in rules if rule.symbol in givens)
        own = dict.fromkeys(key for key in keys if address_of(key_for(self.method, key)))
        group = group_of(self.method, rules[0].symbol)
        if own:
            return [f"{name} serves every {group} that has no pin of its own. Yours stay: {', '.join(own)}."]
        if name == self.subject or rules[0].spec.duty:
            return []
        return [f"{name} serves every {group}. For one alone, put its address first: {list(parts)[-1]}.{name}"]

    def _change(self, problem: Problem, state: State) -> None:
        """Go on with another duty or other pins. It is refused if a step so far could then not be worked out."""
        problem, notices = without_stale_pins(state.problem, problem, self._rules)
        method = method_for(problem, rules=self._rules)
        old, new = self._place.course.givens, read_entries(problem, method)
        changed = {symbol for symbol in {*old, *new} if old.get(symbol) != new.get(symbol)}
        typed = [(symbol, new[symbol].value) for symbol in sorted(changed) if symbol in new]
        if isinstance(self.question, Decision) and self.question.entry.pinned and problem == state.problem:
            entry = self.question.entry
            typed += [(symbol, entry.value) for symbol in (entry.symbol, *self.question.also_for)]
        state = state.but(problem=problem, exhausted=(), accepted=(*state.accepted, *typed))
        state = fitted(state, self.method, method)
        kept = remedies_to_keep(Course(method, new, state), changed & method.rules.keys())
        place = self._reach(state.but(remedied=kept))
        reached = {step.number for step in self.steps_reached}
        if place.blocked and place.blocked.step.number in reached and not isinstance(self.question, Blocked):
            raise place.blocked.error
        self._arrive(place)
        self.notices = notices

    def _go(self, state: State) -> None:
        method = method_for(state.problem, rules=self._rules)
        self._arrive(self._reach(fitted(state, self.method, method)))

    def _arrive(self, place: _Place) -> None:
        before, after = self.forecast, place.forecast
        moved = what_moved(before.values, after.values)
        whole = before.finished and after.finished
        self.moved = [move for move in moved if whole or (move.before and move.after)]
        self.notices = []
        self._earlier.append(self.state)
        self._place = place

    def _reach(self, state: State) -> _Place:
        method = method_for(state.problem, rules=self._rules)
        course = Course(method, read_entries(state.problem, method), state)
        if first := opening.next_opening(state, method, course.givens, self._rules):
            return _Place(course, first, course.walk())
        forecast, blocked = course.forecast()
        for stop in course.stops(forecast, blocked):
            if question := failure_at(course, stop) if isinstance(stop, Step) else stop:
                return _Place(course, question, forecast, blocked)
        return _Place(course, Finished(), forecast)
