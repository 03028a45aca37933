"""Merges a method's own file with those of the methods that it borrows from, and with those of its kind."""

from dataclasses import dataclass
from typing import Any

from ..inputs.errors import InputError
from .library import Library, Source
from .models import suggest, validated
from .schema import MethodSpec


@dataclass(frozen=True)
class Lineage:
    """Everything is listed nearest first: a kind's files, then the method's, each before its lender's."""

    kind_folders: tuple[str, ...]
    method_folders: tuple[str, ...]
    sources: tuple[Source, ...]
    data: dict[str, Any]

    @property
    def folders(self) -> tuple[str, ...]:
        return (*self.kind_folders, *self.method_folders)

    def spec(self) -> MethodSpec:
        return validated(MethodSpec, self.data, self.sources[0].label)


def lineage_of(library: Library, name: str, kind: str = "") -> Lineage:
    """`kind` is empty for the kind that the method's own folder describes."""
    method_folders, method_sources = _borrowed(library, name)
    kind_folders = [f"{folder}/{kind}" for folder in method_folders if kind in library.kinds_of(folder)]
    kind_sources = [layer for folder in kind_folders for layer in library.layers(f"{folder}/kind")]
    data = _merged([source.data for source in method_sources])
    if kind_sources and (built_as := _merged([source.data for source in kind_sources]).get("built_as")):
        units: dict[str, Any] = {key: data[key] for key in ("default_units", "computes_in") if key in data}
        method_folders, method_sources = _borrowed(library, str(built_as))
        data = _merged([*(source.data for source in (*kind_sources, *method_sources)), units, {"kind": kind}])
    elif kind_sources:
        # Another kind's shapes would be drawn and exported in silence.
        data = {**data, "kind": kind, "summary": {**data.get("summary", {}), "geometry": {}}}
        data = _merged([*(source.data for source in kind_sources), data])
    return Lineage(tuple(kind_folders), tuple(method_folders), (*kind_sources, *method_sources), data)


def _borrowed(library: Library, name: str) -> tuple[list[str], list[Source]]:
    folders: list[str] = []
    sources: list[Source] = []
    while name:
        layers = library.layers(f"{name}/method")
        if not layers or name in folders:
            problem = f"cannot use method {name!r}; {suggest(name, set(library.method_names) - set(folders))}"
            if sources:
                raise InputError(problem, file=sources[-1].label, field="borrows")
            raise InputError(problem, field="method")
        folders.append(name)
        sources.append(layers[0])
        name = str(layers[0].data.get("borrows", ""))
    return folders, sources


def _merged(tables: list[dict[str, Any]]) -> dict[str, Any]:
    """The first table that has a key gives its value, but tables within tables are merged key by key."""
    merged: dict[str, Any] = {}
    for table in tables:
        for key, value in table.items():
            nearer = merged.setdefault(key, value)
            if nearer is not value and isinstance(nearer, dict) and isinstance(value, dict):
                merged[key] = _merged([nearer, value])
    return merged
