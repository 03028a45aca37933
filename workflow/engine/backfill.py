"""Keeps a user's copy of an earlier built-in file working, when the other built-in files have come to need more."""

from dataclasses import replace

from .assembly import MethodFiles, built_in_steps
from .library import Library
from .schema import CheckSpec, StepSpec, ValueSpec
from .step_files import StepFile, built_in_step


def backfilled(library: Library, files: MethodFiles, name: str) -> MethodFiles | None:
    """The files, with the value, remedy, term or step of this name taken from a built-in file that a user's hides."""
    suffixes = [member.suffix for member in files.spec.members]
    names = {name, name + "{i}"} | {name.removesuffix(suffix) + "{i}" for suffix in suffixes}
    for place, step in enumerate(files.steps):
        for source in step.sources:
            hidden = built_in_step(library, source)
            if hidden and (spec := _with_part(step, hidden, names)):
                steps = (*files.steps[:place], replace(step, spec=spec), *files.steps[place + 1 :])
                return replace(files, steps=steps)
    return _with_term(library, files, name) or _with_step(library, files, names)


def _with_step(library: Library, files: MethodFiles, names: set[str]) -> MethodFiles | None:
    """The built-in step that defines the value, where a user's list of steps has an earlier form of it, or none."""
    numbers = [step.spec.number for step in files.steps]
    place = 0
    for step in (step for source in files.sources for step in built_in_steps(library, source)):
        is_listed = step.spec.number in numbers
        place = numbers.index(step.spec.number) if is_listed else place
        if any(value.symbol in names for value in step.spec.value) and step not in files.steps:
            return replace(files, steps=(*files.steps[:place], step, *files.steps[place + is_listed :]))
        place += is_listed
    return None


def _with_part(step: StepFile, hidden: StepSpec, names: set[str]) -> StepSpec | None:
    spec = step.spec
    if remedies := [remedy for remedy in hidden.remedy if remedy.id in names and remedy not in spec.remedy]:
        return spec.model_copy(update={"remedy": (*spec.remedy, *remedies)})
    own = [value.symbol for value in spec.value]
    lacking = [value for value in hidden.value if value.symbol in names and value.symbol not in own]
    if not lacking:
        return None
    later = [value.symbol for value in hidden.value[hidden.value.index(lacking[0]) + 1 :]]
    place = min((own.index(symbol) for symbol in later if symbol in own), default=len(own))
    values = (*spec.value[:place], *(value.model_copy(update={"decision": False}) for value in lacking))
    checks = (*spec.check, _refusal_of_pin(lacking[0], step))
    return spec.model_copy(update={"value": (*values, *spec.value[place:]), "check": checks})


def _refusal_of_pin(value: ValueSpec, step: StepFile) -> CheckSpec:
    """The user's formulas do not read this value, so a pin on it would seem to count and would not."""
    return CheckSpec(
        id=f"lacks_{value.symbol}",
        severity="refuse",
        field=value.symbol,
        holds=f"not given({value.symbol})",
        otherwise=f"your own step {step.id} takes no account of this; copy it again from the built-in one",
    )


def _with_term(library: Library, files: MethodFiles, name: str) -> MethodFiles | None:
    """A term from the built-in method whose steps these are."""
    sources = (*files.sources, *(source for step in files.steps for source in step.sources))
    folders = dict.fromkeys(source.name.split("/")[-2] for source in sources)
    for source in (layer for folder in folders for layer in library.layers(f"{folder}/method") if not layer.custom):
        terms = source.data.get("terms", {})
        if name in terms and name not in files.spec.terms:
            spec = files.spec.model_copy(update={"terms": {**files.spec.terms, name: terms[name]}})
            return replace(files, spec=spec)
    return None
