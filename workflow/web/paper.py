"""A problem as it stands on paper, typed in as its givens and what it asks."""

import re
from contextlib import suppress
from itertools import groupby

from ..designing import RulesFolder, blank_problem, method_for, prepare
from ..engine.addresses import addressed_part, own_name, parts_that_take
from ..engine.givens import parse_value
from ..engine.method import Method
from ..engine.problem import Problem, names_to_find, read_problem
from ..engine.spelling import meanings_of, symbol_names
from ..engine.symbols import is_givable, members_of
from ..guide.editing import named, with_typed
from ..inputs.errors import InputError
from ..inputs.limits import MAX_VALUE_CHARS
from ..inputs.typography import shown
from .forms import FormError, Posted, sentence

_LONGEST_TEXT = 5000
_GIVEN = re.compile(r"([^=:]+?)\s*[=:]\s*(.*)")


def typed_problem(posted: Posted, rules: RulesFolder) -> Problem:
    """Raises FormError, beside the field at fault, unless the problem can be worked."""
    book = blank_problem(posted["method"], rules)
    title = " ".join(posted.limited("title", MAX_VALUE_CHARS).split())
    head = {"method": book.method, "kind": book.kind, "title": title}
    problem = read_problem(head | ({"units": posted["units"]} if posted["units"] else {}))
    method = method_for(problem, rules=rules)
    find = names_to_find(posted.limited("find", _LONGEST_TEXT))
    if not method.parts:  # which parts there are, and so what can be found, depends on the givens
        _check_find(problem, find, rules)
    seen = set()
    lines = _given_lines(posted.limited("givens", _LONGEST_TEXT))
    for is_of_parts, some in groupby(_parts_last(method, lines), key=lambda line: _is_of_parts(method, line[0])):
        try:
            current = method_for(problem, rules=rules) if is_of_parts else method
        except InputError as error:
            raise _refusal(error) from None
        for typed, text in some:
            try:
                name = _name_meant(current, typed, text)
                if name in seen:
                    raise InputError("is given twice; remove one")
                problem = with_typed(problem, current, name, text)
            except InputError as error:
                raise FormError({"givens": f"{typed}: {sentence(error.problem)}"}) from None
            seen.add(name)
    problem = problem.model_copy(update={"find": find})
    try:
        prepare(problem, rules=rules).walk()
    except InputError as error:
        raise _refusal(error) from None
    return problem


def _check_find(problem: Problem, find: tuple[str, ...], rules: RulesFolder) -> None:
    try:
        method_for(problem.model_copy(update={"find": find}), rules=rules)
    except InputError as error:
        raise FormError({"find": sentence(error.problem)}) from None


def _given_lines(givens: str) -> list[tuple[str, str]]:
    """Each line's name and value."""
    lines = []
    for line in filter(None, map(str.strip, givens.splitlines())):
        given = _GIVEN.fullmatch(line)
        if not given:
            raise FormError({"givens": f"Write {shown(line)} as a name, an equals sign and a value."})
        lines.append((given[1], given[2].strip('" ')))
    return lines


def _parts_last(method: Method, lines: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """A train's own values say which stages it has, so they are read before those of the stages."""
    return sorted(lines, key=lambda line: _is_of_parts(method, line[0]))


def _is_of_parts(method: Method, typed: str) -> bool:
    if method.head is None:
        return False
    with suppress(InputError):
        named(method.head, typed)
        return False
    return True


def _refusal(error: InputError) -> FormError:
    name = error.field.removeprefix("duty.").removeprefix("choices.")
    said = sentence(error.problem if name in ("", "find") else f"{name} {error.problem}")
    return FormError({"find" if name == "find" else "givens": said})


def _name_meant(method: Method, typed: str, text: str) -> str:
    """On paper the book's symbols come before ours, and a unit tells them apart: Shigley's P is a pitch."""
    if method.head:
        return _name_in_parts(method, method.head, typed, text)
    meanings = [each for each in meanings_of(method, typed) if each.name in symbol_names(method) and not each.is_shared]
    fitting = [each for each in meanings if each.rank == meanings[0].rank and _can_be(method, each.name, text)]
    givable = [each for each in fitting if is_givable(method, each.name)]
    for some in (fitting, [each for each in givable if each.kind == "own"], givable):
        if len(some) == 1:
            return some[0].name
    return typed


def _name_in_parts(method: Method, head: Method, typed: str, text: str) -> str:
    """The part's reading of the name, unless it is the whole design's own."""
    part, name = addressed_part(method, own_name(method, typed))
    if part:
        return part.at(_name_meant(part.method, name, text))
    in_a_stage = _name_meant(next(each.method for each in method.parts if each.is_design), name, text)
    return in_a_stage if parts_that_take(method, in_a_stage) and in_a_stage != name else _name_meant(head, name, text)


def _can_be(method: Method, name: str, text: str) -> bool:
    with suppress(InputError):
        parse_value(method, method.rules[members_of(method, name)[0]], text)
        return True
    return False
