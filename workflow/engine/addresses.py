"""Finds the part of a composed method that a typed name is meant for."""

import re

from ..inputs.errors import InputError
from ..inputs.names import either
from ..inputs.typography import shown
from .method import Method
from .parts import Part
from .spelling import meanings_of, symbol_names, synonyms


def addressed_part(method: Method, typed: str) -> tuple[Part | None, str]:
    """The part that a name begins with, as "stage2.Wt" or "Stage 2 Wt" do, and the rest of it.

    Raises InputError for an address that the method does not have.
    """
    for part in method.parts:
        spaced = r"[ _]?".join(re.findall(r"[a-z]+|\d+", part.address))
        if found := re.match(rf"\s*{spaced}\s*[._:, ]\s*(\S.*)", typed, re.IGNORECASE):
            return part, found[1]
    if method.parts and (address := re.match(r"\s*([A-Za-z_]\w*)\.[A-Za-z]", typed)):
        known = either([part.address for part in method.parts])
        raise InputError(f"this design has no {shown(address[1])}; an address begins with {known}")
    return None, typed


def own_name(method: Method, typed: str) -> str:
    """The composed method's own symbol that goes by an address, as the kind of a stage does. Otherwise the name."""
    head = method.head or method
    return next((rule.symbol for rule in head.rules.values() if typed in rule.spec.synonyms), typed)


def parts_that_take(method: Method, typed: str) -> list[Part]:
    """The parts that a name with no address is meant for. None are, if it is the composed method's own."""
    if method.head is None or _is_own(method.head, typed):
        return []
    return [part for part in method.parts if part.is_design and _knows(part.method, typed)]


def _is_own(head: Method, typed: str) -> bool:
    is_book_spelling = any(name in head.rules for name in head.notation.own.get(typed, ()))
    return typed in symbol_names(head) or typed.casefold() in synonyms(head) or is_book_spelling


def _knows(method: Method, typed: str) -> bool:
    if method.head is None:
        return any(meaning.name in symbol_names(method) for meaning in meanings_of(method, typed))
    return _is_own(method.head, typed) or bool(parts_that_take(method, typed))
