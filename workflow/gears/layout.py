"""Every gear of a train or a planetary set in its place, and turned so that its teeth are in mesh."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from .curves import QUARTER_TURN, Point, Polar, moved
from .gearing import Meshing, NamedGear, StageGears
from .geometry_keys import unusable
from .meshes import mesh_of
from .outline import Pair
from .ring_form import Ring
from .ring_mesh import RingMesh
from .tooth_form import Gear

RoundMesh = Pair | RingMesh


@dataclass(frozen=True)
class Placed:
    """A gear seen from the motor, in mm with y up. Its tooth 0 points in the direction `rotation`."""

    gear: NamedGear
    wheel: Gear | Ring
    center: Point
    rotation: float

    @property
    def reach(self) -> float:
        """The radius over its tips, or over a ring's outside."""
        return self.wheel.rim_diameter / 2 if isinstance(self.wheel, Ring) else self.wheel.outer_radius

    def outline(self, tolerance: float) -> list[Point]:
        """Its teeth, within `tolerance` of the true curves."""
        return moved(self.wheel.outline(tolerance, self.rotation), *self.center)


def round_mesh(meshing: Meshing) -> RoundMesh:
    """The mesh as it was designed, with its gears named by their roles."""
    mesh = mesh_of(meshing.geometry, meshing.roles)
    if not isinstance(mesh, RoundMesh):
        raise unusable(meshing.address, "cannot have a rack")
    return mesh


def layout_of(
    stages: Sequence[StageGears], places: Mapping[str, Point], meshes: Mapping[str, RoundMesh] | None = None
) -> list[Placed]:
    """Each gear from the input on, with every planet. `places` are the shafts'.

    `meshes` gives the teeth by each mesh's address, where they are not to be as designed.
    """
    if meshes is None:
        meshes = {meshing.address: round_mesh(meshing) for stage in stages for meshing in stage.meshings}
    layout: list[Placed] = []
    for stage in stages:
        if stage.is_planetary:
            shaft = next((gear.shaft for gear in stage.gears if gear.shaft), "")
            layout += _planetary_set(stage, meshes, places.get(shaft, (0.0, 0.0)))
            continue
        (meshing,) = stage.meshings
        mesh = meshes[meshing.address]
        first = next((placed for placed in layout if placed.gear in meshing.gears), None)
        if first is None:
            pinion = meshing.gears[0]
            first = Placed(pinion, mesh.pinion, places[pinion.shaft], 0.0)
            layout.append(first)
        other = next(gear for gear in meshing.gears if gear != first.gear)
        layout.append(_mate_of(first, meshing, mesh, places[other.shaft]))
    return layout


def _planetary_set(stage: StageGears, meshes: Mapping[str, RoundMesh], center: Point) -> Iterator[Placed]:
    """The first planet is above the sun, and sets the ring. The others fit it if the set can be assembled."""
    inner, outer = stage.meshings
    sun_mesh, (sun_gear, planet_gear, _) = meshes[inner.address], stage.gears
    wheel = (sun_mesh.pinion, sun_mesh.gear)[inner.gears.index(sun_gear)]
    sun = Placed(sun_gear, wheel, center, QUARTER_TURN)
    planets = []
    for number in range(planet_gear.count):
        pin = Polar(sun_mesh.center_distance, QUARTER_TURN + math.tau * number / planet_gear.count).point()
        planets.append(_mate_of(sun, inner, sun_mesh, moved([pin], *center)[0]))
    yield sun
    yield from planets
    yield _mate_of(planets[0], outer, meshes[outer.address], center)


def _mate_of(placed: Placed, meshing: Meshing, mesh: RoundMesh, center: Point) -> Placed:
    """The other gear of a mesh, about `center`, with the backlash shared between both flanks."""
    is_pinion = placed.gear == meshing.gears[0]
    pinion_center, gear_center = (placed.center, center) if is_pinion else (center, placed.center)
    # The direction of the mesh's own x axis, on which a gear's centre lies ahead of the pinion's and a ring's behind.
    axis = math.atan2(gear_center[1] - pinion_center[1], gear_center[0] - pinion_center[0])
    if isinstance(mesh, RingMesh):
        axis += math.pi
    if is_pinion:
        _, rotation = mesh.rotations(placed.rotation - axis)
        return Placed(meshing.gears[1], mesh.gear, center, axis + rotation)
    at_rest, after_a_radian = mesh.rotations(0.0)[1], mesh.rotations(1.0)[1]
    pinion_angle = (placed.rotation - axis - at_rest) / (after_a_radian - at_rest)
    return Placed(meshing.gears[0], mesh.pinion, center, axis + pinion_angle)
