"""The state machine that walks a method's steps: next, back, and the retries that failed checks trigger."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Self

from transitions import Machine

from ..inputs.errors import InputError
from .entries import check_entry, contradiction, value_entry
from .givens import Given, values_of
from .method import Check, Method, Rule, Step
from .plan import Plan, plan_for, settled_inputs
from .record import AttemptRecord, CheckRecord, RemedyRecord, ValueRecord, Verdict
from .remedies import Proposal, automatic_remedies, changes_a_pin, outcomes, propose
from .scope import Scope, read_ahead
from .values import NoValueError, Value, format_value
from .verdict import passes

MAX_ATTEMPTS = 60
_START, _END = "start", "end"


class Walk:
    """One pass through a method. Its state is the step evaluated last.

    `run` walks to the end and applies remedies by itself. A guide calls `next`, `back_to` and `retry` instead.
    """

    def __init__(
        self,
        method: Method,
        givens: Mapping[str, Given],
        fixed: Mapping[str, Value] | None = None,
        held: frozenset[str] = frozenset(),
    ) -> None:
        """`fixed` and `held` take up where another walk's remedies left off: they are its `scope.fixed` and `held`."""
        self.method = method
        self.givens = dict(givens)
        self.scope = Scope(method, values_of(givens), fixed)
        self.plan: Plan | None = None  # made at the first step, where a problem that lacks an input is refused
        self.values: dict[str, ValueRecord] = {}
        self.checks: list[CheckRecord] = []
        self.attempts: list[AttemptRecord] = []
        self._settled: frozenset[str] = frozenset()  # the inputs that stand at the values that are asked for
        self._retry_reasons: dict[str, str] = {}
        self.held = held
        self._most_attempts = MAX_ATTEMPTS * max(1, sum(part.is_design for part in method.parts))
        self._tried: list[Mapping[str, Value]] = [self.scope.fixed]
        self._steps = {f"step {step.number}": step for step in method.steps}
        self._places = {step.number: place for place, step in enumerate(method.steps)}

        states = [_START, *self._steps, _END]
        self._machine = Machine(model=None, states=states, initial=_START, auto_transitions=False)
        for earlier, later in pairwise(states):
            self._machine.add_transition("next", earlier, later, after=self._evaluate_step)
            self._machine.add_transition("back", later, earlier, before=self._forget_step)
        self._machine.add_transition("retry", "*", None, conditions=self._may_retry, after=self._apply)
        self._position = _Position()
        self._machine.add_model(self._position)

    @property
    def step(self) -> Step | None:
        """The current step; None before the first and after the last."""
        return self._steps.get(self._position.state)

    @property
    def finished(self) -> bool:
        return self._position.state == _END

    @property
    def passes(self) -> bool:
        return passes(self.checks)

    @property
    def verdict(self) -> Verdict:
        """A partial problem that holds no strength against a stress has none."""
        if self.method.wanted and not (self.plan and self.plan.rated):
            return "not rated"
        return "pass" if self.passes else "fail"

    def uses(self, step: Step) -> bool:
        """False for a step, once walked, that this problem has no need of."""
        if any(check.step == step.number for check in self.checks):
            return True
        if self.plan:
            return any(rule.symbol in self.plan.used and rule.symbol in self.values for rule in step.rules)
        is_optional = bool(step.rules) and all(rule.on_request for rule in step.rules)
        return not is_optional or any(rule.symbol in self.values for rule in step.rules)

    def next(self) -> None:
        """Evaluate the next step. If its input cannot be used, raise InputError and stay where the walk was."""
        try:
            self._machine.dispatch("next")
        except InputError:
            self.back()
            raise

    def back(self) -> None:
        """Forget the current step."""
        self._machine.dispatch("back")

    def back_to(self, number: str) -> None:
        """Go back until `next` evaluates the step with this number again."""
        while self.finished or (self.step and self._places[self.step.number] >= self._places[number]):
            self.back()

    def failed_checks(self) -> list[Check]:
        """The current step's checks that do not hold, whatever their severity."""
        failed = {check.id for check in self.checks if not check.passed}
        return [check for check in self.step.checks if check.spec.id in failed] if self.step else []

    def remedies(self, check: Check) -> list[tuple[RemedyRecord, Proposal | None]]:
        """What each remedy of a failed check would give, with the proposal to pass to `retry`."""
        return list(outcomes(self.scope, check, self.held).values())

    def retry(self, check: Check, proposal: Proposal) -> bool:
        """Reject this attempt and go back to the proposal's step. False if that would change a pin or never end."""
        return self._machine.dispatch("retry", check, proposal)

    def run(self, *, take_advice: bool = True) -> Self:
        while not self.finished:
            self.next()
            self.mend(take_advice=take_advice)
        return self

    def mend(self, *, take_advice: bool = True, routine_only: bool = False) -> bool:
        """Retry with the first automatic remedy of the current step's failed checks. False if there is none."""
        for check in self.failed_checks():
            is_advice = check.spec.severity == "advice"
            if is_advice and not (take_advice and self.passes):
                continue
            for remedy in automatic_remedies(self.method, check, self.scope.given):
                if routine_only and not remedy.spec.routine:
                    continue
                proposal = propose(self.scope, remedy, self.held)
                if proposal and (not is_advice or self._survives(proposal)) and self.retry(check, proposal):
                    return True
        return False

    def _survives(self, proposal: Proposal) -> bool:
        """Whether a design still passes with this change: advice must not spoil a good one."""
        trial = Walk(self.method, self.givens, proposal.scope.fixed)
        try:
            trial.run(take_advice=False)
        except InputError:
            return False
        return trial.passes and all(trial.scope[symbol] == proposal.value for symbol in proposal.remedy.symbols)

    def _may_retry(self, _: Check, proposal: Proposal) -> bool:
        is_new = proposal.scope.fixed not in self._tried and self._settled.isdisjoint(proposal.remedy.symbols)
        return is_new and not changes_a_pin(self.scope, proposal.remedy) and len(self.attempts) < self._most_attempts

    def _apply(self, check: Check, proposal: Proposal) -> None:
        cause = check.otherwise(self.scope)
        lowest = self.values.get(self.method.lowest_at(check.step))
        self.attempts.append(
            AttemptRecord(
                step=check.step,
                check=check.spec.id,
                cause=cause,
                change=proposal.advice,
                decisions={symbol: entry.value for symbol, entry in self.values.items() if entry.decision},
                lowest_safety=float(lowest.value) if lowest else None,
            )
        )
        old, new = self.scope.fixed, proposal.scope.fixed
        for symbol in proposal.held:
            self._retry_reasons[symbol] = self.values[symbol].reason if symbol in self.values else ""
        for symbol in proposal.remedy.symbols:
            self._retry_reasons[symbol] = f"{proposal.advice} Attempt {len(self.attempts)} was rejected: {cause}"
        changed = [symbol for symbol in {*old, *new} if old.get(symbol) != new.get(symbol)]
        affected = [self.method.first_affected[symbol] for symbol in changed]
        affected += read_ahead(self.method, frozenset(self.givens))
        # Another attempt at a partial problem may need other values, from its first step on.
        first_step = self.method.steps[0].number if self.plan else min(affected, key=lambda rule: rule.position).step
        self.back_to(first_step)
        self._tried.append(new)
        self.held = proposal.held
        self._restore_scope(new)

    def _make_plan(self) -> None:
        fixed = {symbol: value for symbol, value in self.scope.fixed.items() if symbol not in self._settled}
        settled = settled_inputs(self.method, self.scope.given, fixed)
        self._settled = frozenset(settled)
        for symbol, (source, value) in settled.items():
            fixed.setdefault(symbol, value)
            name = self.method.rules[source].name.lower()
            self._retry_reasons.setdefault(symbol, f"Set to the value that the problem asks for: {name}.")
        self._restore_scope(fixed)
        self.plan = plan_for(self.method, self.scope.given, fixed)

    def _restore_scope(self, fixed: Mapping[str, Value]) -> None:
        self.scope = Scope(self.method, self.scope.given, fixed)
        self.scope.update({symbol: entry.value for symbol, entry in self.values.items()})

    def _forget_step(self) -> None:
        if step := self.step:
            for rule in step.rules:
                self.values.pop(rule.symbol, None)
            self.checks = [check for check in self.checks if check.step != step.number]
            self._restore_scope(self.scope.fixed)

    def _evaluate_step(self) -> None:
        if (step := self.step) is None:
            return
        if self.method.wanted and step is self.method.steps[0]:
            self._make_plan()
        rules = [rule for rule in step.rules if self._is_worked_out(rule)]
        for rule in rules:
            compare = self.plan is None or rule.symbol in self.plan.compared
            try:
                entry = value_entry(self.scope, rule, self.givens.get(rule.symbol), self._reason(rule), compare=compare)
            except NoValueError as error:
                # The rule's author may have foreseen this input, and explained it better.
                for each in self.method.steps if rule in read_ahead(self.method, frozenset(self.givens)) else [step]:
                    self._raise_refusals(each)
                raise self._no_value(rule, error) from None
            if entry:
                self.values[rule.symbol] = entry
                self.checks += filter(None, [contradiction(rule, entry)])
        if self.plan is None or any(rule.symbol in self.plan.used or rule.spec.duty for rule in rules):
            self._raise_refusals(step)
        for check in step.checks:
            try:
                if self.plan is None or check.spec.id in self.plan.checks:
                    self.checks += filter(None, [check_entry(self.scope, check)])
            except NoValueError as error:
                raise InputError(f"step {step.number} cannot make its check {check.spec.id}: {error}") from None

    def _is_worked_out(self, rule: Rule) -> bool:
        if self.plan:
            return rule.symbol in self.givens or rule.symbol in self.plan.used
        return self.scope.is_part_of_design(rule)

    def _reason(self, rule: Rule) -> str:
        return self._retry_reasons.get(rule.symbol, "")

    def _raise_refusals(self, step: Step) -> None:
        for check in (check for check in step.checks if check.spec.severity == "refuse"):
            try:
                if not self.scope.holds(check):
                    raise InputError(check.otherwise(self.scope), field=self._field(check.spec.field))
            except NoValueError:
                continue  # the rule that has no value reports it

    def _field(self, name: str) -> str:
        """Where the problem file has a symbol, or should have it."""
        if name in self.givens:
            return self.givens[name].field
        return f"choices.{name}" if name in self.method.rules else name

    def _no_value(self, rule: Rule, error: NoValueError) -> InputError:
        known = sorted(symbol for symbol in rule.reads if symbol in self.scope)
        inputs = ", ".join(f"{name} = {format_value(self.scope[name], self.method.rules[name].unit)}" for name in known)
        causes = "".join(f" {check.message}" for check in self.checks if check.fails_design)
        fix = f"Check {inputs}, or pin {rule.symbol}." if inputs else f"Pin {rule.symbol}."
        return InputError(f"step {rule.step} cannot work out {rule.symbol} ({rule.name}): {error}.{causes} {fix}")


class _Position:
    """The machine's model. It is apart from Walk because transitions adds a method for every trigger and state."""

    state: str
