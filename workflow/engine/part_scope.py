"""One part's values under its own symbols, for the functions and charts that know nothing of addresses."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any

from .method import Method
from .parts import Part, split_address
from .scope import Scope, Trace
from .values import Value


def scope_of(scope: Scope, address: str) -> Scope:
    """The scope of the part at an address, which may lead through several parts. For "", the scope itself."""
    for name in filter(None, address.split(".")):
        scope = _PartScope(scope, scope.method.part(name))
    return scope


class _PartScope(Scope):
    """It holds nothing: every value is read from the whole. A trial that branches from it is the part's alone."""

    def __init__(self, whole: Scope, part: Part) -> None:
        self._whole = whole
        self._part = part
        self.method = _asked_of(whole.method, part.address)
        self.units = whole.units
        self._reading_ahead = ()

    @cached_property
    def given(self) -> Mapping[str, Value]:  # type: ignore[override]
        return self._linked("given") | self._own(self._whole.given)

    @cached_property
    def fixed(self) -> Mapping[str, Value]:  # type: ignore[override]
        return self._linked("copied") | self._own(self._whole.fixed)

    @property
    def _trace(self) -> Trace | None:
        return self._whole._trace

    @_trace.setter
    def _trace(self, trace: Trace | None) -> None:
        self._whole._trace = trace

    def __missing__(self, symbol: str) -> Value:
        value: Value = self._whole[self._part.at(symbol)]
        return value

    def __contains__(self, symbol: object) -> bool:
        return self._part.at(str(symbol)) in self._whole

    def __iter__(self) -> Iterator[str]:
        return iter(self._own(self._whole))

    def items(self) -> Any:
        return self._own(self._whole).items()

    def get(self, symbol: str, default: Any = None) -> Any:
        return self._whole.get(self._part.at(symbol), default)

    def is_given(self, symbol: str) -> bool:
        return self._whole.is_given(self._part.at(symbol))

    def warn(self, text: str) -> None:
        self._whole.warn(f"{self._part.title}: {text}")

    def _own(self, values: Mapping[str, Any]) -> dict[str, Any]:
        prefix = self._part.at("")
        return {symbol.removeprefix(prefix): value for symbol, value in values.items() if symbol.startswith(prefix)}

    def _linked(self, kind: str) -> dict[str, Value]:
        values = {}
        for link in self._part.links:
            if link.kind == kind and (value := self.find(link.symbol)) is not None:
                values[link.symbol] = value
        return values


@lru_cache(maxsize=256)
def _asked_of(whole: Method, address: str) -> Method:
    """The part's method, knowing which of its values a partial problem asks for."""
    method = whole.part(address).method
    wanted = tuple(rest for part, rest in map(split_address, whole.wanted) if part == address)
    return replace(method, wanted=wanted) if wanted else method
