"""The material names and the search for a module that the Lewis method needs."""

from ...engine.functions import Function
from ...engine.lookups import names
from ...engine.scope import Scope

PAPER_TABLE = "ashby_materials"
MATERIAL_TABLES = (PAPER_TABLE, "steels", "carburized_steels")
_LARGEST_MODULE = 50  # mm, where the standard series ends
_SIZING_CHECKS = ("widest_face", "bending")


def lewis_materials(scope: Scope) -> dict[str, str]:
    """Each spelling of a material that the method knows, mapped to its name."""
    return {spelling: name for table in MATERIAL_TABLES for spelling, name in names(scope, table).items()}


def smallest_module(
    scope: Scope, step: float, power: float, speed: float, teeth: int, form_factor: float, stress: float
) -> float:
    """The smallest multiple of `step` at which the method's own checks of face width and bending hold."""
    checks = [check for check in scope.method.checks() if check.spec.id in _SIZING_CHECKS]
    inputs = {"P": power, "nP": speed, "NP": teeth, "Y": form_factor, "s_allow": stress, "S": stress, "SF": 1.0}
    # A pin on a value that follows from the module belongs to one module only.
    given = {symbol: value for symbol, value in scope.given.items() if not scope.method.rules[symbol].spec.exact}
    for count in range(1, int(_LARGEST_MODULE / step) + 1):
        trial = Scope(scope.method, given, {**inputs, "m": count * step})
        if all(trial.holds(check) for check in checks):
            return count * step
    scope.warn(f"No module up to {_LARGEST_MODULE} mm will do, so the pair is rated at that one.")
    return _LARGEST_MODULE


FUNCTIONS = (
    Function("lewis_materials", lewis_materials, takes_scope=True, tables=MATERIAL_TABLES),
    Function("smallest_module", smallest_module, takes_scope=True),
)
