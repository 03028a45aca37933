"""The working of a step: each value's equation, its numbers, its result and what the record says of it."""

import ast
import re
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from math import isfinite

from markupsafe import Markup

from ..engine.lookups import CELL_READERS
from ..engine.notation import shows_formula
from ..engine.part_record import address_of, untitled
from ..engine.record import CheckRecord, Record, StepRecord, ValueRecord
from ..engine.syntax import CONSTANTS, function_name, parse_addressed, walk
from ..engine.values import Value, digits_to_tell_apart, is_number
from .concerns import overrules_method, pin_departure
from .figures import USUAL, is_mathematics, percent, typed_digits, value_text
from .margins import required_values
from .stage_tables import named_together, whole_name
from .typeset import Link, Within, equation_html, symbol_html

_LINE_CHARS = 80
_WORD = re.compile(r"[A-Za-z_][\w.]*|\w+|\S")  # a symbol is one word with its address
_EQUALS = Markup(" =\u00a0")


@dataclass(frozen=True)
class Remark:
    label: str
    text: str  # Markup where it holds mathematics
    alert: bool = False


@dataclass(frozen=True)
class Row:
    """One value, or the same value for each member."""

    name: str
    origin: str
    equations: dict[str, Markup]  # by symbol
    remarks: list[Remark]

    @property
    def fits_one_line(self) -> bool:
        return sum(len(equation.striptags()) for equation in self.equations.values()) <= _LINE_CHARS


class Working:
    def __init__(self, record: Record, link: Link | None = None) -> None:
        self._record, self._values, self._link = record, record.values, link
        self._required = required_values(record)
        summary = record.summary
        self._safety_factors = {summary.lowest, *(symbol for row in summary.safety for symbol in row.symbols)}
        self._parts = {step.number: step.part for step in record.steps}
        # A shaft's working belongs to the train's, where every symbol has its address.
        stages = (part.address for part in record.parts if part.group != "shaft")
        self._within = {address: Within(address, whole_name(record)) for address in stages}

    def symbol(self, symbol: str, step: str = "") -> Markup:
        """With its address, unless it is the own symbol of the stage that `step` belongs to."""
        is_name = all(word.isidentifier() for word in symbol.split("."))
        return self._typeset(symbol, step) if is_name else symbol_html(symbol)

    def untitled(self, text: str, step: str) -> str:
        """A name or a message, without the title of the part that `step` belongs to."""
        return untitled(self._record, self._parts.get(step, ""), text)

    def linked(self, symbol: str, text: str) -> str:
        """A value's text, as a link where its symbol has one."""
        address = self._link(symbol) if self._link else None
        return Markup('<a href="{}">{}</a>').format(address, text) if address else text

    def result(self, entry: ValueRecord) -> str:
        digits = typed_digits(entry.value) if entry.origin == "given" else USUAL
        if entry.symbol in self._safety_factors:
            digits = digits_to_tell_apart([entry.value, *self._required])
        return value_text(entry.value, entry.unit, digits)

    def dagger(self, *symbols: str) -> str:
        """The mark of a value that rests on an unconfirmed branch."""
        return "\u202f†" if any(map(self._record.unconfirmed_behind, symbols)) else ""

    def rows(self, step: StepRecord, without: Container[ValueRecord] = ()) -> list[Row]:
        entries = (entry for entry in self._record.values_of(step.number) if entry not in without)
        return [self._row(group, step) for group in self._groups(entries)]

    def row(self, entry: ValueRecord) -> Row:
        """One value by itself."""
        return self._row([entry], next(step for step in self._record.steps if step.number == entry.step))

    def merged(self, entries: Iterable[ValueRecord]) -> Iterator[tuple[str, list[ValueRecord]]]:
        """The entries by name. Those of the members go together where nothing tells them apart."""
        for group in self._groups(entries):
            if len(group) > 1 and len({(entry.value, entry.computed, entry.reason) for entry in group}) == 1:
                yield f"{self._stems[group[0].symbol]}, both", group
            else:
                yield from ((entry.name, [entry]) for entry in group)

    def assumed(self, entries: Iterable[ValueRecord]) -> Iterator[tuple[str, str, ValueRecord]]:
        """As `merged`, with what several stages assume alike on one line: its name, its symbols and its first entry."""
        alike: dict[tuple[str, str, object], list[ValueRecord]] = {}
        for name, group in self.merged(entries):
            first = group[0]
            symbols = ", ".join(entry.symbol.rpartition(".")[2] for entry in group)
            taken = first.value, first.computed, first.reason, bool(address_of(first.symbol))
            alike.setdefault((self.untitled(name, first.step), symbols, taken), []).append(first)
        for (name, symbols, _), firsts in alike.items():
            parts = named_together(self._record, (address_of(entry.symbol) for entry in firsts))
            yield f"{parts}: {name}" if parts else name, symbols, firsts[0]

    def condition(self, check: CheckRecord) -> list[Markup]:
        """A check's condition in symbols and then in numbers."""
        if not check.holds or not is_mathematics(parse_addressed(check.holds)):
            return []
        forms = [self._typeset(check.holds, check.step)]
        if check.inputs and all(map(is_number, check.inputs.values())):
            forms.append(self._typeset(check.holds, check.step, check.inputs))
        return forms

    def _typeset(self, formula: str, step: str, inputs: Mapping[str, Value] | None = None) -> Markup:
        return equation_html(formula, self._values, inputs, self._link, self._within_step(step))

    def _within_step(self, step: str) -> Within | None:
        return self._within.get(self._parts.get(step, ""))

    @cached_property
    def _stems(self) -> dict[str, str]:
        """For each value that belongs to one member, its name without the member's."""
        summaries = (self._record.summary, *(part.summary for part in self._record.parts if part.summary))
        endings = tuple(f", {member}" for summary in summaries for member in summary.members)
        return {one.symbol: one.name.rpartition(", ")[0] for one in self._values.values() if one.name.endswith(endings)}

    def _groups(self, entries: Iterable[ValueRecord]) -> list[list[ValueRecord]]:
        return [list(group) for _, group in groupby(entries, lambda entry: self._stems.get(entry.symbol, entry.symbol))]

    def _row(self, group: Sequence[ValueRecord], step: StepRecord) -> Row:
        first = group[0]
        equations = {
            entry.symbol: self._equation(entry, in_symbols=entry is first or not self._alike(first, entry))
            for entry in group
        }
        said = {entry.symbol: list(self._remarks(entry, step)) for entry in group}
        shared = [remark for remark in said[first.symbol] if all(remark in remarks for remarks in said.values())]
        own = [
            Remark(remark.label, Markup("({}) {}").format(entry.name.rpartition(", ")[2], remark.text), remark.alert)
            for entry in group
            for remark in said[entry.symbol]
            if remark not in shared
        ]
        origins = dict.fromkeys(map(origin_of, group))
        name = self._stems[first.symbol] if len(group) > 1 else first.name
        return Row(
            self.untitled(name, step.number), ", ".join(origins), equations, [*self._conditions(group), *own, *shared]
        )

    def _conditions(self, group: Sequence[ValueRecord]) -> Iterator[Remark]:
        """Why this case of the rule applies. A name that was picked has its reason in words instead."""
        cases = (one.condition for one in group if one.computed is None and not isinstance(one.value, str))
        readable = (case for case in dict.fromkeys(cases) if case and is_mathematics(parse_addressed(case)))
        typeset = [self._typeset(case, group[0].step) for case in readable]
        if typeset:
            yield Remark("", Markup('Condition met: <span class="math">{}</span>.').format(Markup("; ").join(typeset)))

    def _alike(self, first: ValueRecord, second: ValueRecord) -> bool:
        """Whether the second's equation is the first's with the members exchanged, so that its numbers are enough."""
        if not (_is_worked(first) and _is_worked(second)) or second.linked:
            return False
        words = [_WORD.findall(entry.formula) for entry in (first, second)]
        return len(words[0]) == len(words[1]) > 1 and all(
            one == other if one not in self._stems else one != other and self._stems[one] == self._stems.get(other)
            for one, other in zip(*words, strict=True)
        )

    def _equation(self, entry: ValueRecord, *, in_symbols: bool = True) -> Markup:
        words = " words" if isinstance(entry.value, str) else " whole"
        number = self.linked(entry.symbol, self.result(entry))
        result = Markup('<b class="result{}">{}</b>{}').format(words, number, self.dagger(entry.symbol))
        sides = self._sides(entry, in_symbols) if _is_worked(entry) and not isinstance(entry.value, bool) else []
        if len(sides) == 2 and sum(len(side.striptags()) for side in sides) > 1.35 * _LINE_CHARS:
            sides = [sides[0] + Markup("<br>=\u00a0") + sides[1]]
        return _EQUALS.join([self.symbol(entry.symbol, entry.step), *sides, result])

    def _sides(self, entry: ValueRecord, in_symbols: bool = True) -> list[Markup]:
        """The formula in symbols and in numbers, without a form that only repeats another or the result."""
        formula = _formula(entry)
        tree = parse_addressed(formula)
        if isinstance(tree, ast.Constant):
            return []
        symbols = self._typeset(formula, entry.step)
        if isinstance(tree, ast.Name) or not any(
            isinstance(node, ast.Name) and node.id in entry.inputs for node in walk(tree)
        ):
            return [symbols]
        return [symbols] * in_symbols + [self._typeset(formula, entry.step, entry.inputs)]

    def _remarks(self, entry: ValueRecord, step: StepRecord) -> Iterator[Remark]:
        if isinstance(entry.value, bool) and _is_worked(entry) and entry.formula not in CONSTANTS:
            test = self._typeset(entry.formula, entry.step)
            yield Remark("", Markup('Whether <span class="math">{}</span>.').format(test))
        as_read = (entry.text(), self.result(entry), value_text(entry.value), str(entry.value).lower())
        if entry.typed and entry.typed not in as_read:
            yield Remark("", f"Typed as “{entry.typed}”" + (f" in {entry.field}." if entry.field else "."))
        if entry.computed is not None:
            yield self._overridden(entry)
        if entry.reason or overrules_method(entry):
            yield Remark("Reason" if entry.pinned else "", entry.reason or "none given.")
        yield from self._handed(entry)
        yield from self._look_up(entry)
        yield from (Remark("", note) for note in entry.notes)
        yield from (Remark("Warning", self.untitled(warning, entry.step), alert=True) for warning in entry.warnings)
        yield from (Remark("† Unconfirmed", text, alert=True) for text in entry.unconfirmed)
        if entry.source and entry.source != step.source and not entry.linked:
            yield Remark("", f"Source: {entry.source.rstrip('.')}.")

    def _overridden(self, entry: ValueRecord) -> Remark:
        own = entry.model_copy(update={"value": entry.computed, "computed": None, "pinned": False})
        sides = self._sides(own) if _is_worked(own) else []
        worked = _EQUALS.join([*sides, value_text(own.value, own.unit)])
        off = pin_departure(entry)
        apart = ""
        if off and isfinite(100 * off):
            apart = f"; the pin is {percent(off)} {'higher' if off > 0 else 'lower'}"
        lead = (
            "The method gives"
            if overrules_method(entry)
            else "The method would choose"
            if entry.pinned
            else "The first choice would be"
        )
        if entry.pinned and own.value == entry.value:
            return Remark("", "The method gives the same.")
        return Remark("", Markup('{} <span class="math">{}</span>{}.').format(lead, worked, apart))

    def _handed(self, entry: ValueRecord) -> Iterator[Remark]:
        """Where a value that a part is handed was worked out."""
        if origin_of(entry) != "handed":
            return
        named = {node.id for node in walk(parse_addressed(_formula(entry))) if isinstance(node, ast.Name)}
        by_step: dict[str, list[Markup]] = {}
        for symbol in entry.inputs:
            if symbol in named and symbol in self._values:
                by_step.setdefault(self._values[symbol].step, []).append(self.symbol(symbol, entry.step))
        phrase = Markup('<span class="math">{}</span> in step {}')
        phrases = [phrase.format(Markup(", ").join(symbols), step) for step, symbols in by_step.items()]
        if phrases:
            yield Remark("", Markup("From {}.").format(Markup("; ").join(phrases)))

    def _look_up(self, entry: ValueRecord) -> Iterator[Remark]:
        """Where along a table the value was read, which the marked cells alone do not tell."""
        tree = parse_addressed(entry.formula) if entry.formula else None
        if isinstance(tree, ast.Call) and function_name(tree) in CELL_READERS - {"cell"} and len(tree.args) > 2:
            at = ast.unparse(tree.args[2])
            within = self._within_step(entry.step)
            forms = dict.fromkeys(
                equation_html(at, self._values, inputs, None, within) for inputs in (None, entry.inputs)
            )
            yield Remark("", Markup('The table is read at <span class="math">{}</span>.').format(_EQUALS.join(forms)))


def origin_of(entry: ValueRecord) -> str:
    """A pin that overrides nothing is simply an input."""
    if entry.pinned and entry.computed is not None:
        return "pinned"
    is_from_outside = any(address_of(symbol) != address_of(entry.symbol) for symbol in entry.inputs)
    return "handed" if entry.linked and is_from_outside and entry.origin != "given" else entry.origin


def _formula(entry: ValueRecord) -> str:
    """Where a flag picks which of two values a part is handed, only the one that it picked."""
    match parse_addressed(entry.formula) if entry.linked else None:
        case ast.IfExp(test=ast.Name(id=flag), body=if_set, orelse=otherwise) if flag in entry.inputs:
            return ast.unparse(if_set if entry.inputs[flag] else otherwise)
    return entry.formula


def _is_worked(entry: ValueRecord) -> bool:
    if entry.pinned or not shows_formula(entry):
        return False
    # A reason or a note says better than a function's name how a search came to its result.
    tree = parse_addressed(entry.formula)
    is_one_search = isinstance(tree, ast.Call) and not is_mathematics(ast.Call(tree.func, [], []))
    in_words = (entry.decision or entry.notes) if is_one_search else (entry.decision and entry.reason)
    return not in_words or is_mathematics(tree)
