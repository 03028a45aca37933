"""Text with expressions in braces: "A{Av} gears are not rated at {vt}"."""

import copy
import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from .expressions import Expression
from .values import digits_to_tell_apart, format_value

if TYPE_CHECKING:
    from .scope import Scope

_PLACEHOLDER = re.compile(r"\{([^{}]+)\}")


class Template:
    """A bare symbol prints with its unit; any other expression, such as {+Pd}, prints without."""

    def __init__(self, text: str, parse: Callable[[str], Expression]) -> None:
        self.text = " ".join(text.split())
        pieces = _PLACEHOLDER.split(self.text)
        self._literals = pieces[::2]
        self.expressions = tuple(parse(piece) for piece in pieces[1::2])

    def rewritten(self, change: Callable[[Expression], Expression], before: str = "") -> "Template":
        """A copy with other expressions, and with words put before it unless it is empty."""
        if not self.text:
            return self
        other = copy.copy(self)
        other.text = before + self.text
        other._literals = [before + self._literals[0], *self._literals[1:]]
        other.expressions = tuple(map(change, self.expressions))
        return other

    def __call__(self, scope: "Scope") -> str:
        values = [expression(scope) for expression in self.expressions]
        # Or a near miss would read "1, below the 1 required".
        digits = digits_to_tell_apart(values)
        text = self._literals[0]
        for expression, value, literal in zip(self.expressions, values, self._literals[1:], strict=True):
            rule = scope.method.rules.get(expression.text)
            text += format_value(value, rule.unit if rule else "", digits) + literal
        return text
