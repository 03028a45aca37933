"""Writes out, for each member of a method, a part of a rule file that is written once with {i}."""

from collections.abc import Iterator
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
        yield _filled(spec, words), member


def _filled(part: Any, words: dict[str, str]) -> Any:
    if isinstance(part, str):
        if "{" in part:
            for placeholder, word in words.items():
                part = part.replace(placeholder, word)
        return part
    if isinstance(part, tuple):
        return tuple(_filled(item, words) for item in part)
    if isinstance(part, dict):
        return {_filled(key, words): _filled(item, words) for key, item in part.items()}
    if isinstance(part, BaseModel):
        return part.model_copy(update={name: _filled(getattr(part, name), words) for name in part.model_fields_set})
    return part
