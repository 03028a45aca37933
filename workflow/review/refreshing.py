"""Brings the reports beside a record up to date with its reviews."""

from itertools import count
from os import PathLike
from pathlib import Path

from ..engine.record import Record
from ..engine.review_log import described
from ..inputs.errors import InputError
from ..inputs.files import read_bytes, write_atomic
from ..report import Paper, write_report
from .opening import PRINTED_DIGITS, open_record, read_pdf, record_name


def refresh_reports(path: str | PathLike[str]) -> tuple[str, ...]:
    """Write NAME.pdf and NAME.html again, on the same paper, where they exist. Returns messages for the user."""
    path = Path(path)
    by_hand = f"`pitchline report {path}` writes a report with the reviews."
    messages = []
    for report in (path.with_name(record_name(path) + suffix) for suffix in (".pdf", ".html")):
        if report.is_file():
            try:
                messages.append(_refresh(path, report))
            except InputError as error:
                messages.append(f"{report} was not updated: {error.problem.rstrip('.')}. {by_hand}")
    return tuple(messages) or (by_hand,)


def keep_lost_reviews(pdf: Path, record: Record) -> str:
    """Before a PDF is overwritten, copy it aside if it holds reviews that the record lacks. Returns any message."""
    if pdf.suffix != ".pdf" or not pdf.is_file():
        return ""
    try:
        data = read_bytes(pdf)
        lost = [review for review in read_pdf(data, str(pdf)).record.reviews if review not in record.reviews]
    except InputError:
        return ""
    if not lost:
        return ""
    kept = next(path for number in count(1) if not (path := pdf.with_stem(f"{pdf.stem}.earlier-{number}")).exists())
    write_atomic(kept, data)
    listed = "; the ".join(map(described, lost))
    return f"The earlier PDF holds the {listed}, which the record lacks. It is kept as {kept}."


def _refresh(path: Path, report: Path) -> str:
    record = open_record(path)
    paper = _paper_of(report, record)
    # Rendering is too slow to do under the lock, so it is done again if a review arrived meanwhile.
    while True:
        written = write_report(record, report, paper=paper)
        rendered, record = record, open_record(path)
        if (record.digest, record.reviews) == (rendered.digest, rendered.reviews):
            return f"Updated {report}. {written.message}".strip() if written.path == report else written.message


def _paper_of(report: Path, record: Record) -> Paper:
    """Raises InputError if the file is not a report of this design, or of an earlier one that was reviewed."""
    data = read_bytes(report)
    digests = {record.digest, *(review.digest for review in record.reviews)}
    if report.suffix == ".pdf":
        pdf = read_pdf(data, str(report))
        if pdf.record.digest in digests and all(review in record.reviews for review in pdf.record.reviews):
            return pdf.paper
    elif any(digest[:PRINTED_DIGITS].encode() in data for digest in digests):
        return "a4" if b"size: A4" in data else "letter"
    raise InputError("it is not a report of this record")
