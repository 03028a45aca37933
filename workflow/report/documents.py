"""Any of our documents: from a template to self-contained HTML, and from that to a PDF."""

import contextlib
import io
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from ..engine.values import format_number, format_value
from ..inputs.errors import InputError
from ..inputs.files import write_atomic
from ..inputs.typography import printable
from ..version import MADE_WITH
from .pdf_setup import characters_without_glyphs, glyph_warning, pango_advice

if TYPE_CHECKING:
    from jinja2 import Environment

Paper = Literal["letter", "a4"]


class NoPdfError(InputError):
    """This machine lacks the Pango library. The message says how to install it."""


@dataclass(frozen=True)
class Written:
    path: Path
    message: str = ""  # for the user: why this is HTML where a PDF was asked for, or what the PDF could not print


def paper_for(units: str | None, paper: str | None = None) -> Paper:
    """The paper asked for, or else the one that goes with the units."""
    choice = (paper or ("letter" if units == "us" else "a4")).lower()
    if choice not in ("letter", "a4"):
        raise InputError(f"{paper!r} is not a paper size; use letter or a4", field="paper")
    return "letter" if choice == "letter" else "a4"


@cache
def environment() -> "Environment":
    """The Jinja environment over reports/. It escapes whatever is not marked safe."""
    from jinja2 import Environment, FunctionLoader, StrictUndefined

    templates = Environment(
        loader=FunctionLoader(_template_text),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    templates.filters |= {"number": format_number, "value": format_value}
    templates.globals["made_with"] = MADE_WITH
    return templates


def render_template(name: str, /, **context: Any) -> str:
    return environment().get_template(name).render(context)


def html_to_pdf(html: str, attachments: Mapping[str, str] | None = None) -> bytes:
    """Lay out a document, with these text files attached. Raises NoPdfError without Pango."""
    try:
        # WeasyPrint prints advice of its own when a library is missing.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint
    except OSError as error:
        raise NoPdfError(pango_advice(error)) from None
    attached = [
        weasyprint.Attachment(string=text.encode("utf-8", "replace"), name=name, relationship="Source")
        for name, text in (attachments or {}).items()
    ]
    no_fetching = weasyprint.URLFetcher(allowed_protocols=())
    pdf: bytes = weasyprint.HTML(string=html, url_fetcher=no_fetching).write_pdf(attachments=attached)
    return pdf


def write_document(html: str, path: str | PathLike[str], attachments: Mapping[str, str] | None = None) -> Written:
    """Write a .pdf or an .html file. Without Pango, the HTML file stands in for the PDF."""
    path, message = Path(path), ""
    if path.suffix.lower() not in (".pdf", ".html"):
        raise InputError("name a file that ends in .pdf or .html", file=str(path))
    if path.suffix.lower() == ".pdf":
        try:
            with characters_without_glyphs() as lacking:
                write_atomic(path, html_to_pdf(html, attachments))
            return Written(path, glyph_warning(path.name, lacking))
        except NoPdfError as error:
            stale = f" {path.name} is left from an earlier run, and may be out of date." if path.exists() else ""
            path = path.with_suffix(".html")
            message = f"Wrote {path.name} in place of the PDF.{stale} {error}"
    write_atomic(path, html)
    return Written(path, message)


def _template_text(name: str) -> str | None:
    file = files("pitchline.reports").joinpath(name)
    return file.read_text(encoding="utf-8") if file.is_file() else None
