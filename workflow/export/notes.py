"""What the exported outlines are, in words for whoever makes the gears."""

from collections.abc import Iterator
from math import degrees

from ..gears.mesh import HAND_NAMES, Mesh
from ..gears.outline import Pair
from ..gears.rack_mesh import RackMesh
from ..gears.ring_form import Ring
from ..gears.ring_mesh import RingMesh
from ..gears.tooth_form import Gear
from .parts import ShowLength

_TURNS = {1: "anticlockwise", -1: "clockwise"}


def notes_on(mesh: Mesh, tolerance: float, show: ShowLength) -> Iterator[str]:
    """Each member's sizes, then how they stand to each other."""
    yield _gear(mesh.pinion, show)
    placing = f"Center distance {show(mesh.center_distance)}."
    if isinstance(mesh, Pair):
        yield _gear(mesh.gear, show)
    if isinstance(mesh, RingMesh):
        yield from _ring(mesh.gear, mesh.pinion.name, show)
    if isinstance(mesh, RackMesh):
        yield from _rack(mesh, show)
        placing = (
            f"The pinion's axis is {show(mesh.center_distance)} from the rack's reference line,"
            f" and {show(mesh.center_distance + mesh.gear.back)} from its back."
        )
    yield f"{placing} Scale 1:1, within {show(tolerance)} of the true curves."
    if isinstance(mesh, Pair) and mesh.pinion.helix_angle:
        yield from _helices(mesh, show)


def _gear(gear: Gear, show: ShowLength) -> str:
    return (
        f"{gear.name.capitalize()}: {gear.teeth} teeth, tip diameter {show(2 * gear.outer_radius)},"
        f" root diameter {show(gear.root_diameter)}."
    )


def _ring(ring: Ring, pinion: str, show: ShowLength) -> Iterator[str]:
    yield (
        f"Ring: {ring.teeth} internal teeth, inside diameter {show(2 * ring.inner_radius)},"
        f" root diameter {show(2 * ring.root_radius)}, outside diameter {show(ring.rim_diameter)}."
    )
    radius = round(ring.fitted_tool_radius * ring.module, 9)
    fillet = f"a plain radius of {show(radius)}" if radius else "a sharp corner"
    if ring.fitted_tool_radius < ring.tool_radius:
        fillet += f", since {show(ring.tool_radius * ring.module)} would not fit or would not clear the {pinion}"
    elif radius:
        fillet += f", which clears the {pinion}"
    yield f"The ring's true root fillet depends on the shaper cutter. It is drawn as {fillet}."


def _rack(mesh: RackMesh, show: ShowLength) -> Iterator[str]:
    rack, teeth = mesh.gear, len(mesh.rack_teeth)
    yield (
        f"Rack: {teeth} teeth at a pitch of {show(rack.pitch)}, {show(teeth * rack.pitch)} long"
        f" and {show(rack.back + rack.tip_height)} high. Each end is in the middle of a tooth space."
    )
    if teeth < mesh.teeth_needed:
        return
    if mesh.travel:
        yield f"That length allows the travel of {show(mesh.travel)}, with the pinion in full mesh at both ends."
    else:
        yield f"The duty gives no travel, so that length allows one turn of the pinion, {show(mesh.stroke)}."


def _helices(pair: Pair, show: ShowLength) -> Iterator[str]:
    if not pair.hand:
        leads = " and ".join(show(member.lead) for member in pair.members)
        yield f"These are transverse sections: sweep them along helices of opposite hand, with leads of {leads}."
        return
    angle = round(degrees(abs(pair.pinion.helix_angle)), 4)
    yield f"These are transverse sections: sweep each along its helix, of {angle:g}° at the reference circle."
    for member, hand in zip(pair.members, (pair.hand, -pair.hand), strict=True):
        yield (
            f"The {member.name} is {HAND_NAMES[hand]}, with a lead of {show(member.lead)}:"
            f" its section turns {_TURNS[hand]} as it comes toward you."
        )
