"""Lays a kind's changes over a step, and a user's changes for the kind over those."""

from collections.abc import Sequence
from dataclasses import replace

from ..inputs.errors import InputError
from .extending import extended, part_names
from .library import Library, Source
from .models import validated
from .schema import StepSpec
from .step_files import StepFile, beneath, built_in_step, step_file


def for_kind(library: Library, step: StepFile, changes: Sequence[Source], kind_folder: str) -> StepFile:
    """`changes` are the kind's files for this step, the nearest first. Of the built-in ones, only that counts."""
    built_in = next((change for change in changes if not change.custom), None)
    users = next((change for change in changes if change.custom), None)
    if built_in:
        adapted = _adapted(library, step, built_in, ())
        if users is None:
            _refuse_lost_house_rules(library, step, adapted, kind_folder)
        step = adapted
    if users is None:
        return step
    own = validated(StepSpec, users.data, users.label)
    if own.number:
        return step_file(library, step.id, users)
    # It may be a copy of the built-in file, which has dropped these already.
    own = own.model_copy(update={"drop": tuple(name for name in own.drop if name in part_names(step.spec))})
    return _laid_over(step, own, users)


def _adapted(library: Library, step: StepFile, change: Source, above: tuple[Source, ...]) -> StepFile:
    """A file with a number of its own is a whole step. Any other is laid over what it extends, or over the step."""
    own = validated(StepSpec, change.data, change.label)
    if own.extends:
        users = tuple(layer for layer in library.layers(own.extends) if layer.custom)
        step = _adapted(library, step, beneath(library, own, change, (*above, *users)), (*above, change))
    elif own.number:
        return StepFile(step.id, own, (change,))
    return _laid_over(step, own, change)


def _laid_over(step: StepFile, own: StepSpec, change: Source) -> StepFile:
    try:
        return replace(step, spec=extended(step.spec, own), sources=(change, *step.sources))
    except InputError as error:
        users = next((source for source in step.sources if source.custom), None)
        if users and not change.custom:
            cause = error.problem.partition(";")[0]
            problem = f"cannot serve for this kind, as {cause}; copy the built-in step again"
            raise InputError(problem, file=users.label) from None
        raise error.at(file=change.label) from None


def _refuse_lost_house_rules(library: Library, step: StepFile, adapted: StepFile, kind_folder: str) -> None:
    """What a user has changed in a step must not be changed back by the kind in silence."""
    users = next((source for source in step.sources if source.custom), None)
    if users is None:
        return
    hidden = built_in_step(library, users)
    standard = (*hidden.value, *hidden.check) if hidden else ()
    house = [part for part in (*step.spec.value, *step.spec.check) if part not in standard]
    by_kind = [source.data for source in adapted.sources if source not in step.sources]
    touched = {name for data in by_kind for name in data.get("drop", ())}
    touched |= {value["symbol"] for data in by_kind for value in data.get("value", ())}
    touched |= {check.get("id") for data in by_kind for check in data.get("check", ())}
    is_replaced = users not in adapted.sources
    names = (getattr(part, "symbol", "") or getattr(part, "id", "") or "check" for part in house)
    if lost := [name for name in dict.fromkeys(names) if is_replaced or name in touched]:
        raise InputError(
            f"changes {', '.join(lost)}, of which this kind has its own. Put what should hold for the kind into "
            f"rules/{kind_folder}/{step.id}.toml; if nothing should, leave that file empty",
            file=users.label,
        )
