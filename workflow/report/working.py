"""The working of a step: each value's equation, its numbers, its result and what the record says of it."""

import ast
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from markupsafe import Markup

from ..engine.lookups import CELL_READERS
from ..engine.notation import shows_formula
from ..engine.record import CheckRecord, Record, StepRecord, ValueRecord
from ..engine.syntax import CONSTANTS, function_name, parse_addressed, walk
from ..engine.values import digits_to_tell_apart, is_number
from .concerns import overrules_method, pin_departure
from .figures import USUAL, is_mathematics, percent, typed_digits, value_text
from .margins import required_values
from .typeset import Link, equation_html, symbol_html

_LINE_CHARS = 80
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

    def symbol(self, symbol: str) -> Markup:
        return equation_html(symbol, self._values, link=self._link) if symbol.isidentifier() else symbol_html(symbol)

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

    def rows(self, step: StepRecord) -> list[Row]:
        return [self._row(group, step) for group in self._groups(self._record.values_of(step.number))]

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

    def condition(self, check: CheckRecord) -> list[Markup]:
        """A check's condition in symbols and then in numbers."""
        if not check.holds or not is_mathematics(parse_addressed(check.holds)):
            return []
        forms = [equation_html(check.holds, self._values, link=self._link)]
        if check.inputs and all(map(is_number, check.inputs.values())):
            forms.append(equation_html(check.holds, self._values, check.inputs, self._link))
        return forms

    @cached_property
    def _stems(self) -> dict[str, str]:
        """For each value that belongs to one member, its name without the member's."""
        endings = tuple(f", {member}" for member in self._record.summary.members)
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
        return Row(name, ", ".join(origins), equations, [*self._conditions(group), *own, *shared])

    def _conditions(self, group: Sequence[ValueRecord]) -> Iterator[Remark]:
        """Why this case of the rule applies. A name that was picked has its reason in words instead."""
        cases = (one.condition for one in group if one.computed is None and not isinstance(one.value, str))
        readable = (case for case in dict.fromkeys(cases) if case and is_mathematics(parse_addressed(case)))
        typeset = [equation_html(case, self._values, link=self._link) for case in readable]
        if typeset:
            yield Remark("", Markup('Condition met: <span class="math">{}</span>.').format(Markup("; ").join(typeset)))

    def _alike(self, first: ValueRecord, second: ValueRecord) -> bool:
        """Whether the second's equation is the first's with the members exchanged, so that its numbers are enough."""
        if not (_is_worked(first) and _is_worked(second)):
            return False
        words = [re.findall(r"\w+|\S", entry.formula) for entry in (first, second)]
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
        return _EQUALS.join([self.symbol(entry.symbol), *sides, result])

    def _sides(self, entry: ValueRecord, in_symbols: bool = True) -> list[Markup]:
        """The formula in symbols and in numbers, without a form that only repeats another or the result."""
        tree = parse_addressed(entry.formula)
        if isinstance(tree, ast.Constant):
            return []
        symbols = equation_html(entry.formula, self._values, link=self._link)
        if isinstance(tree, ast.Name) or not any(
            isinstance(node, ast.Name) and node.id in entry.inputs for node in walk(tree)
        ):
            return [symbols]
        return [symbols] * in_symbols + [equation_html(entry.formula, self._values, entry.inputs, self._link)]

    def _remarks(self, entry: ValueRecord, step: StepRecord) -> Iterator[Remark]:
        if isinstance(entry.value, bool) and _is_worked(entry) and entry.formula not in CONSTANTS:
            test = equation_html(entry.formula, self._values, link=self._link)
            yield Remark("", Markup('Whether <span class="math">{}</span>.').format(test))
        as_read = (entry.text(), self.result(entry), value_text(entry.value), str(entry.value).lower())
        if entry.typed and entry.typed not in as_read:
            yield Remark("", f"Typed as “{entry.typed}”" + (f" in {entry.field}." if entry.field else "."))
        if entry.computed is not None:
            yield self._overridden(entry)
        if entry.reason or overrules_method(entry):
            yield Remark("Reason" if entry.pinned else "", entry.reason or "none given.")
        yield from self._look_up(entry)
        yield from (Remark("", note) for note in entry.notes)
        yield from (Remark("Warning", warning, alert=True) for warning in entry.warnings)
        yield from (Remark("† Unconfirmed", text, alert=True) for text in entry.unconfirmed)
        if entry.source and entry.source != step.source:
            yield Remark("", f"Source: {entry.source.rstrip('.')}.")

    def _overridden(self, entry: ValueRecord) -> Remark:
        own = entry.model_copy(update={"value": entry.computed, "computed": None, "pinned": False})
        sides = self._sides(own) if _is_worked(own) else []
        worked = _EQUALS.join([*sides, value_text(own.value, own.unit)])
        off = pin_departure(entry)
        apart = f"; the pin is {percent(off)} {'higher' if off > 0 else 'lower'}" if off else ""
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

    def _look_up(self, entry: ValueRecord) -> Iterator[Remark]:
        """Where along a table the value was read, which the marked cells alone do not tell."""
        tree = parse_addressed(entry.formula) if entry.formula else None
        if isinstance(tree, ast.Call) and function_name(tree) in CELL_READERS - {"cell"} and len(tree.args) > 2:
            at = ast.unparse(tree.args[2])
            forms = dict.fromkeys(equation_html(at, self._values, inputs) for inputs in (None, entry.inputs))
            yield Remark("", Markup('The table is read at <span class="math">{}</span>.').format(_EQUALS.join(forms)))


def origin_of(entry: ValueRecord) -> str:
    """A pin that overrides nothing is simply an input."""
    return "pinned" if entry.pinned and entry.computed is not None else entry.origin


def _is_worked(entry: ValueRecord) -> bool:
    if entry.pinned or not shows_formula(entry):
        return False
    # A reason or a note says better than a function's name how a search came to its result.
    tree = parse_addressed(entry.formula)
    is_one_search = isinstance(tree, ast.Call) and not is_mathematics(ast.Call(tree.func, [], []))
    in_words = (entry.decision or entry.notes) if is_one_search else (entry.decision and entry.reason)
    return not in_words or is_mathematics(tree)
