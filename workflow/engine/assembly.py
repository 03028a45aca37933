"""Gathers a method's files: what it borrows, what extends what, and where a user's steps go."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..inputs.errors import InputError
from .extending import extended
from .library import Library, Source
from .lineage import Lineage, lineage_of
from .models import suggest, validated
from .schema import MethodSpec, NotationSpec, StepSpec


@dataclass(frozen=True)
class StepFile:
    id: str
    spec: StepSpec
    sources: tuple[Source, ...]  # the file itself, then those that it extends


@dataclass(frozen=True)
class MethodFiles:
    spec: MethodSpec
    sources: tuple[Source, ...]
    steps: tuple[StepFile, ...]
    notation: NotationSpec
    lent: tuple[Source, ...]  # the files of its notation, and of any terms that it takes from another method
    folders: tuple[str, ...]  # under rules/: its own first, then those that it borrows from


def gather(library: Library, name: str, kind: str = "") -> MethodFiles:
    lineage = lineage_of(library, name, kind)
    spec = lineage.spec()
    lent = _notation_files(library, lineage.folders)
    notation = _notation(lent)
    if spec.terms_of:
        lender = lineage_of(library, spec.terms_of, "" if spec.built_as else kind)
        spec = spec.model_copy(update={"terms": _terms(lineage, lender)})
        lent += lender.sources
    steps = _steps(library, lineage, spec, kind)
    for step in steps:
        if not (step.spec.number and step.spec.title):
            raise InputError("give the step a number and a title", file=step.sources[0].label)
    spec = spec.model_copy(update={"terms": {**spec.terms, **_features(spec, steps)}})
    return MethodFiles(spec, lineage.sources, tuple(steps), notation, tuple(lent), lineage.folders)


def _terms(lineage: Lineage, lender: Lineage) -> dict[str, object]:
    return {**lender.data.get("terms", {}), **lineage.data.get("terms", {})}


def _features(spec: MethodSpec, steps: list[StepFile]) -> dict[str, str]:
    """A feature is off where a user's own step, which knows nothing of it, stands in for one that must."""
    terms = {}
    for feature, needed in spec.features.items():
        providing = {step.id for step in steps if feature in step.spec.provides}
        terms[feature] = "true" if providing.issuperset(needed) else "false"
    return terms


def _steps(library: Library, lineage: Lineage, spec: MethodSpec, kind: str) -> list[StepFile]:
    steps = []
    for entry in spec.steps:
        lender, _, stem = entry.rpartition("/")
        # A step that is listed from another method's folder comes with that method's changes for the kind.
        folders = [*lineage.kind_folders, f"{lender}/{kind}"] if lender and kind else lineage.kind_folders
        change = _nearest(library, folders, stem)
        if change and "number" in change.data:
            steps.append(_step_file(library, stem, change, ()))
            continue
        step = _listed_step(library, lineage.method_folders, entry, lineage.sources[0])
        steps.append(_adapted(library, step, change, kind) if change else step)
    for folder in reversed(lineage.folders):
        for path, source in library.added_steps(folder, built_in=folder in lineage.kind_folders).items():
            stem = path.rpartition("/")[2]
            if all(step.id != stem for step in steps):
                nearest = _nearest(library, lineage.kind_folders, stem) or source
                _insert(steps, _step_file(library, stem, nearest, ()))
    return steps


def _nearest(library: Library, folders: Sequence[str], stem: str) -> Source | None:
    return next((layer for folder in folders for layer in library.layers(f"{folder}/{stem}")), None)


def _listed_step(library: Library, folders: Sequence[str], entry: str, listed_in: Source) -> StepFile:
    lender, _, stem = entry.rpartition("/")
    folders = [lender] if lender else folders
    source = _nearest(library, folders, stem)
    if source is None:
        raise InputError(f"there is no file rules/{folders[0]}/{stem}.toml", file=listed_in.label, field="steps")
    return _step_file(library, stem, source, ())


def _adapted(library: Library, step: StepFile, change: Source, kind: str, above: tuple[Source, ...] = ()) -> StepFile:
    """The step with a kind's changes laid over it, after any other changes that those extend."""
    own = validated(StepSpec, change.data, change.label)
    if own.extends:
        step = _adapted(library, step, _beneath(library, own, change, above), kind, (*above, change))
    try:
        return replace(step, spec=extended(step.spec, own), sources=(change, *step.sources))
    except InputError as error:
        users = next((source for source in step.sources if source.custom), None)
        if users and not change.custom:
            cause = error.problem.partition(";")[0]
            problem = f"cannot serve for kind {kind}, as {cause}; copy the built-in step again"
            raise InputError(problem, file=users.label) from None
        raise error.at(file=change.label) from None


def built_in_steps(library: Library, source: Source) -> list[StepFile]:
    """The steps that are listed by the built-in method file whose place a user's one takes."""
    folder = source.name.split("/")[-2]
    hidden = next((layer for layer in library.layers(f"{folder}/method") if not layer.custom), None)
    if not (source.custom and hidden):
        return []
    return [_listed_step(library, [folder], entry, hidden) for entry in hidden.data.get("steps", ())]


def built_in_step(library: Library, source: Source) -> StepSpec | None:
    """The built-in step whose place a user's file takes, if there is one."""
    path = source.name.removeprefix("custom/rules/").removesuffix(".toml")
    folders: Sequence[str] = [path.rpartition("/")[0]]
    if library.layers(f"{folders[0]}/method"):
        folders = lineage_of(library, folders[0]).method_folders
    stem = path.rpartition("/")[2]
    layers = (layer for folder in folders for layer in library.layers(f"{folder}/{stem}"))
    hidden = next((layer for layer in layers if not layer.custom), None)
    return _step_file(library, stem, hidden, ()).spec if source.custom and hidden else None


def _notation_files(library: Library, folders: Sequence[str]) -> list[Source]:
    """A user's before the built-in one, and a method's own before those that it borrows or shares."""
    sources = [layer for folder in folders for layer in library.layers(f"{folder}/notation")]
    for source in sources:
        shared = library.layers(str(source.data.get("shares", "")))
        sources += [layer for layer in shared if layer not in sources]
    return sources


def _notation(sources: list[Source]) -> NotationSpec:
    """The first file that has a spelling says what is the book's own. Its meanings in later files count as others."""
    own: dict[str, tuple[str, ...]] = {}
    other: dict[str, tuple[str, ...]] = {}
    merged = NotationSpec()
    for source in sources:
        spec = validated(NotationSpec, source.data, source.label)
        for spelling in {**spec.own, **spec.other}:
            meanings = (*spec.own.get(spelling, ()), *spec.other.get(spelling, ()))
            own.setdefault(spelling, spec.own.get(spelling, ()))
            others = dict.fromkeys((*other.get(spelling, ()), *meanings))
            other[spelling] = tuple(meaning for meaning in others if meaning not in own[spelling])
        merged = NotationSpec(members={**spec.members, **merged.members}, shown={**spec.shown, **merged.shown})
    return merged.model_copy(update={"own": own, "other": other})


def _step_file(library: Library, stem: str, source: Source, above: tuple[Source, ...]) -> StepFile:
    spec = validated(StepSpec, source.data, source.label)
    if not spec.extends:
        return StepFile(stem, spec, (source,))
    base = _step_file(library, stem, _beneath(library, spec, source, above), (*above, source))
    try:
        return StepFile(stem, extended(base.spec, spec), (source, *base.sources))
    except InputError as error:
        raise error.at(file=source.label) from None


def _beneath(library: Library, spec: StepSpec, source: Source, above: tuple[Source, ...]) -> Source:
    """The file that this one extends."""
    for layer in library.layers(spec.extends):
        if layer is not source and layer not in above:
            return layer
    raise InputError(f"there is no other file rules/{spec.extends}.toml", file=source.label, field="extends")


def _insert(steps: list[StepFile], new: StepFile) -> None:
    numbers = [step.spec.number for step in steps]
    label = new.sources[0].label
    if new.spec.after not in numbers:
        nearest = suggest(new.id, [step.id for step in steps])
        problem = (
            f'a new step needs after = "NUMBER" of an existing step; to replace a step, use its file name: {nearest}'
        )
        raise InputError(problem, file=label, field="after")
    if new.spec.number in numbers:
        raise InputError(f"step {new.spec.number} exists already; choose another number", file=label, field="number")
    place = numbers.index(new.spec.after) + 1
    while place < len(steps) and steps[place].spec.after == new.spec.after:
        place += 1
    steps.insert(place, new)
