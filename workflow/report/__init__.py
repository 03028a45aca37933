"""Reports: a design record as HTML or PDF, and what in it deserves a reviewer's attention."""

from .concerns import Concern, attention
from .documents import NoPdfError, Paper, Written
from .drawing import design_svg
from .rendering import render_html, render_pdf, write_report

__all__ = [
    "Concern",
    "NoPdfError",
    "Paper",
    "Written",
    "attention",
    "design_svg",
    "render_html",
    "render_pdf",
    "write_report",
]
