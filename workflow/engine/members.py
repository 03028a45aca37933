"""Writes out, for each member of a method, a part of a rule file that is written once with {i}."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, TypeVar

from pydantic import BaseModel

from .schema import Member

S = TypeVar("S", bound=BaseModel)


def for_each_member(spec: S, key: str, members: tuple[Member, ...]) -> Iterator[tuple[S, Member | None]]:
    """Yield the spec once for each member if its key holds {i}, and as it is otherwise."""
    if "{i}" not in key:
        yield spec, None
        return
    for member, mate in zip(members, reversed(members), strict=True):
        words = {"{i}": member.suffix, "{j}": mate.suffix, "{member}": member.name, "{mate}": mate.name}
        yield rewritten(spec, partial(_filled, words)), member


def _filled(words: dict[str, str], text: str) -> str:
    if "{" in text:
        for placeholder, word in words.items():
            text = text.replace(placeholder, word)
    return text


def rewritten(part: Any, change: Callable[[str], str]) -> Any:
    """A part of a rule file, with the change made to every text in it."""
    if isinstance(part, str):
        return change(part)
    if isinstance(part, tuple):
        return tuple(rewritten(item, change) for item in part)
    if isinstance(part, dict):
        return {change(key): rewritten(item, change) for key, item in part.items()}
    if isinstance(part, BaseModel):
        return part.model_copy(update={name: rewritten(getattr(part, name), change) for name in part.model_fields_set})
    return part
