"""Reports: a design record as HTML or PDF."""

from .documents import NoPdfError, Paper, Written
from .rendering import render_html, render_pdf, write_report

__all__ = ["NoPdfError", "Paper", "Written", "render_html", "render_pdf", "write_report"]
