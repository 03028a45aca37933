"""The duty form, made from a method's rules."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from ..designing import RulesFolder, design, method_for
from ..engine.form_inputs import form_inputs
from ..engine.givens import Given, as_typed, missing_inputs, read_entries, spellings, values_of
from ..engine.method import Method, Rule
from ..engine.problem import Problem, names_to_find
from ..engine.record import Record
from ..engine.values import format_value
from ..guide.editing import with_typed, without
from ..inputs.errors import InputError
from ..inputs.limits import MAX_VALUE_CHARS
from ..inputs.units import unit_of
from .forms import FormError, Posted, beside, sentence
from .sources import example

_LONGEST_FIND = 1000


@dataclass(frozen=True)
class Field:
    name: str  # its place in a problem file, such as duty.power
    label: str
    rules: tuple[Rule, ...]
    text: str
    unit: str  # of a bare number
    help: str
    placeholder: str
    suggestions: tuple[str, ...]
    basic: bool  # the short form has it


def duty_fields(method: Method, problem: Problem) -> list[Field]:
    """The duty, then whatever else the method needs or gives an example of."""
    givens = read_entries(problem, method)
    sample = read_entries(example(method), method)
    needed = {rule.symbol for rule in missing_inputs(replace(method, wanted=()), values_of(sample))}
    fields = []
    for asked in form_inputs(method):
        rules, first, spec = asked.rules, asked.rule, asked.rule.spec
        given = _first_given(rules, givens)
        fields.append(
            Field(
                name=asked.field,
                label=asked.label,
                rules=rules,
                text=given.typed if given else "",
                unit=unit_of(spec.unit, method.problem_units),
                help=spec.help,
                placeholder=_placeholder(first, _first_given(rules, sample)),
                suggestions=tuple(word for rule in rules for word in suggestions(method, rule)),
                basic=spec.basic or first.symbol in needed or given is not None,
            )
        )
    return fields


def suggestions(method: Method, rule: Rule) -> list[str]:
    if rule.spec.type == "flag":
        return ["yes", "no"]
    return list(spellings(method, rule.symbol)) if rule.spec.type == "text" else []


def design_from_form(method: Method, problem: Problem, posted: Posted, rules: RulesFolder) -> Record:
    """Design the problem with the form's changes in it. Raises FormError with every field that cannot be used."""
    fields, errors = duty_fields(method, problem), {}
    if "title" in posted.typed:
        problem = problem.model_copy(update={"title": " ".join(posted.limited("title", MAX_VALUE_CHARS).split())})
    if "find" in posted.typed:
        problem = problem.model_copy(update={"find": names_to_find(posted.limited("find", _LONGEST_FIND))})
        with beside("find"):
            method = method_for(problem.model_copy(update={"method": method.name, "kind": method.kind}), rules=rules)
    for field in (field for field in fields if field.name in posted.typed):
        try:
            problem = _with_field(problem, method, field, posted[field.name])
        except InputError as error:
            errors[field.name] = sentence(error.problem)
    missing = list(missing_inputs(method, values_of(read_entries(problem, method))))
    errors = {field.name: "This is needed." for field in fields if field.basic and field.rules[0] in missing} | errors
    if errors:
        raise FormError(errors)
    try:
        return design(problem, rules=rules)
    except InputError as error:
        at = (field.name for field in fields if error.field in (field.name, f"choices.{field.rules[0].base}"))
        name = next(at, "find" if error.field == "find" else "")
        raise FormError({name: sentence(error.problem) if name else sentence(str(error))}) from None


def _first_given(rules: tuple[Rule, ...], givens: Mapping[str, Given]) -> Given | None:
    return next((givens[rule.symbol] for rule in rules if rule.symbol in givens), None)


def _placeholder(rule: Rule, sample: Given | None) -> str:
    if rule.spec.default is not None:
        return f"default: {format_value(rule.spec.default, rule.unit, 8)}"
    shown = sample.typed if sample else rule.spec.example
    return "" if shown is None or isinstance(shown, tuple) else f"e.g. {as_typed(shown)}"


def _with_field(problem: Problem, method: Method, field: Field, text: str) -> Problem:
    section, _, key = field.name.partition(".")
    earlier = _first_given(field.rules, read_entries(problem, method))
    problem = without(problem, method, {rule.symbol for rule in field.rules})
    if text and section == "choices":
        return with_typed(problem, method, key, text, earlier.reason if earlier else "")
    if text:
        # Unlike `with_typed`, this leaves a rival such as the torque in place, for the rules to object to.
        problem = problem.model_copy(update={"duty": {**problem.duty, key: text}})
        read_entries(problem, method)
    return problem
