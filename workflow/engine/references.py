"""Verifies that a method names only symbols that exist, and reads none before it is defined."""

from collections.abc import Collection, Iterable

from ..inputs.errors import InputError
from .assembly import MethodFiles
from .expressions import Expression
from .method import Method, Step
from .models import suggest
from .templates import Template

Part = Expression | Template | None


class UnknownNameError(InputError):
    """A file names a symbol or a remedy that the method does not have."""

    name = ""

    def at(self, *, file: str = "", field: str = "") -> InputError:
        return _unknown(self.name, self.problem, self.field or field, self.file or file)


def _unknown(name: str, problem: str, field: str, file: str = "") -> UnknownNameError:
    error = UnknownNameError(problem, file=file, field=field)
    error.name = name
    return error


def verify_references(method: Method, files: MethodFiles) -> None:
    defined: set[str] = set()
    for step, file in zip(method.steps, files.steps, strict=True):
        try:
            _verify_rules(method, step, defined)
            _verify_checks(method, step, defined)
            _verify_aids(method, step)
        except InputError as error:
            raise error.at(file=file.sources[0].label) from None
    summary = method.spec.summary
    if "/" not in method.name and not (summary.headline and summary.lowest):
        raise InputError(
            "give it a headline and the lowest safety factor", file=files.sources[0].label, field="summary"
        )
    entries = [
        *filter(None, [summary.lowest]),
        *(base + "{i}" for base in method.spec.pairs),
        *summary.design,
        *summary.results,
        *summary.capacities,
        *summary.strengths,
        *(alternative for entry in summary.shop for alternative in entry.split(" or ")),
    ]
    entries += [entry for safety in summary.safety for entry in (safety.symbol, safety.required)]
    try:
        _named(method, "summary", entries)
        _named(method, "lacks", method.spec.lacks)
        _read(method, "summary", [method.headline, *method.geometry.values(), *method.ports.values()], defined)
    except InputError as error:
        raise error.at(file=files.sources[0].label) from None


def _verify_rules(method: Method, step: Step, defined: set[str]) -> None:
    for rule in step.rules:
        if rule.symbol in defined:
            raise InputError("is defined twice; rename it, or extend the step that has it", field=rule.symbol)
        _named(method, rule.symbol, rule.spec.else_pins)
        _read(
            method, rule.symbol, [rule.allowed, rule.needless_words, rule.required, rule.on_request, rule.free_if], ()
        )
        _read(method, rule.symbol, [rule.when, rule.options], defined | _guarded(rule.when))
        _read(method, rule.symbol, [rule.vary, rule.also, rule.may_be, rule.may_lie_between], method.rules)
        _named(method, rule.symbol, filter(None, [rule.spec.settles, rule.spec.answers]))
        _read(method, rule.symbol, [rule.answers_if], ())
        for case in rule.cases:
            # A later symbol may be read where a condition has asked whether the user gave it.
            readable = defined | _guarded(rule.when) | _guarded(case.when)
            if case.spec.ahead:
                _read(method, rule.symbol, [case.when], ())  # only what is given decides whether it applies
                readable = set(method.rules)
            _read(method, rule.symbol, [case.when, case.formula, case.text], readable)
            _read(method, rule.symbol, [case.reason, case.note, case.warning], readable | {rule.symbol})
        defined.add(rule.symbol)


def _verify_checks(method: Method, step: Step, defined: set[str]) -> None:
    for check in step.checks:
        field = f"check {check.spec.id}"
        readable = defined | _guarded(check.when) | _guarded(check.holds)
        _read(method, field, [check.when, check.holds, check.otherwise], readable)
        for name in check.spec.remedies:
            if name not in method.remedies:
                raise _unknown(name, f"unknown remedy {name}; {suggest(name, method.remedies)}", field)


def _verify_aids(method: Method, step: Step) -> None:
    """Remedies, mistakes and charts work on a whole design, so they may read any symbol."""
    for remedy in step.remedies:
        field = f"remedy {remedy.spec.id}"
        _named(method, field, [remedy.spec.change, *remedy.spec.reset, *remedy.spec.hold])
        _read(method, field, [remedy.when, remedy.to, remedy.provided, remedy.advice, remedy.obstacle], method.rules)
    for mistake in step.mistakes:
        field = f"mistake {mistake.spec.id}"
        _named(method, field, [mistake.spec.symbol, *mistake.using])
        parts = [mistake.when, mistake.formula, mistake.says, mistake.mend, *mistake.using.values()]
        _read(method, field, parts, method.rules)
    for chart in step.charts:
        _read(method, "chart", [chart.when, chart.over], method.rules)
        for curves in chart.curves:
            _named(method, "chart", filter(None, [curves.spec.x, curves.spec.family]))
            _read(method, "chart", [curves.y, curves.each, curves.where, curves.label], method.rules)
        for point in chart.points:
            _read(method, "chart", [point.x, point.y, point.when, point.label], method.rules)


def _guarded(condition: Expression | None) -> set[str]:
    return set(condition.asked_if_given) if condition else set()


def _named(method: Method, field: str, entries: Iterable[str]) -> None:
    for entry in entries:
        for symbol in method.symbols_for(entry) or (entry,):
            if symbol not in method.rules:
                raise _unknown(symbol, f"unknown symbol {symbol}; {suggest(symbol, method.rules)}", field)


def _read(method: Method, field: str, parts: Iterable[Part], readable: Collection[str]) -> None:
    for part in parts:
        expressions = part.expressions if isinstance(part, Template) else [part] if part else []
        for expression in expressions:
            _named(method, field, (*expression.symbols, *expression.asked_if_given))
            for symbol in expression.symbols:
                if symbol not in readable:
                    step = method.rules[symbol].step
                    raise InputError(f"reads {symbol} before step {step} defines it; move it later", field=field)
