"""The design report, made from the record alone."""

from os import PathLike

from ..engine.record import Record
from ..engine.storage import RECORD_SUFFIX, record_to_toml
from .documents import Paper, Written, html_to_pdf, paper_for, render_template, write_document


def render_html(record: Record, *, paper: Paper | None = None) -> str:
    """One self-contained page. The default paper is Letter for a problem in US units, and A4 for one in SI."""
    # Loaded here, so that those who want only a plot do not wait for them.
    from .findings import findings_of
    from .view import ReportView

    size = paper_for(record.problem.units or record.units, paper)
    view, findings = ReportView(record), findings_of(record, size)
    return render_template("report.html", record=record, view=view, findings=findings, paper=size)


def render_pdf(record: Record, *, paper: Paper | None = None) -> bytes:
    """The PDF, with the record attached. Without Pango it raises NoPdfError, which gives the install line."""
    return html_to_pdf(render_html(record, paper=paper), _attachments(record))


def write_report(record: Record, path: str | PathLike[str], *, paper: Paper | None = None) -> Written:
    """Write a .pdf or an .html file. Without Pango, the HTML file stands in for the PDF and `message` says why."""
    return write_document(render_html(record, paper=paper), path, _attachments(record))


def _attachments(record: Record) -> dict[str, str]:
    return {f"design{RECORD_SUFFIX}": record_to_toml(record)}
