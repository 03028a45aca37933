"""The shapes of a mesh's files: each member by itself, and both in mesh."""

from collections.abc import Sequence

from ..gears.curves import moved
from ..gears.mesh import Mesh
from ..gears.rack_form import Rack
from ..gears.rack_mesh import RackMesh
from ..gears.ring_form import Ring
from ..gears.wheel import Wheel
from .formats import Shape

CHORD_TOLERANCE = 0.001  # mm, or modules if that is less
_ORIGIN = (0.0, 0.0)


def tolerance_of(wheel: Wheel) -> float:
    """How far a chord of its outline, or of its mate's, may stray from the true curve."""
    return CHORD_TOLERANCE * min(1.0, wheel.module)


def shapes_of(pair: Mesh, bores: Sequence[float | None], tolerance: float) -> dict[str, list[Shape]]:
    """The shapes of each file, in mm."""
    pinion, mate = pair.members
    pinion_bore, circle = bores
    center = pair.center_distance
    if isinstance(mate, Ring):
        center, circle = -center, mate.rim_diameter
    if isinstance(pair, RackMesh):
        mate_alone = moved(pair.gear.outline(tolerance, range(len(pair.rack_teeth))), 0.0, pair.gear.back)
    else:
        assert not isinstance(mate, Rack)
        mate_alone = mate.outline(tolerance)
    pinion_in_mesh, mate_in_mesh = pair.outlines(tolerance)
    return {
        pinion.name: [Shape(pinion.name, pinion.outline(tolerance), _ORIGIN, pinion_bore)],
        mate.name: [Shape(mate.name, mate_alone, _ORIGIN, circle)],
        "pair": [
            Shape(pinion.name, pinion_in_mesh, _ORIGIN, pinion_bore),
            Shape(mate.name, mate_in_mesh, (center, 0.0), circle),
        ],
    }
