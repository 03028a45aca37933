"""A recorded formula as one line of plain text, with its symbols or with its numbers put in."""

import ast
from collections.abc import Mapping

from .lookups import CELL_READERS
from .record import ValueRecord
from .syntax import function_name, is_call, parse_addressed
from .values import Value, format_number, format_value


def plain_formula(formula: str, inputs: Mapping[str, Value] | None = None) -> str:
    """The formula in a calculator's notation; with `inputs`, their values stand in place of their symbols."""
    text = ast.unparse(_Plain(inputs or {}).visit(parse_addressed(formula)))
    for python, usual in ((" ** ", "^"), (" * ", " × "), ("<=", "≤"), (">=", "≥"), ("!=", "≠"), ("==", "=")):
        text = text.replace(python, usual)
    return text


def shows_formula(entry: ValueRecord) -> bool:
    """Whether the formula is worth showing: it gave the value, and is no mere look-up or picking of a name."""
    if not entry.formula or entry.computed is not None or entry.origin == "table" or isinstance(entry.value, str):
        return False
    return function_name(parse_addressed(entry.formula)) not in CELL_READERS


def worked_line(entry: ValueRecord) -> str:
    """`symbol = formula = numbers = result`, leaving out whatever would repeat itself or was overridden."""
    parts = [entry.symbol]
    if shows_formula(entry) and not isinstance(entry.value, bool):
        parts += [plain_formula(entry.formula), plain_formula(entry.formula, entry.inputs)]
    bare = format_value(entry.value)
    return " = ".join([*(part for part in dict.fromkeys(parts) if part.strip("'") != bare), entry.text()])


class _Plain(ast.NodeTransformer):
    """Printed values go in as names, which unparse leaves alone."""

    def __init__(self, inputs: Mapping[str, Value]) -> None:
        self._inputs = inputs

    def visit_Call(self, node: ast.Call) -> ast.expr:
        return node if is_call(node, "given") else ast.Call(node.func, [self.visit(arg) for arg in node.args], [])

    def visit_Constant(self, node: ast.Constant) -> ast.expr:
        return _printed(format_number(node.value, 6)) if isinstance(node.value, float) else node

    def visit_Name(self, node: ast.Name) -> ast.expr:
        if node.id not in self._inputs:
            return ast.Name("π") if node.id == "pi" else node
        value = self._inputs[node.id]
        return ast.Constant(value) if isinstance(value, str) else _printed(format_value(value))


def _printed(number: str) -> ast.Name:
    return ast.Name(f"({number})" if number.startswith("-") or "×" in number else number)
