"""Verifying, explaining, comparing and signing a design. None of it changes the design."""

from collections.abc import Sequence
from typing import cast

from fastapi import APIRouter, Response
from starlette.exceptions import HTTPException

from ..engine.record import Record
from ..engine.standing import Standing
from ..inputs.errors import InputError
from ..review import ReviewKind, add_review, diff, explain
from ..review.verifying import verify_upload
from .forms import Form, Note, beside
from .site import Here, url
from .views import PageView

router = APIRouter()

_DONE = {"comment": "Your comment is", "approval": "Your approval is", "rejection": "Your rejection is"}


@router.get("/review")
def reviews(visit: Here) -> Response:
    listed = list(visit.folder.designs())
    sign_offs = {}
    for one in listed:
        if one.record and (one.record.reviews or one.record.review_log):
            verified = visit.folder.verification(one.record).reviews
            sign_offs[one.name] = PageView(one.record, reviews=verified).sign_off()
    readable = {one.name: one.name for one in listed if one.record}
    return visit.page("reviews", designs=listed, readable=readable, sign_offs=sign_offs)


@router.post("/review")
def upload(visit: Here, posted: Form) -> Response:
    file = posted.upload("file")
    with beside("file"):
        found = verify_upload(file.data, file.name, visit.rules)
    name = next((one.name for one in visit.folder.designs() if one.record == found.record), "")
    said = "The folder has this record already," if name else "Its record is saved in the folder"
    name = name or visit.folder.add(found.record, file.stem)
    message = f"Opened {file.name}. {said} as {visit.folder.record_file(name).name}."
    # The upload's own verification is shown, because a PDF's pages can be edited while its record is intact.
    return visit.redirect(url("review", name), Note("upload", messages=(message,), result=found))


@router.get("/review/{name}")
def review(visit: Here, name: str) -> Response:
    folder = visit.folder
    record = folder.open(name)
    uploaded = visit.note.of("upload").result
    found = uploaded if uploaded and uploaded.record == record else folder.audit(name)
    others = {
        "Earlier revisions": {other: other for other in folder.revisions(name)},
        "Other designs": {other: other for other in folder.names() if other != name},
    }
    try:
        return visit.page("review", name=name, view=_view(name, record, found.reviews), found=found, others=others)
    except Exception:  # an edit can break any part of a record, and the reviewer must still be told of the edit
        if found.intact:
            raise
        return visit.page("unsound", name=name, found=found)


@router.post("/review/{name}")
def sign(visit: Here, name: str, posted: Form) -> Response:
    path, kind = visit.folder.record_file(name), posted["kind"]
    options = {"text": posted["comment"], "step": posted["step"], "expected_digest": posted["digest"]}
    added = add_review(path, posted["name"], cast(ReviewKind, kind), rules=visit.rules, **options)
    behind = (f"{file} in the folder does not show it." for file in visit.folder.reports(name))
    note = Note("sign", {"name": posted["name"]}, {}, (f"{_DONE[kind]} in the record.",), (*added.warnings, *behind))
    return visit.redirect(url("review", name), note)


@router.get("/review/{name}/value/{symbol}")
def value(visit: Here, name: str, symbol: str) -> Response:
    record = visit.folder.open(name)
    if symbol not in record.values:
        raise HTTPException(404)
    step = next((step for step in record.steps if step.number == record.values[symbol].step), None)
    if step is None:
        raise InputError("this value belongs to no step, so the record was edited; its review shows where")
    users = [entry for entry in record.values.values() if symbol in entry.inputs and entry.symbol != symbol]
    explanation = explain(record, symbol)
    return visit.page("value", name=name, view=_view(name, record), step=step, explanation=explanation, users=users)


@router.get("/compare")
def compare(visit: Here, a: str = "", b: str = "") -> Response:
    records = [visit.folder.open(name) for name in (a, b)]
    statuses = [visit.folder.verification(record).status for record in records]
    return visit.page("compare", names=(a, b), statuses=statuses, found=diff(*records, rules=visit.rules))


def _view(name: str, record: Record, reviews: Sequence[Standing] | None = None) -> PageView:
    return PageView(record, lambda symbol: url("review", name, "value", symbol), reviews)
