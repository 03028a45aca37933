"""The candidates of a search, as a grid: one axis for each declared choice, and one for the tooth counts."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np

from ..engine.scope import Scope, as_type
from ..engine.values import NoValueError, Value
from ..inputs.errors import InputError
from .columns import ALL, Column, both, column_of, is_numeric, labels, numbers
from .declaration import EACH, Axis, Search
from .schema import MOST_GEAR_TEETH
from .scope import ArrayScope

Pins = dict[str, Value]


@dataclass(frozen=True)
class Block:
    """A part of the grid that is rated at once."""

    scope: ArrayScope
    shape: tuple[int, ...]
    pinned: tuple[str, ...]  # the symbols that make a candidate

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    def at(self, column: Column, index: tuple[Any, ...]) -> Any:
        """The numbers that a column has for the candidates with these grid indices."""
        return np.broadcast_to(numbers(column), self.shape)[index]

    def pins(self, index: tuple[Any, ...]) -> list[Pins]:
        """The choices that make each of the candidates with these grid indices."""
        found: list[Pins] = [{} for _ in index[0]]
        for symbol in self.pinned:
            column = self.scope[symbol]
            own = labels(self.at(column, index) if is_numeric(column) else column)
            codes = own.codes if is_numeric(column) else np.broadcast_to(own.codes, self.shape)[index]
            for pins, code in zip(found, codes.tolist(), strict=True):
                if own.values[code] is not None:
                    pins[symbol] = own.values[code]
        return found


@dataclass(frozen=True)
class Options:
    """What is tried along one axis. An axis that is pinned has one option, which sets nothing."""

    axis: Axis
    symbols: tuple[str, ...]  # those that the options set
    listed: Sequence[Pins]  # if the axis has a formula, each holds the value to put into that


@dataclass(frozen=True)
class Space:
    """Every combination of the options with the tooth counts."""

    search: Search
    given: Mapping[str, Value]
    options: Sequence[Options]
    teeth: Any  # rows of tooth counts
    also: Mapping[str, Value]  # further choices that every candidate has

    @property
    def shape(self) -> tuple[int, ...]:
        """The last declared axis comes first, and the teeth last."""
        return *(len(options.listed) for options in reversed(self.options)), len(self.teeth)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    def blocks(self) -> Iterator[Block]:
        """The grid in parts of a size that suits the memory."""
        for teeth in np.array_split(self.teeth, min(math.ceil(self.size / self.search.spec.at_once), len(self.teeth))):
            yield self._block(teeth)

    def only(self, design: Scope) -> "Space":
        """The space that holds one design."""
        options = []
        for one in self.options:
            own = {symbol: design[symbol] for symbol in one.symbols if design.find(symbol) is not None}
            options.append(Options(replace(one.axis, formula=None), tuple(own), [own]))
        teeth = np.array([[design[symbol] for symbol in self.search.teeth]], dtype=float)
        return replace(self, options=options, teeth=teeth)

    def _block(self, teeth: Any) -> Block:
        searched: dict[str, Column] = {}
        for place, symbol in enumerate(self.search.teeth):
            if symbol not in self.given:
                searched[symbol] = self._along(0, teeth[:, place].copy())
        for place, options in enumerate(self.options, 1):
            searched |= self._columns(options, self._along(place, np.arange(len(options.listed))), searched)
        searched |= {symbol: value for symbol, value in self.also.items() if symbol not in self.given}
        scope = self._scope(searched)
        scope.wanted = reduce(both, (scope.condition(limit).yes for limit in self.search.limits.values()), ALL)
        pinned = [symbol for symbol in dict.fromkeys([*searched, *self.search.pins]) if symbol not in self.given]
        return Block(scope, (*self.shape[:-1], len(teeth)), tuple(pinned))

    def _columns(self, options: Options, codes: Any, earlier: Mapping[str, Column]) -> dict[str, Column]:
        columns = {symbol: column_of([pins[symbol] for pins in options.listed], codes) for symbol in options.symbols}
        if options.axis.formula and columns:
            each = columns[options.symbols[0]]
            worked_out = self._scope({**earlier, EACH: each}).evaluate(options.axis.formula)
            # A row's problem file should say 0.3, not 0.30000000000000004.
            return dict.fromkeys(options.symbols, np.round(numbers(worked_out), 12))
        return columns

    def _scope(self, searched: Mapping[str, Column]) -> ArrayScope:
        given = {*self.given, *(searched.keys() - self.search.as_chosen)}
        return ArrayScope(self.search.method, {**searched, **self.given}, given)

    def _along(self, place: int, values: Any) -> Any:
        """The values along one axis of the grid, counted from its last."""
        return values.reshape([1] * (len(self.options) - place) + [-1] + [1] * place)


def space_of(search: Search, given: Mapping[str, Value], most_teeth: int) -> Space:
    """All that the search tries for a problem."""
    scope = Scope(search.method, given)
    options = []
    for axis in search.axes:
        try:
            options.append(options_of(axis, scope))
        except NoValueError as error:
            raise InputError(f"explore cannot list the {axis.name}s to try (axes.{axis.key}): {error}") from None
    return Space(search, given, options, _tooth_counts(search, given, most_teeth), {})


def options_of(axis: Axis, scope: Scope) -> Options:
    """What is tried along an axis, for a problem with these values."""
    free = tuple(symbol for symbol in axis.symbols if not scope.is_given(symbol))
    if not (free and axis.when(scope)):
        return Options(axis, (), [{}])
    rules = scope.method.rules
    values: Any = axis.values(scope) if axis.values else scope.options(rules[free[0]])
    if not (isinstance(values, list) and values):
        raise NoValueError("its values must be a list that is not empty")
    if isinstance(values[0], dict):
        return Options(axis, tuple(symbol for symbol in values[0] if symbol in free), values)
    if not axis.formula:
        values = [as_type(rules[free[0]], value) for value in values]
    return Options(axis, free, [dict.fromkeys(free, value) for value in values])


def _tooth_counts(search: Search, given: Mapping[str, Value], most_teeth: int) -> Any:
    """Every pair that meets the proviso or, if none does, the rules' own gear for each pinion, to be rejected."""

    def counts(symbol: str, most: int) -> Any:
        return np.array([given[symbol]] if symbol in given else range(search.spec.teeth.fewest, most + 1), dtype=float)

    method, pinion = search.method, search.teeth[0]
    pinions = counts(pinion, most_teeth)[:, None]
    if len(search.teeth) == 1:
        return pinions
    gear = search.teeth[1]
    gears = counts(gear, MOST_GEAR_TEETH)[None]
    pairs = ArrayScope(method, {pinion: pinions, gear: gears, **given}, given)
    wanted = (pinions <= gears) & pairs.condition(search.teeth_provided).yes
    if not wanted.any():
        gears = numbers(ArrayScope(method, {pinion: pinions, **given}, given)[gear])
        wanted = np.broadcast_to(pinions <= np.fmax(gears, pinions[0]), pinions.shape)
    return np.column_stack([np.broadcast_to(teeth, wanted.shape)[wanted] for teeth in (pinions, gears)])
