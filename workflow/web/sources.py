"""The problems that a page can start from: a design's, a problem file, or a method's example."""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass

from starlette.exceptions import HTTPException

from ..designing import DEFAULT_KIND, RulesFolder, blank_problem, described, load_method, method_for, method_labels
from ..engine.method import Method
from ..engine.problem import Problem, read_problem
from ..inputs.errors import InputError
from ..starter import starter_file
from .folder import Folder
from .site import Visit


@dataclass(frozen=True)
class Offered:
    name: str
    method: Method | None
    fault: str = ""  # why a user's rules keep it from loading
    kinds: tuple[str, ...] = ()  # the first is the one that it rates if a problem names none


def methods(rules: RulesFolder) -> Iterator[Offered]:
    problems = [blank_problem(label, rules) for label in method_labels(rules)]
    for name in dict.fromkeys(problem.method for problem in problems):
        others = [problem.kind for problem in problems if problem.method == name and problem.kind]
        try:
            method = load_method(name, rules=rules)
        except InputError as error:
            yield Offered(name, None, str(error))
        else:
            yield Offered(name, method, kinds=(method.spec.kind or DEFAULT_KIND, *others))


def titles(rules: RulesFolder) -> dict[str, str]:
    """By its label, the title of each kind of each method that can be used."""
    usable = {offered.name for offered in methods(rules) if offered.method}
    labels = [label for label in method_labels(rules) if blank_problem(label, rules).method in usable]
    return {label: described(label, rules).title for label in labels}


def example(method: Method) -> Problem:
    return read_problem(tomllib.loads(starter_file(method)) | {"title": f"Example ({method.label})"})


def problem_files(folder: Folder) -> dict[str, str]:
    files = folder.problems().items()
    return {f"file:{name}": f"{problem.title} ({name})" if problem.title else name for name, problem in files}


def source_groups(visit: Visit) -> dict[str, dict[str, str]]:
    """For a list to pick from: under each heading, the sources with their labels."""
    return {
        "Problem files": problem_files(visit.folder),
        "Designs": {f"design:{name}": name for name in visit.folder.names()},
        "Examples": {f"example:{label}": f"Example: {title}" for label, title in titles(visit.rules).items()},
    }


def problem_from(visit: Visit, source: str) -> Problem:
    kind, _, name = source.partition(":")
    if kind == "design":
        return visit.folder.open(name).problem
    if kind == "file":
        return visit.folder.problem(name)
    if kind == "example":
        return example(method_for(blank_problem(name, visit.rules), rules=visit.rules))
    raise HTTPException(404)
