"""The Pareto front and the Ashby chart. Their forms only ask, so they are sent by GET and live in the address."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from fastapi import APIRouter, Response

from ..designing import load_method
from ..engine.problem import Problem, read_problem
from ..inputs.errors import InputError
from ..inputs.files import read_bytes
from ..materials import Comparison, compare_materials, wording
from ..materials.chart import chart_svg
from ..materials.results import warnings_of
from .forms import Note, beside_fields, sentence
from .site import Here, Visit, download, url
from .sources import problem_from, source_groups

if TYPE_CHECKING:
    from ..search import Exploration

router = APIRouter(prefix="/explore")

_SEARCH_FIELDS = ("source", "minimize", "center_distance", "margin", "hunting", "without_warnings")


@router.get("")
def pareto(visit: Here) -> Response:
    def found() -> dict[str, Any]:
        from ..search.table import standing, text_columns

        front = _front(visit)
        rows = front.with_own(front.designs)
        links = {design.number: _preview(design.problem) for design in rows}
        return {
            "front": front,
            "rows": rows,
            "columns": text_columns(front, rows),
            "warnings": list(dict.fromkeys(warning for design in rows for warning in design.warnings)),
            "standing": standing(front),
            "links": links,
            "plot": front.plot_svg(link=lambda design: links[design.number], own_link=links.get(0, "")),
            "sheet": url("explore", "front.csv", **{key: visit.query.get(key, "") for key in _SEARCH_FIELDS}),
        }

    return _answered(visit, "pareto", found, orders=_orders(visit))


@router.get("/front.csv")
def front_sheet(visit: Here) -> Response:
    return download(_front(visit).csv(), "front.csv", "text/csv")


@router.get("/materials")
def ashby(visit: Here) -> Response:
    def found() -> dict[str, Any]:
        comparison = _comparison(visit)
        links = {pair.name: _preview(pair.problem) for pair in (*comparison.ranked, *comparison.removed)}
        plot = chart_svg(comparison, link=lambda pair: links[pair.name])
        remarks = [*warnings_of(comparison.ranked), *comparison.notes]
        return {"comparison": comparison, "links": links, "plot": plot, "wording": wording, "remarks": remarks}

    return _answered(visit, "ashby", found)


def _answered(visit: Visit, template: str, found: Callable[[], dict[str, Any]], **context: Any) -> Response:
    """With `ask` in the address, the form is filled in and waits to be sent."""
    typed = dict(visit.query)
    note, results = Note(template, typed), {}
    try:
        results = found() if "source" in typed and "ask" not in typed else {}
    except InputError as error:
        errors = (
            {"source": sentence(error.problem)} if error.field in ("method", "kind") else beside_fields(error, typed)
        )
        note = Note(template, typed, errors, status=422)
    return visit.page(template, note=note, sources=source_groups(visit), **context, **results)


def _problem(visit: Visit) -> Problem:
    return problem_from(visit, visit.query.get("source", ""))


def _orders(visit: Visit) -> dict[str, str]:
    """The objectives to offer: those of the chosen problem or, until one can be searched, of the default method."""
    from ..search.declaration import search_of

    try:
        search = search_of(visit.method(_problem(visit) if "source" in visit.query else Problem()))
    except InputError:
        search = search_of(load_method())
    orders = {key: f"The {search.spec.objectives[key].best}" for key in search.objectives}
    # The default goes without its name, so that it serves when a problem of another kind is chosen.
    return {"": orders.pop(next(iter(orders))), **orders}


def _front(visit: Visit) -> "Exploration":
    from ..search import explore

    problem = _problem(visit)
    _, minimize, distance, margin, hunting, without_warnings = asked = [
        visit.query.get(key, "") for key in _SEARCH_FIELDS
    ]
    return visit.remembered(
        ("front", problem.to_toml(), *asked),
        lambda: explore(
            problem,
            minimize=minimize or None,
            center_distance=distance.strip() or None,
            margin=margin.strip() or None,
            hunting=bool(hunting),
            without_warnings=bool(without_warnings),
            rules=visit.rules,
        ),
    )


def _comparison(visit: Visit) -> Comparison:
    problem, baseline = _problem(visit), visit.query.get("baseline", "").strip()
    named, candidates = problem.materials.get("candidates"), None
    if isinstance(named, str):
        if not visit.folder.holds(named):
            raise InputError(f"its list of candidates, {named}, must be a file in the folder itself", field="source")
        candidates = read_bytes(visit.folder.file(named))
    return visit.remembered(
        ("materials", problem.to_toml(), candidates, baseline),
        lambda: compare_materials(problem, candidates=candidates, baseline=baseline or None, rules=visit.rules),
    )


def _preview(problem: Mapping[str, Any]) -> str:
    stated = read_problem({key: part for key, part in problem.items() if key not in ("marking", "assign", "materials")})
    return url("preview", problem=stated.to_toml())
