"""Gives a part's steps their addresses, so that they can be walked among those of the other parts."""

import ast
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, overload

from .expressions import Expression
from .functions import Function
from .lookups import LOOKUPS
from .method import Case, Check, Mistake, Remedy, Rule, Step
from .part_scope import scope_of
from .parts import Link, Part
from .schema import CaseSpec
from .scope import Scope
from .syntax import is_call, parse_addressed, with_names
from .templates import Template

_READ_ONLY_TABLES = frozenset(function.name for function in LOOKUPS)
_NO_TEXT = Template("", partial(Expression.parse, functions={}))
_RULE_EXPRESSIONS = (
    *("when", "required", "on_request", "answers_if", "allowed", "needless_words", "options", "vary", "also"),
    *("free_if", "may_be", "may_lie_between"),
)


def linked(rule: Rule, link: Link, functions: dict[str, Function]) -> Rule:
    """The rule, with the link's source as its only way to a value."""
    source = Expression(partial(parse_addressed, link.source), functions)
    case = Case(CaseSpec(formula=link.source), None, source, None, _NO_TEXT, _NO_TEXT, _NO_TEXT)
    changes: dict[str, Any] = {"decision": link.is_choice and rule.spec.decision, "exact": not link.is_choice}
    changes |= {"default": None, "read_from_chart": None}
    changes |= {"help": "" if link.is_choice else "It is handed to this part; pin what it follows from instead."}
    unused: dict[str, Any] = dict.fromkeys(("when", "required", "on_request", "answers_if", "vary", "also", "free_if"))
    return replace(rule, spec=rule.spec.model_copy(update=changes), cases=(case,), is_linked=True, **unused)


class Addresser:
    """Rewrites one part. Formulas are rewritten when they are first used."""

    def __init__(self, part: Part) -> None:
        self.part = part
        self._links = {link.symbol: link for link in part.links}
        self._expressions: dict[Expression, Expression] = {}
        self._functions: dict[int, dict[str, Function]] = {}

    def step(self, step: Step) -> Step:
        at = self.part.at
        return replace(
            step,
            id=at(step.id),
            number=at(step.number),
            title=self._titled(step.title),
            part=at(step.part) if step.part else self.part.address,
            rules=tuple(self._rule(rule) for rule in step.rules if rule.symbol not in self._inlined),
            checks=tuple(map(self._check, step.checks)),
            remedies=tuple(map(self._remedy, step.remedies)),
            mistakes=tuple(map(self._mistake, step.mistakes)),
        )

    @overload
    def expression(self, expression: Expression) -> Expression: ...
    @overload
    def expression(self, expression: None) -> None: ...
    def expression(self, expression: Expression | None) -> Expression | None:
        if expression is None:
            return None
        if expression not in self._expressions:
            tree = partial(self._tree, expression)
            self._expressions[expression] = Expression(tree, self._functions_in_part(expression))
        return self._expressions[expression]

    @cached_property
    def _inlined(self) -> dict[str, str]:
        return {link.symbol: link.source for link in self.part.links if link.kind == "inlined"}

    def _tree(self, expression: Expression) -> ast.expr:
        return with_names(expression.tree, self._node_for)

    def _node_for(self, node: ast.Name | ast.Call) -> ast.expr | None:
        if isinstance(node, ast.Call):
            asks_for_placeholder = is_call(node, "given") and ast.unparse(node.args[0]) in self._inlined
            return ast.Name("false") if asks_for_placeholder else None
        if node.id in self._inlined:
            return parse_addressed(self._inlined[node.id])
        return ast.Name(self.part.at(node.id))

    def _functions_in_part(self, expression: Expression) -> dict[str, Function]:
        key = id(expression.functions)
        if key not in self._functions:
            self._functions[key] = {name: self._in_part(each) for name, each in expression.functions.items()}
        return self._functions[key]

    def _in_part(self, function: Function) -> Function:
        if not function.takes_scope or function.name in _READ_ONLY_TABLES:
            return function
        return replace(function, call=partial(_call_in_part, function.call, self.part.address))

    def _titled(self, text: str) -> str:
        return f"{self.part.title}: {text}"

    def _template(self, template: Template, *, titled: bool = False) -> Template:
        return template.rewritten(self.expression, self._titled("") if titled else "")

    def _each_at(self, names: Iterable[str]) -> tuple[str, ...]:
        return tuple(map(self.part.at, names))

    def _rule(self, rule: Rule) -> Rule:
        spec, at = rule.spec, self.part.at
        changes = {
            "symbol": at(spec.symbol),
            "name": self._titled(spec.name or spec.symbol),
            "else_pins": self._each_at(spec.else_pins),
            "settles": spec.settles and at(spec.settles),
            "answers": spec.answers and at(spec.answers),
            "synonyms": (),
        }
        expressions: dict[str, Any] = {key: self.expression(getattr(rule, key)) for key in _RULE_EXPRESSIONS}
        addressed = replace(
            rule,
            spec=spec.model_copy(update=changes),
            symbol=at(rule.symbol),
            name=self._titled(rule.name),
            step=at(rule.step),
            base=rule.base and at(rule.base),
            cases=tuple(map(self._case, rule.cases)),
            **expressions,
        )
        link = self._links.get(rule.symbol)
        return linked(addressed, link, self.part.method.library.functions) if link else addressed

    def _case(self, case: Case) -> Case:
        return Case(
            spec=case.spec,
            when=self.expression(case.when),
            formula=self.expression(case.formula),
            text=case.text and self._template(case.text),
            reason=self._template(case.reason),
            note=self._template(case.note),
            warning=self._template(case.warning, titled=True),
        )

    def _check(self, check: Check) -> Check:
        spec = check.spec
        remedies = self._each_at(spec.remedies)
        if spec.kind == "limit" and spec.severity in ("fail", "warning"):
            remedies += self.part.if_over_limit
        if check.rates_strength:
            remedies += self.part.if_too_weak
        changes = {
            "id": self.part.at(spec.id),
            "title": self._titled(spec.title),
            "field": spec.field and self.part.at(spec.field),
            "remedies": remedies,
        }
        return Check(
            spec=spec.model_copy(update=changes),
            step=self.part.at(check.step),
            when=self.expression(check.when),
            holds=self.expression(check.holds),
            otherwise=self._template(check.otherwise, titled=spec.severity != "refuse"),
        )

    def _remedy(self, remedy: Remedy) -> Remedy:
        spec, at = remedy.spec, self.part.at
        changes = {
            "id": at(spec.id),
            "change": at(spec.change),
            "reset": self._each_at(spec.reset),
            "hold": self._each_at(spec.hold),
        }
        return Remedy(
            spec=spec.model_copy(update=changes),
            symbols=self._each_at(remedy.symbols),
            when=self.expression(remedy.when),
            to=self.expression(remedy.to),
            provided=self.expression(remedy.provided),
            advice=self._template(remedy.advice, titled=True),
            obstacle=self._template(remedy.obstacle, titled=True),
            written_as=remedy.written_as,
        )

    def _mistake(self, mistake: Mistake) -> Mistake:
        return Mistake(
            spec=mistake.spec.model_copy(update={"symbol": self.part.at(mistake.spec.symbol)}),
            when=self.expression(mistake.when),
            formula=self.expression(mistake.formula),
            using={self.part.at(symbol): self.expression(other) for symbol, other in mistake.using.items()},
            says=self._template(mistake.says),
            mend=self._template(mistake.mend),
        )


def _call_in_part(call: Callable[..., Any], address: str, scope: Scope, *arguments: Any) -> Any:
    return call(scope_of(scope, address), *arguments)
