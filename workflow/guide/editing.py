"""Changes to a problem's duty and choices. Each gives a new problem, or raises InputError."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from ..engine.givens import read_choice, read_duty, read_entries
from ..engine.method import Method, Rule
from ..engine.part_record import address_of
from ..engine.problem import Problem
from ..engine.scope import Scope
from ..engine.symbols import symbols_named
from ..engine.values import NoValueError, Value
from ..inputs.errors import InputError
from ..inputs.names import match_name
from ..inputs.units import unit_of
from .addresses import key_for, namesakes, plain_name

_BETWEEN_MEMBERS = re.compile(r", |;| and ")


def named(method: Method, name: str) -> tuple[Rule, ...]:
    """The rules that a key of the duty, a symbol or a pair's name stands for."""
    if name not in method.rules and name not in method.pairs:
        with suppress(InputError):
            return method.duty[match_name(name, list(method.duty), "duty key")]
    return tuple(method.rules[symbol] for symbol in symbols_named(method, key_for(method, name)))


def with_typed(problem: Problem, method: Method, name: str, text: str, reason: str = "") -> Problem:
    """Give a key of the duty, or pin a symbol, as the user typed it."""
    rules = named(method, name)
    key = rules[0].spec.duty
    if method.parts and (not key or address_of(key_for(method, name))):
        is_for_both = len(rules) > len({address_of(rule.symbol) for rule in rules})
        return _with_entry(problem, method, name, _as_written(text, is_for_both), reason)
    # The duty has no place for a reason, nor for one end of a range.
    if key and not (name in method.rules and name != key and (reason or len(method.duty[key]) > 1)):
        return _with_duty(problem, method, key, text)
    if key:
        problem = without(problem, method, {rules[0].symbol})
    parts = _BETWEEN_MEMBERS.split(text.strip("[]")) if len(rules) > 1 else [text]
    raw = [part.strip() for part in parts] if len(parts) > 1 else parts[0]
    for symbol, given in read_choice(method, name, raw).items():
        problem = _with_choice(without(problem, method, {symbol}), symbol, _natural(given.typed), reason)
    return problem


def with_value(problem: Problem, method: Method, symbol: str, value: Value, reason: str) -> Problem:
    """Give a value that is in the method's own units, to the last digit. What belongs to the duty stays there."""
    rule = method.rules[symbol]
    if rule.spec.duty and not rule.spec.end and not address_of(symbol):
        return _with_duty(problem, method, rule.spec.duty, f"{value} {rule.unit}".strip())
    same_unit = unit_of(rule.spec.unit, method.problem_units) == rule.unit
    raw = value if same_unit or isinstance(value, str | bool) else f"{value!r} {rule.unit}"
    if address_of(key_for(method, symbol)):
        return _with_entry(problem, method, symbol, raw, reason)
    return _with_choice(without(problem, method, {symbol}), symbol, raw, reason)


def without(problem: Problem, method: Method, symbols: set[str]) -> Problem:
    """Take these symbols out. Where one choice gives both members, or every stage, the others' values stay."""
    givens = read_entries(problem, method)
    fields = {givens[symbol].field for symbol in symbols & givens.keys()}
    duty = {key: raw for key, raw in problem.duty.items() if f"duty.{key}" not in fields}
    choices = {key: raw for key, raw in problem.choices.items() if f"choices.{key}" not in fields}
    problem = problem.model_copy(update={"duty": duty, "choices": choices})
    left = [symbol for symbol, given in givens.items() if given.pinned and given.field in fields]
    left = [symbol for symbol in left if symbol not in symbols]
    for symbol in left:
        problem = _with_choice(problem, symbol, _natural(givens[symbol].typed), givens[symbol].reason)
    return gathered(problem, method, left)


def without_input(problem: Problem, method: Method, rules: Iterable[Rule]) -> Problem:
    """Take out an input of the whole design. A stage that has its own value keeps it."""
    shared = for_all_parts(problem, method)
    own = {key: raw for key, raw in problem.choices.items() if key not in shared.choices}
    shared = without(shared, method, {rule.symbol for rule in rules})
    return shared.model_copy(update={"choices": shared.choices | own})


def for_all_parts(problem: Problem, method: Method) -> Problem:
    """The problem without the choices that name one part."""
    choices = {key: raw for key, raw in problem.choices.items() if not address_of(key_for(method, key))}
    return problem.model_copy(update={"choices": choices})


def gathered(problem: Problem, method: Method, symbols: Iterable[str]) -> Problem:
    """Where every stage has the same pin on one of these symbols, one entry with no address stands for them all."""
    choices = dict(problem.choices)
    for symbol in symbols:
        alike = namesakes(method, symbol)
        if alike and symbol in choices and all(choices.get(other) == choices[symbol] for other in alike):
            choices[plain_name(symbol)] = choices[symbol]
            for other in alike:
                del choices[other]
    return problem.model_copy(update={"choices": choices})


def stand_ins(method: Method, key: str) -> list[str]:
    """The other keys of the duty that make this one needless, as the torque does the power."""
    required = method.duty[key][0].required
    found = []
    for symbol in required.asked_if_given if required else ():
        with suppress(NoValueError):
            if required and required(Scope(method, {})) and not required(Scope(method, {symbol: 1.0})):
                found.append(method.rules[symbol].spec.duty)
    return [other for other in found if other and other != key]


def _with_duty(problem: Problem, method: Method, key: str, text: str) -> Problem:
    read_duty(method, key, text)
    rivals = [key, *stand_ins(method, key), *(other for other in method.duty if key in stand_ins(method, other))]
    problem = without_input(problem, method, [rule for rival in rivals for rule in method.duty[rival]])
    return problem.model_copy(update={"duty": {**problem.duty, key: _natural(text)}})


def _with_entry(problem: Problem, method: Method, name: str, raw: Any, reason: str) -> Problem:
    """Pin a name in a design that has parts. As in a file, one stage's own pin comes before one for every stage."""
    key = key_for(method, name)
    pinned = read_choice(method, key, raw).keys()
    before = read_entries(problem, method)
    keys = {symbol: given.field.partition(".")[2] for symbol, given in before.items() if given.pinned}
    depths = {symbol: key_for(method, earlier).count(".") for symbol, earlier in keys.items()}
    replaced = {symbol for symbol in pinned if depths.get(symbol) == key.count(".")}
    overridden = {symbol for symbol in pinned if symbol in depths and depths[symbol] < key.count(".")}
    # An entry for every stage is left with nothing to give once each has its own.
    still_used = {keys[symbol] for symbol in keys.keys() - overridden}
    replaced |= {symbol for symbol in overridden if keys[symbol] not in still_used}
    replaced |= {symbol for symbol in pinned if symbol in before and not address_of(symbol)}
    return _with_choice(without(problem, method, replaced), key, raw, reason)


def _as_written(text: str, is_for_both: bool) -> Value | list[Value]:
    """One value, or one for each member, as a problem file would have it."""
    items = _BETWEEN_MEMBERS.split(text.strip("[]")) if is_for_both else [text]
    values = [_natural(item.strip()) for item in items]
    return values if len(values) > 1 else values[0]


def _with_choice(problem: Problem, symbol: str, raw: Any, reason: str) -> Problem:
    entry = {"value": raw, "reason": reason} if reason else raw
    return problem.model_copy(update={"choices": {**problem.choices, symbol: entry}})


def _natural(text: str) -> Value:
    """A plain number goes into the problem file without quotes."""
    if re.fullmatch(r"[1-9]\d{0,14}|0", text, re.ASCII):
        return int(text)
    return float(text) if re.fullmatch(r"\d+\.\d+", text, re.ASCII) and repr(float(text)) == text else text
