"""A design's files."""

from typing import Annotated

from fastapi import APIRouter, Depends, Response

from ..engine.record import Record
from ..engine.storage import RECORD_SUFFIX
from ..export import outlines
from ..inputs.files import read_bytes
from ..report import NoPdfError, render_html
from .site import Here, download

router = APIRouter(prefix="/download/{name}")


def _opened(visit: Here, name: str) -> Record:
    return visit.folder.open(name)


Opened = Annotated[Record, Depends(_opened)]


@router.get("/pdf")
async def pdf(visit: Here, name: str, record: Opened) -> Response:
    try:
        return download(await visit.site.worker.render(record), f"{name}.pdf", "application/pdf")
    except NoPdfError as error:
        return visit.page("no_pdf", status=501, name=name, message=str(error))


@router.get("/html")
def html(name: str, record: Opened) -> Response:
    return download(render_html(record), f"{name}.html", "text/html")


@router.get("/record")
def record_file(visit: Here, name: str) -> Response:
    return download(read_bytes(visit.folder.record_file(name)), name + RECORD_SUFFIX, "application/toml")


@router.get("/problem")
def problem(name: str, record: Opened) -> Response:
    return download(record.problem.to_toml(), f"{name}.toml", "application/toml")


@router.get("/dxf/{part}")
def dxf(name: str, part: str, record: Opened) -> Response:
    drawn = outlines(record)
    return download(drawn.content(part, "dxf"), f"{name}.{drawn.part_named(part)}.dxf", "image/vnd.dxf")
