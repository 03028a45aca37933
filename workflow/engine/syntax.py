"""The expression language's grammar: a whitelisted subset of Python's, and its rewriting by terms."""

import ast
import math
import re
import warnings
from collections.abc import Callable, Collection, Mapping
from functools import reduce

from ..inputs.errors import InputError
from ..inputs.limits import MAX_EXPRESSION_CHARS, MAX_EXPRESSION_DEPTH
from .models import suggest

CONSTANTS: Mapping[str, float | bool] = {"pi": math.pi, "true": True, "false": False}
_WORD = re.compile(r"""'[^']*'|"[^"]*"|\w+""")
_LARGEST_LITERAL = 1e100
_ALLOWED = (
    *(ast.BinOp, ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow, ast.UnaryOp, ast.USub, ast.UAdd, ast.Not),
    *(ast.Compare, ast.Eq, ast.NotEq, ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.In, ast.NotIn),
    *(ast.BoolOp, ast.And, ast.Or, ast.IfExp, ast.Call, ast.Name, ast.Load, ast.Constant, ast.List),
)


def parse(text: str) -> ast.expr:
    """Parse an expression, refusing everything outside the language."""
    tree = _python(text)
    _admit(tree, text, 0)
    return tree


def parse_addressed(text: str) -> ast.expr:
    """As `parse`, for a recorded formula or a link, where a symbol may have an address such as stage2.Wt."""
    tree: ast.expr = _WithAddresses().visit(_python(text))
    _admit(tree, text, 0)
    return tree


class _WithAddresses(ast.NodeTransformer):
    def visit_Attribute(self, node: ast.Attribute) -> ast.expr:
        part = self.visit(node.value)
        return ast.Name(f"{part.id}.{node.attr}", ast.Load()) if isinstance(part, ast.Name) else node


def _python(text: str) -> ast.expr:
    if len(text) > MAX_EXPRESSION_CHARS:
        raise InputError(f"the expression is longer than {MAX_EXPRESSION_CHARS} characters; split it into values")
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(" ".join(text.split()), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise InputError(f"cannot read {text!r}; check its brackets, quotes and operators") from None


def parse_sound(text: str) -> ast.expr:
    """Parse an expression of the built-in rules, which the tests have already put through `parse`."""
    return ast.parse(" ".join(text.split()), mode="eval").body


def _admit(node: ast.AST, text: str, depth: int) -> None:
    if depth > MAX_EXPRESSION_DEPTH:
        raise InputError(f"the expression is nested deeper than {MAX_EXPRESSION_DEPTH}; split it into values")
    if isinstance(node, ast.BitXor):
        raise InputError(f"write powers with ** in {text!r}")
    allowed = isinstance(node, _ALLOWED)
    if isinstance(node, ast.Constant):
        value = node.value
        allowed = isinstance(value, str) or (isinstance(value, int | float) and abs(value) < _LARGEST_LITERAL)
    elif isinstance(node, ast.Call):
        allowed = isinstance(node.func, ast.Name)
        if is_call(node, "given"):
            allowed = len(node.args) == 1 and isinstance(node.args[0], ast.Name)
    if not allowed:
        raise InputError(
            f"{text!r} is outside the expression language; "
            "use numbers, text, symbols, + - * / **, comparisons, and, or, not, if-else, lists and named functions"
        )
    if not isinstance(node, ast.Name | ast.Constant):
        for child in ast.iter_child_nodes(node):
            _admit(child, text, depth + 1)


def function_name(node: ast.AST) -> str:
    """The name of the function that a node calls, or "" if it is no call."""
    return node.func.id if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) else ""


def is_call(node: ast.AST, name: str) -> bool:
    return function_name(node) == name


def walk(node: ast.expr) -> list[ast.expr]:
    """The node and its operands, left to right. Function names and the argument of given() are not operands."""
    nodes = []
    waiting = [node]
    while waiting:
        node = waiting.pop()
        nodes.append(node)
        if isinstance(node, ast.BinOp):
            waiting += (node.right, node.left)
        elif isinstance(node, ast.Call):
            waiting += () if is_call(node, "given") else reversed(node.args)
        elif not isinstance(node, ast.Name | ast.Constant):
            waiting += reversed([child for child in ast.iter_child_nodes(node) if isinstance(child, ast.expr)])
    return nodes


def with_names(node: ast.expr, replaced: Callable[[ast.Name | ast.Call], ast.expr | None]) -> ast.expr:
    """A copy in which each symbol or call is what `replaced` gives for it, unless that is None."""
    if isinstance(node, ast.Name):
        return node if node.id in CONSTANTS else replaced(node) or node
    if isinstance(node, ast.Call):
        return replaced(node) or ast.Call(node.func, [with_names(arg, replaced) for arg in node.args], [])
    fields = dict(ast.iter_fields(node))
    for name, field in fields.items():
        if isinstance(field, ast.expr):
            fields[name] = with_names(field, replaced)
        elif isinstance(field, list):
            fields[name] = [with_names(item, replaced) if isinstance(item, ast.expr) else item for item in field]
    return type(node)(**fields)


def require_functions(nodes: Collection[ast.expr], known: Collection[str]) -> None:
    for name in map(function_name, nodes):
        if name and name != "given" and name not in known:
            raise InputError(f"unknown function {name}; {suggest(name, known)}")


class WithTerms(ast.NodeTransformer):
    """Puts each term's text in place of its name.

    A product that holds a term is tidied into one fraction, so that with `tooth` standing for 1/Pd,
    `NP * tooth` prints as NP/Pd, and a conversion factor of 1 does not print at all.
    """

    def __init__(
        self, terms: Mapping[str, str], read: Callable[[str], ast.expr] = parse, within: frozenset[str] = frozenset()
    ) -> None:
        self._terms = terms
        self._read = read
        self._trees: dict[str, ast.expr] = {}
        self._within = within  # a term that names itself means the symbol of that name

    def parse(self, text: str) -> ast.expr:
        """The expression's tree, with its terms in place."""
        tree = self._read(text)
        if self._terms.keys().isdisjoint(_WORD.findall(text)):
            return tree
        written_out: ast.expr = self.visit(tree)
        return written_out

    def words(self, text: str) -> set[str]:
        """Every name and quoted word in the text and in its terms, found without parsing either."""
        words: set[str] = set()
        waiting = [text]
        while waiting:
            for word in _WORD.findall(waiting.pop()):
                if word not in words and word in self._terms:
                    waiting.append(self._terms[word])
                words.add(word)
        return words

    def visit_Name(self, node: ast.Name) -> ast.expr:
        name = node.id
        if name not in self._terms or name in self._within:
            return node
        if name not in self._trees:
            inner = WithTerms(self._terms, self._read, self._within | {name})
            inner._trees = self._trees
            self._trees[name] = inner.parse(self._terms[name])
        return self._trees[name]

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        above, below = _factors(node)
        holds_term = any(isinstance(factor, ast.Name) and factor.id in self._terms for factor in above + below)
        node = ast.BinOp(self.visit(node.left), node.op, self.visit(node.right))
        if not holds_term:
            return node
        above, below = _factors(node)
        numerator, denominator = _product(above), _product(below)
        return numerator if _is_one(denominator) else ast.BinOp(numerator, ast.Div(), denominator)


def as_given(node: ast.expr, is_given: Callable[[str], bool]) -> ast.expr:
    """Settles each `a if given(x) else b` in arithmetic, and drops a factor that is then 1. Else the node itself."""
    if isinstance(node, ast.IfExp) and isinstance(node.test, ast.Call) and is_call(node.test, "given"):
        return as_given(node.body if is_given(ast.unparse(node.test.args[0])) else node.orelse, is_given)
    if isinstance(node, ast.Call):
        arguments = [as_given(argument, is_given) for argument in node.args]
        return node if arguments == node.args else ast.Call(node.func, arguments, [])
    if not isinstance(node, ast.BinOp):
        return node
    left, right = as_given(node.left, is_given), as_given(node.right, is_given)
    if left is node.left and right is node.right:
        return node
    is_idle = _is_one(right) and isinstance(node.op, ast.Mult | ast.Div)
    return left if is_idle else ast.BinOp(left, node.op, right)


def _factors(node: ast.expr) -> tuple[list[ast.expr], list[ast.expr]]:
    """The factors above and below the line of a chain of products and quotients."""
    if not (isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div)):
        return [node], []
    (above, below), (right_above, right_below) = _factors(node.left), _factors(node.right)
    if isinstance(node.op, ast.Div):
        right_above, right_below = right_below, right_above
    return above + right_above, below + right_below


def _product(factors: list[ast.expr]) -> ast.expr:
    kept = [factor for factor in factors if not _is_one(factor)] or [ast.Constant(1)]
    kept.sort(key=lambda factor: not isinstance(factor, ast.Constant))
    return reduce(lambda left, right: ast.BinOp(left, ast.Mult(), right), kept)


def _is_one(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and node.value == 1
