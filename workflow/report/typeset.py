"""Sets a recorded expression as HTML, with its symbols or with its numbers put in. The styles are in steps.css."""

import ast
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from markupsafe import Markup

from ..engine.record import ValueRecord
from ..engine.syntax import function_name, is_call, parse_addressed
from ..engine.values import Value
from . import boxes
from .boxes import Binding, Box, row, text
from .figures import digits_to_reproduce, value_text

Link = Callable[[str], str | None]

_GREEK_NAMES = "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
_GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθκλμνξπρστφχψω", strict=True))
_GREEK |= {name.capitalize(): letter.upper() for name, letter in _GREEK.items()}
_RELATIONS = {
    **{ast.Eq: "=", ast.NotEq: "≠", ast.Lt: "<", ast.LtE: "≤", ast.Gt: ">", ast.GtE: "≥"},
    **{ast.In: "is in", ast.NotIn: "is not in"},
}
_FENCES = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}
_TRIGONOMETRY = ("sin", "cos", "tan")
_LITERAL_DIGITS = 10
_WIDEST_FRACTION = 85  # a wider one goes on the line, where it can break
_UNBROKEN_WIDTH = 50  # in characters; a wider expression may break at its operators


@dataclass(frozen=True)
class Within:
    """The part of a design in whose working an equation stands. Only its own symbols go without an address."""

    address: str = ""
    whole: str = ""  # what the whole design is called, whose own symbols have no address to tell them by

    def prefix(self, address: str) -> str:
        """What stands before a symbol of the part at `address`."""
        if address == self.address:
            return ""
        if not address:
            return f"{self.whole}’s\u00a0"
        return f"{address}.".removeprefix(f"{self.address}.")


def symbol_html(shown: str) -> Markup:
    """A symbol in italics. What follows its first underscore is its subscript."""
    return Markup(_symbol(shown).html)


def equation_html(
    formula: str,
    values: Mapping[str, ValueRecord],
    inputs: Mapping[str, Value] | None = None,
    link: Link | None = None,
    within: Within | None = None,
) -> Markup:
    """One side of an equation, or a condition. With `inputs`, their values stand in place of their symbols.

    `values` tells how each symbol is shown, and `link` gives the address that a symbol leads to, if any.
    """
    tree = parse_addressed(formula)
    setter = _Setter(values, inputs or {}, digits_to_reproduce(tree, inputs) if inputs else 0, link, within or Within())
    box = setter.set(tree)
    if box.width <= _UNBROKEN_WIDTH:
        return Markup(boxes.unbroken(box).html)
    setter.may_break = True
    return Markup(setter.set(tree).html)


def _symbol(shown: str) -> Box:
    base, _, subscript = re.sub(r"[A-Za-z]+", lambda word: _GREEK.get(word[0], word[0]), shown).partition("_")
    return boxes.symbol(base, subscript.replace("_", ","))


class _Setter:
    def __init__(
        self,
        values: Mapping[str, ValueRecord],
        inputs: Mapping[str, Value],
        digits: int,
        link: Link | None,
        within: Within,
    ) -> None:
        self._values, self._inputs, self._digits, self._link = values, inputs, digits, link
        self._within = within
        self._exponents = 0  # inside an exponent, everything stays on one line
        self._calls = 0  # inside a function, an angle shows its unit
        self.may_break = False

    def set(self, node: ast.expr, *, angle: bool = False) -> Box:
        """`angle` says that the node is an angle in degrees, whatever its unit."""
        match node:
            case ast.Constant(value=int() | float() | str() as value):
                return _literal(value, "°" * angle, _LITERAL_DIGITS)
            case ast.Name(id=symbol):
                return self._name(symbol, angle)
            case ast.List(elts=items):
                return boxes.fenced(self._listed(items), "{}")
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                if is_call(operand, "given"):
                    return self._given(operand, "is not given")
                return row("not ", self._operand(operand, Binding.ATOM), binding=Binding.NOT)
            case ast.UnaryOp(op=sign, operand=operand):
                signed = self._operand(operand, Binding.PRODUCT, angle=angle)
                return row("−" if isinstance(sign, ast.USub) else "+", signed, binding=Binding.SIGNED)
            case ast.BinOp(left=left, op=operator, right=right):
                return self._binary(left, operator, right, angle)
            case ast.Compare(left=left, ops=relations, comparators=sides):
                parts: list[Box | str] = [self._operand(left, Binding.SUM, first=True)]
                for relation, side in zip(relations, sides, strict=True):
                    parts += [f" {_RELATIONS[type(relation)]} ", self._operand(side, Binding.SUM, first=True)]
                return row(*parts, binding=Binding.RELATION)
            case ast.BoolOp(op=operator, values=conditions):
                word = " and " if isinstance(operator, ast.And) else " or "
                return boxes.joined(
                    word, [self._operand(one, Binding.NOT, first=True) for one in conditions], Binding.LOGIC
                )
            case ast.IfExp(test=test, body=body, orelse=otherwise):
                chosen, condition = (self._operand(part, Binding.LOGIC, first=True) for part in (body, test))
                return row(chosen, " if ", condition, ", else ", self.set(otherwise), binding=Binding.CHOICE)
            case ast.Call(args=arguments):
                return (
                    self._given(node, "is given")
                    if is_call(node, "given")
                    else self._call(function_name(node), arguments)
                )
        raise AssertionError(f"{ast.dump(node)} is outside the expression language")

    def _operand(self, node: ast.expr, least: Binding, *, first: bool = False, angle: bool = False) -> Box:
        """The node, bracketed if it binds less than `least`, or if its sign would follow an operator."""
        box = self.set(node, angle=angle)
        return self._fenced(box) if box.binding < least or (box.html.startswith("−") and not first) else box

    def _fenced(self, inner: Box) -> Box:
        box = boxes.fenced(inner)
        return boxes.unbroken(box) if self.may_break and " " in inner.html and box.width < _UNBROKEN_WIDTH else box

    def _binary(self, left: ast.expr, operator: ast.operator, right: ast.expr, angle: bool) -> Box:
        if isinstance(operator, ast.Pow):
            return self._power(left, right)
        if isinstance(operator, ast.Div) and not self._exponents:
            fraction = boxes.fraction(self.set(left), self.set(right))
            if fraction.width <= _WIDEST_FRACTION:
                return fraction
        if isinstance(operator, ast.Div):
            above, below = self._operand(left, Binding.PRODUCT), self._operand(right, Binding.POWER)
            return row(above, "/" if self._exponents else " /\u00a0", below, binding=Binding.SIGNED)
        if isinstance(operator, ast.Mult):
            factors = [self._operand(factor, Binding.PRODUCT) for factor in (left, right)]
            numeric = self._inputs or factors[1].html[0].isdigit()
            return boxes.joined("\u00a0× " if numeric else "\u202f·\u2009", factors, Binding.PRODUCT)
        first = self._operand(left, Binding.SUM, first=True, angle=angle)
        second = self._operand(right, Binding.SIGNED, angle=angle)
        return row(first, " +\u00a0" if isinstance(operator, ast.Add) else " −\u00a0", second, binding=Binding.SUM)

    def _power(self, base: ast.expr, exponent: ast.expr) -> Box:
        self._exponents += 1
        raised = self.set(exponent)
        self._exponents -= 1
        # Only a whole power goes on the function's name: cos⁻¹ would read as the inverse function.
        if isinstance(base, ast.Call) and function_name(base) in _TRIGONOMETRY and raised.html.isdigit():
            return replace(self._call(function_name(base), base.args, raised), binding=Binding.POWER)
        return boxes.power(self._operand(base, Binding.ATOM), raised)

    def _call(self, name: str, arguments: list[ast.expr], exponent: Box | None = None) -> Box:
        takes_angle = name in (*_TRIGONOMETRY, "rad")
        self._calls += 1
        inner = self._listed(arguments, angle=takes_angle)
        self._calls -= 1
        if name == "sqrt" and not self._exponents:
            return boxes.root(inner)
        if name in _FENCES:
            return boxes.fenced(inner, _FENCES[name])
        head = text("√" if name == "sqrt" else name)
        return row(boxes.power(head, exponent) if exponent else head, self._fenced(inner))

    def _listed(self, items: list[ast.expr], *, angle: bool = False) -> Box:
        least = Binding.LOGIC if len(items) > 1 else Binding.CHOICE
        return boxes.joined(
            ", ", [self._operand(item, least, first=True, angle=angle) for item in items], Binding.CHOICE
        )

    def _name(self, symbol: str, angle: bool) -> Box:
        if symbol in ("true", "false"):
            return _literal(symbol == "true", "", 0)
        if symbol not in self._inputs:
            return self._shown(symbol)
        in_degrees = angle or (self._calls > 0 and symbol in self._values and self._values[symbol].unit == "°")
        return self._linked(symbol, _literal(self._inputs[symbol], "°" * in_degrees, self._digits))

    def _shown(self, symbol: str) -> Box:
        address, _, name = symbol.rpartition(".")
        entry = self._values.get(symbol)
        box = _symbol((entry and entry.shown) or name)
        if (entry or address) and (prefix := self._within.prefix(address)):
            box = row(boxes.address(prefix), box, binding=box.binding)
        return self._linked(symbol, box)

    def _linked(self, symbol: str, box: Box) -> Box:
        address = self._link(symbol) if self._link and symbol in self._values else None
        return (
            replace(box, html=str(Markup('<a href="{}">{}</a>').format(address, Markup(box.html)))) if address else box
        )

    def _given(self, call: ast.expr, words: str) -> Box:
        assert isinstance(call, ast.Call)
        return row(self._shown(ast.unparse(call.args[0])), f" {words}", binding=Binding.NOT)


def _literal(value: Value, unit: str, digits: int) -> Box:
    if isinstance(value, str):
        return text(f"“{value}”")
    printed = value_text(value, unit, digits)
    return replace(text(printed), binding=Binding.SIGNED if "×" in printed or "−" in printed else Binding.ATOM)
