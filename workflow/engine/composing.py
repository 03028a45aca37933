"""Joins a method and its parts into one method, which is walked, recorded and marked like any other.

Its own steps come first, then each part's, and last those steps of any of them that say `closing`.
"""

import ast
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial, reduce
from itertools import count

from .addressing import Addresser, linked
from .expressions import Expression
from .method import Case, Check, Method, Remedy, Step
from .parts import Link, Part, split_address
from .schema import MethodSpec, SafetySpec
from .syntax import function_name, is_call, with_names

_FOLDS = {"product": ast.Mult, "total": ast.Add}


@lru_cache(maxsize=64)
def composed(head: Method, parts: tuple[Part, ...], links: tuple[Link, ...] = ()) -> Method:
    """The method that `head` makes with these parts. `links` give values of the head's own from the parts'."""
    addressers = [Addresser(part) for part in parts]
    own = [_head_step(step, head, addressers, links) for step in head.steps]
    of_parts = [addresser.step(step) for addresser in addressers for step in addresser.part.method.steps]
    steps = [step for step in (*own, *of_parts) if not step.closing]
    steps += [replace(step, closing=False) for step in (*of_parts, *own) if step.closing]
    steps = _without_remedies_of_links(_renumbered(steps), parts)
    supplied = {part.at(link.symbol) for part in parts for link in part.links if link.kind == "given"}
    supplied.update(part.at(symbol) for part in parts for symbol in part.method.supplied)
    digests = {name: digest for method in (head, *(p.method for p in parts)) for name, digest in method.digests.items()}
    return replace(
        head,
        spec=_joined_spec(head.spec, parts),
        steps=tuple(_with_later_parts_reset(step, parts) for step in steps),
        digests=digests,
        ports={name: _gathering(port, addressers) for name, port in head.ports.items()},
        head=head,
        parts=parts,
        supplied=frozenset(supplied),
    )


def _head_step(step: Step, head: Method, addressers: Sequence[Addresser], links: Sequence[Link]) -> Step:
    by_symbol = {link.symbol: link for link in links}
    rules = []
    for rule in step.rules:
        if rule.symbol in by_symbol:
            rules.append(linked(rule, by_symbol[rule.symbol], head.library.functions))
        else:
            rules.append(replace(rule, cases=tuple(_gathering_case(case, addressers) for case in rule.cases)))
    mistakes = []
    for mistake in step.mistakes:
        mistakes.append(replace(mistake, formula=mistake.formula and _gathering(mistake.formula, addressers)))
    return replace(step, rules=tuple(rules), mistakes=tuple(mistakes))


def _gathering_case(case: Case, addressers: Sequence[Addresser]) -> Case:
    return replace(case, formula=_gathering(case.formula, addressers)) if case.formula else case


def _gathering(expression: Expression, addressers: Sequence[Addresser]) -> Expression:
    """The expression with each('stage', 'mass') written out as a list of that port of every stage."""

    def written_out(node: ast.Name | ast.Call) -> ast.expr | None:
        if isinstance(node, ast.Name):
            return None
        if is_call(node, "each"):
            return ast.List(_ports(node, addressers))
        if not (len(node.args) == 1 and isinstance(each := node.args[0], ast.Call) and is_call(each, "each")):
            return None
        items, name = _ports(each, addressers), function_name(node)
        if name == "last" or len(items) == 1:
            return items[-1]
        if name in _FOLDS:
            return reduce(lambda left, right: ast.BinOp(left, _FOLDS[name](), right), items)
        return ast.Call(node.func, items, [])

    return Expression(lambda: with_names(expression.tree, written_out), expression.functions)


def _ports(each: ast.Call, addressers: Sequence[Addresser]) -> list[ast.expr]:
    group, port = map(ast.literal_eval, each.args)
    members = (addresser for addresser in addressers if group in (addresser.part.group, addresser.part.address))
    return [member.expression(member.part.method.ports[port]).tree for member in members]


def _renumbered(steps: Sequence[Step]) -> list[Step]:
    positions = count()
    return [replace(step, rules=tuple(replace(r, position=next(positions)) for r in step.rules)) for step in steps]


def _without_remedies_of_links(steps: Sequence[Step], parts: Sequence[Part]) -> list[Step]:
    """A part cannot change what it is handed. Where that is another part's choice, that part's remedy serves."""
    sources = {part.at(link.symbol): link.source for part in parts for link in part.links}
    remedies = [remedy for step in steps for remedy in step.remedies]
    stand_ins: dict[str, list[str]] = {}
    for remedy in remedies:
        if handed := [sources[symbol] for symbol in remedy.symbols if symbol in sources]:
            stand_ins[remedy.spec.id] = list(_namesakes(remedy, _first_source(handed[0], sources), remedies))
    redirected = partial(_redirected, stand_ins)
    return [
        replace(
            step,
            checks=tuple(map(redirected, step.checks)),
            remedies=tuple(remedy for remedy in step.remedies if remedy.spec.id not in stand_ins),
        )
        for step in steps
    ]


def _first_source(symbol: str, sources: dict[str, str]) -> str:
    while symbol in sources:
        symbol = sources[symbol]
    return symbol


def _namesakes(remedy: Remedy, symbol: str, remedies: Sequence[Remedy]) -> Iterator[str]:
    """The remedies that are written as this one is, and change that symbol."""
    for other in remedies:
        if symbol in other.symbols and other.written_as == remedy.written_as:
            yield other.spec.id


def _redirected(stand_ins: dict[str, list[str]], check: Check) -> Check:
    if stand_ins.keys().isdisjoint(check.spec.remedies):
        return check
    names: list[str] = []
    for name in check.spec.remedies:
        if name not in stand_ins:
            names.append(name)
        elif check.binds:  # mere advice on one part is no reason to change another
            names += [other for other in stand_ins[name] if other not in stand_ins]
    return replace(check, spec=check.spec.model_copy(update={"remedies": tuple(names)}))


def _with_later_parts_reset(step: Step, parts: Sequence[Part]) -> Step:
    """What was mended in the later parts was mended for a duty that a remedy here may change."""
    addresses = [part.address for part in parts if part.is_design]
    own = split_address(step.number)[0]
    later = addresses[addresses.index(own) + 1 :] if own in addresses else addresses
    remedies = []
    for remedy in step.remedies:
        spec = remedy.spec.model_copy(update={"reset": (*remedy.spec.reset, *later)})
        remedies.append(replace(remedy, spec=spec))
    return replace(step, remedies=tuple(remedies))


def _joined_spec(spec: MethodSpec, parts: Sequence[Part]) -> MethodSpec:
    """The head's, with the parts' members, pairs and what their summaries say of safety."""
    designs = [part for part in parts if part.is_design]
    pairs: dict[str, str] = {}
    safety: list[SafetySpec] = []
    capacities: list[str] = []
    strengths: list[str] = []
    for part in designs:
        of_part = part.method.spec
        pairs |= {part.at(base): f"{part.title}: {name}" for base, name in of_part.pairs.items()}
        for row in of_part.summary.safety:
            safety.append(SafetySpec(symbol=part.at(row.symbol), required=part.at(row.required)))
        capacities += map(part.at, of_part.summary.capacities)
        strengths += map(part.at, of_part.summary.strengths)
    summary = {"safety": tuple(safety), "capacities": tuple(capacities), "strengths": tuple(strengths)}
    changes = {"members": designs[0].method.spec.members, "pairs": pairs}
    return spec.model_copy(update={**changes, "summary": spec.summary.model_copy(update=summary)})
