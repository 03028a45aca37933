"""Reads a problem's duty and choices into values for a method's symbols."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any, Literal

from ..inputs.errors import InputError
from ..inputs.limits import MAX_VALUE_CHARS
from ..inputs.names import fold, match_name, without_some_words
from ..inputs.numerals import PaddedFloat, leading_numeral
from ..inputs.quantities import decimal_mark, read_flag, read_quantity, read_range, two_values
from ..inputs.thousands import question_thousands
from ..inputs.typography import plain, shown
from ..inputs.units import unit_of
from .addresses import addressed_part, own_name, parts_that_take
from .method import Method, Rule
from .parts import Part
from .plan import MissingInputError, first_plan
from .problem import Problem
from .scope import Scope
from .symbols import in_the_book, is_symbol, symbols_named
from .values import Value, at_most, format_number, format_value

Decimal = Literal[".", ","] | None


@dataclass(frozen=True)
class Given:
    value: Value
    field: str = ""  # where the problem file has it, such as duty.power
    typed: str = ""
    reason: str = ""
    pinned: bool = True
    warning: str = ""  # if it could have been read another way


def read_givens(problem: Problem, method: Method) -> dict[str, Given]:
    """Everything the user gave, by symbol. Raises InputError, naming the field, for the first unusable entry."""
    refuse_misplaced(problem, method)
    givens = read_entries(problem, method)
    if method.wanted:
        first_plan(method, values_of(givens))  # raises for an input that the answers need
    elif rule := next(missing_inputs(method, values_of(givens)), None):
        raise MissingInputError(rule)
    return givens


def with_doubts_kept(problem: Problem, method: Method) -> Problem:
    """The problem with a bare 1.200 as text, where it is warned of. As a number, a record would keep only 1.2."""
    sections = {"duty": dict(problem.duty), "choices": dict(problem.choices)}
    if not any(isinstance(raw, PaddedFloat) for entries in sections.values() for raw in entries.values()):
        return problem
    for given in read_entries(problem, method).values():
        section, _, key = given.field.partition(".")
        if given.warning and isinstance(raw := sections[section][key], PaddedFloat):
            sections[section][key] = raw.text
    return problem.model_copy(update=sections)


def refuse_misplaced(problem: Problem, method: Method) -> None:
    """A line added at the end of a file lands in its last table, where a design would pass over it."""
    for section in ("duty", "choices", "marking", "assign", "materials"):
        if "find" in getattr(problem, section):
            raise InputError("has no effect here; move it above the [duty] line", field=f"{section}.find")
    for section in ("marking", "assign", "materials"):
        for key, raw in getattr(problem, section).items():
            is_varied = section == "assign" and (isinstance(raw, list | dict) or "%" in str(raw))
            if key.casefold() in method.duty and not is_varied:
                raise InputError("has no effect here; move it below the [duty] line", field=f"{section}.{key}")
            varies_a_choice = is_varied and key in problem.choices
            if key.casefold() not in method.duty and not varies_a_choice and is_symbol(method, key):
                raise InputError("has no effect here; move it below the [choices] line", field=f"{section}.{key}")


def read_entries(problem: Problem, method: Method) -> dict[str, Given]:
    """As `read_givens`, for a problem that may still lack required inputs."""
    typed = [raw.get("value") if isinstance(raw, dict) else raw for raw in problem.choices.values()]
    decimal = decimal_mark([*problem.duty.values(), *typed])
    givens: dict[str, Given] = {}
    readers = (("duty", problem.duty, read_duty), ("choices", problem.choices, partial(_read_as_meant, problem)))
    for section, entries, read in readers:
        # What names a part comes last, and takes the place of what was given for all of them.
        for key, raw in sorted(entries.items(), key=lambda entry: _depth(method, entry[0])):
            for symbol, given in read(method, key, raw, decimal).items():
                is_narrower = symbol in givens and _depth(method, key) > _depth(method, _key_of(givens[symbol]))
                if symbol in givens and givens[symbol].value != given.value and not is_narrower:
                    both = f"gives {symbol}, as {givens[symbol].field} does; remove one of them"
                    raise InputError(both, field=f"{section}.{key}")
                givens[symbol] = given
    _refuse_unused(problem, method, givens)
    return givens


def _key_of(given: Given) -> str:
    return given.field.partition(".")[2]


def _depth(method: Method, key: str) -> int:
    """Through how many parts the key's address leads."""
    with suppress(InputError):
        part, name = addressed_part(method, key)
        if part:
            return 1 + _depth(part.method, name)
    return 0


def _refuse_unused(problem: Problem, method: Method, givens: Mapping[str, Given]) -> None:
    used = {given.field for given in givens.values()}
    fields = [*(f"duty.{key}" for key in problem.duty), *(f"choices.{key}" for key in problem.choices)]
    for field in fields if method.parts else ():
        if field not in used:
            problem_text = "has no effect, because each part has its own or is handed it; remove it, or name one part"
            raise InputError(problem_text, field=field)


def _in_parts(parts: Sequence[Part], read: Callable[[Method], dict[str, Given]], field: str) -> dict[str, Given]:
    """One entry, read by each of these parts."""
    givens: dict[str, Given] = {}
    for part in parts:
        try:
            own = read(part.method)
        except InputError as error:
            raise InputError(error.problem, field=field) from None
        givens |= {part.at(symbol): replace(given, field=field) for symbol, given in own.items()}
    return givens


def _read_as_meant(problem: Problem, method: Method, key: str, raw: Any, decimal: Decimal) -> dict[str, Given]:
    """A symbol of the duty, under [choices], has the book's meaning, unless the problem needs it for the duty."""
    name = in_the_book(method, key)
    if name and name not in problem.choices:
        is_in_duty = any(method.rules[key].spec.duty == entry.casefold() for entry in problem.duty)
        if is_in_duty or problem.find:
            with suppress(InputError):  # its unit is the duty's
                givens = read_choice(method, name, raw, decimal)
                return {symbol: replace(given, field=f"choices.{key}") for symbol, given in givens.items()}
    return read_choice(method, key, raw, decimal)


def values_of(givens: Mapping[str, Given]) -> dict[str, Value]:
    return {symbol: given.value for symbol, given in givens.items()}


def missing_inputs(method: Method, given: Mapping[str, Value]) -> Iterator[Rule]:
    """The required inputs that are not given. For a partial problem, just the first that its answers need."""
    if method.wanted:
        try:
            first_plan(method, given)
        except MissingInputError as error:
            yield error.rule
        except InputError:
            pass  # the walk says what is wrong
        return
    scope = Scope(method, given)
    for rule in method.rules.values():
        if rule.required and rule.symbol not in given and rule.required(scope):
            yield rule


def read_duty(method: Method, key: str, raw: Any, decimal: Decimal = None) -> dict[str, Given]:
    """Read one entry of [duty]."""
    field = f"duty.{key}"
    try:
        if key not in method.duty and (key in method.rules or key in method.pairs):
            raise InputError("is a symbol; move it below the [choices] line")
        known = match_name(key, list(method.duty), "duty key")
        if method.head and known not in method.head.duty:
            readers = [part for part in method.parts if _reads_duty(part, known)]
            return _in_parts(readers, partial(read_duty, key=known, raw=raw, decimal=decimal), field)
        rules = method.duty[known]
        warning = question_thousands(raw, unit_of(rules[0].spec.unit, method.problem_units))
        values = (
            _read_ends(method, rules, raw, decimal) if rules[0].spec.end else _read_form(method, rules, raw, decimal)
        )
    except InputError as error:
        raise error.at(field=field) from None
    return {
        symbol: Given(value, field, as_typed(raw), pinned=False, warning=warning) for symbol, value in values.items()
    }


def _reads_duty(part: Part, key: str) -> bool:
    forms = part.method.duty.get(key, ())
    return part.is_design and bool(forms) and part.linked.isdisjoint(form.symbol for form in forms)


def _read_composed_choice(method: Method, head: Method, key: str, raw: Any, decimal: Decimal) -> dict[str, Given]:
    field = f"choices.{key}"
    try:
        part, name = addressed_part(method, own_name(method, key))
        symbols_named(method, key)
    except InputError as error:
        raise error.at(field=field) from None
    read = partial(read_choice, key=name, raw=raw, decimal=decimal)
    if part:
        return _in_parts([part], read, field)
    if parts := parts_that_take(method, name):
        givens = _in_parts(parts, read, field)
        return {symbol: given for symbol, given in givens.items() if not method.rules[symbol].is_linked}
    try:
        return {symbol: replace(given, field=field) for symbol, given in read(head).items()}
    except InputError as error:
        raise InputError(error.problem, field=field) from None


def read_choice(method: Method, key: str, raw: Any, decimal: Decimal = None) -> dict[str, Given]:
    """Read one entry of [choices]: a value, a value for each member, or either with a reason."""
    if method.head:
        return _read_composed_choice(method, method.head, key, raw, decimal)
    field, reason = f"choices.{key}", ""
    try:
        if isinstance(raw, dict):
            if "value" not in raw or not raw.keys() <= {"value", "reason"}:
                raise InputError('write it as { value = ..., reason = "..." }')
            raw, reason = raw["value"], str(raw.get("reason", ""))
        symbols = symbols_named(method, key)
        if isinstance(raw, list) and method.rules[symbols[0]].spec.listed:
            raw = as_typed(raw if _is_nested(raw) else [raw])
        if isinstance(raw, list) and len(symbols) == 1:
            symbols = method.pairs.get(symbols[0], symbols)
        if isinstance(raw, list) and not len(raw) == len(symbols) > 1:
            each = f", or one for each of {' and '.join(symbols)}" if len(symbols) > 1 else ""
            raise InputError(f"give one value{each}")
        givens = {}
        for symbol, item in zip(symbols, raw if isinstance(raw, list) else [raw] * len(symbols), strict=True):
            warning = question_thousands(item, unit_of(method.rules[symbol].spec.unit, method.problem_units))
            for pinned, value in _read_pins(method, method.rules[symbol], item, decimal).items():
                givens[pinned] = Given(value, field, as_typed(item), reason, warning=warning)
    except InputError as error:
        raise error.at(field=field) from None
    return givens


def read_value(method: Method, rule: Rule, raw: Any, decimal: Decimal = None) -> Value:
    """Read what a user typed for a symbol, and refuse it if the rule does not admit it."""
    value = parse_value(method, rule, raw, decimal)
    admit(method, rule, value)
    return value


def parse_value(method: Method, rule: Rule, raw: Any, decimal: Decimal = None) -> Value:
    """Read what a user typed for a symbol into the method's units, without judging its size."""
    spec = rule.spec
    if spec.type == "flag":
        return read_flag(raw)
    if isinstance(raw, str) and spec.aliases and (alias := _folded_aliases(method, rule.symbol).get(fold(raw))):
        return alias
    if spec.type == "text":
        if isinstance(raw, bool) or not isinstance(raw, str | int | float):
            raise InputError(f"give a name, in quotes. {spec.help}".strip())
        return _read_name(method, rule, str(raw)) if rule.allowed else str(raw)
    bare_unit = unit_of(spec.unit, method.problem_units)
    number = read_quantity(raw, rule.unit, bare_unit=bare_unit, decimal=decimal, prefix=spec.prefix)
    if spec.type == "number":
        return number
    if isinstance(raw, str) and (numeral := leading_numeral(plain(raw))) and numeral.fraction:
        raise two_values(raw)
    if number != round(number):
        raise InputError(f"must be a whole number, not {format_number(number, 6)}")
    return round(number)


def _read_name(method: Method, rule: Rule, typed: str) -> str:
    known, what = spellings(method, rule.symbol), rule.spec.name.lower()
    try:
        return match_name(typed, known, what)
    except InputError:
        needless = rule.needless_words(Scope(method, {})) if rule.needless_words else []
        for shorter in without_some_words(typed, needless):
            with suppress(InputError):
                return match_name(shorter, known, what)
        raise


def admit(method: Method, rule: Rule, value: Value) -> None:
    """Refuse a number outside the rule's bounds."""
    if isinstance(value, str | bool):
        return
    spec, wanted = rule.spec, ""
    if rule.allowed and value not in (allowed := rule.allowed(Scope(method, {}))):
        wanted = f"one of {', '.join(format_value(option, rule.unit) for option in allowed)}"
    elif spec.minimum is not None and not at_most(spec.minimum, value):
        wanted = f"at least {format_value(spec.minimum, rule.unit)}"
    elif spec.maximum is not None and not at_most(value, spec.maximum):
        wanted = f"at most {format_value(spec.maximum, rule.unit)}"
    elif value <= 0 and spec.minimum is None and not spec.signed:
        wanted = "greater than zero"
    if wanted:
        raise InputError(f"must be {wanted}, not {format_value(value, rule.unit, 6)}. {spec.help}".strip())


@lru_cache(maxsize=512)
def spellings(method: Method, symbol: str) -> dict[str, str]:
    """Each accepted spelling of a text value, mapped to the method's own."""
    rule = method.rules[symbol]
    allowed = rule.allowed(Scope(method, {})) if rule.allowed else []
    names = allowed if isinstance(allowed, Mapping) else {name: name for name in allowed}
    return {**names, **{alias: str(name) for alias, name in rule.spec.aliases.items()}}


@lru_cache(maxsize=512)
def _folded_aliases(method: Method, symbol: str) -> dict[str, Value]:
    return {fold(alias): value for alias, value in method.rules[symbol].spec.aliases.items()}


def _read_pins(method: Method, rule: Rule, raw: Any, decimal: Decimal) -> dict[str, Value]:
    """Read the value for its own rule or, failing that, for one that the rule names in `else_pins`, or for both."""
    others = [method.rules[symbol] for symbol in rule.spec.else_pins]
    errors = []
    for candidate in (rule, *others):
        try:
            return {candidate.symbol: read_value(method, candidate, raw, decimal)}
        except InputError as error:
            errors.append(error)
    for other in others:
        if isinstance(raw, str) and (both := _read_two_names(method, rule, other, raw)):
            return both
    raise errors[0]


def _read_two_names(method: Method, rule: Rule, other: Rule, typed: str) -> dict[str, Value]:
    """Read a steel followed by its treatment, say. Empty if the text does not end in a name of the other rule."""
    words = typed[:MAX_VALUE_CHARS].split()
    names = {fold(spelling): name for spelling, name in spellings(method, other.symbol).items()}
    for count in range(1, len(words)):
        first, second = " ".join(words[:count]).rstrip(",;"), " ".join(words[count:])
        if fold(second) in names:
            try:
                return {rule.symbol: read_value(method, rule, first), other.symbol: names[fold(second)]}
            except InputError as error:
                alone = f"Name it in full before {shown(second)}; or give that alone, for the method to choose."
                raise InputError(f"{error.problem} {alone}") from None
    return {}


def _read_form(method: Method, rules: tuple[Rule, ...], raw: Any, decimal: Decimal) -> dict[str, Value]:
    """Read an entry as the first of its alternative forms that fits: hours, say, or cycles, or a name."""
    is_name = isinstance(raw, str) and raw.strip()[:1].isalpha()
    errors = []
    for rule in sorted(rules, key=lambda rule: (rule.spec.type == "text") != is_name):
        try:
            value = parse_value(method, rule, raw, decimal)
        except InputError as error:
            errors.append(error)
            continue
        admit(method, rule, value)
        return {rule.symbol: value}
    raise errors[0]


def _read_ends(method: Method, rules: tuple[Rule, ...], raw: Any, decimal: Decimal) -> dict[str, Value]:
    """Read a range. A single value becomes the range that lies `within` its stated fraction."""
    first = rules[0]
    read = read_range(raw, first.unit, bare_unit=unit_of(first.spec.unit, method.problem_units), decimal=decimal)
    for end in read if isinstance(read, tuple) else (read,):
        admit(method, first, end)
    low, high = read if isinstance(read, tuple) else (read * (1 - first.spec.within), read * (1 + first.spec.within))
    return {rule.symbol: low if rule.spec.end == "low" else high for rule in rules}


def _is_nested(raw: Any) -> bool:
    return isinstance(raw, list) and any(isinstance(item, list) for item in raw)


def as_typed(raw: Any) -> str:
    if _is_nested(raw):
        return ", ".join("-".join(map(as_typed, item)) if isinstance(item, list) else as_typed(item) for item in raw)
    if isinstance(raw, list):
        return " to ".join(map(as_typed, raw))
    return str(raw).lower() if isinstance(raw, bool) else str(raw)
