"""The user's folder. Every file that the application reads or writes goes through here, and stays inside."""

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from os import PathLike
from pathlib import Path

from starlette.exceptions import HTTPException

from ..designing import RulesFolder, load_library
from ..engine.library import Library
from ..engine.problem import Problem, read_problem
from ..engine.record import Record
from ..engine.storage import RECORD_SUFFIX
from ..inputs.errors import InputError
from ..inputs.files import read_bytes, safe_name, write_atomic
from ..inputs.text import decode, parse_toml
from ..review import ConflictError, Saved, Verification, load_record, save_record, verify
from ..review.opening import record_name
from ..review.saving import is_kept_revision, locked
from ..review.verifying import with_pdf_beside
from .recent import Recent

_REMEMBERED = 100


@dataclass(frozen=True)
class Listed:
    name: str
    record: Record | None
    damage: str = ""  # why there is no record

    @property
    def edited(self) -> bool:
        return self.record is not None and self.record.content_digest() != self.record.digest


class Folder:
    """A design goes by the NAME of its NAME.record.toml."""

    def __init__(self, path: str | PathLike[str], rules: RulesFolder) -> None:
        self.root = Path(os.path.realpath(path))
        try:
            self.root.mkdir(parents=True, exist_ok=True)
        except OSError:
            raise InputError("this is not a folder, and none can be made here; name another", file=str(path)) from None
        self._rules = rules
        self._parsed: Recent[bytes, Record] = Recent(_REMEMBERED)
        # A verification holds its record, so no other can take that id while the entry lasts.
        self._verified: Recent[tuple[int, Library], Verification] = Recent(_REMEMBERED)

    def file(self, name: str) -> Path:
        if not self.holds(name):
            raise HTTPException(404)
        return self.root / name

    def record_file(self, name: str) -> Path:
        return self.file(name + RECORD_SUFFIX)

    def names(self) -> list[str]:
        """The designs, the latest first, without the earlier revisions that are kept beside them."""
        return [record_name(path) for path in self._files(RECORD_SUFFIX) if not is_kept_revision(path)]

    def revisions(self, name: str) -> list[str]:
        kept = (record_name(path) for path in self._files(RECORD_SUFFIX) if is_kept_revision(path))
        return [revision for revision in kept if revision.rpartition(".")[0] == name]

    def designs(self) -> Iterator[Listed]:
        for name in self.names():
            try:
                yield Listed(name, self.open(name))
            except InputError as error:
                yield Listed(name, None, str(InputError(error.problem, field=error.field)))

    def problems(self) -> dict[str, Problem]:
        """The problem files, by file name. A folder may hold any other TOML file too."""
        found = {}
        for path in self._files(".toml"):
            with suppress(InputError):
                if not path.name.endswith(RECORD_SUFFIX):
                    found[path.name] = self.problem(path.name)
        return found

    def reports(self, name: str) -> list[str]:
        """The reports that the command line left beside a design."""
        return [name + suffix for suffix in (".pdf", ".html") if self.holds(name + suffix)]

    def problem(self, file: str) -> Problem:
        return parse_problem(read_bytes(self.file(file)), file)

    def open(self, name: str) -> Record:
        path = self.record_file(name)
        data = read_bytes(path)
        return self._parsed.remembered(data, lambda: load_record(data, path.name))

    def verification(self, record: Record) -> Verification:
        return self._verified.remembered((id(record), load_library(self._rules)), lambda: verify(record, self._rules))

    def audit(self, name: str) -> Verification:
        """A design's verification, with its reviews held against those in the PDF beside it."""
        found = self.verification(self.open(name))
        return with_pdf_beside(found, self.record_file(name)) if self.holds(f"{name}.pdf") else found

    def replace(self, name: str, designed: Record, expected_digest: str) -> Saved:
        """Save a record that was designed just now, and so needs no verifying unless it has reviews."""
        saved = self._save(designed, self.record_file(name), expected_digest)
        if not (saved.record.reviews or saved.record.review_log):
            self._verified[id(saved.record), load_library(self._rules)] = Verification("intact", saved.record)
        return saved

    def add(self, record: Record, wish: str) -> str:
        """Save a record under a name that is free, and return the name."""
        paths = self._free_paths(wish, RECORD_SUFFIX)
        while True:
            with suppress(ConflictError):  # another writer took the name just now
                self._save(record, path := next(paths), "")
                return record_name(path)

    def add_problem(self, data: bytes, wish: str) -> str:
        """Keep an uploaded problem file, unless it is here already, and return its file name."""
        for path in self._files(".toml"):
            with suppress(InputError):
                if read_bytes(path) == data:
                    return path.name
        with locked(self.root / "uploads"):
            path = next(self._free_paths(wish, ".toml"))
            write_atomic(path, data)
        return path.name

    def _save(self, record: Record, path: Path, expected_digest: str) -> Saved:
        return save_record(record, path, expected_digest=expected_digest, keep_unreviewed=False, parsed=self._parsed)

    def _free_paths(self, wish: str, suffix: str) -> Iterator[Path]:
        # With a dot in it, a name could pass for a record, or for a kept revision of another design.
        stem = safe_name(wish.replace(".", "_"))
        paths = (self.root / f"{stem}{f'-{number}' * (number > 1)}{suffix}" for number in count(1))
        return (path for path in paths if not os.path.lexists(path))

    def holds(self, name: str) -> bool:
        try:
            path = self.root / name
            return path.name == name and Path(os.path.realpath(path)).is_relative_to(self.root) and path.is_file()
        except (OSError, ValueError):
            return False

    def _files(self, suffix: str) -> list[Path]:
        times = {}
        for path in self.root.glob(f"*{suffix}"):
            with suppress(OSError):
                if path.name.isprintable() and not path.name.startswith(".") and self.holds(path.name):
                    times[path] = path.stat().st_mtime_ns
        return sorted(times, key=lambda path: (-times[path], path.name))


def parse_problem(data: bytes, name: str) -> Problem:
    try:
        problem = read_problem(parse_toml(decode(data, name), name))
    except InputError as error:
        raise error.at(file=name) from None
    if not (problem.duty or problem.choices):
        raise InputError("this is not a problem file: it has no [duty]", file=name)
    return problem
