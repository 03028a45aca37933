"""The pair as it will be made: its backlash and bores, and what the maker should know about it."""

import math
from collections.abc import Callable, Iterator

from ..gears.outline import Pair
from ..gears.tooth_form import Gear
from ..inputs.errors import InputError

ShowLength = Callable[[float], str]  # writes millimetres in the problem's units

# In modules. The AGMA geometry factor J is worked out for teeth that are each thinned by half of this.
DEFAULT_BACKLASH = 0.048
LARGE_THINNING = 0.1
THIN_TIP = 0.2
# In whole depths of a tooth. Below it, AGMA and ISO 6336 both raise the bending stress.
SOLID_RIM = 1.2


def with_backlash(pair: Pair, asked: float | None, show: ShowLength) -> tuple[Pair, str]:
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


def check_bore(member: Gear, bore: float, show: ShowLength) -> Iterator[str]:
    """Refuse a bore that breaks through the root, and warn of one that leaves a thin rim."""
    field = f"{member.name} bore"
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


def check_teeth(pair: Pair, show: ShowLength) -> Iterator[str]:
    """Warnings about the teeth as they are drawn."""
    module = pair.pinion.module
    for member in pair.members:
        name, tip = member.name, 2 * member.outer_radius
        land = tip * member.involute_half_angle(member.outer_radius)
        if member.fitted_tool_radius < member.tool_radius:
            yield (
                f"A tool tip radius of {member.tool_radius:.3g} modules does not fit on the rack that cuts the {name};"
                f" its fillet is drawn with the full round, {member.fitted_tool_radius:.3g} modules."
            )
        if member.undercut:
            yield f"The {name} is undercut: its involute begins at a diameter of {show(2 * member.form_radius)}."
        if member.pointed:
            yield f"The {name}'s teeth come to a point at a diameter of {show(tip)}, not {show(member.tip_diameter)}."
        elif land < THIN_TIP * module:
            yield f"The {name}'s teeth are only {show(land)} wide at the tip, which may chip."
        if (depth := pair.interference(member)) > 1e-4 * module:
            yield f"The mating tips dig {show(depth)} into the {name}'s root: these gears will not run as drawn."
    if pair.contact_ratio < 1:
        yield f"The outlines' transverse contact ratio is {max(pair.contact_ratio, 0):.2f}, which is less than 1."
    if pair.pinion.thinning > LARGE_THINNING * module:
        yield f"A thinning of {show(pair.pinion.thinning)} is large for these teeth: they are weaker than those rated."
