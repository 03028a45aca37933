"""What a partial problem needs: the values that its answers rest on, the checks that bear on them, and any input
that it lacks."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..inputs.errors import InputError
from .method import Case, Check, Method, Rule
from .scope import Scope
from .values import EXACT, AbsentError, NoValueError, Value, differs

# Stands in for an input that a wanted value will settle, where the search for that value must start from something.
_TRIAL_VALUE = 1.0

_MayChoose = Callable[[Rule, Case], bool]


@dataclass(frozen=True)
class Plan:
    used: frozenset[str]  # the symbols that the answers and the checks rest on
    compared: frozenset[str]  # the pins that are held against what the method gives for them
    checks: frozenset[str]
    rated: bool  # whether a strength is held against a stress, so that there is a verdict


class MissingInputError(InputError):
    """The problem does not give something that a wanted value needs."""

    def __init__(self, rule: Rule, chain: tuple[str, ...] = (), instead: Rule | None = None) -> None:
        """`chain` leads from the wanted value to this one. From `instead`, the method could choose it."""
        need = ""
        if chain and chain[0] != rule.symbol:
            between = [symbol for symbol in chain[1:] if symbol != rule.symbol]
            need = f", and {chain[0]} needs it" + (f" (through {', '.join(between)})" if between else "")
        how = " ".join(rule.spec.help.split()) or f"Give the {rule.spec.name.lower()}."
        if instead:
            how = f"Give it; or else give {instead.spec.duty or instead.symbol}, for the method to choose it."
        field = f"duty.{rule.spec.duty}" if rule.spec.duty else f"choices.{rule.base or rule.symbol}"
        super().__init__(f"is missing{need}. {how}", field=field)
        self.rule = rule


class _NewChoiceError(NoValueError):
    """A check would need a choice that the problem's answers do not."""


class _Probe(Scope):
    """A scope that notes each symbol that is read, and the chain of symbols that led to one without a value."""

    def __init__(self, method: Method, given: Mapping[str, Value], fixed: Mapping[str, Value]) -> None:
        super().__init__(method, given, fixed)
        self.read: set[str] = set()
        self.chain: tuple[str, ...] = ()
        self.may_choose: _MayChoose = lambda rule, case: True
        self._open: tuple[str, ...] = ()

    def __getitem__(self, symbol: str) -> Any:
        self.read.add(symbol)
        return super().__getitem__(symbol)

    def compute(self, rule: Rule, case: Case | None = None) -> Value:
        outer, self._open = self._open, (*self._open, rule.symbol)
        try:
            if rule.required and rule.symbol not in self.given and rule.required(self):
                raise AbsentError(rule.symbol)
            case = case or self.case_for(rule)
            is_choice = rule.spec.decision or case.spec.default is not None or case.spec.assumed
            if is_choice and not self.may_choose(rule, case):
                raise _NewChoiceError
            return super().compute(rule, case)
        except NoValueError:
            if self.chain[: len(self._open)] != self._open:
                self.chain = self._open
            raise
        finally:
            self._open = outer

    def aside(self, may_choose: _MayChoose) -> "_Probe":
        """A copy in which to try something that the problem may turn out not to allow."""
        copy = _Probe(self.method, self.given, self.fixed)
        copy.update(self)
        copy.may_choose = may_choose
        return copy

    def adopt(self, tried: "_Probe") -> None:
        self.update(tried)
        self.read |= tried.read


def plan_for(method: Method, given: Mapping[str, Value], fixed: Mapping[str, Value]) -> Plan:
    """Raises MissingInputError for the first input that is lacking, and InputError for a value that cannot be had."""
    probe = _Probe(method, given, fixed)
    for symbol in method.wanted:
        _work_out(probe, symbol)
    needed = frozenset(probe.read)
    capacities = {symbol for entry in method.spec.summary.capacities for symbol in method.symbols_for(entry)}
    checks = []
    if method.chooses_for_strength or not needed.isdisjoint({*method.safety_factors, *capacities}):
        may_choose = partial(_may_choose_to_rate, probe, needed)
        checks = [each for each in method.checks() if each.rates_strength and _take_in(probe, each, may_choose)]
    rated = bool(checks)
    for check in method.checks():
        if check.spec.severity in ("fail", "warning") and not check.rates_strength:
            freely = rated or _is_routine(method, check, needed)
            only_if_failing = not (freely or _bears_on(method, check, needed))
            allowed = partial(_is_no_pick, given) if freely else _no_choice
            if _take_in(probe, check, allowed, only_if_failing=only_if_failing):
                checks.append(check)
    compared = frozenset(_compared_pins(probe, needed))
    return Plan(frozenset(probe.read), compared, frozenset(check.spec.id for check in checks), rated)


def first_plan(method: Method, given: Mapping[str, Value]) -> Plan:
    """The plan before any remedy is taken."""
    settled = settled_inputs(method, given, {})
    return plan_for(method, given, {symbol: value for symbol, (_, value) in settled.items()})


def settled_inputs(
    method: Method, given: Mapping[str, Value], fixed: Mapping[str, Value]
) -> dict[str, tuple[str, Value]]:
    """The inputs that wanted values stand in for, each with the symbol that settles it and its value.

    A problem that asks for the face width needed is worked through at that width.
    """
    settlers: dict[tuple[str, ...], list[Rule]] = {}
    for rule in (method.rules[symbol] for symbol in method.wanted):
        inputs = method.symbols_for(rule.spec.settles)
        if rule.spec.settles and given.keys().isdisjoint([rule.symbol, *inputs]):
            settlers.setdefault(inputs, []).append(rule)
    settled: dict[str, tuple[str, Value]] = {}
    for inputs, rules in settlers.items():
        probe = _Probe(method, given, fixed)
        has_value = all(probe.find(symbol) is not None for symbol in inputs)
        if has_value and not (rules[0].on_request or method.rules[inputs[0]].spec.decision):
            continue  # the problem gives it in another form
        if not has_value:
            probe = _Probe(method, given, {**fixed, **dict.fromkeys(inputs, _TRIAL_VALUE)})
        for rule in rules:
            _work_out(probe, rule.symbol)
        values = {rule.symbol: probe[rule.symbol] for rule in rules if probe.get(rule.symbol)}
        if values:
            governing = (min if rules[0].spec.settles_by == "min" else max)(values, key=values.__getitem__)
            settled |= dict.fromkeys(inputs, (governing, values[governing]))
    return settled


def _work_out(probe: _Probe, symbol: str) -> None:
    try:
        probe[symbol]
    except AbsentError as error:
        lacking = next(_inputs_behind(probe, error.symbol), None)
        rules = probe.method.rules
        # A problem more likely gives the tooth size than all that the method needs in order to choose one.
        choice = next((each for each in probe.chain[1:] if rules[each].spec.decision), None)
        if lacking and choice and choice != lacking.symbol:
            raise MissingInputError(rules[choice], probe.chain[: probe.chain.index(choice)], lacking) from None
        if lacking:
            raise MissingInputError(lacking, probe.chain) from None
        rule = rules[error.symbol]
        cause = "it does not apply here" if error.symbol == symbol else f"it needs {rule.symbol} ({rule.name})"
        fix = " ".join(rule.spec.help.split()) or "Give that, or ask for something else."
        raise InputError(f"this problem has no {symbol}: {cause}. {fix}", field="find") from None
    except NoValueError:
        pass  # the walk comes to the same place, and says there what is wrong


def _inputs_behind(scope: Scope, symbol: str) -> Iterator[Rule]:
    """The required inputs that are not given, among a symbol and those that decide whether it has a value."""
    rule = scope.method.rules[symbol]
    asked = (name for condition in rule.conditions for name in condition.asked_if_given)
    for candidate in (rule, *(scope.method.rules[name] for name in asked)):
        if candidate.required and candidate.symbol not in scope.given and candidate.required(scope):
            yield candidate


def strength_symbols(method: Method) -> frozenset[str]:
    """The inputs that say what the gears can bear."""
    return frozenset(symbol for entry in method.spec.summary.strengths for symbol in method.symbols_for(entry))


def is_a_pick(given: Mapping[str, Value], case: Case) -> bool:
    """Whether a decision is made on the working so far, and is neither a default nor settled by the givens."""
    return case.formula is not None and not case.spec.assumed and not all(symbol in given for symbol in case.symbols)


def _bears_on(method: Method, check: Check, needed: frozenset[str]) -> bool:
    """Whether it is made in a step that the answers use, and about one of their values."""
    step_is_used = any(rule.symbol in needed for rule in method.step(check.step).rules)
    return step_is_used and not needed.isdisjoint(check.holds.symbols)


def _is_routine(method: Method, check: Check, needed: frozenset[str]) -> bool:
    """Whether it is the way in which the method corrects a first guess at one of these values."""
    remedies = (method.remedies[name] for name in check.spec.remedies)
    return any(remedy.spec.routine and not needed.isdisjoint(remedy.symbols) for remedy in remedies)


def _take_in(probe: _Probe, check: Check, may_choose: _MayChoose, *, only_if_failing: bool = False) -> bool:
    """Add what a check reads to the probe, if it applies and needs no input or choice that the problem denies it."""
    tried = probe.aside(may_choose)
    try:
        if check.when and not check.when(tried):
            return False
        holds = check.holds(tried)
        if not holds:
            check.otherwise(tried)
    except NoValueError:
        return False
    if only_if_failing and (holds or check.spec.severity != "fail"):
        return False
    probe.adopt(tried)
    return True


def _no_choice(rule: Rule, case: Case) -> bool:
    return False


def _is_no_pick(given: Mapping[str, Value], rule: Rule, case: Case) -> bool:
    return not is_a_pick(given, case)


def _may_choose_to_rate(probe: _Probe, needed: frozenset[str], rule: Rule, case: Case) -> bool:
    """A verdict may rest on picked sizes. It rests on a picked material only if the answers pick one too."""
    method = probe.method
    strengths = strength_symbols(method)
    if not is_a_pick(probe.given, case):
        return True
    if rule.symbol not in strengths:
        return bool(strengths)
    mates = needed.intersection(method.pairs.get(rule.base, ())) - probe.given.keys()
    return any(is_a_pick(probe.given, probe.case_for(method.rules[mate])) for mate in mates)


def _compared_pins(probe: _Probe, needed: frozenset[str]) -> Iterator[str]:
    """The pins to hold against their rules: those whose inputs are used anyway, and exact ones that are wrong."""
    for symbol in probe.given:
        rule, tried = probe.method.rules[symbol], probe.aside(_no_choice)
        try:
            own = tried.compute(rule)
        except NoValueError:
            continue
        is_at_hand = symbol in needed and tried.read <= {*probe.read, *probe.given}
        if is_at_hand or (rule.spec.exact and differs(probe.given[symbol], own, EXACT)):
            probe.adopt(tried)
            probe.read.add(symbol)
            yield symbol
