"""Turns the rules' own expression trees into functions of an array scope."""

import ast
import operator
from collections.abc import Callable, Mapping
from functools import lru_cache, reduce
from typing import Any

import numpy as np

from ..engine.expressions import Expression, Lowering
from ..engine.functions import Function
from ..engine.syntax import function_name, is_call
from ..engine.values import at_most
from .columns import ALL, NONE, Column, Truth, each, either, is_numeric, known_where, missing, numbers, settled, truth

# The language's mathematics, element by element. Its angles are in degrees.
_ELEMENTWISE: Mapping[str, Callable[..., Any]] = {
    "abs": np.abs,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "round": lambda number: np.floor(number + 0.5),
    "floor": np.floor,
    "ceil": np.ceil,
    "sqrt": np.sqrt,
    "exp": np.exp,
    "ln": lambda number: np.log(_nonzero(number)),
    "lg": lambda number: np.log10(_nonzero(number)),
    "rad": np.radians,
    "deg": np.degrees,
    "sin": lambda angle: np.sin(np.radians(angle)),
    "cos": lambda angle: np.cos(np.radians(angle)),
    "tan": lambda angle: np.tan(np.radians(angle)),
    "asin": lambda ratio: np.degrees(np.arcsin(ratio)),
    "acos": lambda ratio: np.degrees(np.arccos(ratio)),
    "atan": lambda ratio: np.degrees(np.arctan(ratio)),
}


def array_form(function: Function) -> Callable[..., Any] | None:
    return function.on_arrays or _ELEMENTWISE.get(function.name)


@lru_cache(maxsize=8192)
def on_arrays(expression: Expression) -> Callable[[Any], Column]:
    return ArrayLowering(expression.functions).compile(expression.tree)


class ArrayLowering(Lowering):
    """Branches become masks, and are evaluated only if some candidate takes them."""

    def __init__(self, functions: Mapping[str, Function]) -> None:
        super().__init__(functions)
        self.namespace |= {
            "numbers": numbers,
            "nonzero": _nonzero,
            "at_most": _at_most,
            "equal": equal,
            "negated": _negated,
            "within": lambda item, items: each(operator.contains, items, item),
            "listed": lambda *items: each(lambda *values: list(values), *items),
        }

    def visit_List(self, node: ast.List) -> str:
        return f"listed({', '.join(map(self.visit, node.elts))})"

    def visit_UnaryOp(self, node: ast.UnaryOp) -> str:
        if isinstance(node.op, ast.Not):
            return f"negated({self.visit(node.operand)})"
        return f"({'-' if isinstance(node.op, ast.USub) else ''}{self._number(node.operand)})"

    def visit_BinOp(self, node: ast.BinOp) -> str:
        left, right = self._number(node.left), self._number(node.right)
        if isinstance(node.op, ast.Div):
            return f"({left} / nonzero({right}))"
        sign = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Pow: "**"}[type(node.op)]
        return f"({left} {sign} {right})"

    def visit_IfExp(self, node: ast.IfExp) -> str:
        test, body, orelse = map(self.visit, (node.test, node.body, node.orelse))
        return f"scope.choose({test}, lambda: {body}, lambda: {orelse})"

    def visit_Call(self, node: ast.Call) -> str:
        if is_call(node, "given"):
            return super().visit_Call(node)
        name = function_name(node)
        self.namespace[f"function_{name}"] = self.functions[name]
        return f"scope.call({', '.join([f'function_{name}', *map(self.visit, node.args)])})"

    def join(self, operator: ast.boolop, conditions: list[str]) -> str:
        branch = "if_true" if isinstance(operator, ast.And) else "if_false"
        return reduce(lambda first, second: f"scope.choose({first}, {branch}=lambda: {second})", conditions)

    def compare(self, operator: ast.cmpop, left: str, right: str) -> str:
        return {
            ast.LtE: f"at_most({left}, {right})",
            ast.GtE: f"at_most({right}, {left})",
            ast.Gt: f"negated(at_most({left}, {right}))",
            ast.Lt: f"negated(at_most({right}, {left}))",
            ast.Eq: f"equal({left}, {right})",
            ast.NotEq: f"negated(equal({left}, {right}))",
            ast.In: f"within({left}, {right})",
            ast.NotIn: f"negated(within({left}, {right}))",
        }[type(operator)]

    def _number(self, node: ast.expr) -> str:
        return self.visit(node) if isinstance(node, ast.BinOp) else f"numbers({self.visit(node)})"


def equal(left: Column, right: Column) -> Truth:
    if is_numeric(left) and is_numeric(right):
        return _compared(operator.eq, left, right)
    return truth(each(operator.eq, left, right))


def _at_most(left: Column, right: Column) -> Truth:
    left, right = numbers(left), numbers(right)
    # The allowance for rounding is worked out on the right-hand side, so put the smaller array there.
    return _compared(at_most, -right, -left) if right.size > left.size else _compared(at_most, left, right)


def _compared(comparison: Callable[[Any, Any], Any], left: Column, right: Column) -> Truth:
    left, right = numbers(left), numbers(right)
    holds = settled(comparison(left, right))
    if holds is ALL:  # then neither side lacks a value
        return Truth(ALL, NONE)
    return known_where(holds, ~either(missing(left), missing(right)))


def _negated(condition: Column) -> Truth:
    known = truth(condition)
    return Truth(known.no, known.yes)


def _nonzero(number: Any) -> Any:
    """Without its zeros, or the infinity that they give could turn into an ordinary number further on."""
    zero = number == 0
    return np.where(zero, np.nan, number) if zero.any() else number
