"""Finds the symbol that a name in a problem stands for, by the notation of the method's book."""

from collections.abc import Callable

from ..inputs.errors import InputError
from ..inputs.names import either, fold, match_symbol
from ..inputs.typography import shown
from .addresses import addressed_part, own_name, parts_that_take
from .method import Method
from .spelling import Meaning, meanings_of, symbol_names, symbols_spelled, synonyms


def symbols_named(method: Method, typed: str) -> tuple[str, ...]:
    """The symbol that a given name stands for, or each member's. Raises InputError rather than guess."""
    if method.head:
        return _through_parts(method, method.head, typed, symbols_named)
    if typed in method.duty and typed not in method.rules:
        raise InputError("belongs to the duty; move it below the [duty] line")
    name = synonyms(method).get(fold(typed), typed)
    if name in symbol_names(method):
        return members_of(method, name)
    spelled = symbols_spelled(method, typed)
    meanings = [meaning for meaning in _closest(method, typed) if not meaning.is_shared]
    if len(spelled) == 1:
        rivals = [meaning for meaning in meanings_of(method, typed) if _is_rival(method, meaning, spelled[0])]
        meanings = [*spelled, *rivals]
    elif spelled:
        meanings = list({meaning.name: meaning for meaning in (*meanings, *spelled)}.values())
    elif not meanings:
        meanings = _closest(method, typed)
    closest = [meaning for meaning in meanings if meaning.rank == min(each.rank for each in meanings)]
    givable = [meaning for meaning in closest if meaning.kind != "other" and is_givable(method, meaning.name)]
    only_symbols = all(meaning.kind == "symbol" for meaning in meanings)
    return _the_one(method, typed, meanings, [] if only_symbols else givable)


def symbols_to_find(method: Method, typed: str) -> tuple[str, ...]:
    """As `symbols_named`, for what a problem asks. There the book's name for a result comes before an input's.

    The method's own symbol means itself, unless the notation lists it as foreign to the book.
    """
    if method.head:
        return _through_parts(method, method.head, typed, symbols_to_find)
    meanings = _closest(method, typed)
    own = [meaning for meaning in meanings if meaning.kind == "own"]
    results = [meaning for meaning in own if not _is_input(method, meaning.name)]
    is_foreign = typed in method.notation.other.get(typed, ())
    if typed in method.pairs and typed in method.rules and method.rules[typed].free_if:
        return (typed,)  # one figure, such as a common width, is the choice for both members
    if typed in symbol_names(method) and not (results and is_foreign):
        return members_of(method, typed)
    if not meanings and typed in method.duty:
        return (method.duty[typed][0].symbol,)
    itself = [meaning for meaning in meanings if meaning.rank == 0 and meaning.kind == "symbol"]
    return _the_one(method, typed, meanings, results[:1] or itself or own)


def _through_parts(
    method: Method, head: Method, typed: str, resolve: Callable[[Method, str], tuple[str, ...]]
) -> tuple[str, ...]:
    """A name is one part's if it has an address, or else the composed method's own, or else every part's."""
    part, name = addressed_part(method, own_name(method, typed))
    parts = [part] if part else parts_that_take(method, name)
    if not parts:
        return resolve(head, name)
    symbols = tuple(each.at(symbol) for each in parts for symbol in resolve(each.method, name))
    if placeholder := next((symbol for symbol in symbols if symbol not in method.rules), None):
        raise InputError(f"{placeholder} only stands for a value of another part; name that value")
    return symbols


def in_the_book(method: Method, typed: str) -> str:
    """The choice that the book means by a symbol of the duty, as Shigley's P is the pitch. Empty if there is none."""
    rule = method.rules.get(typed)
    if rule is None or not rule.spec.duty:
        return ""
    names = [name for name in method.notation.own.get(typed, ()) if is_givable(method, name)]
    return names[0] if len(names) == 1 else ""


def members_of(method: Method, name: str) -> tuple[str, ...]:
    """Each member's symbol if the name is a pair's, unless it is meant for a value of the same name."""
    members, rule = method.pairs.get(name), method.rules.get(name)
    if members is None:
        return (name,)
    first = method.rules[members[0]]
    serves_both = rule and first.on_request and rule.position < first.position
    return (name,) if rule and (serves_both or rule.spec.not_the_pair) else members


def is_symbol(method: Method, typed: str) -> bool:
    """Whether the name is a symbol or a spelling of one, even an ambiguous one."""
    return bool(meanings_of(method, typed))


def ambiguity(method: Method, typed: str, names: list[str]) -> str:
    """The question to ask of a spelling that could stand for any of these."""
    known = symbol_names(method)
    options = [name if known.get(name, name).lower() == name.lower() else f"{name} ({known[name]})" for name in names]
    return f"{shown(typed)} is ambiguous: it could be {either(dict.fromkeys(options))}. Write the symbol that you mean."


def _is_rival(method: Method, meaning: Meaning, symbol: Meaning) -> bool:
    """Whether a book's meaning puts in doubt a symbol that is spelled in the wrong case."""
    rule = method.rules.get(symbol.name)
    if symbol.rank == 0 or meaning.kind == "symbol" or meaning.is_shared or meaning.rank > symbol.rank:
        return False
    if meaning.name == symbol.name or meaning.listed_as in (symbol.name, rule.base if rule else ""):
        return False
    return meaning.rank == 0 or meaning.kind == "own" or " " in meaning.name or is_givable(method, meaning.name)


def _closest(method: Method, typed: str) -> list[Meaning]:
    meanings = meanings_of(method, typed)
    return [meaning for meaning in meanings if meaning.rank == meanings[0].rank]


def _the_one(method: Method, typed: str, meanings: list[Meaning], preferred: list[Meaning]) -> tuple[str, ...]:
    if not meanings:
        return members_of(method, match_symbol(typed, symbol_names(method)))
    for fits in (meanings, preferred):
        if len(fits) == 1 and fits[0].name in symbol_names(method):
            return members_of(method, fits[0].name)
    if all(meaning.kind == "symbol" for meaning in meanings):
        match_symbol(typed, symbol_names(method))  # which says that the capitals tell them apart
    raise InputError(ambiguity(method, typed, [meaning.name for meaning in meanings]))


def is_givable(method: Method, name: str) -> bool:
    """Whether it is something that a designer supplies: an input, a decision or a reading."""
    rule = method.rules.get(members_of(method, name)[0])
    if rule is None:
        return False
    is_invited = rule.spec.default is not None or (rule.spec.help and not rule.spec.exact)
    return bool(_is_input(method, name) or rule.spec.read_from_chart or is_invited or not rule.cases)


def _is_input(method: Method, name: str) -> bool:
    rule = method.rules.get(members_of(method, name)[0])
    return rule is not None and bool(rule.spec.decision or rule.spec.duty)
