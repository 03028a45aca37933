"""Finds what each column of a class sheet holds, under headings as long as a form's questions."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from ..engine.method import Method
from ..inputs.errors import InputError
from ..inputs.names import fold, match_name
from ..inputs.sheets import Column
from ..inputs.spellings import parse_unit
from ..inputs.typography import plain, shown
from .homes import address_in
from .script import has_rival_meanings, symbols_meant
from .wording import example_heading

# The likeliest first. A forms tool's own "ID" only counts the responses.
_ID_HEADINGS = (
    r"(student|candidate|matric\w*|roll|registration|university|sis)\W*(\w+ )?(id|number|no|nr)\b|matrikel|\bid number",
    r"^(student|sid|user\W?(name|id)|net\W?id|login)$",
    r"^(your )?id$",
    r"\be-?mail\b",
    r"\bname\b",
)
_NAME = re.compile(r"^(?!.*(user|file|material|steel)).*\b(name|surname)\b")
_FORM_TIMES = re.compile(r"^(start|completion) time$")
_BOOKKEEPING = re.compile(
    r"^(points|feedback) - |\[(score|feedback)\]$|^(id|score|total points|quiz feedback|section|group|variant)$"
    r"|\b(timestamp|e-?mail|date|submitted|comments?)\b|^(start|completion|last modified|grade posted) time$"
)
_BRACKETED = re.compile(r"[(\[]([^()\[\]]+)[)\]]")
_UNIT_IN_WORDS = re.compile(r"\bin (\S+?)[?.:]?$")
_TOKEN = re.compile(r"[^\W\d]\w*")
_SMALL_WORDS = frozenset({"of", "the", "in", "for", "a", "s"})
_CERTAIN = 100
_SHORT = 3


@dataclass
class Layout:
    student: int
    names: list[int]
    variant: int | None = None
    answers: dict[int, tuple[str, str | None]] = field(default_factory=dict)  # each with its key and its unit
    skipped: list[str] = field(default_factory=list)  # headings that may have been meant as questions


def people_columns(columns: Sequence[Column], id_column: str | None) -> Layout:
    headings = [plain(column.heading).casefold().replace("_", " ").strip(" ?:*") for column in columns]
    if id_column:
        wanted = match_name(id_column, [column.heading for column in columns], "column")
        student = [column.heading for column in columns].index(wanted)
    else:
        counted = any(map(_FORM_TIMES.match, headings))
        fits = (
            at
            for pattern in _ID_HEADINGS
            for at, heading in enumerate(headings)
            if re.search(pattern, heading) and not (counted and heading == "id")
        )
        if (found := next(fits, None)) is None:
            raise InputError('no column says who each row is; head one "Student ID", or name it with --id-column')
        student = found
    names = [at for at, heading in enumerate(headings) if _NAME.search(heading) or heading == "student"]
    variant = headings.index("variant") if "variant" in headings else None
    return Layout(student, [at for at in names if at != student], variant)


def class_columns(method: Method, columns: Sequence[Column], id_column: str | None) -> Layout:
    layout = people_columns(columns, id_column)
    claims: dict[str, list[tuple[float, int, str | None]]] = {}
    for at, column in enumerate(columns):
        if at == layout.student or at in layout.names or _BOOKKEEPING.search(plain(column.heading).casefold()):
            continue
        if found := _question(method, column):
            key, certainty, unit = found
            claims.setdefault(key, []).append((certainty, at, unit))
        else:
            layout.skipped.append(column.heading)
    for key, rivals in claims.items():
        (certainty, at, unit), *others = sorted(rivals, key=lambda claim: -claim[0])
        if others and others[0][0] == certainty:
            both = f"{shown(columns[at].heading)} and {shown(columns[others[0][1]].heading)}"
            raise InputError(f"the columns {both} both ask for {key}; rename or remove one")
        layout.answers[at] = key, unit
        layout.skipped += [columns[other].heading for _, other, _ in others]
    if not layout.answers:
        raise InputError(
            f'no heading names a symbol of this problem; head each column as in "{example_heading(method)}"'
        )
    return layout


def _question(method: Method, column: Column) -> tuple[str, float, str | None] | None:
    """The symbol that a heading asks for, how sure that is, and the unit that it asks for."""
    if has_rival_meanings(method, column.name):
        return column.name, _CERTAIN, column.unit
    if key := _key(method, column.name):
        return key, _CERTAIN, column.unit
    if method.head:
        return _question_of_part(method, method.head, column)
    heading = plain(column.heading)
    bracketed = [text.strip() for text in _BRACKETED.findall(heading)]
    bare = _BRACKETED.sub(" ", heading).strip()
    in_words = [unit for unit in _UNIT_IN_WORDS.findall(bare) if parse_unit(unit)]
    tokens = _TOKEN.findall(_UNIT_IN_WORDS.sub("", bare) if in_words else bare)
    words = {fold(token) for token in tokens}
    labels = re.findall(r"(\w+) ?[:=]", bare)
    set_apart = {*bracketed, *tokens[-1:], *labels}
    scores: dict[str, float] = {}
    for key, name in _names(method).items():
        if name <= words:
            scores[key] = 1.5 + 0.1 * len(name)
    for token in dict.fromkeys((*tokens, *bracketed)):
        is_word = len(token) == 1 or (token[1:].isalpha() and token[1:].islower() and len(token) > 4)
        key = _key(method, token)
        if not key or (token.isascii() and not _spells(token, key)):
            continue
        if key in scores or not (token in bracketed and parse_unit(token) and scores):
            weight = 2 if not is_word else 1 if token in set_apart or key in scores else 0.5 * (len(token) > 1)
            scores[key] = scores.get(key, 0) + weight + (token in labels)
    ranked = sorted(scores, key=lambda key: -scores[key])
    if not ranked or not scores[ranked[0]] or (len(ranked) > 1 and scores[ranked[0]] == scores[ranked[1]]):
        return None
    units = [text.removeprefix("in ") for text in bracketed if _key(method, text) != ranked[0]]
    units += [*in_words, column.unit or ""] if column.unit not in bracketed else in_words
    return ranked[0], scores[ranked[0]], next((unit for unit in units if parse_unit(unit)), None)


def _question_of_part(method: Method, head: Method, column: Column) -> tuple[str, float, str | None] | None:
    """A heading that names a part is read by that part's method. One that names none is about the whole."""
    address, heading = address_in(method, plain(column.heading))
    parts = [part.method for part in method.parts if part.address == address] if address else [head]
    if not parts:  # only some students' designs have it, so it is read as the last of its like
        parts = [part.method for part in method.parts if part.group == address[:-1]][-1:]
    name = address_in(method, column.name)[1]
    found = _question(parts[0], Column(name, column.unit, heading))
    return (f"{address}.{found[0]}", *found[1:]) if found and address else found


def _spells(token: str, key: str) -> bool:
    """Case counts in a short word: "in" and "at" are not symbols with their capitals forgotten."""
    token, key = token.replace("_", ""), key.replace("_", "")
    return token == key or (len(token) > _SHORT and token.casefold() == key.casefold())


def _key(method: Method, text: str) -> str | None:
    try:
        symbols = symbols_meant(method, text)
    except InputError:
        return None
    return symbols[0] if len(symbols) == 1 else next((b for b, pair in method.pairs.items() if pair == symbols), None)


@lru_cache(maxsize=16)
def _names(method: Method) -> dict[str, frozenset[str]]:
    """The words of each value's name. One word alone, such as Power, says too little inside a sentence."""
    names = {
        symbol: frozenset(map(fold, _TOKEN.findall(rule.name))) - _SMALL_WORDS for symbol, rule in method.rules.items()
    }
    return {
        symbol: words
        for symbol, words in names.items()
        if words and (len(words) > 1 or method.rules[symbol].spec.decision or method.rules[symbol].spec.exact)
    }
