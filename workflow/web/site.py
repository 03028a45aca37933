"""What all pages share: the folder, the rules, and the ways to answer a request."""

import secrets
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cache
from typing import Annotated, Any, TypeVar
from urllib.parse import quote, urlencode

from fastapi import Depends, Request, Response
from jinja2 import Environment

from ..designing import RulesFolder, load_library, method_for
from ..engine.method import Method
from ..engine.part_record import addressed_summary, title_of
from ..engine.problem import Problem
from ..inputs.files import safe_name
from ..inputs.limits import MAX_FILE_BYTES
from ..report.documents import environment
from ..report.figures import percent
from ..report.typeset import symbol_html
from ..version import __version__
from .folder import Folder
from .forms import Note, sentence
from .outline import outline_of
from .recent import Recent
from .views import with_code
from .worker import PdfWorker

T = TypeVar("T")


@dataclass(frozen=True)
class Site:
    folder: Folder
    rules: RulesFolder
    worker: PdfWorker = field(default_factory=PdfWorker)
    notes: Recent[str, Note] = field(default_factory=lambda: Recent(200))
    results: Recent[Hashable, Any] = field(default_factory=lambda: Recent(40))


class Visit:
    """One request."""

    def __init__(self, request: Request) -> None:
        self.site: Site = request.app.state.site
        self.folder: Folder = self.site.folder
        self.rules: RulesFolder = self.site.rules
        self.query = request.query_params
        self.note = self.site.notes.get(self.query.get("note", ""), Note())
        kept = urlencode([(key, value) for key, value in self.query.multi_items() if key != "note"])
        self.here = quote(request.scope["path"]) + f"?{kept}" * bool(kept)

    def method(self, problem: Problem) -> Method:
        return method_for(problem, rules=self.rules)

    def remembered(self, key: Hashable, make: Callable[[], T]) -> T:
        """A result that is slow to make. It is made again if the user's rules change."""
        result: T = self.site.results.remembered((key, load_library(self.rules)), make)
        return result

    def page(self, template: str, *, status: int = 0, **context: Any) -> Response:
        context = {"note": self.note, "here": self.here, "folder": self.folder.root} | context
        html = _templates().get_template(f"web/{template}.html").render(context)
        return Response(html.encode("utf-8", "replace"), status or context["note"].status, media_type="text/html")

    def redirect(self, address: str, note: Note | None = None) -> Response:
        """Every POST ends in this, so that back and reload never send a form again."""
        if note:
            token = secrets.token_urlsafe(9)
            self.site.notes[token] = note
            address += f"{'&' if '?' in address else '?'}note={token}"
        return Response(status_code=303, headers={"Location": address})


def url(*parts: object, **query: object) -> str:
    path = "/" + "/".join(quote(str(part), safe="", errors="replace") for part in parts)
    return f"{path}?{urlencode(query, errors='replace')}" if query else path


def download(content: str | bytes, name: str, media_type: str) -> Response:
    stem, dot, suffixes = name.partition(".")
    disposition = f"attachment; filename*=UTF-8''{quote(safe_name(stem) + dot + suffixes, safe='')}"
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    return Response(data, media_type=media_type, headers={"Content-Disposition": disposition})


@cache
def _templates() -> Environment:
    templates = environment().overlay()
    templates.filters = {**templates.filters, "sentence": sentence, "with_code": with_code}
    own = {
        "url": url,
        "outline_of": outline_of,
        "addressed_summary": addressed_summary,
        "title_of": title_of,
        "percent": percent,
        "symbol_html": symbol_html,
        "version": __version__,
        "largest_file": MAX_FILE_BYTES,
    }
    templates.globals = {**templates.globals, **own}
    return templates


async def _visit(request: Request) -> Visit:
    return Visit(request)


Here = Annotated[Visit, Depends(_visit)]
