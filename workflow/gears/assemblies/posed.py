"""What an assembly may know of a problem before its parts exist."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ...engine.addresses import own_name
from ...engine.givens import Given, read_choice, read_duty
from ...engine.method import Method
from ...engine.scope import Scope
from ...engine.values import Value
from ...inputs.errors import InputError


@dataclass(frozen=True)
class Posed:
    """An entry that cannot be read is passed over here. It is refused when the whole problem is read."""

    head: Method  # the composed method's own steps
    duty: Mapping[str, Any]
    choices: Mapping[str, Any]
    of_kind: Callable[[str, Mapping[str, Any]], Method]  # the problem's method for a kind, with these choices
    shaft: Callable[[], Method]

    @cached_property
    def scope(self) -> Scope:
        """The head's values."""
        choices = {own_name(self.head, key): raw for key, raw in self.choices.items()}
        return Scope(self.head, _read(self.head, self.duty, read_duty) | _read(self.head, choices))

    def gives(self, *symbols: str) -> bool:
        """Whether the problem gives any of these symbols of the head."""
        return any(map(self.scope.is_given, symbols))

    def choices_for(self, address: str) -> dict[str, Any]:
        """The choices that name no part, and those that name this one, without its address."""
        prefix = f"{address}."
        shared = {key: raw for key, raw in self.choices.items() if "." not in key and key not in self.head.rules}
        own = {key[len(prefix) :]: raw for key, raw in self.choices.items() if key.lower().startswith(prefix)}
        return shared | own

    def pinned_in(self, address: str, method: Method) -> set[str]:
        """The part's symbols that the problem gives, by a choice or by a key of the duty that is not the head's."""
        own_duty = {key: raw for key, raw in self.duty.items() if not _read(self.head, {key: raw}, read_duty)}
        return {*_read(method, own_duty, read_duty), *_read(method, self.choices_for(address))}


def _read(
    method: Method, entries: Mapping[str, Any], read: Callable[[Method, str, Any], dict[str, Given]] = read_choice
) -> dict[str, Value]:
    values: dict[str, Value] = {}
    for key, raw in entries.items():
        with suppress(InputError):
            values |= {symbol: given.value for symbol, given in read(method, key, raw).items()}
    return values
