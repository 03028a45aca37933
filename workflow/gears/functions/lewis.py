"""The material names and the search for a module that the Lewis method needs."""

import math
from collections.abc import Callable

from ...engine.functions import Function
from ...engine.lookups import names
from ...engine.scope import Scope
from ...engine.tables import BLANK
from ...engine.values import NoValueError, Value

PAPER_TABLE = "ashby_materials"
MATERIAL_TABLES = (PAPER_TABLE, "steels", "carburized_steels")
_CLASSROOM_TABLES = ("classroom_materials", "classroom_families")
_FAMILY_TABLES = ("material_families", "classroom_families")
_VELOCITY_TABLES = ("khurmi_velocity_factors", "khurmi_helical_factors")
_FINEST_MODULE = 0.1
_LARGEST_MODULE = 50  # mm, where the standard series ends
_SIZING_CHECKS = ("widest_face", "bending")


def lewis_materials(scope: Scope) -> dict[str, str]:
    """Each spelling of a material with a fatigue strength and a density, mapped to its name."""
    return _names_in(scope, MATERIAL_TABLES)


def any_lewis_material(scope: Scope) -> dict[str, str]:
    """Those, and the materials and kinds of material that classroom problems name."""
    return _names_in(scope, (*_CLASSROOM_TABLES, *MATERIAL_TABLES))


def lewis_families(scope: Scope) -> dict[str, str]:
    return _names_in(scope, _FAMILY_TABLES)


def _names_in(scope: Scope, tables: tuple[str, ...]) -> dict[str, str]:
    return {spelling: name for table in tables for spelling, name in names(scope, table).items()}


def of_material(scope: Scope, symbol: str, material: str) -> Value:
    """One gear's property: the value that the symbol would have if both gears were of its material."""
    return scope.borrow(_alone(scope, material=material), symbol)


def of_tensile_strength(scope: Scope, symbol: str, strength: float, family: str) -> Value:
    """As `of_material`, for a material that is known by its tensile strength and its kind."""
    return scope.borrow(_alone(scope, Su=strength, family=family), symbol)


def _alone(scope: Scope, **material: Value) -> Scope:
    book = {"book": scope["book"]} if scope.is_given("book") else {}
    return Scope(scope.method, book | material)


def by_each_factor(scope: Scope, symbol: str, name: str, mps: float, speed: float) -> list[Value]:
    """Kv or Cv by each velocity factor of a table that holds at this speed. `mps` is 1 m/s in the problem's unit."""
    table, found = scope.table(name), []
    columns = [table.column_index(heading, scope.units) for heading in ("up_to", "a", "speed")]
    for row in table.rows:
        limit, constant, form = (row[column] for column in columns)
        by_root = form == "√vt"
        if limit == BLANK or speed <= float(limit) * mps:
            factor = {"Kv_a": float(constant) * (math.sqrt(mps) if by_root else mps), "Kv_root": by_root}
            found.append(scope.what_if(factor).compute(scope.method.rules[symbol]))
    return found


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


def standard_modules(scope: Scope, share: float) -> list[float]:
    """The standard sizes of the problem's system of units, as modules in mm, each times `share`."""
    if scope.units == "us":
        return [share * 25.4 / float(row[0]) for row in scope.table("standard_pitches").rows]
    return [share * float(row[0]) for row in scope.table("standard_modules").rows]


def module_for_teeth(scope: Scope, _form_factor: float, face_is_held: bool, _inputs: list[float]) -> float:
    """The module at which the face is just the one needed. The arguments show in the record what that rests on."""
    return _module_needed(scope, face_is_held, lambda module: {})


def module_for_diameters(scope: Scope, pinion: float, ratio: float, face_is_held: bool, _inputs: list[float]) -> float:
    """The same with the pinion's diameter held, so that the teeth are not whole numbers."""
    across_teeth = pinion * _mm_per_unit(scope)
    if _is_helical(scope):
        across_teeth *= math.cos(math.radians(scope["psi"]))
    try:
        return _module_needed(
            scope, face_is_held, lambda module: {"NP": across_teeth / module, "NG": ratio * across_teeth / module}
        )
    except _TooWeakError:
        raise NoValueError(
            "no module carries the load on gears of this size; they need more room, a wider face or a stronger material"
        ) from None


def _is_helical(scope: Scope) -> bool:
    return "psi" in scope.method.rules


def _mm_per_unit(scope: Scope) -> float:
    return 25.4 if scope.units == "us" else 1.0


class _TooWeakError(NoValueError):
    """No module carries the load."""


def _module_needed(scope: Scope, face_is_held: bool, teeth_at: Callable[[float], dict[str, float]]) -> float:
    """The least root, as the module of the Lewis formula. The search is over the cutter's, which `teeth_at` takes.

    On held diameters there is a second root, where the teeth have become too few.
    """
    size, twins = ("mn", ["Pnd", "Pd", "m"]) if _is_helical(scope) else ("m", ["Pd"])
    free = twins if face_is_held else [*twins, "F"]

    def sized(module: float) -> tuple[Scope, float]:
        trial = scope.what_if({size: module, **teeth_at(module)}, release=free)
        return trial, trial["m_beam"] if _is_helical(scope) else module / _mm_per_unit(scope)

    def suffices(module: float) -> bool:
        trial, beam_module = sized(module)
        face = trial["F"] if face_is_held else trial["F_per_m"] * beam_module
        return bool(0 < trial["F_bending"] <= face)

    enough = _FINEST_MODULE
    while not suffices(enough):
        enough *= 1.1
        if enough > _LARGEST_MODULE:
            raise _TooWeakError(f"no module up to {_LARGEST_MODULE} mm carries the load")
    lacking = enough / 1.1
    while not math.isclose(enough, lacking, rel_tol=1e-10):
        middle = (enough + lacking) / 2
        if suffices(middle):
            enough = middle
        else:
            lacking = middle
    return sized(enough)[1] * _mm_per_unit(scope)


FUNCTIONS = (
    Function("lewis_materials", lewis_materials, takes_scope=True, tables=MATERIAL_TABLES),
    Function("any_lewis_material", any_lewis_material, takes_scope=True, tables=(*MATERIAL_TABLES, *_CLASSROOM_TABLES)),
    Function("lewis_families", lewis_families, takes_scope=True, tables=_FAMILY_TABLES),
    Function("of_material", of_material, takes_scope=True),
    Function("of_tensile_strength", of_tensile_strength, takes_scope=True),
    Function("by_each_factor", by_each_factor, takes_scope=True, tables=_VELOCITY_TABLES),
    Function("standard_modules", standard_modules, takes_scope=True, tables=("standard_modules", "standard_pitches")),
    Function("module_for_teeth", module_for_teeth, takes_scope=True),
    Function("module_for_diameters", module_for_diameters, takes_scope=True),
    Function("smallest_module", smallest_module, takes_scope=True),
)
