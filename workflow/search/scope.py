"""The values of many candidates, each worked out from its rule when it is first asked for."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..engine.expressions import Expression
from ..engine.functions import Function
from ..engine.method import Case, Check, Method, Rule
from ..engine.templates import Template
from . import columns
from .bands import by_band
from .calls import call_for_each
from .columns import ALL, NONE, Column, Mask, Truth, both, either, merge, missing, numbers, settled, truth
from .lowering import array_form, on_arrays

Branch = Callable[[], Column] | None


@dataclass(frozen=True)
class Outcome:
    """What a rule gives."""

    value: Column
    lacking: Mask = NONE  # where the rule applies but has no value
    warned: Mask = NONE


class ArrayScope:
    """The counterpart of `Scope` for columns.

    `inputs` override their rules, and those named in `given` count as the user's. `changes` are what remedies
    have set: each overrides its rule within a mask.
    """

    def __init__(
        self,
        method: Method,
        inputs: Mapping[str, Column],
        given: Collection[str],
        changes: Mapping[str, tuple[Mask, Column]] | None = None,
    ) -> None:
        self.method = method
        self.inputs = inputs
        self.given = given
        self.changes = changes or {}
        self.wanted: Mask = ALL  # a function that is slow is not called for the other candidates
        self._outcomes = {symbol: Outcome(column) for symbol, column in inputs.items()}
        self._needed: Mask = ALL  # the candidates that take the branch being evaluated
        self._warned: Mask = NONE

    def __getitem__(self, symbol: str) -> Column:
        return self.outcome(symbol).value

    def is_given(self, symbol: str) -> bool:
        return symbol in self.given

    def outcome(self, symbol: str) -> Outcome:
        if symbol not in self._outcomes:
            outcome = self.compute(self.method.rules[symbol])
            if symbol in self.changes:
                changed, column = self.changes[symbol]
                value = merge([(changed, column), (~changed, outcome.value)])
                outcome = Outcome(value, both(outcome.lacking, ~changed), both(outcome.warned, ~changed))
            self._outcomes[symbol] = outcome
        return self._outcomes[symbol]

    def compute(self, rule: Rule) -> Outcome:
        """What the rule gives, whatever the scope holds for its own symbol."""
        outer = self._needed, self._warned
        self._needed, self._warned = ALL, NONE
        try:
            return self._by_cases(rule)
        finally:
            self._needed, self._warned = outer

    def _by_cases(self, rule: Rule) -> Outcome:
        applies = self.condition(rule.when)
        remaining, parts = applies.yes, []
        for case in rule.cases:
            if not remaining.any():
                break
            when = truth(self._within(remaining, partial(self.condition, case.when)))
            taken, remaining = settled(both(remaining, when.yes)), settled(both(remaining, when.no))
            parts.append((taken, self._within(taken, partial(self._case_value, rule, case))))
        value = merge(parts)
        if rule.spec.type == "number" and value is not None:
            # Most values need only this one pass over the array.
            if np.isfinite(np.sum(value)):
                return Outcome(value, NONE, self._warned)
            value = as_type(rule, value)
        return Outcome(value, settled(both(missing(value), ~either(applies.no, remaining))), self._warned)

    def evaluate(self, expression: Expression) -> Column:
        return on_arrays(expression)(self)

    def condition(self, expression: Expression | None) -> Truth:
        return truth(self.evaluate(expression)) if expression else Truth(ALL, NONE)

    def holds(self, check: Check) -> Truth:
        """Where the check holds or does not apply, and where it is broken."""
        return truth(self.choose(self.condition(check.when), lambda: self.condition(check.holds), lambda: True))

    def changed(self, changes: Mapping[str, tuple[Mask, Column]]) -> "ArrayScope":
        """A scope with these changes too. It reuses the values from before the first that they can affect."""
        rules = self.method.rules
        first = min(self.method.first_affected[symbol].position for symbol in changes)
        scope = ArrayScope(self.method, self.inputs, self.given, {**self.changes, **changes})
        scope.wanted = self.wanted
        scope._outcomes |= {symbol: kept for symbol, kept in self._outcomes.items() if rules[symbol].position < first}
        return scope

    # What follows serves the lowered expressions.

    def choose(self, test: Column, if_true: Branch = None, if_false: Branch = None) -> Column:
        """A conditional. A branch left out gives the test's own value, as `and` and `or` do."""
        known = truth(test)
        branches = (known.yes, if_true), (known.no, if_false)
        return merge([(mask, self._within(mask, branch) if branch else test) for mask, branch in branches])

    def call(self, function: Function, *arguments: Column) -> Column:
        whole = array_form(function)
        if whole and not function.takes_scope and all(map(columns.is_numeric, arguments)):
            return whole(*map(numbers, arguments))
        if function.name == "band" and len(arguments) == 4:
            table, limit_column, x, column = arguments
            arguments = table, limit_column, by_band(self.method, table, limit_column, x), column
        return self._for_each(function, arguments)

    def _within(self, mask: Mask, evaluate: Callable[[], Column]) -> Column:
        outer, self._needed = self._needed, both(self._needed, mask)
        value = evaluate() if self._needed.any() else None
        self._needed = outer
        return value

    def _case_value(self, rule: Rule, case: Case) -> Column:
        if case.warning.text:
            self._warned = either(self._warned, self._needed)
        result = self.evaluate(case.formula) if case.formula else self._text(case.text) if case.text else None
        result = case.spec.default if result is None else result
        return numbers(result) if rule.spec.type == "number" else as_type(rule, result)

    def _text(self, template: Template) -> Column:
        return self._for_each(Function("text", template, takes_scope=True), ())

    def _for_each(self, function: Function, arguments: tuple[Column, ...]) -> Column:
        needed = self._needed if function.takes_scope else both(self._needed, self.wanted)
        if not needed.any():
            return None
        found, codes = call_for_each(self, function, arguments, needed)
        results, warned = zip(*found, strict=True)
        if any(warned):
            self._warned = either(self._warned, both(self._needed, np.array(warned)[codes]))
        return columns.column_of(results, codes)


def as_type(rule: Rule, column: Column) -> Column:
    """The column, without the values that do not suit the rule's type."""
    kind = rule.spec.type
    if kind == "flag":
        return truth(column)
    if kind == "text":
        return columns.each(lambda value: value if isinstance(value, str) else None, column)
    number = numbers(column)
    if (infinite := np.isinf(number)).any():
        number = np.where(infinite, np.nan, number)
    if kind == "integer":
        return np.where(np.abs(number - np.round(number)) <= 1e-9, np.round(number), np.nan)
    return number
