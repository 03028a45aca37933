"""Checks the pages of a PDF whose words cannot be compared, as when another version of Pitchline laid it out."""

import re
from collections.abc import Iterator
from typing import Any

from ..engine.record import Record
from ..report.printed_text import PrintedText, compared
from ..report.view import ReportView
from .describing import Edit
from .opening import Report

_FIGURE = re.compile(r"\d+(?:\.\d+)?")
_RUN_OF_FIGURES = re.compile(r"\d+(?:\.\d+)*")
# These two match text in its compared form, without spaces. A name is followed by its date.
_SIGN_OFF_LINE = re.compile(r".*Signoff(.*?)Seethereviewsheet")
_SIGNERS = re.compile(r"(?:Approved|Rejected)by.*?(?:\d{8}(?:and\d+more)?\.|$)")
_MOST_DIGITS = 12
_SUMMARY_PAGES = 3  # a very long title pushes the summary on from page 1


def check_figures(report: Report, expected: PrintedText) -> Iterator[Edit]:
    """Page 1 must say what the record says, and every figure with decimals must be one of the record's."""
    first_pages = compared("".join(report.pages[:_SUMMARY_PAGES]))
    for words in _first_page_statements(report.record):
        if compared(words) not in first_pages:
            yield Edit("text on page 1", "", "other text", f"“{words}”")
    yield from _sign_off_edits(report.record, first_pages)
    known = _figures_of(report.record.model_dump(exclude={"steps"}))
    known |= _figures_of([[step.why, step.source] for step in report.record.steps])
    for block in expected.blocks:
        known |= _figures_of(block.words)
    for number, text in enumerate(report.pages, 1):
        for figure in dict.fromkeys(_RUN_OF_FIGURES.findall(text)):
            if "." in figure and not _is_accounted_for(figure, known):
                yield Edit(f"a figure on page {number}", "", figure, "one that the record holds")


def _first_page_statements(record: Record) -> Iterator[str]:
    view = ReportView(record)
    yield f"{record.verdict.upper()} {record.summary.headline}"
    if record.parts:
        for factor in (factor for line in view.stage_lines for factor in line.factors):
            marks = view.working.dagger(factor.entry.symbol) + " too low" * factor.too_low + " governs" * factor.governs
            yield f"{view.factor(factor.entry.value)}{marks} {factor.place}"
        return
    for row in record.summary.safety:
        factors = []
        for entry in view.entries(row):
            dagger = "†" if record.unconfirmed_behind(entry.symbol) else ""
            too_low = " too low" if view.too_low(row, entry) else ""
            factors.append(f"{view.factor(entry.value)}{dagger}{too_low}")
        yield " ".join([row.label, *factors, view.required(row)])


def _sign_off_edits(record: Record, first_pages: str) -> Iterator[Edit]:
    """The line must name those whose sign-offs are current, and claim no others."""
    view = ReportView(record)
    line = _SIGN_OFF_LINE.search(first_pages)
    due = _SIGNERS.findall(compared(view.sign_off()))
    if line is None or _SIGNERS.findall(line[1]) != due:
        yield Edit("the sign-off on page 1", "", "other text", f"“{view.sign_off()}”")


def _figures_of(data: Any) -> set[str]:
    """Each way in which a number in the data, at any depth, may be printed."""
    if isinstance(data, dict):
        return _figures_of(list(data.values()))
    if isinstance(data, list | tuple):
        return set().union(*map(_figures_of, data))
    if isinstance(data, str):
        return {*_FIGURE.findall(data), *_RUN_OF_FIGURES.findall(data)}
    if not isinstance(data, float):
        return set()
    figures = set()
    # Outside the summary, which today's layout accounts for, no version prints fewer than four figures.
    for digits in range(4, _MOST_DIGITS):
        figures.add(f"{abs(data):.{digits}g}")
        figures.add(f"{abs(data):.{digits - 1}e}".partition("e")[0].rstrip("0"))
    return figures | {f"{abs(data):.{decimals}f}" for decimals in (3, 4, 5)}


def _is_accounted_for(figure: str, known: set[str]) -> bool:
    """An exponent runs into the figure before it, so 334.2² reads as 334.22."""
    if figure in known:
        return True
    if figure.count(".") == 1 and len(figure) <= len("1.234"):
        return False
    splits = ((figure[:at], figure[at:]) for at in range(1, len(figure)))
    return any(_is_known(base, known) and _is_known(exponent, known) for base, exponent in splits)


def _is_known(figure: str, known: set[str]) -> bool:
    return figure in known or (len(figure) == 1 and figure.isdigit())
