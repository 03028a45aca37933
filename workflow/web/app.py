"""Puts the pages together, and turns every error into a page or a message beside a field."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.resources import files
from os import PathLike

from fastapi import FastAPI, Request, Response
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp

from ..designing import RulesFolder, load_library
from ..inputs.errors import InputError
from . import design_pages, downloads, explore_pages, homework_pages, paper_pages, review_pages, start_pages
from .folder import Folder
from .guards import Guard
from .site import Site, Visit

_ASSETS = {
    "pitchline.css": (
        "text/css",
        ("parts.css", "steps.css", "train.css", "homework/homework.css", "web/base.css", "web/pages.css"),
    ),
    "pitchline.js": ("text/javascript", ("web/pitchline.js",)),
    "icon.svg": ("image/svg+xml", ("web/icon.svg",)),
}
_NOT_FOUND = "There is no such page. If it showed a design, that may have been moved or renamed."
_OUR_FAULT = "Pitchline could not make this page. The terminal in which it runs has the details."


def create_app(folder: str | PathLike[str], rules: RulesFolder = None) -> ASGIApp:
    load_library(rules)
    site = Site(Folder(folder, rules), rules)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        yield
        site.worker.close()

    # Without openapi_url there are no documentation pages, which would load their scripts from elsewhere.
    app = FastAPI(openapi_url=None, lifespan=lifespan)
    app.state.site = site
    for pages in (start_pages, design_pages, downloads, review_pages, explore_pages, homework_pages, paper_pages):
        app.include_router(pages.router)
    app.get("/assets/{name}")(_asset)
    app.exception_handler(InputError)(_refused)
    app.exception_handler(HTTPException)(_not_served)
    app.exception_handler(Exception)(_failed)
    return Guard(app)


def _asset(name: str) -> Response:
    if name not in _ASSETS:
        raise HTTPException(404)
    media_type, parts = _ASSETS[name]
    text = "\n".join(files("pitchline.reports").joinpath(part).read_text(encoding="utf-8") for part in parts)
    return Response(text, media_type=media_type)


def _refused(request: Request, error: InputError) -> Response:
    """A form goes back to its page with what was typed. Anything else gets a page of its own."""
    visit = Visit(request)
    if posted := getattr(request.state, "posted", None):
        return visit.redirect(posted.back, posted.refused(error))
    return visit.page("error", status=400, heading="This cannot be used", message=str(error))


def _not_served(request: Request, error: HTTPException) -> Response:
    heading, message = ("Not found", _NOT_FOUND) if error.status_code == 404 else ("Refused", error.detail)
    return Visit(request).page("error", status=error.status_code, heading=heading, message=message)


def _failed(request: Request, _: Exception) -> Response:
    return Visit(request).page("error", status=500, heading="Something went wrong", message=_OUR_FAULT)
