"""The pair as it will be made: its backlash and bores, and what the maker should know about it."""

import math
from collections.abc import Callable, Iterator
from typing import TypeVar

from ..gears.mesh import Member, Mesh
from ..gears.rack_form import Rack
from ..gears.rack_mesh import RackMesh
from ..gears.ring_form import Ring
from ..gears.ring_mesh import RingMesh
from ..gears.tooth_form import Gear
from ..inputs.errors import InputError

ShowLength = Callable[[float], str]  # writes millimetres in the problem's units
AnyMesh = TypeVar("AnyMesh", bound=Mesh)

# In modules. The AGMA geometry factor J is worked out for teeth that are each thinned by half of this.
DEFAULT_BACKLASH = 0.048
LARGE_THINNING = 0.1
THIN_TIP = 0.2
# In whole depths of a tooth. Below it, AGMA and ISO 6336 both raise the bending stress.
SOLID_RIM = 1.2


def with_backlash(pair: AnyMesh, asked: float | None, show: ShowLength) -> tuple[AnyMesh, str]:
    """The pair thinned to `asked` mm of backlash in all, or to the default, and a sentence that says so."""
    own, module = pair.backlash, pair.pinion.module
    # Less than this comes from a rounded shift or center distance, not from a thickness allowance.
    has_own = own > min(0.01 * module, 0.02)
    if asked is None and has_own:
        return pair, f"Backlash {show(own)}, from the design's own tooth thicknesses."
    backlash = DEFAULT_BACKLASH * module / math.cos(pair.pinion.helix_angle) if asked is None else asked
    if backlash < 0:
        raise InputError("cannot be negative: the teeth would jam.", field="backlash")
    if has_own and backlash < 0.999 * own:
        raise InputError(
            f"the design's tooth thicknesses already give {show(own)}. Ask for at least that, or leave it out.",
            field="backlash",
        )
    thinned = pair.with_backlash(backlash)
    if asked is not None and any(
        after.pointed and not before.pointed for before, after in zip(pair.members, thinned.members, strict=True)
    ):
        raise InputError(f"{show(backlash)} would thin the teeth to a point. Ask for less.", field="backlash")
    origin = " (the default)" if asked is None else ""
    each = round(thinned.pinion.thinning, 9)
    change = f"{'thickened' if each < 0 else 'thinned'} by {show(abs(each))}"
    return thinned, f"Backlash {show(backlash)}{origin}: each tooth is {change}."


def check_bore(member: Member, bore: float, show: ShowLength) -> Iterator[str]:
    """Refuse a bore that breaks through the root, and warn of one that leaves a thin rim."""
    field = f"{member.name} bore"
    if not isinstance(member, Gear):
        raise InputError(f"a {member.name} has no bore. Give one for the pinion alone.", field=field)
    if bore <= 0:
        raise InputError("must be more than zero; leave it out for a solid blank.", field=field)
    if bore >= member.root_diameter:
        raise InputError(
            f"{show(bore)} breaks through the root diameter of {show(member.root_diameter)}. Choose a smaller bore.",
            field=field,
        )
    rim, solid = (member.root_diameter - bore) / 2, SOLID_RIM * (member.tip_diameter - member.root_diameter) / 2
    if rim < solid:
        yield (
            f"The {member.name}'s bore leaves a rim of {show(rim)} under the teeth. Below {show(solid)}"
            f" ({SOLID_RIM} tooth depths) the teeth are weaker than on a solid blank: rate the design with this rim."
        )


def check_teeth(pair: Mesh, show: ShowLength) -> Iterator[str]:
    """Warnings about the teeth as they are drawn."""
    module = pair.pinion.module
    for member in pair.members:
        if isinstance(member, Gear):
            yield from _check_gear(member, show)
        elif isinstance(member, Ring):
            yield from _check_ring(member, show)
        else:
            yield from _check_rack(member, show)
        if not member.pointed and member.tip_land < THIN_TIP * module:
            yield f"The {member.name}'s teeth are only {show(member.tip_land)} wide at the tip, which may chip."
        if (depth := pair.interference(member)) > 1e-4 * module:
            yield _digging(pair, member, depth, show)
    if isinstance(pair, RingMesh) and pair.tips_collide:
        name = pair.pinion.name
        yield f"The {name}'s tips strike the ring's as they leave the mesh: these gears will not run as drawn."
    if isinstance(pair, RackMesh) and pair.teeth_needed > len(pair.rack_teeth):
        yield (
            f"The travel needs a rack of {pair.teeth_needed} teeth, and only {len(pair.rack_teeth)} are drawn:"
            " join such lengths end to end."
        )
    if pair.contact_ratio < 1:
        yield f"The outlines' transverse contact ratio is {max(pair.contact_ratio, 0):.2f}, which is less than 1."
    if (thinning := max(member.thinning for member in pair.members)) > LARGE_THINNING * module:
        yield f"A thinning of {show(thinning)} is large for these teeth: they are weaker than those rated."


def _check_gear(gear: Gear, show: ShowLength) -> Iterator[str]:
    name = gear.name
    if gear.fitted_tool_radius < gear.tool_radius:
        yield (
            f"A tool tip radius of {gear.tool_radius:.3g} modules does not fit on the rack that cuts the {name};"
            f" its fillet is drawn with the full round, {gear.fitted_tool_radius:.3g} modules."
        )
    if gear.undercut:
        yield f"The {name} is undercut: its involute begins at a diameter of {show(2 * gear.form_radius)}."
    if gear.pointed:
        yield _pointed(f"{name}'s teeth", "diameter", 2 * gear.outer_radius, gear.tip_diameter, show)


def _check_ring(ring: Ring, show: ShowLength) -> Iterator[str]:
    if ring.inner_radius < ring.base_radius - 1e-4 * ring.module:
        yield (
            f"The ring's tips lie inside its base circle of {show(2 * ring.base_radius)}, where there is no involute:"
            " the flanks are drawn radial there."
        )
    if ring.pointed:
        yield _pointed("ring's teeth", "diameter", 2 * ring.inner_radius, ring.tip_diameter, show)
    if ring.root_radius < ring.root_diameter / 2:
        yield _pointed("ring's tooth spaces", "diameter", 2 * ring.root_radius, ring.root_diameter, show)
    rim, depth = (ring.rim_diameter - ring.root_diameter) / 2, (ring.root_diameter - ring.tip_diameter) / 2
    yield from _check_backing(ring.name, rim, depth, show)


def _check_rack(rack: Rack, show: ShowLength) -> Iterator[str]:
    if rack.fitted_tool_radius < rack.tool_radius:
        yield (
            f"A root fillet of {rack.tool_radius:.3g} modules does not fit between the rack's teeth;"
            f" it is drawn as the full round, {rack.fitted_tool_radius:.3g} modules."
        )
    if rack.pointed:
        yield _pointed("rack's teeth", "height", rack.back + rack.tip_height, rack.back + rack.addendum, show)
    yield from _check_backing(rack.name, rack.back - rack.dedendum, rack.addendum + rack.dedendum, show)


def _check_backing(name: str, backing: float, depth: float, show: ShowLength) -> Iterator[str]:
    # A rim that was sized to the limit must not fall short of it by a rounding.
    if backing < 0.999 * SOLID_RIM * depth:
        yield (
            f"The {name} has only {show(backing)} behind its teeth. Below {show(SOLID_RIM * depth)}"
            f" ({SOLID_RIM} tooth depths) they are weaker than on a solid blank: see that the rating allows for it."
        )


def _pointed(what: str, measure: str, drawn: float, designed: float, show: ShowLength) -> str:
    return f"The {what} come to a point at a {measure} of {show(drawn)}, not {show(designed)}."


def _digging(pair: Mesh, member: Member, depth: float, show: ShowLength) -> str:
    if isinstance(pair, RingMesh) and member is pair.pinion and pair.clear_tip_diameter > 2 * pair.gear.inner_radius:
        return (
            f"The ring's tips reach below the {member.name}'s involute, and under load dig {show(depth)} into its root."
            f" Bore the ring to {show(pair.clear_tip_diameter)} to clear it, and rate the design with that bore."
        )
    return f"The mating tips dig {show(depth)} into the {member.name}'s root: these gears will not run as drawn."
