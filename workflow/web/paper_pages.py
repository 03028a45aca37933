"""Typing in a problem from a book or a handout, to answer it or to have it worked."""

from fastapi import APIRouter, Response

from ..designing import design
from .forms import Form, Note
from .paper import typed_problem
from .site import Here, url
from .sources import titles

router = APIRouter(prefix="/paper")


@router.get("")
def paper_form(visit: Here) -> Response:
    return visit.page("paper", books=titles(visit.rules))


@router.post("")
def take_paper(visit: Here, posted: Form) -> Response:
    problem = typed_problem(posted, visit.rules)
    if "solve" in posted.typed:
        name = visit.folder.add(design(problem, rules=visit.rules), problem.title or "problem")
        return visit.redirect(url("design", name), Note(messages=(f"Saved as {visit.folder.record_file(name).name}.",)))
    name = visit.folder.add_problem(problem.to_toml().encode(), problem.title or "problem")
    return visit.redirect(url("homework", "answers", source=f"file:{name}"))
