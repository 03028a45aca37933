"""An expression, ready to evaluate in a scope."""

import ast
import copy
import math
from collections.abc import Callable, Mapping
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from .functions import Function
from .lookups import CELL_READERS
from .syntax import CONSTANTS, WithTerms, as_given, function_name, is_call, require_functions, walk
from .values import NoValueError, at_most, is_number

if TYPE_CHECKING:
    from .scope import Scope


class Expression:
    def __init__(self, tree: ast.expr | Callable[[], ast.expr], functions: Mapping[str, Function]) -> None:
        """Given a function that makes the tree, it is parsed only when it is first used."""
        self.functions = functions
        self._tree = tree
        if isinstance(tree, ast.expr):
            require_functions(self.calls, functions)

    @classmethod
    def parse(
        cls, text: str, functions: Mapping[str, Function], terms: Mapping[str, str] | None = None
    ) -> "Expression":
        return cls(WithTerms(terms or {}).parse(text), functions)

    @cached_property
    def tree(self) -> ast.expr:
        return self._tree if isinstance(self._tree, ast.expr) else self._tree()

    @cached_property
    def _nodes(self) -> list[ast.expr]:
        return walk(self.tree)

    @cached_property
    def calls(self) -> tuple[ast.Call, ...]:
        return tuple(node for node in self._nodes if isinstance(node, ast.Call))

    @cached_property
    def symbols(self) -> tuple[str, ...]:
        names = (node.id for node in self._nodes if isinstance(node, ast.Name) and node.id not in CONSTANTS)
        return tuple(dict.fromkeys(names))

    @cached_property
    def asked_if_given(self) -> tuple[str, ...]:
        return tuple(ast.unparse(call.args[0]) for call in self.calls if is_call(call, "given"))

    @cached_property
    def text(self) -> str:
        return ast.unparse(self.tree)

    def __call__(self, scope: "Scope") -> Any:
        try:
            return self._compiled(scope)
        except ZeroDivisionError:
            raise NoValueError("it divides by zero") from None
        except OverflowError:
            raise NoValueError("a number in it is too large") from None
        except ValueError:
            raise NoValueError("a root, logarithm or angle in it has no real value") from None
        except (TypeError, IndexError, AttributeError) as error:
            raise NoValueError(f"its operands do not fit ({error})") from None

    @cached_property
    def _compiled(self) -> Callable[["Scope"], Any]:
        return Lowering(self.functions).compile(self.tree)

    @property
    def is_one_reading(self) -> bool:
        """Whether the whole expression is one call of a function that can read tables."""
        function = self.functions.get(function_name(self.tree))
        return function is not None and function.takes_scope

    def with_cells_filled(self, scope: "Scope") -> str:
        """The text, with each table look-up inside a larger formula replaced by the number that it reads.

        Of alternatives that only depend on whether a symbol is given, just the one that applies is written.
        """
        if " if given(" in self.text and (plain := as_given(self.tree, scope.is_given)) is not self.tree:
            return Expression(plain, self.functions).with_cells_filled(scope)
        if function_name(self.tree) in CELL_READERS or not self._lookups:
            return self.text
        filled: dict[int, Any] = {}
        for lookup in self._lookups:
            try:
                filled[id(lookup.tree)] = _literal(lookup(scope))
            except NoValueError:
                continue  # in a branch that was not taken
        # deepcopy takes whatever its memo holds for a node in place of copying that node.
        return ast.unparse(copy.deepcopy(self.tree, filled)).replace(" + -", " - ")

    @cached_property
    def _lookups(self) -> list["Expression"]:
        return [Expression(call, self.functions) for call in self.calls if function_name(call) in CELL_READERS]

    def as_it_holds(self, scope: "Scope") -> str:
        """The text of a condition that holds, with only the first true one of any alternatives."""
        return ast.unparse(self._true_part(scope)) if " or " in self.text or " else " in self.text else self.text

    def _true_part(self, scope: "Scope") -> ast.expr:
        tree = self.tree
        if isinstance(tree, ast.IfExp):
            test, if_true, if_false = self._parts
            return (if_true if test(scope) else if_false)._true_part(scope)
        if not isinstance(tree, ast.BoolOp):
            return tree
        if isinstance(tree.op, ast.Or):
            return next(part for part in self._parts if part(scope))._true_part(scope)
        return ast.BoolOp(ast.And(), [part._true_part(scope) for part in self._parts])

    def margin(self, scope: "Scope") -> float | None:
        """How far a condition is from its nearest limit, as a fraction; negative when it fails."""
        try:
            if isinstance(self.tree, ast.BoolOp):
                margins = [margin for part in self._parts if (margin := part.margin(scope)) is not None]
                return (min if isinstance(self.tree.op, ast.And) else max)(margins, default=None)
            if not isinstance(self.tree, ast.Compare):
                return None
            sides = pairwise(part(scope) for part in self._parts)
            gaps = [
                (right - left if isinstance(op, ast.Lt | ast.LtE) else left - right) / (max(abs(left), abs(right)) or 1)
                for op, (left, right) in zip(self.tree.ops, sides, strict=True)
                if isinstance(op, ast.Lt | ast.LtE | ast.Gt | ast.GtE)
            ]
            return min(gaps, default=None)
        except NoValueError:
            return None

    @cached_property
    def _parts(self) -> list["Expression"]:
        children = ast.iter_child_nodes(self.tree)
        return [Expression(child, self.functions) for child in children if isinstance(child, ast.expr)]


def _literal(value: Any) -> ast.expr:
    return ast.UnaryOp(ast.USub(), ast.Constant(-value)) if is_number(value) and value < 0 else ast.Constant(value)


class Lowering(ast.NodeVisitor):
    """Turns a whitelisted tree into a Python function of the scope. Each visit returns source text.

    Only names from the tree's own whitelist and `repr` of its literals reach that text, and it runs without builtins.
    """

    def __init__(self, functions: Mapping[str, Function]) -> None:
        self.functions = functions
        self.namespace: dict[str, Any] = {"__builtins__": {}, "power": math.pow, "at_most": at_most}

    def compile(self, tree: ast.expr) -> Callable[[Any], Any]:
        compiled: Callable[[Any], Any] = eval(f"lambda scope: {self.visit(tree)}", self.namespace)
        return compiled

    def visit_Constant(self, node: ast.Constant) -> str:
        return repr(node.value)

    def visit_Name(self, node: ast.Name) -> str:
        return repr(CONSTANTS[node.id]) if node.id in CONSTANTS else f"scope[{node.id!r}]"

    def visit_List(self, node: ast.List) -> str:
        return f"[{', '.join(map(self.visit, node.elts))}]"

    def visit_UnaryOp(self, node: ast.UnaryOp) -> str:
        operator = {ast.USub: "-", ast.UAdd: "+", ast.Not: "not "}[type(node.op)]
        return f"({operator}{self.visit(node.operand)})"

    def visit_BinOp(self, node: ast.BinOp) -> str:
        left, right = self.visit(node.left), self.visit(node.right)
        if isinstance(node.op, ast.Pow):
            return f"power({left}, {right})"
        operator = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/"}[type(node.op)]
        # The unary plus refuses text and lists, which * would repeat without bound.
        return f"(+{left} {operator} +{right})"

    def visit_BoolOp(self, node: ast.BoolOp) -> str:
        return self.join(node.op, [self.visit(value) for value in node.values])

    def visit_Compare(self, node: ast.Compare) -> str:
        sides = pairwise(self.visit(side) for side in (node.left, *node.comparators))
        return self.join(ast.And(), [self.compare(op, *pair) for op, pair in zip(node.ops, sides, strict=True)])

    def visit_IfExp(self, node: ast.IfExp) -> str:
        return f"({self.visit(node.body)} if {self.visit(node.test)} else {self.visit(node.orelse)})"

    def visit_Call(self, node: ast.Call) -> str:
        if is_call(node, "given"):
            return f"scope.is_given({ast.unparse(node.args[0])!r})"
        function = self.functions[function_name(node)]
        self.namespace[f"call_{function.name}"] = function.call
        arguments = ["scope"] * function.takes_scope + [self.visit(argument) for argument in node.args]
        return f"call_{function.name}({', '.join(arguments)})"

    def join(self, operator: ast.boolop, conditions: list[str]) -> str:
        return f"({(' and ' if isinstance(operator, ast.And) else ' or ').join(conditions)})"

    def compare(self, operator: ast.cmpop, left: str, right: str) -> str:
        return {
            ast.LtE: f"at_most({left}, {right})",
            ast.GtE: f"at_most({right}, {left})",
            ast.Gt: f"(not at_most({left}, {right}))",
            ast.Lt: f"(not at_most({right}, {left}))",
            ast.Eq: f"({left} == {right})",
            ast.NotEq: f"({left} != {right})",
            ast.In: f"({left} in {right})",
            ast.NotIn: f"({left} not in {right})",
        }[type(operator)]
