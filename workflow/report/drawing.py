"""The drawing of a design. That of a mesh has the whole of it to scale, the teeth enlarged, and any hands."""

import textwrap
from collections.abc import Callable, Mapping, Sequence

from ..engine.record import Record
from ..gears.gearing import gearing_of, shaft_places
from ..gears.mesh import HAND_NAMES, Mesh
from ..gears.meshes import mesh_of
from ..gears.outline import Pair
from ..gears.ring_mesh import RingMesh
from ..inputs.errors import InputError
from .helix_hands import hands_svg, helix_text
from .layout_drawing import layout_drawing
from .mesh_detail import Detail
from .mesh_overview import overview
from .pen import ACCENT, HEIGHT, INK, MUTED, WIDTH, Pen, length_text

__all__ = ["ACCENT", "INK", "MUTED", "design_svg", "mesh_svg"]  # the charts share its colours

# The detail's left edge and its width: alone, and where the hands stand to its right.
_DETAIL, _DETAIL_WITH_HANDS = (430, 349), (384, 266)


def design_svg(record: Record, *, compact: bool = False, part: str = "") -> str:
    """An inline SVG of a design's gears: a pair, a planetary set or a whole train. It is empty if they are not known.

    `part` is the address of one stage or mesh to draw alone. `compact` is as for `mesh_svg`.
    """
    if not any(each.summary for each in record.parts):
        geometry, members = record.summary.geometry, record.summary.members
        return mesh_svg(geometry, record.units, compact=compact, members=members) if geometry else ""
    pen = Pen(compact)

    def draw() -> tuple[int, str]:
        stages = gearing_of(record)
        for meshing in (meshing for stage in stages for meshing in stage.meshings):
            if meshing.address == part:
                return HEIGHT, _drawing(mesh_of(meshing.geometry, meshing.roles), pen, record.units)
        chosen = [stage for stage in stages if part in ("", stage.address)]
        if not chosen:
            raise InputError(f"this design has no {part}")
        return layout_drawing(chosen, shaft_places(record), pen, record.units, numbered=not part)

    return _sheet(pen, draw)


def mesh_svg(geometry: Mapping[str, float], units: str, *, compact: bool = False, members: Sequence[str] = ()) -> str:
    """An inline SVG of a record's `summary.geometry`, dimensioned in `units` ("us" or "si").

    It is lettered for a width of about 175 mm or, if `compact`, about 350 px. Teeth that cannot be cut give the
    reason in place of a drawing, because a failed design still gets its report.
    """
    pen = Pen(compact)
    return _sheet(pen, lambda: (HEIGHT, _drawing(mesh_of(geometry, members), pen, units)))


def _sheet(pen: Pen, draw: Callable[[], tuple[int, str]]) -> str:
    try:
        height, content = draw()
    except InputError as error:
        lines = textwrap.wrap(f"No drawing: {error}", int(1.8 * WIDTH / pen.font))
        height, content = round(1.5 * pen.font * (len(lines) + 0.5)), "<title>No drawing</title>"
        for row, line in enumerate(lines, 1):
            content += pen.text(WIDTH / 2, 1.5 * pen.font * row, line, "middle")
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" role="img" stroke-linejoin="round">'
        f"{content}</svg>"
    )


def _drawing(mesh: Mesh, pen: Pen, units: str) -> str:
    detail = Detail(mesh, pen, *(_DETAIL_WITH_HANDS if mesh.hand else _DETAIL))
    title = f"<title>{_subject(mesh, units)}, to scale, with an enlarged detail of the teeth</title>"
    content = title + overview(detail, units) + detail.svg(units)
    if mesh.hand:
        content += hands_svg(mesh, pen, detail.left + detail.width + 8, detail.height)
    return content


def _subject(mesh: Mesh, units: str) -> str:
    """What the drawing shows, for those who cannot see it."""
    pinion, distance = f"pinion of {mesh.pinion.teeth} teeth", length_text(mesh.center_distance, units)
    if isinstance(mesh, RingMesh):
        return f"A {pinion} inside a ring of {mesh.gear.teeth} teeth at a center distance of {distance}"
    if not isinstance(mesh, Pair):
        return f"A {pinion} on a rack whose reference line is {distance} from its axis"
    gear, sizes = f"gear of {mesh.gear.teeth} teeth", f"a center distance of {distance}"
    if mesh.hand:
        pinion, gear = f"{HAND_NAMES[mesh.hand]} {pinion}", f"{HAND_NAMES[-mesh.hand]} {gear}"
        sizes += f" and a helix angle of {helix_text(mesh)}"
    return f"A {pinion} in mesh with a {gear} at {sizes}"
