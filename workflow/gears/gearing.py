"""The gears of a recorded train or planetary set: which there are, on which shafts, and which two meshes share one."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from ..engine.part_record import title_of
from ..engine.record import PartRecord, Record
from ..engine.values import Value
from ..inputs.units import convert
from .chains import meshes_of
from .curves import Point
from .geometry_keys import unusable

_MOST_PLANETS = 50


@dataclass(frozen=True)
class NamedGear:
    """One gear to be made. An idler or a planet is the same gear in both its meshes."""

    stage: str  # the address of the first stage that it works in
    role: str  # pinion, gear, idler, sun, planet or ring
    shaft: str = ""  # the address of the train's shaft that it is fixed to, if any
    count: int = 1

    @property
    def name(self) -> str:
        """Such as "stage2.pinion"."""
        return _at(self.stage, self.role)


@dataclass(frozen=True)
class Meshing:
    """A part of the record that is one mesh."""

    address: str
    title: str
    geometry: Mapping[str, float]
    gears: tuple[NamedGear, NamedGear]  # its pinion, and the pinion's mate

    @property
    def roles(self) -> tuple[str, ...]:
        return tuple(gear.role for gear in self.gears)


@dataclass(frozen=True)
class StageGears:
    """One pair, or a planetary set with its sun's mesh and then its ring's."""

    address: str  # empty for a planetary set that is the whole design
    title: str
    meshings: tuple[Meshing, ...]

    @property
    def is_planetary(self) -> bool:
        return len(self.meshings) > 1

    @property
    def gears(self) -> list[NamedGear]:
        """Each once. Those of a planetary set go from the sun outward."""
        if self.is_planetary:
            sun, planet = sorted(self.meshings[0].gears, key=lambda gear: gear.role != "sun")
            return [sun, planet, self.meshings[1].gears[1]]
        return list(self.meshings[0].gears)


def gearing_of(record: Record) -> list[StageGears]:
    """The stages, from the input. There are none in a single pair, or in a partial problem."""
    if not any(part.summary for part in record.parts):
        return []
    parts = [part for part in record.parts if part.group == "stage"]
    if not parts:
        return [_planetary(record, "", ("", ""))]
    stages: list[StageGears] = []
    for number, part in enumerate(parts, 1):
        shafts = f"shaft{number}", f"shaft{number + 1}"
        if _meshes_in(record, part.address):
            stages.append(_planetary(record, part.address, shafts))
        else:
            stages.append(_pair(record, part, number, stages[-1].gears if stages else []))
    return stages


def shaft_places(record: Record) -> dict[str, Point]:
    """Where each shaft lies in mm, seen from the motor with y up. The record's Y points down."""
    shafts = (part.address for part in record.parts if part.group == "shaft")
    return {shaft: (_length(record, f"{shaft}.x"), -_length(record, f"{shaft}.y")) for shaft in shafts}


def _pair(record: Record, part: PartRecord, number: int, gears_before: list[NamedGear]) -> StageGears:
    raises_speed, follows_idler, drives_idler = _drive(record, number)
    roles = ["pinion", "ring" if _geometry(part).get("internal") else "gear"]
    driving_role, driven_role = reversed(roles) if raises_speed else roles
    driving = NamedGear(part.address, driving_role, f"shaft{number}")
    # A ring's teeth face inward, so it is never one gear with an external one.
    if follows_idler and driving_role != "ring":
        idlers = (gear for gear in gears_before if gear.role == "idler" and gear.shaft == driving.shaft)
        driving = next(idlers, driving)
    if drives_idler and driven_role != "ring":
        driven_role = "idler"
    driven = NamedGear(part.address, driven_role, f"shaft{number + 1}")
    gears = (driven, driving) if raises_speed else (driving, driven)
    return StageGears(part.address, part.title, (_meshing(record, part, gears),))


def _drive(record: Record, number: int) -> tuple[bool, bool, bool]:
    """Whether a stage's larger gear drives; whether its driving gear is an idler; and whether its driven one is."""
    teeth = record.values.get("teeth")
    if teeth is None or teeth.origin != "given":
        return bool(_value(record, "increaser")), False, False
    meshes = meshes_of(str(teeth.value))
    if number > len(meshes):
        raise unusable("teeth", "must list every stage")
    mesh = meshes[number - 1]
    return mesh.raises_speed, mesh.follows_idler, mesh.drives_idler


def _planetary(record: Record, address: str, shafts: tuple[str, str]) -> StageGears:
    meshes, count = _meshes_in(record, address), _value(record, _at(address, "planets"))
    if len(meshes) != 2 or count not in range(1, _MOST_PLANETS + 1):
        raise unusable(_at(address, "planets"), f"must be from 1 to {_MOST_PLANETS}, with two meshes")
    ends = (_value(record, _at(address, end)) for end in ("input", "output"))
    shaft_of = dict(zip(ends, shafts, strict=True))
    sun, ring = (NamedGear(address, role, shaft_of.get(role, "")) for role in ("sun", "ring"))
    planet = NamedGear(address, "planet", count=int(count))
    inner = (planet, sun) if _value(record, _at(address, "planet_is_pinion")) else (sun, planet)
    meshings = _meshing(record, meshes[0], inner), _meshing(record, meshes[1], (planet, ring))
    return StageGears(address, title_of(record, address), meshings)


def _meshes_in(record: Record, address: str) -> list[PartRecord]:
    return [part for part in record.parts if part.group == "mesh" and part.address.rpartition(".")[0] == address]


def _meshing(record: Record, part: PartRecord, gears: tuple[NamedGear, NamedGear]) -> Meshing:
    return Meshing(part.address, title_of(record, part.address), _geometry(part), gears)


def _geometry(part: PartRecord) -> Mapping[str, float]:
    return part.summary.geometry if part.summary else {}


def _at(address: str, name: str) -> str:
    return f"{address}.{name}" if address else name


def _value(record: Record, symbol: str) -> Value:
    if symbol not in record.values:
        raise unusable(symbol, "is missing")
    return record.values[symbol].value


def _length(record: Record, symbol: str) -> float:
    value = _value(record, symbol)
    if not isinstance(value, int | float) or not math.isfinite(value):
        raise unusable(symbol, "is not a number")
    return convert(float(value), record.values[symbol].unit, "mm")
