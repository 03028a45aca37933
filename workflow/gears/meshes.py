"""From a record's geometry to the mesh of its kind."""

from collections.abc import Mapping, Sequence

from .geometry_keys import kind_of
from .mesh import Mesh
from .outline import Pair
from .rack_mesh import RackMesh
from .ring_mesh import RingMesh

_MESHES: dict[str, type[Mesh]] = {"external": Pair, "internal": RingMesh, "rack": RackMesh}


def mesh_of(geometry: Mapping[str, float], names: Sequence[str] = ()) -> Mesh:
    """The mesh that a record's `summary.geometry` describes. Without `names`, its members are named by its kind."""
    return _MESHES[kind_of(geometry)].from_geometry(geometry, names)
