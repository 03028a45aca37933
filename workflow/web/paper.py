"""A problem as it stands on paper, typed in as its givens and what it asks."""

import re
from contextlib import suppress

from ..designing import RulesFolder, blank_problem, method_for, prepare
from ..engine.givens import parse_value
from ..engine.method import Method
from ..engine.problem import Problem, names_to_find, read_problem
from ..engine.spelling import meanings_of, symbol_names
from ..engine.symbols import is_givable, members_of
from ..guide.editing import with_typed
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
    problem = problem.model_copy(update={"find": names_to_find(posted.limited("find", _LONGEST_TEXT))})
    try:
        method_for(problem, rules=rules)
    except InputError as error:
        raise FormError({"find": sentence(error.problem)}) from None
    seen = set()
    for line in filter(None, map(str.strip, posted.limited("givens", _LONGEST_TEXT).splitlines())):
        given = _GIVEN.fullmatch(line)
        if not given:
            raise FormError({"givens": f"Write {shown(line)} as a name, an equals sign and a value."})
        name = _name_meant(method, given[1], text := given[2].strip('" '))
        try:
            if name in seen:
                raise InputError("is given twice; remove one")
            problem = with_typed(problem, method, name, text)
        except InputError as error:
            raise FormError({"givens": f"{given[1]}: {sentence(error.problem)}"}) from None
        seen.add(name)
    try:
        prepare(problem, rules=rules).walk()
    except InputError as error:
        name = error.field.rpartition(".")[2]
        said = sentence(error.problem if name in ("", "find") else f"{name} {error.problem}")
        raise FormError({"find" if name == "find" else "givens": said}) from None
    return problem


def _name_meant(method: Method, typed: str, text: str) -> str:
    """On paper the book's symbols come before ours, and a unit tells them apart: Shigley's P is a pitch."""
    meanings = [each for each in meanings_of(method, typed) if each.name in symbol_names(method) and not each.is_shared]
    fitting = [each for each in meanings if each.rank == meanings[0].rank and _can_be(method, each.name, text)]
    givable = [each for each in fitting if is_givable(method, each.name)]
    for some in (fitting, [each for each in givable if each.kind == "own"], givable):
        if len(some) == 1:
            return some[0].name
    return typed


def _can_be(method: Method, name: str, text: str) -> bool:
    with suppress(InputError):
        parse_value(method, method.rules[members_of(method, name)[0]], text)
        return True
    return False
