"""The drawing of a mesh: the whole of it to scale, beside it the teeth enlarged, and the hands of helical teeth."""

import textwrap
from collections.abc import Mapping, Sequence

from ..gears.mesh import HAND_NAMES, Mesh
from ..gears.meshes import mesh_of
from ..gears.outline import Pair
from ..gears.ring_mesh import RingMesh
from ..inputs.errors import InputError
from .helix_hands import hands_svg, helix_text
from .mesh_detail import Detail
from .mesh_overview import overview
from .pen import ACCENT, HEIGHT, INK, MUTED, WIDTH, Pen, length_text

__all__ = ["ACCENT", "INK", "MUTED", "mesh_svg"]  # the charts share its colours

# The detail's left edge and its width: alone, and where the hands stand to its right.
_DETAIL, _DETAIL_WITH_HANDS = (430, 349), (384, 266)


def mesh_svg(geometry: Mapping[str, float], units: str, *, compact: bool = False, members: Sequence[str] = ()) -> str:
    """An inline SVG of a record's `summary.geometry`, dimensioned in `units` ("us" or "si").

    It is lettered for a width of about 175 mm or, if `compact`, about 350 px. Teeth that cannot be cut give the
    reason in place of a drawing, because a failed design still gets its report.
    """
    pen = Pen(compact)
    try:
        height, content = HEIGHT, _drawing(mesh_of(geometry, members), pen, units)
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
