"""The problem file, as the user wrote it."""

import re
from collections.abc import Mapping
from decimal import Decimal
from numbers import Integral, Real
from os import PathLike
from pathlib import Path
from typing import Any

import tomli_w

from ..inputs.errors import InputError
from ..inputs.names import match_name
from ..inputs.numerals import PaddedFloat
from ..inputs.text import read_toml
from ..inputs.units import System
from .models import Model, validated

_SYSTEMS = {"us": "us", "imperial": "us", "inch": "us", "si": "si", "metric": "si"}


class Problem(Model):
    title: str = ""
    method: str = ""
    kind: str = ""  # empty for the one that the method rates by itself
    units: System | None = None
    find: tuple[str, ...] = ()  # only these, and what they depend on
    duty: dict[str, Any] = {}
    choices: dict[str, Any] = {}
    # Each of these belongs to the command that reads it; a design ignores them.
    marking: dict[str, Any] = {}
    assign: dict[str, Any] = {}
    materials: dict[str, Any] = {}

    @property
    def label(self) -> str:
        """Its method with its kind, such as "mott" or "mott helical"."""
        return f"{self.method} {self.kind}".strip()

    def to_toml(self) -> str:
        return tomli_w.dumps(self.model_dump(exclude_defaults=True))


ProblemSource = str | PathLike[str] | Mapping[str, Any] | Problem


def file_of(source: ProblemSource) -> str:
    """The name by which messages refer to the problem."""
    return "" if isinstance(source, Mapping | Problem) else str(source)


def is_record(data: Mapping[str, Any]) -> bool:
    return "format" in data and "digest" in data


def read_problem(source: ProblemSource) -> Problem:
    if isinstance(source, Problem):
        return source
    file = file_of(source)
    data = source if isinstance(source, Mapping) else read_toml(Path(source))
    if is_record(data):
        raise InputError("this is a design record; give the problem file that it was made from", file=file)
    tidied: dict[str, Any] = {}
    for typed, value in data.items():
        try:
            key = _top_level_key(str(typed), value)
            if key in tidied:
                raise InputError("is given twice; remove one")
            tidied[key] = _top_level_value(key, value)
        except InputError as error:
            raise error.at(file=file, field=str(typed)) from None
    if tidied.get("kind") and isinstance(tidied.get("choices"), dict):
        tidied["choices"] = with_addresses(tidied["choices"])
    return validated(Problem, tidied, file)


def with_addresses(entries: Mapping[str, Any], within: str = "") -> dict[str, Any]:
    """TOML reads stage2.Pd = 4 as a table within a table. Here it is one key again."""
    flat: dict[str, Any] = {}
    for key, raw in entries.items():
        if isinstance(raw, Mapping) and raw and raw.keys().isdisjoint({"value", "reason"}):
            flat |= with_addresses(raw, f"{within}{key}.")
        else:
            flat[within + key] = raw
    return flat


def _top_level_value(key: str, value: Any) -> Any:
    if key == "units":
        return match_name(str(value), _SYSTEMS, "system of units")
    if key == "find":
        return names_to_find(value)
    return _plain(value)


def names_to_find(value: object) -> tuple[str, ...]:
    """A list of names, or one text with commas between them."""
    names = re.split(r"[,;]| and ", value) if isinstance(value, str) else value
    if not isinstance(names, list | tuple) or not all(isinstance(name, str) for name in names):
        raise InputError('give a list of symbols, such as ["Wt", "Wr"]')
    return tuple(name.strip() for name in names if name.strip())


def _top_level_key(typed: str, value: object) -> str:
    try:
        return match_name(typed, list(Problem.model_fields), "key")
    except InputError as error:
        if isinstance(value, Mapping):
            raise
        raise InputError(f"{error.problem} (An input goes below the [duty] or [choices] line.)") from None


def _plain(value: Any) -> Any:
    """The value as TOML would give it, so that a record made from a dict equals the one read back from its file."""
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, PaddedFloat):
        return value
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    return float(value) if isinstance(value, Real | Decimal) and not isinstance(value, bool) else value
