"""The outlines of a gear train or a planetary set: each gear once, each mesh, and the whole layout."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ..engine.record import Record
from ..gears.gearing import Meshing, NamedGear, StageGears, gearing_of, shaft_places
from ..gears.layout import Placed, RoundMesh, layout_of, round_mesh
from ..gears.ring_form import Ring
from ..gears.tooth_form import Gear
from ..inputs.errors import InputError
from ..inputs.names import match_name
from .formats import Shape
from .notes import notes_on
from .parts import ShowLength, check_bore, check_teeth, with_backlash
from .shapes import shapes_of, tolerance_of

LAYOUT = "layout"
_SIZES = ("teeth", "module", "pressure_angle", "helix_angle", "shift", "tip_diameter", "root_diameter")


@dataclass
class TrainOutlines:
    """In mm. `remarks` has the notes and warnings that bear on each part."""

    shapes: dict[str, list[Shape]] = field(default_factory=dict)
    remarks: dict[str, list[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def train_outlines(
    record: Record, backlash: float | None, bores: Mapping[str, float], show: ShowLength
) -> TrainOutlines:
    """`backlash` is that of every mesh. `bores` go by the name of a gear, or of the shaft that it is on."""
    stages = gearing_of(record)
    bore_of = _bores_by_gear(stages, bores)
    drawn = TrainOutlines()
    wheels: dict[NamedGear, Gear | Ring] = {}
    meshes: dict[str, RoundMesh] = {}
    for meshing in (meshing for stage in stages for meshing in stage.meshings):
        try:
            meshes[meshing.address] = _add_mesh(drawn, meshing, wheels, backlash, bore_of, show)
        except InputError as error:
            raise InputError(error.problem, field=f"{meshing.title}: {error.field}".removesuffix(": ")) from None
    layout = layout_of(stages, shaft_places(record), meshes)
    drawn.shapes[LAYOUT] = list(_layout_shapes(layout, bore_of))
    drawn.notes.append(_layout_note(record, show))
    drawn.remarks[LAYOUT] = [*drawn.notes, *drawn.warnings]
    return drawn


def _add_mesh(
    drawn: TrainOutlines,
    meshing: Meshing,
    wheels: dict[NamedGear, Gear | Ring],
    backlash: float | None,
    bore_of: Mapping[NamedGear, float],
    show: ShowLength,
) -> RoundMesh:
    """Add a mesh, and those of its gears that are not yet among `wheels`. It returns the mesh as it will be made."""
    designed = round_mesh(meshing)
    mesh, backlash_note = with_backlash(designed, backlash, show)
    warnings = []
    for at, gear in enumerate(meshing.gears):
        if gear in wheels:
            if _differ(wheels[gear], _wheels(designed)[at]):
                warnings.append(f"This mesh was rated with other sizes of the {gear.role} than it is drawn with.")
            mesh, backlash_note = _around_shared_gear(mesh, at, wheels[gear], show)
    shapes = shapes_of(mesh, [bore_of.get(gear) for gear in meshing.gears], tolerance_of(mesh.pinion))
    for gear, wheel in zip(meshing.gears, _wheels(mesh), strict=True):
        if gear not in wheels:
            wheels[gear], drawn.shapes[gear.name] = wheel, shapes[gear.role]
            warnings += check_bore(wheel, bore_of[gear], show) if gear in bore_of else ()
    pair = f"{meshing.address}.pair"
    drawn.shapes[pair] = shapes["pair"]
    notes = [f"{meshing.title}: {note}" for note in (*notes_on(mesh, tolerance_of(mesh.pinion), show), backlash_note)]
    warnings = [f"{meshing.title}: {warning}" for warning in (*warnings, *check_teeth(mesh, show))]
    drawn.notes += notes
    drawn.warnings += warnings
    for part in (pair, *(gear.name for gear in meshing.gears)):
        drawn.remarks.setdefault(part, []).extend([*notes, *warnings])
    return mesh


def _wheels(mesh: RoundMesh) -> tuple[Gear, Gear | Ring]:
    return mesh.pinion, mesh.gear


def _differ(one: Gear | Ring, other: Gear | Ring) -> bool:
    return not all(math.isclose(getattr(one, size), getattr(other, size), abs_tol=1e-6) for size in _SIZES)


def _around_shared_gear(mesh: RoundMesh, at: int, shared: Gear | Ring, show: ShowLength) -> tuple[RoundMesh, str]:
    """The mesh with member `at` as its other mesh has made it. Its mate takes the rest of the thinning."""
    mate, needed = _wheels(mesh)[1 - at], mesh.pinion.thinning + mesh.gear.thinning
    # No tooth is made thicker than designed only because the shared gear is thinner than this mesh needs.
    mate = replace(mate, thinning=max(needed - shared.thinning, min(mate.thinning, 0.0)))
    members: dict[str, Any] = {"pinion": mate, "gear": shared} if at else {"pinion": shared, "gear": mate}
    mesh = replace(mesh, **members)
    each = round(mate.thinning, 9)
    change = f"{'thickened' if each < 0 else 'thinned'} by {show(abs(each))}"
    backlash = show(round(mesh.backlash, 9))
    return mesh, f"Backlash {backlash}: the {shared.name} is as in its other mesh, and the {mate.name} is {change}."


def _bores_by_gear(stages: Sequence[StageGears], bores: Mapping[str, float]) -> dict[NamedGear, float]:
    """A gear's own bore wins over its shaft's. A ring on a shaft has none."""
    gears = {gear.name: gear for stage in stages for gear in stage.gears}
    shafts = [gear.shaft for gear in gears.values() if gear.shaft and gear.role != "ring"]
    known = list(dict.fromkeys([*gears, *shafts]))
    try:
        named = {match_name(name, known, "gear or shaft"): bore for name, bore in bores.items()}
    except InputError as error:
        raise error.at(field="bore") from None
    found = {gear: named[gear.shaft] for gear in gears.values() if gear.shaft in named and gear.role != "ring"}
    return found | {gears[name]: bore for name, bore in named.items() if name in gears}


def _layout_shapes(layout: Sequence[Placed], bore_of: Mapping[NamedGear, float]) -> Iterator[Shape]:
    """Each has a name of its own, so the planets are numbered."""
    for at, placed in enumerate(layout, 1):
        gear, wheel = placed.gear, placed.wheel
        number = str(sum(other.gear == gear for other in layout[:at])) if gear.count > 1 else ""
        circle = wheel.rim_diameter if isinstance(wheel, Ring) else bore_of.get(gear)
        yield Shape(gear.name + number, placed.outline(tolerance_of(wheel)), placed.center, circle)


def _layout_note(record: Record, show: ShowLength) -> str:
    places = []
    for number, (x, y) in enumerate(shaft_places(record).values(), 1):
        across, up = (f"{'-' * (size < 0)}{show(abs(size))}" for size in (round(x, 9), round(y, 9)))
        places.append(f"shaft {number} at ({across}, {up})")
    return f"The layout is seen from the motor, with {'; '.join(places) or 'the sun at the origin'}."
