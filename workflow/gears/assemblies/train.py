"""A gear train: shafts and stages in turn, each stage handed its duty."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ...engine.composing import composed
from ...engine.method import Method
from ...engine.parts import Link, Part
from ...inputs.errors import InputError
from ..chains import meshes_of
from .posed import Posed
from .shafts import Shaft, shafts_of
from .stages import Stage, stages_of

_IDLER_STRENGTH = "K_idler"
_SPEED_BAND = 0.03  # within which a stage other than the last must meet its share; 18 teeth can always do so


def train(posed: Posed) -> Method:
    stages = stages_of(posed)
    shafts = shafts_of(posed, stages)
    has_teeth = posed.gives("teeth") or bool(posed.scope.find("in_line")) or posed.scope["split"] != "least volume"
    for stage, shaft in zip(stages, shafts, strict=False):
        _hand_load(posed, stage, shaft)
        if stage.number > 1:
            stage.hand("life", stages[0]["life"])
    if has_teeth:
        _hand_teeth(posed, stages)
    elif posed.gives("ratio", "n_out_min"):
        _hand_ratios(posed, stages, shafts)
    for before, stage in pairwise(stages):
        _share_idler(before, stage)
        _match_hands(before, stage)
    if posed.scope.find("in_line") and len(stages) == 2:
        _bring_in_line(posed, stages)
    elif posed.gives("max_length"):
        _share_length(posed, stages, shafts)
    for stage in stages:
        if stage.is_pair and posed.gives("C_most"):
            stage.hand("most_center", "C_most")
    for shaft in shafts:
        shaft.inline(stages_left="0", length_left="0")
    own = []
    if has_teeth and not posed.gives("teeth"):
        own.append(Link("teeth_angle", stages[0]["pressure_angle"]))
    if idlers := [stage[f"mass_{stage.driving}"] for stage in stages if stage.follows_idler]:
        own.append(Link("idler_mass", " + ".join(idlers)))
    return composed(posed.head, _parts(posed, stages, shafts), tuple(own))


def _parts(posed: Posed, stages: Sequence[Stage], shafts: Sequence[Shaft]) -> tuple[Part, ...]:
    # Without a limit of space, another split cannot make a stage stronger.
    is_confined = posed.gives("max_length", "C_most") or any(stage.pins("space") for stage in stages)
    parts = []
    for number, shaft in enumerate(shafts, 1):
        part = Part(shaft.address, f"Shaft {number}", shaft.method, tuple(shaft.links), "shaft", is_design=False)
        parts.append(replace(part, if_over_limit=("smaller_fast_stages",)))
        for stage in stages[number - 1 : number]:
            part = Part(stage.address, f"Stage {number}", stage.method, tuple(stage.links), "stage")
            again = ("more_room_late" if stage is stages[-1] else "more_room_early", "another_split")
            parts.append(replace(part, if_over_limit=again, if_too_weak=again if is_confined else ()))
    return tuple(parts)


def _hand_load(posed: Posed, stage: Stage, shaft: Shaft) -> None:
    """What the problem does not give is not handed on, so that the stage can say that it is missing."""
    if posed.gives("n_in"):
        stage.hand("speed", shaft.at("n"))
    if posed.gives("n_in") and posed.gives("P", "T_in"):
        stage.hand("power", shaft.at("P"))
    elif posed.gives("T_in") and not (stage.follows_idler or stage.raises_speed):
        stage.hand("torque", shaft.at("T"))
    if stage.has("rotation"):
        stage.hand("rotation", shaft.at("sense"), "copied")


def _hand_teeth(posed: Posed, stages: Sequence[Stage]) -> None:
    is_choice = not posed.gives("teeth")
    for stage in stages:
        if not stage.is_pair:
            problem = "lists the teeth of pairs" if posed.gives("teeth") else "is for a train of pairs"
            field = next(symbol for symbol in ("teeth", "in_line", "split") if posed.gives(symbol))
            advice = f"remove it, and choose the teeth of {stage.address} by their own symbols"
            raise InputError(f"{problem}; {advice}", field=f"choices.{field}")
        stage.hand("teeth_1", f"pinion_teeth(teeth, {stage.number})", is_choice=is_choice)
        stage.hand("teeth_2", f"gear_teeth(teeth, {stage.number})", is_choice=is_choice)
        if stage.raises_speed:
            stage.hand("increaser", "true", "copied")


def _hand_ratios(posed: Posed, stages: Sequence[Stage], shafts: Sequence[Shaft]) -> None:
    """Each stage finds its own teeth for its share. The last that is free must land in the train's range."""
    free = [stage for stage in stages if not stage.has_own_ratio]
    for stage in stages:
        shaft = shafts[stage.number - 1]
        if stage not in free:
            if stage.raises_speed and stage.is_pair:
                stage.hand("increaser", "true", "copied")
            continue
        settled_later = [other["gear_ratio"] for other in stages[stage.number :] if other not in free]
        elsewhere = [other["gear_ratio"] for other in stages[: stage.number - 1]] + settled_later
        if not elsewhere:
            shaft.take(ratio_left="i_target")
        shaft.inline(ratio_wanted="i_target", ratio_elsewhere=" * ".join(elsewhere) or "1", raises_speed="increaser")
        shaft.inline(stages_left=str(len(free) - free.index(stage)), split_bias="bias")
        if not (posed.gives("n_out_min") and posed.gives("n_in")):
            stage.hand("ratio", shaft.at("ratio_next"))
        elif stage is free[-1]:
            later = "".join(f" {'/' if stage.raises_speed else '*'} {ratio}" for ratio in settled_later)
            stage.hand("lowest_output", f"n_out_min{later}")
            stage.hand("highest_output", f"n_out_max{later}")
        else:
            aim = f"{shaft.at('n')} {'*' if stage.raises_speed else '/'} {shaft.at('ratio_next')}"
            stage.hand("lowest_output", f"{1 - _SPEED_BAND} * {aim}")
            stage.hand("highest_output", f"{1 + _SPEED_BAND} * {aim}")


def _share_idler(before: Stage, stage: Stage) -> None:
    """An idler is one gear in two meshes: the second takes it as the first has made it."""
    if not stage.follows_idler:
        return
    if (before.has_ring and before.driven == 2) or (stage.has_ring and stage.driving == 2):
        raise InputError(
            "make the idler a ring; the larger gear of an internal stage is its ring", field="choices.teeth"
        )
    if stage.pins("sizes") and not before.pins("sizes"):
        advice = f"an idler has one size of teeth; choose it for {before.address}, or for every stage"
        size = min(stage.pinned.intersection(stage.symbols("sizes")))
        raise InputError(advice, field=f"choices.{stage.address}.{size}")
    if before.has("helix") != stage.has("helix"):
        raise InputError("have an idler, whose meshes must both be straight or both helical", field="choices.teeth")
    before.hand(f"reversal_{before.driven}", _IDLER_STRENGTH)
    stage.hand(f"reversal_{stage.driving}", _IDLER_STRENGTH)
    stage.hand("size", before["size"])
    stage.hand(f"tip_{stage.driving}", before[f"tip_{before.driven}"])
    stage.copy("mesh", before)
    stage.copy(f"gear_{stage.driving}", before, f"gear_{before.driven}")


def _match_hands(before: Stage, stage: Stage) -> None:
    """Two gears on one shaft have one hand, so that their thrusts oppose."""
    if before.has("hand_1") and stage.has("hand_1") and (stage.follows_idler or not stage.pins("hand_1", "hand_2")):
        source = before.driven if stage.driving == 1 else before.driving
        stage.hand("hand_1", before[f"hand_{source}"], "copied", is_choice=not stage.follows_idler)


def _bring_in_line(posed: Posed, stages: Sequence[Stage]) -> None:
    """The slow stage sets the center distance and, where the sums of the teeth are equal, the size of the teeth."""
    slow, fast = stages if stages[0].raises_speed else reversed(stages)
    # With its teeth and their size chosen, a plain spur stage has its own center distance, and the train compares them.
    is_plain = not (fast.has("helix") or fast.pins("shift_1", "shift_2"))
    if not (is_plain and fast.pins("sizes") and (fast.has_own_ratio or posed.gives("teeth"))):
        fast.hand("center", slow["center"])
    if posed.gives("max_length"):
        slow.hand("most_center", _within_limit(posed, "C_in_line"))
    meshes = meshes_of(posed.scope["teeth"]) if posed.gives("teeth") else ()
    sums_are_equal = len({mesh.driving + mesh.driven for mesh in meshes}) <= 1
    is_size_free = not fast.pinned.difference(slow.pinned).intersection(fast.symbols("sizes"))
    if sums_are_equal and fast.method is slow.method and is_size_free:
        fast.hand("size", slow["size"], is_choice=True)
        if fast.has("helix"):
            fast.hand("helix", slow["helix"], is_choice=True)


def _share_length(posed: Posed, stages: Sequence[Stage], shafts: Sequence[Shaft]) -> None:
    """Each stage may take its share of the length that the earlier ones have left."""
    is_in_a_row = all(stage.is_pair and not (stage.has_ring or stage.follows_idler) for stage in stages)
    if not is_in_a_row:
        return
    for stage, shaft in zip(stages, shafts, strict=False):
        used = f" - {shaft.at('x')} - shaft1.reach" if stage.number > 1 else ""
        shaft.inline(length_left=f"max_length{used}", starts_train="true" if stage.number == 1 else "false")
        shaft.inline(length_bias="1" if stage is stages[-1] else "room")
        if all(link.symbol != "stages_left" for link in shaft.links):  # its teeth are settled
            left = " * ".join(other["gear_ratio"] for other in stages[stage.number - 1 :])
            shaft.take(ratio_next=stage["gear_ratio"], ratio_left=left)
            shaft.inline(raises_speed="true" if stage.raises_speed else "false")
            shaft.inline(stages_left=str(len(stages) - stage.number + 1))
        stage.hand("most_center", _within_limit(posed, shaft.at("C_allowed")))


def _within_limit(posed: Posed, center: str) -> str:
    return f"min({center}, C_most)" if posed.gives("C_most") else center
