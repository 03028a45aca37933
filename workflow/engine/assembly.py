"""Gathers a method's files: what it borrows, what extends what, and where a user's steps go."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from ..inputs.errors import InputError
from ..inputs.units import System
from .library import Library, Source
from .models import suggest, validated
from .schema import MethodSpec, NotationSpec, StepSpec, ValueSpec

T = TypeVar("T")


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


def gather(library: Library, name: str) -> MethodFiles:
    folders, sources, data = _lineage(library, name)
    spec = validated(MethodSpec, data, sources[0].label)
    lent = _notation_files(library, folders)
    notation = _notation(lent)
    if spec.terms_of:
        _, lenders, lender = _lineage(library, spec.terms_of)
        spec = spec.model_copy(update={"terms": {**lender.get("terms", {}), **spec.terms}})
        lent += lenders
    steps = [_listed_step(library, folders, entry, sources[0]) for entry in spec.steps]
    for folder in reversed(folders):
        for path, source in library.custom_steps(folder).items():
            stem = path.rpartition("/")[2]
            if all(step.id != stem for step in steps):
                _insert(steps, _step_file(library, stem, source, ()))
    for step in steps:
        if not (step.spec.number and step.spec.title):
            raise InputError("give the step a number and a title", file=step.sources[0].label)
    return MethodFiles(spec, tuple(sources), tuple(steps), notation, tuple(lent), tuple(folders))


def _listed_step(library: Library, folders: list[str], entry: str, listed_in: Source) -> StepFile:
    paths = [entry] if "/" in entry else [f"{folder}/{entry}" for folder in folders]
    layers = [layer for path in paths for layer in library.layers(path)]
    if not layers:
        raise InputError(f"there is no file rules/{paths[0]}.toml", file=listed_in.label, field="steps")
    return _step_file(library, entry.rpartition("/")[2], layers[0], ())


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
    folders = [path.rpartition("/")[0]]
    if library.layers(f"{folders[0]}/method"):
        folders = _lineage(library, folders[0])[0]
    stem = path.rpartition("/")[2]
    layers = (layer for folder in folders for layer in library.layers(f"{folder}/{stem}"))
    hidden = next((layer for layer in layers if not layer.custom), None)
    return _step_file(library, stem, hidden, ()).spec if source.custom and hidden else None


def _notation_files(library: Library, folders: list[str]) -> list[Source]:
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


def default_units(library: Library, name: str) -> System:
    _, sources, data = _lineage(library, name)
    return validated(MethodSpec, data, sources[0].label).default_units


def _lineage(library: Library, name: str) -> tuple[list[str], list[Source], dict[str, Any]]:
    """The method and those it borrows from, with their method files merged: its own keys win."""
    folders: list[str] = []
    sources: list[Source] = []
    data: dict[str, Any] = {}
    while name:
        layers = library.layers(f"{name}/method")
        if not layers or name in folders:
            problem = f"cannot use method {name!r}; {suggest(name, set(library.method_names) - set(folders))}"
            raise InputError(
                problem, file=sources[-1].label if sources else "", field="borrows" if sources else "method"
            )
        folders.append(name)
        sources.append(layers[0])
        for key, value in layers[0].data.items():
            own = data.setdefault(key, value)
            if isinstance(own, dict) and isinstance(value, dict):
                data[key] = {**value, **own}
        name = str(layers[0].data.get("borrows", ""))
    return folders, sources, data


def _step_file(library: Library, stem: str, source: Source, above: tuple[Source, ...]) -> StepFile:
    spec = validated(StepSpec, source.data, source.label)
    if not spec.extends:
        return StepFile(stem, spec, (source,))
    beneath = [layer for layer in library.layers(spec.extends) if layer is not source and layer not in above]
    if not beneath:
        raise InputError(f"there is no other file rules/{spec.extends}.toml", file=source.label, field="extends")
    base = _step_file(library, stem, beneath[0], (*above, source))
    try:
        return StepFile(stem, _extended(base.spec, spec), (source, *base.sources))
    except InputError as error:
        raise error.at(file=source.label) from None


def _extended(base: StepSpec, own: StepSpec) -> StepSpec:
    known = {value.symbol for value in base.value} | {chart.title for chart in base.chart}
    known |= {part.id for parts in (base.check, base.remedy, base.mistake) for part in parts}
    for name in own.drop:
        if name not in known:
            raise InputError(f"the extended step has no {name!r}; {suggest(name, known)}", field="drop")

    def merged(inherited: tuple[T, ...], added: tuple[T, ...], key: Callable[[T], str]) -> tuple[T, ...]:
        """An added part takes the place of its namesake; any other goes where it says, or last."""
        kept = [part for part in inherited if key(part) not in own.drop]
        parts = list(kept)
        for part in added:
            before = part.before if isinstance(part, ValueSpec) else ""
            places = {key(old): at for at, old in enumerate(parts) if old in kept and key(old)}
            if before and before not in places:
                raise InputError(f"the extended step has no {before!r}; {suggest(before, places)}", field="before")
            if isinstance(part, ValueSpec) and part.amends:
                if part.symbol not in places:
                    problem = f"the extended step has no {part.symbol!r}; {suggest(part.symbol, places)}"
                    raise InputError(problem, field="amends")
                parts[places[part.symbol]] = _amended(parts[places[part.symbol]], part)
            elif before and key(part) in places:
                del parts[places[key(part)]]
                parts.insert(places[before] - (places[key(part)] < places[before]), part)
            elif key(part) in places:
                parts[places[key(part)]] = part
            else:
                parts.insert(places.get(before, len(parts)), part)
        return tuple(parts)

    return base.model_copy(
        update={
            **{key: getattr(own, key) for key in ("number", "title", "why", "source", "after") if getattr(own, key)},
            "value": merged(base.value, own.value, lambda value: value.symbol),
            "check": merged(base.check, own.check, lambda check: check.id),
            "remedy": merged(base.remedy, own.remedy, lambda remedy: remedy.id),
            "mistake": merged(base.mistake, own.mistake, lambda mistake: mistake.id),
            "chart": merged(base.chart, own.chart, lambda chart: chart.title),
        }
    )


def _amended(base: Any, own: ValueSpec) -> Any:
    """The inherited value with these keys changed, and these cases tried before its own."""
    changes = {key: getattr(own, key) for key in own.model_fields_set - {"amends"}}
    return base.model_copy(update=changes | {"case": (*own.case, *base.case)})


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
