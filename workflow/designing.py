"""Joins the engine to the gear rules: from a problem to its record."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from importlib.resources import files
from os import PathLike
from pathlib import Path

from .engine.assembly import default_units
from .engine.compiler import compile_method
from .engine.functions import Function
from .engine.givens import Given, read_givens, with_doubts_kept
from .engine.library import Library
from .engine.method import Method
from .engine.problem import Problem, ProblemSource, file_of, read_problem
from .engine.record import Record
from .engine.recording import record_of
from .engine.symbols import symbols_to_find
from .engine.walk import Walk
from .gears.functions import built_in_functions
from .inputs.errors import InputError
from .inputs.names import match_name
from .inputs.units import System
from .version import MADE_WITH

DEFAULT_METHOD = "mott"
RulesFolder = str | PathLike[str] | None


@dataclass(frozen=True)
class Job:
    """A problem, read and matched to its method."""

    problem: Problem
    method: Method
    givens: dict[str, Given]
    file: str = ""

    def walk(self) -> Walk:
        """Walk every step, applying remedies. This is much quicker than making the record too."""
        with naming(self.file):
            return Walk(self.method, self.givens).run()

    def record(self, walk: Walk | None = None) -> Record:
        with naming(self.file):
            return record_of(walk or self.walk(), self.problem, MADE_WITH)


def design(problem: ProblemSource, *, rules: RulesFolder = None) -> Record:
    """Design or rate the gears of a problem file, or of a dict of the same shape.

    `rules` is a folder of the user's own steps and tables. Raises InputError if the input cannot be used;
    a design that fails its checks is returned, with the verdict "fail". A problem with `find` gets only those
    values and what they rest on, and the verdict "not rated" unless it asks about a strength.
    """
    return prepare(problem, rules=rules).record()


def prepare(source: ProblemSource, *, rules: RulesFolder = None) -> Job:
    file = file_of(source)
    with naming(file):
        problem = read_problem(source)
        method = method_for(problem, rules=rules)
        problem = with_doubts_kept(problem, method)
        return Job(problem, method, read_givens(problem, method), file)


def method_for(problem: Problem, *, rules: RulesFolder = None) -> Method:
    """The problem's method, which knows what a partial problem asks for."""
    method = load_method(problem.method, problem.units, rules=rules)
    return _asking(method, problem.find) if problem.find else method


@lru_cache(maxsize=64)
def _asking(method: Method, find: tuple[str, ...]) -> Method:
    try:
        wanted = dict.fromkeys(symbol for name in find for symbol in symbols_to_find(method, name))
    except InputError as error:
        raise error.at(field="find") from None
    return replace(method, wanted=tuple(wanted))


def load_method(name: str = "", units: System | None = None, *, rules: RulesFolder = None) -> Method:
    library = load_library(rules)
    try:
        known = match_name(name or DEFAULT_METHOD, library.method_names, "method")
    except InputError as error:
        raise error.at(field="method") from None
    return _compiled(library, known, units or default_units(library, known))


def load_library(rules: RulesFolder = None) -> Library:
    if rules is None:
        return _library(None, ())
    folder = Path(rules)
    if not folder.is_dir():
        raise InputError("there is no such folder; --rules takes one that holds rules/ or tables/", file=str(folder))
    # A long-running program sees a user's edits, because each file's time and size are part of the cache's key.
    paths = sorted(path for part in ("rules", "tables") for path in (folder / part).rglob("*.toml") if path.is_file())
    return _library(folder, tuple((path.resolve(), path.stat().st_mtime_ns, path.stat().st_size) for path in paths))


@contextmanager
def naming(file: str) -> Iterator[None]:
    """Put the file's name on any InputError that lacks one."""
    try:
        yield
    except InputError as error:
        raise error.at(file=file) from None


@cache
def _library(overlay: Path | None, _state: tuple[object, ...]) -> Library:
    functions = [*built_in_functions(), *(_installed_functions() if overlay else ())]
    package = __name__.rpartition(".")[0]
    return Library(files(f"{package}.rules"), files(f"{package}.tables"), functions, overlay)


_compiled = cache(compile_method)


def _installed_functions() -> Iterator[Function]:
    """Other packages' functions. Only a user's own rules can call them, so they load only with such rules."""
    from importlib.metadata import entry_points

    for entry in entry_points(group="pitchline.functions"):
        try:
            loaded = entry.load()
        except (ImportError, AttributeError) as error:
            raise InputError(f"the plug-in function {entry.name} cannot be loaded ({error}); reinstall it") from None
        yield loaded if isinstance(loaded, Function) else Function(entry.name, loaded)
