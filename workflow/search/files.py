"""Finds the search.toml files that serve a method, and lays them over one another."""

from collections.abc import Mapping
from typing import Any

from ..engine.library import Source
from ..engine.method import Method
from ..inputs.errors import InputError


def search_files(method: Method) -> list[Source]:
    """The method's files, nearest first. A kind needs one of its own: its method's describes other gears."""
    own = [folder for folder in method.folders if folder.endswith(f"/{method.kind}")] or method.folders
    if not any(method.library.layers(f"{folder}/search") for folder in own):
        raise InputError(
            f"explore cannot search {method.label}, as no rules/{own[0]}/search.toml says what to vary; "
            "use `pitchline design`",
            field="kind" if method.kind else "method",
        )
    return [source for folder in method.folders for source in method.library.layers(f"{folder}/search")]


def merged(sources: list[Source]) -> dict[str, Any]:
    """The files' keys, where a nearer file's win."""
    data: dict[str, Any] = {}
    for source in reversed(sources):
        data = _laid_over(data, source.data)
    return data


def file_with(sources: list[Source], field: str) -> Source:
    """The nearest of the files that give most of a key such as "axes.face.values"."""

    def depth(source: Source) -> int:
        part: Any = source.data
        keys = field.partition("[")[0].split(".")
        for count, key in enumerate(keys):
            if not isinstance(part, dict) or key not in part:
                return count
            part = part[key]
        return len(keys)

    return max(sources, key=depth)


def _laid_over(farther: Mapping[str, Any], nearer: Mapping[str, Any]) -> dict[str, Any]:
    """A table keeps the keys that the nearer one lacks, and `false` in its place removes it."""
    data = dict(farther)
    for key, value in nearer.items():
        inherited = data.get(key)
        if isinstance(inherited, dict) and value is False:
            del data[key]
        elif isinstance(inherited, dict) and isinstance(value, dict):
            data[key] = _laid_over(inherited, value)
        else:
            data[key] = value
    return data
