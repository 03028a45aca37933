"""How far each assumed or pinned value moves the lowest safety factor of a finished design."""

from collections.abc import Container, Iterator, Mapping

from ..inputs.errors import InputError
from .givens import admit
from .method import Rule
from .record import SensitivityRecord, ValueRecord
from .scope import Scope, as_type
from .values import NoValueError, Value
from .verdict import would_pass

_STEP = 0.1


def sensitivities(
    scope: Scope, values: Mapping[str, ValueRecord], lowest: str, made: Container[str]
) -> Iterator[SensitivityRecord]:
    """`lowest` is the symbol of the lowest safety factor, if any was rated. `made` has the checks that were made."""
    if not lowest:
        return
    method = scope.method
    strength_checks = [check for check in method.checks() if check.rates_strength]
    if method.wanted:
        strength_checks = [check for check in strength_checks if check.spec.id in made]
    for symbol, entry in values.items():
        rule = scope.method.rules[symbol]
        try:
            alternatives = [as_type(rule, alternative) for alternative in _alternatives(scope, rule, entry)]
        except NoValueError:
            continue
        for alternative in dict.fromkeys(alternatives):
            try:
                admit(scope.method, rule, alternative)
            except InputError:
                continue
            trial = scope.what_if({symbol: alternative})
            if alternative != entry.value and isinstance(factor := trial.find(lowest), float) and factor:
                fails = not would_pass(trial, strength_checks)
                yield SensitivityRecord(symbol=symbol, alternative=alternative, lowest_safety=factor, fails=fails)


def _alternatives(scope: Scope, rule: Rule, entry: ValueRecord) -> list[Value]:
    """The value that a pin displaced; the rule's own `vary`; or, for a default, its other options or 10 % each way."""
    found = [entry.computed] if entry.pinned and entry.computed is not None and not rule.spec.decision else []
    if rule.vary:
        return [*found, *rule.vary(scope)]
    if entry.origin != "default":
        return found
    if isinstance(entry.value, float) and not rule.allowed:
        return [entry.value * (1 - _STEP), entry.value * (1 + _STEP)]
    return scope.options(rule)
