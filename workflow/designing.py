"""Joins the engine to the gear rules: from a problem to its record."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cache, partial
from importlib.resources import files
from os import PathLike
from pathlib import Path
from typing import Any

from .engine.compiler import compile_method
from .engine.functions import Function
from .engine.givens import Given, read_givens, with_doubts_kept
from .engine.library import Library
from .engine.lineage import lineage_of
from .engine.method import Method
from .engine.posing import posed
from .engine.problem import Problem, ProblemSource, file_of, read_problem
from .engine.record import Record, RemedyRecord
from .engine.recording import record_of
from .engine.remedies import lowest_safety
from .engine.schema import MethodSpec
from .engine.symbols import is_symbol
from .engine.values import NoValueError
from .engine.walk import Walk
from .gears.functions import built_in_functions
from .inputs.errors import InputError
from .inputs.names import match_name
from .inputs.units import System
from .version import MADE_WITH

DEFAULT_METHOD = "mott"
DEFAULT_KIND = "spur"  # of a method that does not name its own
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
            return record_of(walk or self.walk(), self.problem, MADE_WITH, self.kind_remedy)

    def kind_remedy(self, kind: str) -> RemedyRecord | None:
        """What would come of this problem as another kind, such as a train. None if it cannot be one."""
        method = self.method
        if method.parts or method.wanted or kind not in method.library.kinds_of(method.name):
            return None
        problem = as_kind(self.problem, kind)
        try:
            head = _compiled(method.library, method.name, method.problem_units, kind)
            other = _with_parts(head, problem.duty, problem.choices)
            walk = Walk(other, read_givens(problem, other)).run()
            outcome = other.headline(walk.scope)
        except (InputError, NoValueError):
            return None
        keys = f'kind = "{kind}"'
        if problem.choices != self.problem.choices:
            keys += f' and the choice stage_kind = "{method.kind}"'
        advice = f"Design it with {keys}: {outcome[0].lower()}{outcome[1:]}."
        lowest = lowest_safety(walk.scope)
        return RemedyRecord(id=kind, symbol="kind", value=kind, advice=advice, mends=walk.passes, lowest_safety=lowest)


def as_kind(problem: Problem, kind: str) -> Problem:
    """The problem of one pair as that of a train, whose stages are then of the pair's kind."""
    is_usual = problem.kind.casefold() in ("", DEFAULT_KIND)
    choices = problem.choices if is_usual else {"stage_kind": problem.kind, **problem.choices}
    return problem.model_copy(update={"kind": kind, "choices": choices})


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
        try:
            return Job(problem, method, read_givens(problem, method), file)
        except InputError as error:
            raise _of_another_kind(method, error) or error from None


def _of_another_kind(method: Method, error: InputError) -> InputError | None:
    """A better message where a choice is no symbol here, but is one for another kind of gears."""
    section, _, key = error.field.partition(".")
    if section != "choices" or method.parts or is_symbol(method, key):
        return None
    for kind in method.library.kinds_of(method.name):
        with suppress(InputError):
            if rule := _compiled(method.library, method.name, method.problem_units, kind).rules.get(key):
                problem = (
                    f'is the {rule.name.lower()} of another kind; write kind = "{kind}" above [duty], or remove it'
                )
                return InputError(problem, field=error.field)
    return None


def method_for(problem: Problem, *, rules: RulesFolder = None) -> Method:
    """The problem's method, which knows what a partial problem asks for."""
    method = _loaded(problem.method, problem.units, problem.kind, rules)
    method = _with_parts(method, problem.duty, problem.choices)
    return posed(method, problem) if problem.find else method


def load_method(name: str = "", units: System | None = None, *, kind: str = "", rules: RulesFolder = None) -> Method:
    """A method for one kind of gears. Raises InputError if there is no such method, or it has no such kind.

    A train has the stages that it would have for a problem that says nothing; `method_for` gives a problem's own.
    """
    return _with_parts(_loaded(name, units, kind, rules), {}, {})


def _with_parts(method: Method, duty: Mapping[str, Any], choices: Mapping[str, Any]) -> Method:
    """The method itself, unless it is composed of others."""
    if not method.spec.assembled_by:
        return method
    from .gears.assemblies import ASSEMBLIES, Posed

    library, units = method.library, method.problem_units
    if method.spec.assembled_by not in ASSEMBLIES:
        raise InputError(f"use one of {', '.join(ASSEMBLIES)}", field="assembled_by")

    def of_kind(kind: str, own_choices: Mapping[str, Any]) -> Method:
        part = _compiled(library, method.name, units, _known_kind(library, method.name, kind))
        return _with_parts(part, {}, own_choices)

    shaft = partial(_shaft, library, method.units, units)
    return ASSEMBLIES[method.spec.assembled_by](Posed(method, duty, choices, of_kind, shaft))


@cache
def _shaft(library: Library, units: System, problem_units: System) -> Method:
    return replace(compile_method(library, "common/shaft", units), problem_units=problem_units)


def _loaded(name: str, units: System | None, kind: str, rules: RulesFolder) -> Method:
    library = load_library(rules)
    try:
        known = match_name(name or DEFAULT_METHOD, library.method_names, "method")
    except InputError as error:
        raise error.at(field="method") from None
    kind = _known_kind(library, known, kind) if kind else ""
    return _compiled(library, known, units or lineage_of(library, known, kind).spec().default_units, kind)


def _known_kind(library: Library, method: str, typed: str) -> str:
    """The kind's folder, or "" for the kind that the method rates by itself."""
    own = lineage_of(library, method).spec().kind or DEFAULT_KIND
    offered = [own, *library.kinds_of(method)]
    elsewhere = {kind for other in library.method_names for kind in library.kinds_of(other)}
    try:
        kind = match_name(typed, list(dict.fromkeys([*offered, *sorted(elsewhere)])), "kind")
    except InputError as error:
        raise error.at(field="kind") from None
    if kind not in offered:
        others = " or ".join(other for other in library.method_names if kind in library.kinds_of(other))
        raise InputError(f"{method} rates only {', '.join(offered)}; for {kind}, use method {others}", field="kind")
    return "" if kind == own else kind


def method_labels(rules: RulesFolder = None) -> list[str]:
    """Every method with each of its kinds, such as "mott" and "mott helical", the default method first."""
    library = load_library(rules)
    labels = []
    for name in sorted(library.method_names, key=lambda name: name != DEFAULT_METHOD):
        labels += [name, *(f"{name} {kind}" for kind in library.kinds_of(name))]
    return labels


def blank_problem(label: str, rules: RulesFolder = None) -> Problem:
    """A problem with only the method and kind that a label names."""
    name, _, kind = label.strip().rpartition(" ")
    library = load_library(rules)
    kinds = {DEFAULT_KIND}.union(*map(library.kinds_of, library.method_names))
    if name and kind.lower() in kinds:
        return Problem(method=name, kind=kind.lower())
    return Problem(method=label)


def described(label: str, rules: RulesFolder = None) -> MethodSpec:
    """The title and scope of the method that a label names, without the time that loading its steps takes."""
    problem = blank_problem(label, rules)
    return lineage_of(load_library(rules), problem.method, problem.kind).spec()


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
    # The tests verify the built-in files. Doing so again would add half to the time that a command takes.
    return Library(files(f"{package}.rules"), files(f"{package}.tables"), functions, overlay, is_sound=overlay is None)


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
