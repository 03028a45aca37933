"""Tells the ISO 6336 rules what kind of problem they are working: a design, a rating, or a few values."""

from ...engine.functions import Function
from ...engine.scope import Scope

_LOADS = ("P", "T_in", "T1", "Ft")
_RATIOS = ("ratio", "n_out_min", "u")
_SOURCES_OF_MODULE = ("mn", "mt", "pn", "Pd", "Pnd", "d_1", "d_2", "a")


def designing(scope: Scope) -> bool:
    """Whether the problem leaves part of the pair to the method. If not, it is a rating, and nothing is chosen.

    A student's choices do not turn the design that was set into a rating.
    """
    method = scope.method

    def gives(*symbols: str) -> bool:
        if method.posed_with:
            return not method.posed_with.isdisjoint(symbols)
        return any(map(scope.is_given, symbols))

    if method.wanted:
        seeks_teeth = gives(*_RATIOS) and not gives("z_1", "z_2")
        seeks_module = "mn" in method.wanted and not gives(*_SOURCES_OF_MODULE)
        seeks_material = any(symbol in method.wanted and not gives(symbol) for symbol in ("cls_1", "cls_2"))
        return gives(*_LOADS) and (seeks_teeth or seeks_module or seeks_material)
    has_teeth = gives("z_1") and gives("z_2", "ratio")
    has_widths = gives("b_1", "bB_1") and gives("b_2", "bB_2")
    return not (has_teeth and has_widths and gives(*_SOURCES_OF_MODULE) and gives("cls_1") and gives("cls_2"))


def asks_for(scope: Scope, symbol: str) -> bool:
    """Whether the problem lists this symbol under `find`."""
    return symbol in scope.method.wanted


def answered(scope: Scope, symbol: str) -> bool:
    """Whether the value is a student's own, and not the problem's."""
    posed_with = scope.method.posed_with
    return bool(posed_with) and symbol not in posed_with and scope.is_given(symbol)


def pins_a_result(scope: Scope, first: str) -> bool:
    """Whether the user gave a value, from `first` on, that follows exactly from others."""
    rules = scope.method.rules
    results = (rule for rule in rules.values() if rule.spec.exact and rule.position >= rules[first].position)
    return any(scope.is_given(rule.symbol) for rule in results)


FUNCTIONS = (
    Function("designing", designing, takes_scope=True),
    Function("asks_for", asks_for, takes_scope=True),
    Function("answered", answered, takes_scope=True),
    Function("pins_a_result", pins_a_result, takes_scope=True),
)
