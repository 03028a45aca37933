"""The shafts of a train: each is told what its neighbours are, and works out the rest from its own rules."""

from collections.abc import Sequence
from itertools import pairwise

from .ports import Plugged
from .posed import Posed
from .stages import Stage

_FORCES = ("Fx", "Fy", "Fz", "Ft", "Mx", "My", "z", "hand", "Wt", "Wr", "Wx", "D", "contact", "face", "mate")


class Shaft(Plugged):
    def inline(self, **sources: str) -> None:
        for symbol, source in sources.items():
            self.link(symbol, source, "inlined")

    def take(self, **sources: str) -> None:
        for symbol, source in sources.items():
            self.link(symbol, source, "copied")

    def at(self, symbol: str) -> str:
        return f"{self.address}.{symbol}"


def shafts_of(posed: Posed, stages: Sequence[Stage]) -> list[Shaft]:
    """One more than there are stages."""
    shafts = [Shaft(f"shaft{number}", posed.shaft()) for number in range(1, len(stages) + 2)]
    shafts[0].take(pace="1", n="n_in", turn="1", P="P", T="T_in", x="0", y="0", heading="0")
    shafts[0].inline(angle="180", center_before="0")
    shafts[-1].inline(angle="180", heading="0", center_after="0")
    for place, stage in enumerate(stages):
        _link_across(shafts[place + 1], shafts[: place + 1], stages[: place + 1])
        is_beside_next = stage.is_pair and not (stage.has_ring or stage.drives_idler or stage.follows_idler)
        shafts[place].inline(center_after=stage["center"] if is_beside_next else "0")
        _link_gear(shafts[place], stage, "_driving")
        _link_gear(shafts[place + 1], stage, "_driven")
    for shaft, (before, after) in zip(shafts[1:], pairwise(stages), strict=False):
        _link_neighbours(shaft, before, after)
    if posed.scope.find("in_line") and len(stages) == 2:
        shafts[1].take(angle="0")
    _without_gear(shafts[0], "_driven")
    _without_gear(shafts[-1], "_driving")
    for shaft in shafts:
        shaft.inline(input_sense="rotation", outside_driven="0", outside_driving="0", mates="'none'")
    return shafts


def _link_across(shaft: Shaft, earlier: Sequence[Shaft], stages: Sequence[Stage]) -> None:
    """Link a shaft to the one before it, across the last of these stages."""
    before, stage = earlier[-1], stages[-1]
    # An idler carries no torque, so that comes from the first gear of the chain.
    start = max(place for place, each in enumerate(stages) if not each.follows_idler)
    if stage.is_pair:
        driving, driven = stage[f"teeth_{stage.driving}"], stage[f"teeth_{stage.driven}"]
        first = stages[start][f"teeth_{stages[start].driving}"]
    else:
        driving, driven, first = "1", stage["reduction"], "1"
    shaft.inline(driving_teeth=driving, driven_teeth=driven, torque_teeth=first, mesh_turn=stage["turn"])
    shaft.inline(mesh_efficiency="efficiency", chain_efficiency=" * ".join(["efficiency"] * (len(stages) - start)))
    shaft.inline(T_before=earlier[start].at("T"), center_before=stage["center"])
    shaft.inline(
        **{f"{symbol}_before": before.at(symbol) for symbol in ("n", "pace", "turn", "P", "x", "y", "heading")}
    )
    if stage.drives_idler:
        shaft.take(T="0")
        shaft.inline(z_driving=shaft.at("z_driven"))


def _link_neighbours(shaft: Shaft, before: Stage, after: Stage) -> None:
    """How the gears that mesh with this shaft's lie to each other."""
    if not (before.is_pair and after.is_pair):
        return
    mates = "in two planes"
    if after.follows_idler:
        mates = "one within the other" if before.has_ring or after.has_ring else "side by side"
    if mates == "one within the other":
        shaft.link("angle", "0", "copied", is_choice=True)
    shaft.inline(mates=repr(mates), center_next=after["center"])
    shaft.inline(mate_driven=before[f"tip_{before.driving}"], mate_driving=after[f"tip_{after.driven}"])


def _link_gear(shaft: Shaft, stage: Stage, role: str) -> None:
    """The forces on one of a shaft's gears, and the direction in which its teeth are touched."""
    is_driving = role == "_driving"
    member = stage.driving if is_driving else stage.driven
    shaft.inline(**{f"outside{role}": stage[f"outside_{member}"]})
    if not stage.is_pair:
        _without_gear(shaft, role)  # the forces of a planetary set balance
        return
    # A pinion inside a ring touches it on the side away from the ring's axis.
    is_far_side = stage.has_ring and member == 1
    towards_mate = "180"
    if is_driving:
        towards_mate = "0" if stage.number == 1 else f"180 - {shaft.at('angle')}"
    sources = {
        "Wt": stage["tangential"],
        "Wr": f"-{stage['radial']}" if stage.has_ring and member == 2 else stage["radial"],
        "Wx": stage["axial"] if stage.has("axial") else "0",
        "face": stage["face"],
        "D": stage[f"diameter_{member}"],
        "contact": f"{towards_mate} + 180" if is_far_side else towards_mate,
    }
    shaft.inline(**{symbol + role: source for symbol, source in sources.items()})
    if stage.has(f"hand_{member}"):
        shaft.inline(**{f"hand{role}": stage[f"hand_{member}"]})
    elif not stage.is_helical:
        shaft.inline(**{f"hand{role}": "'right'"})  # it has no thrust for a hand to direct
    elif not is_driving:
        mate = f"shaft{stage.number}.hand_driving"
        shaft.link("hand_driven", f"'left' if {mate} == 'right' else 'right'", "copied")
    elif any(link.symbol == "hand_driven" and link.kind == "copied" for link in shaft.links):
        # Two gears on one shaft have one hand, so that their thrusts oppose.
        shaft.link("hand_driving", shaft.at("hand_driven"), "copied", is_choice=not stage.follows_idler)
    else:
        shaft.link("hand_driving", "'right'", "copied", is_choice=True)


def _without_gear(shaft: Shaft, role: str) -> None:
    shaft.inline(**{symbol + role: "0" for symbol in _FORCES})
