"""Writes a design's record and report into a folder."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from .engine.record import Record
from .engine.storage import RECORD_SUFFIX
from .inputs.files import require_writable
from .report import Paper, write_report
from .review import save_record
from .review.refreshing import keep_lost_reviews


@dataclass(frozen=True)
class Published:
    files: tuple[Path, ...]
    messages: tuple[str, ...]  # for the user: an earlier revision that was kept, or why there is no PDF


def publish(
    record: Record, folder: str | PathLike[str], name: str, *, paper: Paper | None = None, html: bool = False
) -> Published:
    """Write NAME.record.toml and NAME.pdf, and with `html` also NAME.html."""
    path = Path(folder, name + RECORD_SUFFIX)
    # Or a new record could stand beside an old report.
    for suffix in (".pdf", ".html") if html else (".pdf",):
        require_writable(Path(folder, name + suffix))
    saved = save_record(record, path)
    kept = keep_lost_reviews(Path(folder, f"{name}.pdf"), saved.record)
    reports = [write_report(saved.record, Path(folder, f"{name}.pdf"), paper=paper)]
    if html and reports[0].path.suffix != ".html":
        reports.append(write_report(saved.record, Path(folder, f"{name}.html"), paper=paper))
    messages = [message for message in (saved.message, kept) if message]
    messages += [report.message for report in reports if report.message]
    return Published((path, *(report.path for report in reports)), tuple(messages))
