"""The problems that a page can start from: a design's, a problem file, or a method's example."""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass

from starlette.exceptions import HTTPException

from ..designing import DEFAULT_METHOD, RulesFolder, load_library, load_method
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


def methods(rules: RulesFolder) -> Iterator[Offered]:
    for name in sorted(load_library(rules).method_names, key=lambda name: name != DEFAULT_METHOD):
        try:
            yield Offered(name, load_method(name, rules=rules))
        except InputError as error:
            yield Offered(name, None, str(error))


def example(method: Method) -> Problem:
    return read_problem(tomllib.loads(starter_file(method)) | {"title": f"Example ({method.name})"})


def problem_files(folder: Folder) -> dict[str, str]:
    files = folder.problems().items()
    return {f"file:{name}": f"{problem.title} ({name})" if problem.title else name for name, problem in files}


def source_groups(visit: Visit) -> dict[str, dict[str, str]]:
    """For a list to pick from: under each heading, the sources with their labels."""
    usable = (offered.method for offered in methods(visit.rules) if offered.method)
    return {
        "Problem files": problem_files(visit.folder),
        "Designs": {f"design:{name}": name for name in visit.folder.names()},
        "Examples": {f"example:{method.name}": f"Example: {method.spec.title}" for method in usable},
    }


def problem_from(visit: Visit, source: str) -> Problem:
    kind, _, name = source.partition(":")
    if kind == "design":
        return visit.folder.open(name).problem
    if kind == "file":
        return visit.folder.problem(name)
    if kind == "example":
        return example(load_method(name, rules=visit.rules))
    raise HTTPException(404)
