"""Gathers a method's files: what it borrows, what extends what, and where a user's steps go."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..inputs.errors import InputError
from .kind_steps import for_kind
from .library import Library, Source
from .lineage import Lineage, lineage_of
from .models import suggest, validated
from .schema import MethodSpec, NotationSpec
from .step_files import StepFile, files_for, step_file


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
        changes = files_for(library, folders, stem)
        if changes and not files_for(library, [lender] if lender else lineage.method_folders, stem):
            steps.append(step_file(library, stem, changes[0]))
            continue
        step = _listed_step(library, lineage.method_folders, entry, lineage.sources[0])
        steps.append(for_kind(library, step, changes, folders[0]) if changes else step)
    for folder in reversed(lineage.folders):
        for path in library.added_steps(folder, built_in=folder in lineage.kind_folders):
            stem = path.rpartition("/")[2]
            if all(step.id != stem for step in steps):
                _insert(steps, _added_step(library, lineage, folder, stem))
    return steps


def _added_step(library: Library, lineage: Lineage, folder: str, stem: str) -> StepFile:
    """A step that the list of steps does not have, with any changes that a nearer file makes to it for the kind."""
    files = files_for(library, [*lineage.kind_folders, folder], stem)
    whole = next((file for file in files if "after" in file.data), files[0])
    step, changes = step_file(library, stem, whole), files[: files.index(whole)]
    return for_kind(library, step, changes, lineage.folders[0]) if changes else step


def _listed_step(library: Library, folders: Sequence[str], entry: str, listed_in: Source) -> StepFile:
    lender, _, stem = entry.rpartition("/")
    folders = [lender] if lender else folders
    files = files_for(library, folders, stem)
    if not files:
        raise InputError(f"there is no file rules/{folders[0]}/{stem}.toml", file=listed_in.label, field="steps")
    return step_file(library, stem, files[0])


def built_in_steps(library: Library, source: Source) -> list[StepFile]:
    """The steps that are listed by the built-in method file whose place a user's one takes."""
    folder = source.name.split("/")[-2]
    hidden = next((layer for layer in library.layers(f"{folder}/method") if not layer.custom), None)
    if not (source.custom and hidden):
        return []
    return [_listed_step(library, [folder], entry, hidden) for entry in hidden.data.get("steps", ())]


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
