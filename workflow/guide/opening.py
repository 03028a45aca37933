"""The questions before the first step: the method, the units, a title and the duty."""

from collections.abc import Mapping
from contextlib import suppress

from ..designing import DEFAULT_METHOD, RulesFolder, blank_problem, described, method_labels
from ..engine.form_inputs import form_inputs, label_of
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
        for key in _HEAD:
            if key not in state.answered:
                return _head(key, method, rules)
        for rule in () if method.wanted else _worth_asking(method, missing):
            given = any(form.symbol in givens for form in named(method, _key(rule)))
            if rule in missing or not (given or _key(rule) in state.answered):
                return _question(method, rule, required=rule in missing)
    return _question(method, missing[0], required=True) if missing else None


def answered(
    problem: Problem, method: Method, question: Opening, text: str, reason: str, rules: RulesFolder
) -> Problem:
    """The problem with this answer in it. An empty answer takes the default, or skips the question."""
    text = text or question.default
    if question.key == "method":
        return blank_problem(text, rules)
    if question.key == "units":
        return problem.model_copy(update={"units": read_problem({"units": text}).units})
    if question.key == "title":
        return problem.model_copy(update={"title": text})
    if not text:
        if question.required:
            raise InputError("This is needed, so it cannot be skipped. Type quit to stop for now.")
        return problem
    try:
        return with_typed(problem, method, question.key, text, reason)
    except InputError:
        for key in _other_readings(method, question.key, text):
            with suppress(InputError):
                return with_typed(problem, method, key, text)
        raise


def _other_readings(method: Method, key: str, text: str) -> list[str]:
    """What else an answer may give: by its unit, the torque for the power; or both members' values at once."""
    if key in method.duty:
        return stand_ins(method, key) if text[-1].isalpha() else []
    return [method.rules[key].base] if method.rules[key].base else []


def unanswered(problem: Problem, method: Method, key: str) -> Problem:
    if key in _HEAD:
        return problem
    keys = [key, *(stand_ins(method, key) if key in method.duty else ())]
    return without(problem, method, {rule.symbol for name in keys for rule in named(method, name)})


def _head(key: str, method: Method, rules: RulesFolder) -> Opening:
    if key == "method":
        names = tuple(method_labels(rules))
        width = max(map(len, names))
        titles = "\n".join(f"  {name:<{width}}  {_title_of(name, rules)}" for name in names)
        return Opening(key, "Method", titles, default=DEFAULT_METHOD, names=names)
    if key == "units":
        systems = "us (hp, in, psi) or si (kW, mm, MPa): for the report, and for any number typed without a unit."
        return Opening(key, "Units", systems, default=method.spec.default_units, names=("us", "si"))
    return Opening(key, "Title", "It heads the report and names the files.")


def _title_of(label: str, rules: RulesFolder) -> str:
    try:
        return described(label, rules).title
    except InputError as error:  # one faulty plug-in must not bar the other methods
        return f"(cannot be used: {error})"


def _worth_asking(method: Method, missing: list[Rule]) -> list[Rule]:
    """What is needed or basic, then the rest of the duty. Decisions wait for their steps."""
    replacing = {other for key in method.duty for other in stand_ins(method, key)}
    asked = []
    for each in form_inputs(method):
        rule = each.rule
        if each.section == "duty":
            # A key that can be required, but is not now, has been made needless by another answer.
            is_worth_asking = each.key not in replacing and (rule in missing or not rule.required)
        else:
            is_worth_asking = rule in missing or (rule.spec.basic and not rule.spec.decision)
        if is_worth_asking:
            asked.append(rule)
    return sorted(asked, key=lambda rule: not (rule in missing or rule.spec.basic))


def _key(rule: Rule) -> str:
    return rule.spec.duty or rule.symbol


def _question(method: Method, rule: Rule, *, required: bool) -> Opening:
    spec = rule.spec
    forms = method.duty[spec.duty] if spec.duty else (rule,)
    example = spec.example
    is_useful = spec.type != "flag" and '"' not in spec.help and isinstance(example, str | int | float)
    return Opening(
        key=_key(rule),
        label=label_of(rule),
        help=" ".join(spec.help.split()) + (f" For example: {example}" if is_useful else ""),
        unit=unit_of(spec.unit, method.problem_units),
        default=format_value(spec.default, rule.unit, 12) if spec.default is not None else "",
        required=required,
        names=tuple(name for form in forms if form.spec.type == "text" for name in spellings(method, form.symbol)),
    )
