"""The comparison's report."""

from os import PathLike

from ..report import Paper, Written
from ..report.documents import paper_for, render_template, write_document
from ..version import __version__
from . import wording
from .chart import chart_svg
from .results import Comparison, warnings_of


def write_comparison(comparison: Comparison, path: str | PathLike[str], *, paper: Paper | None = None) -> Written:
    """Write the report as a .pdf or an .html file. Without Pango, the HTML file stands in for the PDF."""
    html = render_template(
        "materials/comparison.html",
        paper=paper_for(comparison.units, paper),
        comparison=comparison,
        chart=chart_svg(comparison),
        wording=wording,
        warnings_of=warnings_of,
        version=__version__,
    )
    return write_document(html, path)
