"""Reads a step from its file and from those that it extends."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..inputs.errors import InputError
from .extending import extended
from .library import Library, Source
from .lineage import lineage_of
from .models import validated
from .schema import StepSpec


@dataclass(frozen=True)
class StepFile:
    id: str
    spec: StepSpec
    sources: tuple[Source, ...]  # the file itself, then those that it extends


def files_for(library: Library, folders: Sequence[str], stem: str) -> list[Source]:
    """The files of this name in these folders, the nearest first, and in each the user's before the built-in one."""
    return [layer for folder in folders for layer in library.layers(f"{folder}/{stem}")]


def step_file(library: Library, stem: str, source: Source, above: tuple[Source, ...] = ()) -> StepFile:
    spec = validated(StepSpec, source.data, source.label)
    if not spec.extends:
        return StepFile(stem, spec, (source,))
    base = step_file(library, stem, beneath(library, spec, source, above), (*above, source))
    try:
        return StepFile(stem, extended(base.spec, spec), (source, *base.sources))
    except InputError as error:
        raise error.at(file=source.label) from None


def beneath(library: Library, spec: StepSpec, source: Source, above: tuple[Source, ...]) -> Source:
    """The file that this one extends."""
    for layer in library.layers(spec.extends):
        if layer is not source and layer not in above:
            return layer
    raise InputError(f"there is no other file rules/{spec.extends}.toml", file=source.label, field="extends")


def built_in_step(library: Library, source: Source) -> StepSpec | None:
    """The built-in step whose place a user's file takes, if there is one."""
    folder, _, stem = source.name.removeprefix("custom/rules/").removesuffix(".toml").rpartition("/")
    folders = lineage_of(library, folder).method_folders if library.layers(f"{folder}/method") else (folder,)
    hidden = next((layer for layer in files_for(library, folders, stem) if not layer.custom), None)
    return step_file(library, stem, hidden).spec if source.custom and hidden else None
