"""What a method declares of its search, compiled: what to vary, what to minimize and what to show."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TypeVar

from ..engine.expressions import Expression
from ..engine.method import Check, Method, Rule
from ..engine.models import suggest, validated
from ..engine.templates import Template
from ..inputs.errors import InputError
from ..inputs.units import require_known_unit
from .files import file_with, merged, search_files
from .schema import AxisSpec, ColumnSpec, EntrySpec, FigureSpec, ObjectiveSpec, SearchSpec

EACH = "each"  # in an axis's formula, one of its values
Entry = TypeVar("Entry", bound=EntrySpec)


@dataclass(frozen=True)
class Axis:
    """One choice that a search varies."""

    key: str
    name: str
    symbols: tuple[str, ...]
    values: Expression | None  # None for the options of its first symbol
    formula: Expression | None
    when: Expression


@dataclass(frozen=True)
class Figure:
    """A number or a text that is shown for each design."""

    spec: FigureSpec
    value: Expression | Template
    symbol: str  # if the formula is just one
    quantity: str  # as a value's `unit`: a kind of unit, or a fixed one
    when: Expression | None = None


@dataclass(frozen=True, eq=False)
class Search:
    """A method's search.toml, ready to evaluate."""

    method: Method
    spec: SearchSpec
    teeth: tuple[str, ...]  # the pinion's symbol, then the gear's if it has a count
    teeth_provided: Expression
    axes: tuple[Axis, ...]
    objectives: Mapping[str, Expression]
    figures: Mapping[str, Figure]  # the objectives, then the other columns
    prefer: tuple[Expression, ...]
    limits: Mapping[str, Expression]  # by their titles
    as_chosen: frozenset[str]  # the varied symbols that do not count as given while candidates are rated
    pins: tuple[str, ...]  # what a row pins beside those that are varied

    @cached_property
    def front_rules(self) -> tuple[Rule, ...]:
        """The values that are worked out for the front only: those declared so, and any that rest on them."""
        found: dict[str, Rule] = {}
        for rule in self.method.rules.values():
            if _lists(self.spec.front_only, rule.step) or not rule.reads.isdisjoint(found):
                found[rule.symbol] = rule
        return tuple(found.values())

    @cached_property
    def front_checks(self) -> tuple[Check, ...]:
        """The checks that are made for the front only."""
        late = {rule.symbol for rule in self.front_rules}
        found = []
        for check in self.method.checks():
            reads = {*check.holds.symbols, *(check.when.symbols if check.when else ())}
            if _lists(self.spec.front_only, check.step, check.spec.id) or reads & late:
                found.append(check)
        return tuple(found)

    @cached_property
    def swept_rules(self) -> tuple[Rule, ...]:
        """The values that are worked out over arrays."""
        return tuple(rule for rule in self.method.rules.values() if rule not in self.front_rules)

    @cached_property
    def swept_checks(self) -> tuple[Check, ...]:
        """The checks that are made over arrays."""
        late = {check.spec.id for check in self.front_checks}
        return tuple(check for check in self.method.checks() if check.spec.id not in late)

    def is_seldom_broken(self, check: Check) -> bool:
        """Whether a quick sweep may pass over the check."""
        return _lists(self.spec.seldom_broken, check.step, check.spec.id)

    @property
    def center_distance(self) -> str:
        """Its symbol, or nothing for gears that have none."""
        return self.spec.center_distance.symbol if self.spec.center_distance else ""

    @property
    def varied(self) -> set[str]:
        """Every symbol that the search varies unless it is pinned."""
        return {*self.teeth, *(symbol for axis in self.axes for symbol in axis.symbols)}


@lru_cache(maxsize=32)
def search_of(method: Method) -> Search:
    """The method's search. Raises InputError if it declares none, or one that does not fit its rules."""
    sources = search_files(method)
    try:
        return _Compiler(method).search(validated(SearchSpec, merged(sources), ""))
    except InputError as error:
        file = file_with(sources, error.field).label
        raise InputError(error.problem, file=file, field=error.field) from None


def _lists(listed: Sequence[str], *names: str) -> bool:
    return any(entry.removesuffix("?") in names for entry in listed)


@contextmanager
def _at(field: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.at(field=field) from None


class _NoSuchSymbolError(InputError):
    """The file names a symbol that the method lacks."""


class _Compiler:
    def __init__(self, method: Method) -> None:
        self.method = method
        self.terms = method.spec.terms_in(method.units)

    def search(self, spec: SearchSpec) -> Search:
        with _at("teeth"):
            teeth = tuple(self._symbol(name) for name in (spec.teeth.pinion, spec.teeth.gear) if name)
            provided = self._expression(spec.teeth.provided)
            if not (teeth or spec.parts):
                raise InputError("is missing; add it")
            if spec.teeth.most < spec.teeth.fewest:
                raise InputError("most must be at least fewest")
        if spec.center_distance:
            with _at("center_distance"):
                self._symbol(spec.center_distance.symbol)
        axes = tuple(self._axis(key, axis) for key, axis in self._in_order("axes", spec.axes))
        objectives, figures = {}, {}
        for key, objective in self._in_order("objectives", spec.objectives):
            with _at(f"objectives.{key}"):
                objectives[key], figures[key] = self._formula(objective.formula), self._number(objective)
        if len(objectives) not in (2, 3):
            raise InputError("give two or three objectives", field="objectives")
        for key, column in self._in_order("columns", spec.columns):
            with _at(f"columns.{key}"):
                if key in objectives:
                    raise InputError("an objective has this key, and is a column already; choose another")
                with suppress(_NoSuchSymbolError) if column.optional else nullcontext():
                    figures[key] = self._column(column)
        with _at("prefer"):
            prefer = tuple(map(self._expression, spec.prefer))
        limits = {}
        for key, limit in spec.limits.items():
            with _at(f"limits.{key}"):
                limits[limit.title] = self._expression(limit.holds)
        with _at("as_chosen"):
            # Tooth counts that the search picked get none of the leeway that the rules allow to the user's own.
            as_chosen = frozenset({*teeth, *self._symbols(spec.as_chosen)})
        with _at("pins"):
            pins = self._symbols(spec.pins)
        with _at("front_only"):
            self._require_steps_or_checks(spec.front_only)
        with _at("seldom_broken"):
            self._require_steps_or_checks(spec.seldom_broken)
        return Search(self.method, spec, teeth, provided, axes, objectives, figures, prefer, limits, as_chosen, pins)

    def _require_steps_or_checks(self, names: Sequence[str]) -> None:
        known = [*(step.number for step in self.method.steps), *(check.spec.id for check in self.method.checks())]
        for name in names:
            if name not in known and not name.endswith("?"):
                raise InputError(f"the method has no step or check {name!r}; {suggest(name, known)}")

    def _in_order(self, table: str, entries: Mapping[str, Entry]) -> list[tuple[str, Entry]]:
        """The entries for this system of units, each where its `before` puts it."""
        keys = list(entries)
        for key, entry in entries.items():
            if not entry.before:
                continue
            keys.remove(key)
            if entry.before not in keys:
                problem = f"there is no other {entry.before!r}; {suggest(entry.before, keys)}"
                raise InputError(problem, field=f"{table}.{key}.before")
            keys.insert(keys.index(entry.before), key)
        return [(key, entries[key]) for key in keys if entries[key].units in (None, self.method.units)]

    def _axis(self, key: str, spec: AxisSpec) -> Axis:
        with _at(f"axes.{key}"):
            values = self._expression(spec.values) if spec.values else None
            formula = self._expression(spec.formula, also=EACH) if spec.formula else None
            return Axis(key, spec.name, self._symbols(spec.symbols), values, formula, self._expression(spec.when))

    def _column(self, spec: ColumnSpec) -> Figure:
        if bool(spec.formula) == bool(spec.text):
            raise InputError('give a formula or a text; "" removes an inherited one')
        when = self._expression(spec.when)
        return (
            Figure(spec, Template(spec.text, self._expression), "", "", when) if spec.text else self._number(spec, when)
        )

    def _number(self, spec: ColumnSpec | ObjectiveSpec, when: Expression | None = None) -> Figure:
        formula = self._formula(spec.formula)
        if rule := self.method.rules.get(formula.text):
            return Figure(spec, formula, rule.symbol, rule.spec.unit, when)
        if spec.unit:
            require_known_unit(spec.unit)
        return Figure(spec, formula, "", spec.unit, when)

    def _formula(self, text: str) -> Expression:
        """One that is written for each member gives the greater of their values."""
        return self._expression(f"max({', '.join(self._written_out(text))})" if "{i}" in text else text)

    def _symbols(self, entries: Sequence[str]) -> tuple[str, ...]:
        return tuple(self._symbol(name) for entry in entries for name in self._written_out(entry))

    def _written_out(self, entry: str) -> list[str]:
        if "{i}" not in entry:
            return [entry]
        return [entry.replace("{i}", member.suffix) for member in self.method.spec.members]

    def _expression(self, text: str, also: str = "") -> Expression:
        expression = Expression.parse(text, self.method.library.functions, self.terms)
        for name in (*expression.symbols, *expression.asked_if_given):
            if name != also:
                self._symbol(name)
        return expression

    def _symbol(self, name: str) -> str:
        if name not in self.method.rules:
            raise _NoSuchSymbolError(
                f"explore cannot search {self.method.label} by this file, because the method has no symbol {name!r}; "
                f"correct it, or give rules/{self.method.folders[0]}/search.toml an entry of its own"
            )
        return name
