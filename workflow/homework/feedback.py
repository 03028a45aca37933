"""A student's feedback as a document."""

from os import PathLike
from typing import TYPE_CHECKING

from .results import Marking

if TYPE_CHECKING:
    from ..report import Written


def feedback_html(marking: Marking, *, student: str = "", paper: str | None = None) -> str:
    from ..report.documents import paper_for, render_template

    paper = paper_for(marking.units, paper)
    return render_template("homework/feedback.html", marking=marking, student=student, paper=paper)


def write_feedback(
    marking: Marking, path: str | PathLike[str], *, student: str = "", paper: str | None = None
) -> "Written":
    """Write a .pdf or an .html file. Without Pango, HTML stands in for the PDF and the result's `message` says so."""
    from ..report.documents import write_document

    return write_document(feedback_html(marking, student=student, paper=paper), path)
