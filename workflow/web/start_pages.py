"""The ways to a new design: an example, a duty form, a problem file, or a design that is only previewed so far."""

from fastapi import APIRouter, Response

from ..designing import design, naming
from ..engine.problem import Problem, read_problem
from ..engine.record import Record
from .duty import design_from_form, duty_fields
from .folder import parse_problem
from .forms import Form, Note, beside
from .site import Here, Visit, url
from .sources import methods, problem_files, problem_from
from .views import PageView

router = APIRouter()


@router.get("/")
def home(visit: Here) -> Response:
    folder = visit.folder
    listed, problems = list(folder.designs()), problem_files(folder)
    return visit.page("home", methods=list(methods(visit.rules)), designs=listed, problems=problems)


@router.get("/new")
def duty_form(visit: Here, method: str = "", kind: str = "", units: str = "") -> Response:
    chosen = visit.method(_blank(method, kind, units))
    fields = duty_fields(chosen, Problem())
    return visit.page("new", method=chosen, methods=list(methods(visit.rules)), fields=fields)


@router.post("/new")
def from_duty(visit: Here, posted: Form, method: str = "", kind: str = "", units: str = "") -> Response:
    blank = _blank(method, kind, units)
    record = design_from_form(visit.method(blank), blank, posted, visit.rules)
    return _started(visit, record, record.problem.title or "design")


@router.post("/start")
def from_source(visit: Here, posted: Form) -> Response:
    kind, _, name = posted["source"].partition(":")
    problem = problem_from(visit, posted["source"])
    with naming(name if kind == "file" else ""):
        record = design(problem, rules=visit.rules)
    return _started(visit, record, f"{name}_example" if kind == "example" else name.partition(".")[0])


@router.post("/start/upload")
def from_upload(visit: Here, posted: Form) -> Response:
    upload = posted.upload("file")
    with beside("file"), naming(upload.name):
        record = design(parse_problem(upload.data, upload.name), rules=visit.rules)
    return _started(visit, record, upload.stem)


@router.get("/preview")
def preview(visit: Here, problem: str = "") -> Response:
    """A design that is all in its address, so that looking at it makes no file."""
    record = _previewed(visit, problem)
    return visit.page("preview", view=PageView(record, lambda symbol: f"#value-{symbol}"), problem=problem)


@router.post("/preview")
def from_preview(visit: Here, posted: Form) -> Response:
    record = _previewed(visit, posted["problem"])
    return _started(visit, record, record.problem.title or "design")


def _blank(method: str, kind: str, units: str) -> Problem:
    return read_problem({"method": method, "kind": kind} | ({"units": units} if units else {}))


def _previewed(visit: Visit, problem: str) -> Record:
    return design(parse_problem(problem.encode(), "the problem in this address"), rules=visit.rules)


def _started(visit: Visit, record: Record, wish: str) -> Response:
    name = visit.folder.add(record, wish)
    return visit.redirect(url("design", name), Note(messages=(f"Saved as {visit.folder.record_file(name).name}.",)))
