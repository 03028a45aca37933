"""Finds rule and table files, with a user's folder laid over the built-in ones."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from importlib.resources.abc import Traversable
from pathlib import Path
from typing import Any

from ..inputs.errors import InputError
from ..inputs.text import decode, parse_toml, read_text
from .functions import MATHEMATICS, Function
from .lookups import LOOKUPS
from .models import digest_of, suggest, validated
from .tables import Table

NOT_STEPS = frozenset({"method", "kind", "notation", "search", "answers"})


@dataclass(frozen=True)
class Source:
    """One rule or table file."""

    file: Traversable
    name: str  # as records name it: the same on every machine
    custom: bool

    @property
    def label(self) -> str:
        """The name that leads the reader of a message to the file."""
        return str(self.file) if self.custom else self.name

    @cached_property
    def text(self) -> str:
        return read_text(self.file) if isinstance(self.file, Path) else decode(self.file.read_bytes(), self.label)

    @cached_property
    def data(self) -> dict[str, Any]:
        return parse_toml(self.text, self.label, strict=True)

    @cached_property
    def digest(self) -> str:
        return digest_of(self.data)


class Library:
    """The rule files, tables and functions from which methods are built.

    Rule files go by their path under rules/ ("mott/17_dynamic_factor"), tables by their file's stem alone.
    """

    def __init__(
        self,
        rules: Traversable,
        tables: Traversable,
        functions: Iterable[Function],
        overlay: Path | None = None,
        *,
        is_sound: bool = False,
    ) -> None:
        """`is_sound` says that the files are known to have no faults, so that each formula is parsed only if used."""
        self.is_sound = is_sound
        self.functions = {function.name: function for function in (*MATHEMATICS, *LOOKUPS, *functions)}
        self._rules: dict[str, list[Source]] = {}
        self._table_sources: dict[str, Source] = {}
        self._tables: dict[str, Table] = {}
        self._add(rules, tables, custom=False)
        if overlay is not None:
            self._lay_over(overlay)

    def _add(self, rules: Traversable, tables: Traversable, *, custom: bool) -> None:
        layer = "custom/" if custom else ""
        for path, file in _toml_files(rules):
            self._rules.setdefault(path, []).insert(0, Source(file, f"{layer}rules/{path}.toml", custom))
        for path, file in _toml_files(tables):
            stem = path.rpartition("/")[2]
            self._table_sources[stem] = Source(file, f"{layer}tables/{stem}.toml", custom)

    def _lay_over(self, overlay: Path) -> None:
        built_in = set(self._table_sources)
        self._add(overlay / "rules", overlay / "tables", custom=True)
        steps = [layers[0] for layers in self._rules.values() if layers[0].custom]
        tables = {name: source for name, source in self._table_sources.items() if source.custom}
        if not steps and not tables:
            raise InputError("holds no rules/METHOD/*.toml or tables/*.toml; check the folder", file=str(overlay))
        # A misspelt file would otherwise leave the built-in one in force without a word.
        read_by_functions = {name for function in self.functions.values() for name in function.tables}
        for name, source in tables.items():
            if name not in built_in | read_by_functions and not any(name in step.text for step in steps):
                problem = f"replaces no built-in table, and no step reads it; {suggest(name, built_in)}"
                raise InputError(problem, file=source.label)
        folders = {*self._all_methods, "common"}
        folders |= {f"{name}/{kind}" for name in self.method_names for kind in self.kinds_of(name)}
        for path, layers in self._rules.items():
            if (folder := path.rpartition("/")[0]) not in folders and not any(f'{path}"' in s.text for s in steps):
                raise InputError(f"is in no method's folder; {suggest(folder, folders)}", file=layers[0].label)

    @property
    def method_names(self) -> list[str]:
        """Those that a problem can name. One in a folder within a folder only serves others."""
        return [name for name in self._all_methods if "/" not in name]

    @property
    def _all_methods(self) -> list[str]:
        return sorted(path.removesuffix("/method") for path in self._rules if path.endswith("/method"))

    def kinds_of(self, method: str) -> list[str]:
        """The kinds that have a folder in the method's own, beside the one that it rates if no kind is named."""
        folders = (path.split("/") for path in self._rules if path.endswith("/kind"))
        return sorted(parts[1] for parts in folders if len(parts) == 3 and parts[0] == method)

    @property
    def table_names(self) -> list[str]:
        return sorted(self._table_sources)

    def layers(self, path: str) -> list[Source]:
        """The files at this path under rules/, the user's first."""
        return self._rules.get(path, [])

    def added_steps(self, folder: str, *, built_in: bool) -> dict[str, Source]:
        """The user's step files in a folder, by path; with `built_in`, also the built-in ones that say their place."""
        steps = {}
        for path, layers in sorted(self._rules.items()):
            within, _, stem = path.rpartition("/")
            if within != folder or stem in NOT_STEPS:
                continue
            if layers[0].custom or (built_in and "after" in layers[0].data):
                steps[path] = layers[0]
        return steps

    def has_table(self, name: str) -> bool:
        return name in self._table_sources

    def table_source(self, name: str) -> Source:
        if name not in self._table_sources:
            raise InputError(f"unknown table {name!r}; {suggest(name, self._table_sources)}")
        return self._table_sources[name]

    def table(self, name: str) -> Table:
        if name not in self._tables:
            source = self.table_source(name)
            self._tables[name] = validated(Table, {**source.data, "name": name}, source.label)
        return self._tables[name]


def _toml_files(folder: Traversable, prefix: str = "") -> Iterator[tuple[str, Traversable]]:
    if not folder.is_dir():
        return
    for entry in folder.iterdir():
        if entry.name.startswith((".", "__")):
            continue
        if entry.name.endswith(".toml"):
            yield prefix + entry.name.removesuffix(".toml"), entry
        else:
            yield from _toml_files(entry, f"{prefix}{entry.name}/")
