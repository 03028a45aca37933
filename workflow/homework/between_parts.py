"""Writes out, for each part of a composed method, the routes, mistakes and checks that concern two of them."""

import ast
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache, partial

from ..engine.expressions import Expression
from ..engine.method import Check, Method, Mistake
from ..engine.parts import Part, split_address
from ..engine.schema import CheckSpec, MistakeSpec
from ..engine.syntax import parse_addressed, with_names
from ..engine.templates import Template
from .habits import CheckBetween, EntryBetween, MistakeBetween, habits_of
from .homes import address_of, title_of


@dataclass
class Between:
    routes: dict[str, list[Expression]] = field(default_factory=dict)  # by the symbol that they reach
    mistakes: list[Mistake] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)


@lru_cache(maxsize=32)
def between_parts(method: Method) -> Between:
    """An entry is passed over wherever it names a part or a symbol that is not there."""
    between = Between()
    for prefix, composed in _composed_within(method, ""):
        habits = habits_of(composed)
        for route in habits.route:
            for place, symbol in _places(method, composed, prefix, route):
                formulas = (place.expression(text) for written in route.formulas for text in place.for_members(written))
                between.routes.setdefault(symbol, []).extend(filter(None, formulas))
        for mistake in habits.mistake:
            written_out = (
                place.mistake(symbol, mistake) for place, symbol in _places(method, composed, prefix, mistake)
            )
            between.mistakes.extend(filter(None, written_out))
        for check in habits.check:
            checks = (place.check(symbol, check) for place, symbol in _places(method, composed, prefix, check))
            between.checks.extend(filter(None, checks))
    return between


def _composed_within(method: Method, prefix: str) -> Iterator[tuple[str, Method]]:
    if method.parts:
        yield prefix, method
    for part in method.parts:
        yield from _composed_within(part.method, prefix + part.at(""))


def _places(whole: Method, method: Method, prefix: str, entry: EntryBetween) -> Iterator[tuple["_Place", str]]:
    """Each place at which an entry holds, with the symbol that it is about there."""
    for written in entry.symbols:
        group = split_address(written)[0]
        in_group = [at for at, part in enumerate(method.parts) if part.group == group]
        suffixes = [member.suffix for member in method.spec.members] if "{i}" in written else [""]
        for at in in_group or [len(method.parts) - 1]:
            for suffix in suffixes:
                place = _Place(whole, method, prefix, at, suffix)
                if symbol := place.symbol(written):
                    yield place, symbol


def _port(method: Method, name: str) -> Expression | None:
    """The ports number the members, whatever their suffixes."""
    for number, member in enumerate(method.spec.members, 1):
        if name.endswith(member.suffix) and (port := method.ports.get(f"{name.removesuffix(member.suffix)}_{number}")):
            return port
    return method.ports.get(name)


class _LackingError(Exception):
    """A part or a symbol is not there."""


@dataclass(frozen=True)
class _Place:
    """Where an entry is written out: at one of the parts of `method`, which lies at `prefix` in the whole."""

    whole: Method
    method: Method
    prefix: str
    at: int
    suffix: str  # of the member, if the entry is for each

    def for_members(self, text: str) -> list[str]:
        """A route's formula, once for each member that its {j} may stand for."""
        return list(dict.fromkeys(text.replace("{j}", member.suffix) for member in self.method.spec.members))

    def symbol(self, written: str) -> str:
        expression = self.expression(written)
        return expression.tree.id if expression and isinstance(expression.tree, ast.Name) else ""

    def expression(self, text: str) -> Expression | None:
        try:
            return self._parsed(text)
        except _LackingError:
            return None

    def mistake(self, symbol: str, written: MistakeBetween) -> Mistake | None:
        spec = MistakeSpec(**written.model_dump(exclude={"symbols"}), symbol=symbol)
        try:
            when, formula = (self._parsed(text) if text else None for text in (spec.when, spec.formula))
            if not (formula or spec.using):  # a choice is mistaken whatever its value
                formula = Expression(ast.Name(symbol), {})
            using = {self._parsed(key).text: self._parsed(text) for key, text in spec.using.items()}
            return Mistake(
                spec, when, formula, using, *(Template(text, self._parsed) for text in (spec.says, spec.mend))
            )
        except _LackingError:
            return None

    def check(self, symbol: str, written: CheckBetween) -> Check | None:
        """It belongs to the part that has the symbol, and is named as that part's own checks are."""
        title = f"{title_of(self.whole, symbol)}: ".removeprefix(": ")
        name = f"{address_of(symbol)}.{written.id}".removeprefix(".")
        spec = CheckSpec(id=name, title=title + written.title, holds="", otherwise="", kind="limit", field=symbol)
        try:
            when, holds = self._parsed(written.when or "true"), self._parsed(written.holds)
            otherwise = Template(title + written.otherwise, self._parsed)
        except _LackingError:
            return None
        return Check(spec, self.whole.rules[symbol].step, when, holds, otherwise)

    def _parsed(self, text: str) -> Expression:
        tree = with_names(parse_addressed(text.replace("{i}", self.suffix)), self._node_for)
        return Expression(tree, self.whole.library.functions)

    def _node_for(self, node: ast.Name | ast.Call) -> ast.expr | None:
        if isinstance(node, ast.Call):
            return None
        word, name = split_address(node.id)
        if not word and (term := self.method.spec.terms_in(self.method.units).get(name)):
            return self._parsed(term).tree
        if not word:
            return self._existing(self.prefix, ast.Name(name))
        part = self._part(word)
        port = None if name in part.method.rules else _port(part.method, name)
        tree = port.tree if port else ast.Name(name)
        return with_names(tree, partial(self._existing, self.prefix + part.at("")))

    def _existing(self, prefix: str, node: ast.Name | ast.Call) -> ast.expr | None:
        if isinstance(node, ast.Call):
            return None
        if prefix + node.id not in self.whole.rules:
            raise _LackingError
        return ast.Name(prefix + node.id)

    def _part(self, word: str) -> Part:
        """By its address; or by its group, as the latest one so far, the one before that, or the last of all."""
        parts = self.method.parts
        so_far = parts[: self.at + 1]
        for candidates in (
            [part for part in parts if word in (part.address, f"last_{part.group}")],
            [part for part in so_far if word == part.group],
            [part for part in so_far if word == f"{part.group}_before"][:-1],
        ):
            if candidates:
                return candidates[-1]
        raise _LackingError
