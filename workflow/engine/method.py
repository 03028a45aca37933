"""A method, compiled for one system of units: members written out and expressions parsed."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ..inputs.units import System
from .expressions import Expression
from .library import Library
from .parts import Part, split_address
from .schema import (
    CaseSpec,
    ChartSpec,
    CheckSpec,
    CurvesSpec,
    MethodSpec,
    MistakeSpec,
    NotationSpec,
    RemedySpec,
    ValueSpec,
)
from .templates import Template


@dataclass(frozen=True)
class Case:
    spec: CaseSpec
    when: Expression | None
    formula: Expression | None
    text: Template | None
    reason: Template
    note: Template
    warning: Template

    @cached_property
    def result(self) -> Callable[[Any], Any]:
        """Gives the case's value in a scope."""
        return self.formula or self.text or (lambda scope: self.spec.default)

    @cached_property
    def symbols(self) -> tuple[str, ...]:
        """The symbols from which this case computes its value."""
        expressions = [self.formula] if self.formula else self.text.expressions if self.text else []
        return tuple(dict.fromkeys(symbol for expression in expressions for symbol in expression.symbols))


@dataclass(frozen=True, eq=False)
class Rule:
    """How one symbol gets its value: from the user, or else from the first case that applies."""

    spec: ValueSpec
    symbol: str
    name: str
    unit: str
    step: str  # the number of its step
    position: int  # its place among all the method's rules
    base: str  # for a member's value, the symbol without the member's suffix
    when: Expression | None
    cases: tuple[Case, ...]
    required: Expression | None
    on_request: Expression | None
    answers_if: Expression | None
    allowed: Expression | None
    needless_words: Expression | None
    options: Expression | None
    vary: Expression | None
    also: Expression | None
    free_if: Expression | None
    may_be: Expression | None
    may_lie_between: Expression | None
    is_linked: bool = False  # a composed method hands it its value

    @cached_property
    def reads(self) -> frozenset[str]:
        """Every symbol that can bear on the value, through a formula or a condition, but for cases that read ahead."""
        formulas = (case.symbols for case in self.cases if not case.spec.ahead)
        return frozenset().union(*(condition.symbols for condition in self.conditions), *formulas)

    @cached_property
    def conditions(self) -> tuple[Expression, ...]:
        return tuple(when for when in (self.when, *(case.when for case in self.cases)) if when)


@dataclass(frozen=True)
class Check:
    spec: CheckSpec
    step: str
    when: Expression | None
    holds: Expression
    otherwise: Template

    @property
    def binds(self) -> bool:
        """Whether a design that does not meet it cannot pass."""
        return self.spec.severity in ("fail", "refuse")

    @property
    def rates_strength(self) -> bool:
        """Whether it holds a strength against a stress, so that making it gives a verdict."""
        return self.spec.kind == "strength" and self.spec.severity == "fail"


@dataclass(frozen=True)
class Remedy:
    spec: RemedySpec
    symbols: tuple[str, ...]  # those it changes: one, or each member's together
    when: Expression | None
    to: Expression
    provided: Expression | None
    advice: Template
    obstacle: Template
    written_as: str = ""  # its id in its file, before any member or address was put in


@dataclass(frozen=True)
class Mistake:
    """A known slip: the symbol worked out by `formula`, or by its own rule `using` other values for some inputs."""

    spec: MistakeSpec
    when: Expression | None
    formula: Expression | None
    using: Mapping[str, Expression]
    says: Template
    mend: Template

    @property
    def named(self) -> set[str]:
        """Every symbol that it names."""
        parts = (self.when, self.formula, *self.using.values(), *self.says.expressions, *self.mend.expressions)
        read = (symbol for part in parts if part for symbol in (*part.symbols, *part.asked_if_given))
        return {self.spec.symbol, *self.using, *read}


@dataclass(frozen=True)
class Curves:
    spec: CurvesSpec
    y: Expression
    each: Expression | None
    where: Expression | None
    label: Template


@dataclass(frozen=True)
class Point:
    x: Expression
    y: Expression
    when: Expression | None
    label: Template


@dataclass(frozen=True)
class Chart:
    spec: ChartSpec
    when: Expression | None
    over: Expression
    curves: tuple[Curves, ...]
    points: tuple[Point, ...]


@dataclass(frozen=True)
class Step:
    id: str
    number: str
    title: str
    why: str
    source: str
    rules: tuple[Rule, ...]
    checks: tuple[Check, ...]
    remedies: tuple[Remedy, ...]
    mistakes: tuple[Mistake, ...]
    charts: tuple[Chart, ...]  # in the symbols of its part
    closing: bool = False  # in a composed method, it comes after all the parts
    part: str = ""  # the address of the part that it belongs to


@dataclass(frozen=True, eq=False)
class Method:
    name: str
    spec: MethodSpec
    units: System  # of every value that the method computes
    problem_units: System  # of the user's bare numbers; differs only where the method has `computes_in`
    steps: tuple[Step, ...]
    headline: Template
    geometry: Mapping[str, Expression]
    digests: Mapping[str, str]
    library: Library
    notation: NotationSpec
    folders: tuple[str, ...] = ()  # under rules/, nearest first: where a use looks for what the method declares to it
    kind: str = ""  # empty for the one that the method's own folder describes
    ports: Mapping[str, Expression] = field(default_factory=dict)  # all that a composed method sees of it
    head: "Method | None" = None  # of a composed method, that with its own steps alone
    parts: tuple[Part, ...] = ()
    supplied: frozenset[str] = frozenset()  # the symbols that its parts are handed as if the user had given them
    wanted: tuple[str, ...] = ()  # what a partial problem asks for; empty for a whole design
    chooses_for_strength: bool = False  # whether that is a size or material, which must then be strong enough
    posed_with: frozenset[str] = frozenset()  # the symbols that a problem gives, where they change the order of work

    @property
    def label(self) -> str:
        """How a list of methods names it, such as "mott" or "mott helical"."""
        return f"{self.name} {self.kind}".strip()

    @cached_property
    def rules(self) -> dict[str, Rule]:
        return {rule.symbol: rule for step in self.steps for rule in step.rules}

    @cached_property
    def remedies(self) -> dict[str, Remedy]:
        return {remedy.spec.id: remedy for step in self.steps for remedy in step.remedies}

    @cached_property
    def pairs(self) -> dict[str, tuple[str, ...]]:
        """Each symbol that stands for all members at once, such as J, with the members' own."""
        pairs = {base: tuple(base + member.suffix for member in self.spec.members) for base in self.spec.pairs}
        for rule in self.rules.values():
            if rule.base:
                pairs[rule.base] = (*pairs.get(rule.base, ()), rule.symbol)
        return pairs

    @cached_property
    def duty(self) -> dict[str, tuple[Rule, ...]]:
        """Each key of [duty] with the rules that read it: the ends of a range, or its forms, the basic one first."""
        duty: dict[str, tuple[Rule, ...]] = {}
        owners: dict[str, str] = {}  # where several parts read a key, the first stands for them all
        for rule in self.rules.values():
            if not rule.spec.duty or rule.is_linked:
                continue
            owner = self.step(rule.step).part
            if owners.setdefault(rule.spec.duty, owner) != owner:
                continue
            if rule.spec.basic:
                duty[rule.spec.duty] = (rule, *duty.get(rule.spec.duty, ()))
            else:
                duty[rule.spec.duty] = (*duty.get(rule.spec.duty, ()), rule)
        return duty

    @cached_property
    def first_affected(self) -> dict[str, Rule]:
        """The earliest rule that a symbol bears on: its own, or an earlier one that reads it once it is given."""
        first: dict[str, Rule] = {}
        for rule in self.rules.values():
            for symbol in (rule.symbol, *rule.reads):
                first.setdefault(symbol, rule)
        return first

    @cached_property
    def reading_ahead(self) -> tuple[Rule, ...]:
        return tuple(rule for rule in self.rules.values() if any(case.spec.ahead for case in rule.cases))

    @cached_property
    def safety_factors(self) -> tuple[str, ...]:
        return tuple(symbol for safety in self.spec.summary.safety for symbol in self.symbols_for(safety.symbol))

    def part(self, address: str) -> Part:
        return next(part for part in self.parts if part.address == address)

    def lowest_at(self, step: str) -> str:
        """The symbol of the lowest safety factor of the part that has this step, or else of the whole."""
        address, rest = split_address(step)
        if address and self.part(address).is_design:
            return f"{address}.{self.part(address).method.lowest_at(rest)}"
        return self.spec.summary.lowest

    @cached_property
    def _symbols_by_part(self) -> dict[str, tuple[str, ...]]:
        symbols: dict[str, list[str]] = {}
        for symbol in self.rules if self.parts else ():
            address = symbol
            while address := address.rpartition(".")[0]:
                symbols.setdefault(address, []).append(symbol)
        return {address: tuple(own) for address, own in symbols.items()}

    def checks(self) -> Iterator[Check]:
        return (check for step in self.steps for check in step.checks)

    def step(self, number: str) -> Step:
        return self._steps_by_number[number]

    @cached_property
    def _steps_by_number(self) -> dict[str, Step]:
        return {step.number: step for step in self.steps}

    def name_of(self, entry: str) -> str:
        """The plain name of a symbol, or of a pair without its members' names."""
        base = entry.replace("{i}", "")
        rule = self.rules[self.symbols_for(entry)[0]]
        return self.spec.pairs.get(base) or (rule.spec.name or base if "{i}" in entry else rule.name)

    def symbols_for(self, entry: str) -> tuple[str, ...]:
        """The symbols that an entry names: "F", "J{i}" for each member's, or all those of a step or a part."""
        if entry in self._symbols_by_part:
            return self._symbols_by_part[entry]
        if entry in self._steps_by_number:
            return tuple(rule.symbol for rule in self.step(entry).rules)
        return self.pairs.get(entry.replace("{i}", ""), ()) if "{i}" in entry else (entry,)
