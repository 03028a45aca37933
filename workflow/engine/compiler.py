"""Compiles a method's files into a Method."""

import ast
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import count
from typing import TypeVar

from ..inputs.errors import InputError
from ..inputs.units import System, require_known_unit, unit_of
from .assembly import MethodFiles, gather
from .backfill import backfilled
from .expressions import Expression
from .inherited_geometry import describes_own_shapes
from .library import Library
from .lookups import LOOKUPS
from .members import for_each_member
from .method import Case, Chart, Check, Curves, Method, Mistake, Point, Remedy, Rule, Step
from .references import UnknownNameError, verify_references
from .schema import CaseSpec, ChartSpec, CheckSpec, Member, MistakeSpec, RemedySpec, ValueSpec, Way
from .step_files import StepFile
from .syntax import CONSTANTS, WithTerms, function_name, parse, parse_sound
from .templates import Template

Part = TypeVar("Part", ValueSpec, CheckSpec, RemedySpec, MistakeSpec)
_LOOKUP_NAMES = frozenset(function.name for function in LOOKUPS)


def compile_method(library: Library, name: str, units: System | None = None, kind: str = "") -> Method:
    """Load a method for a problem's units (the method's default if None), refusing faulty files by name."""
    files = gather(library, name, kind)
    while True:
        try:
            return _compiled(library, files, name, units, kind)
        except UnknownNameError as error:
            completed = backfilled(library, files, error.name)
            if completed is None:
                raise
            files = completed


def _compiled(library: Library, files: MethodFiles, name: str, units: System | None, kind: str) -> Method:
    problem_units = units or files.spec.default_units
    compiler = _Compiler(library, files, files.spec.computes_in or problem_units)
    steps = tuple(compiler.step(file) for file in files.steps)
    symbols = {rule.symbol for step in steps for rule in step.rules}
    own_folder = files.folders[0]
    steps = tuple(
        _without_foreign_mistakes(*pair, own_folder, symbols) for pair in zip(steps, files.steps, strict=True)
    )
    remedies = {remedy.spec.id for step in steps for remedy in step.remedies}
    steps = tuple(_with_remedies_at_hand(step, remedies) for step in steps)
    with _blaming(files.sources[0].label, "summary"):
        headline = compiler.template(files.spec.summary.headline)
        geometry = compiler.by_member(files.spec.summary.geometry)
        ports = compiler.by_member(files.spec.ports)
    sources = [*files.sources, *files.lent, *(source for step in files.steps for source in step.sources)]
    sources += [library.table_source(table) for table in sorted(compiler.tables)]
    digests = {source.name: source.digest for source in sources}
    method = Method(
        name=name,
        spec=files.spec,
        units=compiler.units,
        problem_units=problem_units,
        steps=steps,
        headline=headline,
        geometry=geometry,
        digests=digests,
        library=library,
        notation=files.notation,
        folders=files.folders,
        kind=kind,
        ports=ports,
    )
    if library.is_sound:
        return method
    verify_references(method, files)
    return method if describes_own_shapes(method, files) else replace(method, geometry={})


def _without_foreign_mistakes(step: Step, file: StepFile, folder: str, symbols: set[str]) -> Step:
    """A borrowed step's mistake is left out where it concerns symbols that only the lender has."""
    own_files = (source for source in file.sources if f"rules/{folder}/" in source.name)
    own = {mistake["id"] for source in own_files for mistake in source.data.get("mistake", ())}
    return replace(step, mistakes=tuple(m for m in step.mistakes if m.spec.id in own or m.named <= symbols))


def _with_remedies_at_hand(step: Step, known: set[str]) -> Step:
    """A remedy that is listed with a question mark is left out where the method does not have it."""
    checks = []
    for check in step.checks:
        at_hand = [name for name in check.spec.remedies if not name.endswith("?") or name[:-1] in known]
        remedies = tuple(name.removesuffix("?") for name in at_hand)
        if remedies != check.spec.remedies:
            check = replace(check, spec=check.spec.model_copy(update={"remedies": remedies}))
        checks.append(check)
    return replace(step, checks=tuple(checks))


def _never_present(value: ValueSpec) -> ValueSpec:
    """A value that the kind lacks stays a symbol, so that shared steps may ask whether it is given."""
    kept = value.model_dump(include={"symbol", "name", "unit", "type", "signed"})
    return ValueSpec(**kept, intermediate=True, on_request=True)


@contextmanager
def _blaming(file: str, field: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.at(file=file, field=field) from None


class _Compiler:
    def __init__(self, library: Library, files: MethodFiles, units: System) -> None:
        self.library = library
        self.spec = files.spec
        self.shown = files.notation.shown
        self.units = units
        self.tables: set[str] = set()
        self._expressions: dict[tuple[str, str], Expression] = {}
        self._positions = count()
        self._member: Member | None = None
        self._terms = self.spec.terms_in(units)
        read = parse_sound if library.is_sound else parse
        self._with_terms = {"": WithTerms(self._terms, read)}
        for member in self.spec.members:
            own_symbols = {symbol: symbol + member.suffix for symbol in self.spec.per_member}
            self._with_terms[member.suffix] = WithTerms(self._terms | own_symbols, read)

    def step(self, file: StepFile) -> Step:
        spec, label = file.spec, file.sources[0].label
        rules, checks, remedies, mistakes = [], [], [], []
        for written in spec.value:
            symbol = self._per_member(written.symbol)
            base = symbol.replace("{i}", "") if "{i}" in symbol else ""
            shown = written.shown + "{i}" if written.shown and symbol != written.symbol else written.shown
            in_the_book = self.shown.get(base or symbol, shown)
            shown = in_the_book if isinstance(in_the_book, str) else in_the_book.get(self.units, shown)
            with _blaming(label, symbol):
                for value in self._each(written.model_copy(update={"symbol": symbol, "shown": shown}), symbol):
                    if value.symbol in self.spec.lacks:
                        checks.append(self._check(self._refusal_of(value.symbol), spec.number))
                        value = _never_present(value)
                    rules.append(self._rule(value, base, spec.number))
        for index, unnamed in enumerate(spec.check, 1):
            default_id = f"{file.id}_{index}{'{i}' if '{i}' in unnamed.holds else ''}"
            named = unnamed.model_copy(update={"id": unnamed.id or default_id, "title": unnamed.title or spec.title})
            with _blaming(label, f"check {named.id}"):
                checks += [self._check(check, spec.number) for check in self._each(named, named.id)]
        for remedy in spec.remedy:
            with _blaming(label, f"remedy {remedy.id}"):
                remedies += [self._remedy(each, remedy.id) for each in self._each(remedy, remedy.id)]
        for mistake in spec.mistake:
            symbol = self._per_member(mistake.symbol)
            with _blaming(label, f"mistake {mistake.id}"):
                written_out = self._each(mistake.model_copy(update={"symbol": symbol}), symbol)
                mistakes += [self._mistake(each) for each in written_out if self._concerns(each.member)]
        with _blaming(label, "chart"):
            charts = tuple(self._chart(chart) for chart in spec.chart)
        why = " ".join(spec.why.split())
        parts = tuple(rules), tuple(checks), tuple(remedies), tuple(mistakes), charts
        return Step(file.id, spec.number, spec.title, why, spec.source, *parts, closing=spec.closing)

    def _refusal_of(self, symbol: str) -> CheckSpec:
        holds, otherwise = f"not given({symbol})", self.spec.lacks[symbol]
        return CheckSpec(id=f"lacks_{symbol}", severity="refuse", field=symbol, holds=holds, otherwise=otherwise)

    def by_member(self, texts: Mapping[str, str | dict[System, str]]) -> dict[str, Expression]:
        """Keys with {i} are numbered from 1, whatever the method calls its members."""
        expressions: dict[str, Expression] = {}
        for key, written in texts.items():
            text = written if isinstance(written, str) else written[self.units]
            for number, member in enumerate(self.spec.members if "{i}" in key else [None], 1):
                written_out = text.replace("{i}", member.suffix) if member else text
                # A key for one member, in a nearer file, has been merged in before that for both.
                expressions.setdefault(key.replace("{i}", f"_{number}"), self.expression(written_out))
        return expressions

    def expression(self, text: str) -> Expression:
        key = text, self._member.suffix if self._member and self.spec.per_member else ""
        if key not in self._expressions:
            self._expressions[key] = self._parsed(text)
        return self._expressions[key]

    def _parsed(self, text: str) -> Expression:
        terms = self._with_terms[self._member.suffix if self._member and self.spec.per_member else ""]
        functions = self.library.functions
        for word in terms.words(text):
            if word in functions:
                self.tables.update(functions[word].tables)
            elif word[0] in "'\"" and self.library.has_table(word[1:-1]):
                self.tables.add(word[1:-1])
        if self.library.is_sound:
            return Expression(partial(terms.parse, text), functions)
        expression = Expression(terms.parse(text), functions)
        self._require_tables(expression)
        return expression

    def _require_tables(self, expression: Expression) -> None:
        for call in expression.calls:
            name = function_name(call)
            tables = list(self.library.functions[name].tables) if name != "given" else []
            if name in _LOOKUP_NAMES:
                if not (call.args and isinstance(call.args[0], ast.Constant)):
                    raise InputError(f"give {name}() a table's name, in quotes, as its first argument")
                tables.append(str(call.args[0].value))
            for table in tables:
                self.library.table(table)

    def template(self, text: str) -> Template:
        return Template(text, self.expression)

    def _optional(self, text: str) -> Expression | None:
        return self.expression(text) if text else None

    def _condition(self, flag_or_text: bool | str) -> Expression | None:
        return self._optional("true" if flag_or_text is True else flag_or_text or "")

    def _per_member(self, symbol: str) -> str:
        return symbol + "{i}" if symbol in self.spec.per_member else symbol

    def _concerns(self, member: str) -> bool:
        if not member:
            return True
        if all(member not in (known.name, known.stands_for) for known in self.spec.members):
            raise InputError(f"member must be one of {', '.join(known.name for known in self.spec.members)}")
        return self._member is not None and member in (self._member.name, self._member.stands_for)

    def _each(self, spec: Part, key: str) -> Iterator[Part]:
        """The part for each member that it concerns, with that member in force while it is compiled."""
        if spec.units in (None, self.units):
            for written_out, member in for_each_member(spec, key, self.spec.members):
                self._member = member
                yield written_out
            self._member = None

    def _rule(self, spec: ValueSpec, base: str, step: str) -> Rule:
        if not spec.symbol.isidentifier() or spec.symbol in CONSTANTS or spec.symbol in self._terms:
            raise InputError("a symbol is a letter followed by letters, digits or _, and not a constant or a term")
        require_known_unit(spec.unit)
        cases = [case for case in spec.case if case.units in (None, self.units) and self._concerns(case.member)]
        if spec.ways:
            own = CaseSpec(**{key: getattr(spec, key) for key in spec.model_fields_set & Way.model_fields.keys()})
            # A case that only adds remarks takes the value's own way.
            cases = [c if c.ways else own.model_copy(update=c.model_dump(exclude_unset=True)) for c in cases] + [own]
        elif not all(case.ways for case in cases):
            raise InputError("give each case a formula, text or default, or give the value one for them to share")
        name = spec.name or spec.symbol
        return Rule(
            spec=spec,
            symbol=spec.symbol,
            name=f"{name}, {self._member.name}" if self._member else name,
            unit=unit_of(spec.unit, self.units),
            step=step,
            position=next(self._positions),
            base=base,
            when=self._optional(spec.when),
            cases=tuple(self._case(case) for case in cases),
            required=self._condition(spec.required),
            on_request=self._condition(spec.on_request),
            allowed=self._optional(spec.allowed),
            needless_words=self._optional(spec.needless_words),
            options=self._optional(spec.options),
            vary=self._optional(spec.vary),
            also=self._optional(spec.also),
            answers_if=self._optional(spec.answers_if),
            free_if=self._optional(spec.free_if),
            may_be=self._optional(spec.may_be),
            may_lie_between=self._optional(spec.may_lie_between),
        )

    def _case(self, spec: CaseSpec) -> Case:
        text = self.template(spec.text) if spec.text else None
        remarks = map(self.template, (spec.reason, spec.note, spec.warning))
        return Case(spec, self._optional(spec.when), self._optional(spec.formula), text, *remarks)

    def _check(self, spec: CheckSpec, step: str) -> Check:
        return Check(spec, step, self._optional(spec.when), self.expression(spec.holds), self.template(spec.otherwise))

    def _remedy(self, spec: RemedySpec, written_as: str) -> Remedy:
        when, provided = self._optional(spec.when), self._optional(spec.provided)
        advice, obstacle = self.template(spec.advice), self.template(spec.obstacle)
        symbols = tuple(dict.fromkeys(spec.change.replace("{i}", member.suffix) for member in self.spec.members))
        to = self.expression(spec.to)
        return Remedy(spec, symbols or (spec.change,), when, to, provided, advice, obstacle, written_as)

    def _mistake(self, spec: MistakeSpec) -> Mistake:
        if not (spec.formula or spec.using):
            raise InputError("give the mistaken formula, or the inputs that it is using in place of the right ones")
        suffix = self._member.suffix if self._member else ""
        using = {
            self._per_member(key).replace("{i}", suffix): self.expression(text) for key, text in spec.using.items()
        }
        says, mend = self.template(spec.says), self.template(spec.mend)
        return Mistake(spec, self._optional(spec.when), self._optional(spec.formula), using, says, mend)

    def _chart(self, spec: ChartSpec) -> Chart:
        require_known_unit(spec.x_unit)
        require_known_unit(spec.y_unit)
        members = self.spec.members
        curves = [
            Curves(
                one,
                self.expression(one.y),
                self._optional(one.each),
                self._optional(one.where),
                self.template(one.label),
            )
            for written in spec.curves
            if written.units in (None, self.units)
            for one, _ in for_each_member(written, written.x + written.y, members)
        ]
        points = [
            Point(self.expression(one.x), self.expression(one.y), self._optional(one.when), self.template(one.label))
            for written in spec.points
            for one, _ in for_each_member(written, written.x + written.y, members)
        ]
        return Chart(spec, self._optional(spec.when), self.expression(spec.over), tuple(curves), tuple(points))
