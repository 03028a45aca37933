"""The stages of a train: which there are, and which way each turns its gears."""

from dataclasses import dataclass

from ...engine.method import Method
from ...engine.values import NoValueError
from ...inputs.errors import InputError
from ..chains import Mesh, meshes_of
from .ports import Plugged
from .posed import Posed

_USUAL_STAGES = 2
_MOST_STAGES = 6


@dataclass(eq=False, kw_only=True)
class Stage(Plugged):
    number: int
    raises_speed: bool
    pinned: set[str]  # its own symbols that the problem pins
    follows_idler: bool = False
    drives_idler: bool = False

    @property
    def driving(self) -> int:
        """The driving member: 1 for the pinion, 2 for the gear."""
        return 2 if self.raises_speed else 1

    @property
    def driven(self) -> int:
        return 3 - self.driving

    @property
    def is_pair(self) -> bool:
        return self.has("teeth_1")

    @property
    def has_ring(self) -> bool:
        return self.is_pair and self["turn"] == "1"

    @property
    def is_helical(self) -> bool:
        return self.method.kind == "helical" or self.pins("helix")

    def pins(self, *ports: str) -> bool:
        """Whether the problem pins what is behind any of these ports."""
        return any(symbol in self.pinned for port in ports for symbol in self.symbols(port))

    @property
    def has_own_ratio(self) -> bool:
        """Whether the problem settles its ratio, so that the other stages must make up the train's."""
        if self.pins("ratio"):
            return True
        if self.is_pair:
            return self.pins("teeth_1") and self.pins("teeth_2")
        return len(self.pinned.intersection(self.symbols("counts"))) >= 2


def stages_of(posed: Posed) -> list[Stage]:
    """Raises InputError for teeth that cannot be read, and for a kind that cannot be a stage."""
    meshes = _meshes(posed)
    count = len(meshes) or _or_else(posed, "stages", _USUAL_STAGES)
    stages = []
    for number in range(1, count + 1):
        address, mesh = f"stage{number}", meshes[number - 1] if meshes else None
        method = _method_of(posed, number)
        stages.append(
            Stage(
                address,
                method,
                number=number,
                raises_speed=mesh.raises_speed if mesh else bool(_or_else(posed, "increaser", 0)),
                pinned=posed.pinned_in(address, method),
                follows_idler=bool(mesh and mesh.follows_idler),
                drives_idler=bool(mesh and mesh.drives_idler),
            )
        )
    for number in range(count + 1, _MOST_STAGES + 1):
        if posed.gives(f"kind{number}"):
            raise InputError(f"this train has {count} stages; choose more stages", field=f"choices.stage{number}.kind")
    return stages


def _meshes(posed: Posed) -> tuple[Mesh, ...]:
    if not posed.gives("teeth"):
        return ()
    try:
        meshes = meshes_of(posed.scope["teeth"])
        if len(meshes) > _MOST_STAGES:
            raise InputError(f"make {len(meshes)} meshes; a train may have up to {_MOST_STAGES}")
    except InputError as error:
        raise error.at(field="choices.teeth") from None
    return meshes


def _or_else(posed: Posed, symbol: str, otherwise: int) -> int:
    """A problem that lacks an input still gets its parts, so that it can be told what is missing."""
    try:
        return int(posed.scope[symbol])
    except NoValueError:
        return otherwise


def _method_of(posed: Posed, number: int) -> Method:
    is_own = posed.gives(f"kind{number}")
    kind = posed.scope[f"kind{number}" if is_own else "stage_kind"]
    field = f"choices.stage{number}.kind" if is_own else "choices.stage_kind"
    try:
        if kind.casefold() == posed.head.kind:
            raise InputError("a train cannot be a stage of another; choose more stages")
        method = posed.of_kind(kind, posed.choices_for(f"stage{number}"))
    except InputError as error:
        raise InputError(error.problem, field=field) from None
    if "gear_ratio" not in method.ports or method.ports["gear_ratio"].text in method.spec.lacks:
        advice = "design the train for the speed of its input, and it on its own"
        raise InputError(f"a {kind} has no output shaft, so it cannot be a stage; {advice}", field=field)
    return method
