"""The problem's [materials] table, and the screen that its limits make."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..engine.values import at_most, format_value
from ..inputs.errors import InputError
from ..inputs.names import match_name
from ..inputs.quantities import decimal_mark, read_quantity
from ..inputs.units import System, unit_of
from .properties import PROPERTIES

_LIMITS = [f"{end}_{name}" for name in PROPERTIES if name != "poisson" for end in ("min", "max")]
_KEYS = ["baseline", "candidates", "exclude", "safety_factor", *_LIMITS]


@dataclass(frozen=True)
class Limit:
    key: str
    bound: float
    unit: str

    def __str__(self) -> str:
        return f"{self.key} {format_value(self.bound, self.unit)}"

    def breach(self, properties: Mapping[str, float]) -> str:
        """How the candidate breaks this limit, or nothing. One that cannot show that it complies breaks it."""
        end, _, name = self.key.partition("_")
        if name not in properties:
            return f"its {name.replace('_', ' ')} is not known, so it cannot meet {self}"
        value = properties[name]
        if at_most(self.bound, value) if end == "min" else at_most(value, self.bound):
            return ""
        return f"{format_value(value, self.unit)} is {'below' if end == 'min' else 'above'} {self}"


def read_settings(table: Mapping[str, Any]) -> dict[str, Any]:
    """The table under its proper keys."""
    settings = {}
    for typed, raw in table.items():
        try:
            if (key := match_name(typed, _KEYS, "key")) in settings:
                raise InputError("is given twice; remove one")
        except InputError as error:
            raise error.at(field=f"materials.{typed}") from None
        settings[key] = raw
    return settings


def read_limits(settings: Mapping[str, Any], units: System) -> list[Limit]:
    typed = {key: raw for key, raw in settings.items() if key in _LIMITS}
    limits = {}
    for key, raw in typed.items():
        unit = unit_of(PROPERTIES[key.partition("_")[2]].quantity, units)
        try:
            limits[key] = Limit(key, read_quantity(raw, unit, decimal=decimal_mark(typed.values())), unit)
            if limits[key].bound < 0:
                raise InputError("cannot be negative")
        except InputError as error:
            raise error.at(field=f"materials.{key}") from None
    for key, low in limits.items():
        if (high := limits.get(key.replace("min_", "max_"), low)).bound < low.bound:
            raise InputError(f"is above {high}; swap them", field=f"materials.{key}")
    return list(limits.values())


def read_excluded(settings: Mapping[str, Any], spellings: Mapping[str, str]) -> list[str]:
    """The materials and kinds of material that the user rules out."""
    raw = settings.get("exclude", [])
    try:
        return [match_name(name, spellings, "material") for name in (raw if isinstance(raw, list) else [raw])]
    except InputError as error:
        raise error.at(field="materials.exclude") from None
