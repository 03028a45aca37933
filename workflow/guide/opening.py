"""The questions before the first step: the method, the units, a title and the duty."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

from ..designing import DEFAULT_METHOD, RulesFolder, load_library, load_method
from ..engine.givens import Given, missing_inputs, spellings, values_of
from ..engine.method import Method, Rule
from ..engine.problem import Problem, read_problem
from ..engine.values import format_value
from ..inputs.errors import InputError
from ..inputs.units import unit_of
from .editing import named, stand_ins, with_typed, without
from .questions import Opening
from .state import State

_HEAD = ("method", "units", "title")


def next_opening(state: State, method: Method, givens: Mapping[str, Given], rules: RulesFolder) -> Opening | None:
    """A guide that began with a file asks only for what the file lacks."""
    missing = list(missing_inputs(method, values_of(givens)))
    if state.started_from is None and not state.accepts_rest:
        for question in _head(method, rules):
            if question.key not in state.answered:
                return question
        for rule in _worth_asking(method, missing):
            given = any(form.symbol in givens for form in named(method, _key(rule)))
            if rule in missing or not (given or _key(rule) in state.answered):
                return _question(method, rule, required=rule in missing)
    return _question(method, missing[0], required=True) if missing else None


def answered(problem: Problem, method: Method, question: Opening, text: str, reason: str) -> Problem:
    """The problem with this answer in it. An empty answer takes the default, or skips the question."""
    text = text or question.default
    if question.key == "method":
        return Problem(method=text)
    if question.key == "units":
        return problem.model_copy(update={"units": read_problem({"units": text}).units})
    if question.key == "title":
        return problem.model_copy(update={"title": text})
    if not text:
        if question.required:
            raise InputError(f"This is needed. {question.help}".strip())
        return problem
    try:
        return with_typed(problem, method, question.key, text, reason)
    except InputError:
        for key in stand_ins(method, question.key) if question.key in method.duty and text[-1].isalpha() else ():
            with suppress(InputError):
                return with_typed(problem, method, key, text)
        raise


def unanswered(problem: Problem, method: Method, key: str) -> Problem:
    if key in _HEAD:
        return problem
    keys = [key, *(stand_ins(method, key) if key in method.duty else ())]
    return without(problem, method, {rule.symbol for name in keys for rule in named(method, name)})


def _head(method: Method, rules: RulesFolder) -> Iterator[Opening]:
    names = tuple(sorted(load_library(rules).method_names, key=lambda name: name != DEFAULT_METHOD))
    titles = "\n".join(f"  {name:<9} {load_method(name, rules=rules).spec.title}" for name in names)
    yield Opening("method", "Method", titles, default=DEFAULT_METHOD, names=names)
    systems = "us (hp, in, psi) or si (kW, mm, MPa): for the report, and for any number that you type without a unit."
    yield Opening("units", "Units", systems, default=method.spec.default_units, names=("us", "si"))
    yield Opening("title", "Title", "It heads the report and names the files.")


def _worth_asking(method: Method, missing: list[Rule]) -> list[Rule]:
    """What is needed or basic, then the rest of the duty. Decisions wait for their steps."""
    replacing = {other for key in method.duty for other in stand_ins(method, key)}
    duty = [forms[0] for key, forms in method.duty.items() if key not in replacing]
    # A key that can be required, but is not now, has been made needless by another answer.
    duty = [rule for rule in duty if rule in missing or not rule.required]
    others = [
        rule
        for rule in method.rules.values()
        if not rule.spec.duty and (rule in missing or (rule.spec.basic and not rule.spec.decision))
    ]
    return sorted([*duty, *others], key=lambda rule: not (rule in missing or rule.spec.basic))


def _key(rule: Rule) -> str:
    return rule.spec.duty or rule.symbol


def _question(method: Method, rule: Rule, *, required: bool) -> Opening:
    spec = rule.spec
    forms = method.duty[spec.duty] if spec.duty else (rule,)
    is_plain = spec.default is not None and len([case for case in rule.cases if case.spec.default is not None]) == 1
    shows_example = spec.example is not None and not isinstance(spec.example, tuple) and '"' not in spec.help
    example = f"For example: {spec.example}" if shows_example else ""
    return Opening(
        key=_key(rule),
        label=spec.duty.replace("_", " ").capitalize() if spec.end else rule.name,
        help=f"{spec.help} {example}".strip(),
        unit=unit_of(spec.unit, method.problem_units),
        default=format_value(spec.default, rule.unit, 12) if is_plain and spec.default is not None else "",
        required=required,
        names=tuple(name for form in forms if form.spec.type == "text" for name in spellings(method, form.symbol)),
    )
