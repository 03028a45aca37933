"""Any of our documents: from a template to self-contained HTML, and from that to a PDF."""

import contextlib
import io
import sys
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

if TYPE_CHECKING:
    from jinja2 import Environment

Paper = Literal["letter", "a4"]

_PANGO_ON_LINUX = {
    "debian": "sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "fedora": "sudo dnf install pango",
    "arch": "sudo pacman -S pango",
    "alpine": "apk add pango font-dejavu",
    "suse": "sudo zypper install libpango-1_0-0 libharfbuzz-subset0",
}


class NoPdfError(InputError):
    """This machine lacks the Pango library. The message says how to install it."""


@dataclass(frozen=True)
class Written:
    path: Path
    message: str = ""  # for the user: why this is an HTML file where a PDF was asked for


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
    return templates


def render_template(name: str, /, **context: Any) -> str:
    return environment().get_template(name).render(context)


def html_to_pdf(html: str, attachments: Mapping[str, str] | None = None) -> bytes:
    """Lay out a document, with these text files attached. Raises NoPdfError without Pango."""
    try:
        # WeasyPrint prints advice of its own when a library is missing.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint
    except OSError:
        raise NoPdfError(f"A PDF needs the Pango library. To install it: {_pango_install_line()}") from None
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
            write_atomic(path, html_to_pdf(html, attachments))
            return Written(path)
        except NoPdfError as error:
            stale = f" {path.name} is left from an earlier run, and may be out of date." if path.exists() else ""
            path = path.with_suffix(".html")
            message = f"Wrote {path.name} in place of the PDF.{stale} {error}"
    write_atomic(path, html)
    return Written(path, message)


def _template_text(name: str) -> str | None:
    file = files("pitchline.reports").joinpath(name)
    return file.read_text(encoding="utf-8") if file.is_file() else None


def _pango_install_line() -> str:
    import platform

    system: str = sys.platform
    if system == "win32":
        return "install MSYS2, and in its UCRT64 shell run: pacman -S mingw-w64-ucrt-x86_64-pango"
    if system == "darwin":
        return "brew install pango"
    families: list[str] = []
    with contextlib.suppress(OSError):
        release = platform.freedesktop_os_release()
        families = [release["ID"], *release.get("ID_LIKE", "").split()]
    known = (_PANGO_ON_LINUX[family] for family in families if family in _PANGO_ON_LINUX)
    return next(known, f"use your system's package manager (on Debian: {_PANGO_ON_LINUX['debian']})")
