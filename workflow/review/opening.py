"""Opens a record from its own file, from the PDF report that carries it, or from an upload."""

import io
import logging
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..engine.record import Record
from ..engine.storage import RECORD_SUFFIX, parse_record
from ..inputs.errors import InputError
from ..inputs.files import check_size, read_bytes
from ..inputs.text import decode
from ..report import Paper

if TYPE_CHECKING:
    from pypdf import PageObject

RecordSource = Record | str | PathLike[str]
# Every page of a report shows at least this much of the digest.
PRINTED_DIGITS = 8
_BETWEEN_A4_AND_LETTER = 604  # points of width


def open_record(path: str | PathLike[str]) -> Record:
    """The record in this file, or the one attached to this PDF report. This does not verify it."""
    return load_record(read_bytes(Path(path)), str(path))


def load_record(data: bytes, name: str) -> Record:
    """As `open_record`, for a file's content. Messages call it `name`."""
    if is_pdf(data):
        return read_pdf(data, name).record
    return parse_record(decode(data, name), name)


def as_record(source: RecordSource) -> Record:
    return source if isinstance(source, Record) else open_record(source)


def record_name(path: Path) -> str:
    """NAME, of NAME.record.toml or NAME.pdf."""
    return path.name.removesuffix(RECORD_SUFFIX) if path.name.endswith(RECORD_SUFFIX) else path.stem


def is_pdf(data: bytes) -> bool:
    return data.lstrip().startswith(b"%PDF-")


@dataclass(frozen=True)
class Report:
    record: Record
    pages: tuple[str, ...]  # the text of each, in the order in which it is drawn
    paper: Paper
    written_by: str  # such as "Pitchline 0.2.0"
    annotated: bool  # a viewer has added notes, stamps or marks, which lie over the pages


def read_pdf(data: bytes, name: str, *, with_pages: bool = False) -> Report:
    from pypdf import PdfReader

    check_size(data, name)
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)  # it would narrate each repair that it tries
    try:
        reader = PdfReader(io.BytesIO(data))
        attached = {
            content
            for file in reader.attachments
            if file.endswith(RECORD_SUFFIX)
            for content in reader.attachments[file]
        }
        pages = tuple(map(_page_text, reader.pages)) if with_pages else ()
        annotated = with_pages and any(map(_is_annotated, reader.pages))
        paper: Paper = "a4" if reader.pages[0].mediabox.width < _BETWEEN_A4_AND_LETTER else "letter"
        written_by = str(reader.metadata.creator or "") if reader.metadata else ""
    except Exception:  # on a damaged file, pypdf raises nearly any built-in error besides its own
        raise InputError(
            "this PDF is damaged, cut short or locked by a password; get a fresh copy", file=name
        ) from None
    if not attached:
        raise InputError(
            f"this PDF has no design record attached; use the one that Pitchline wrote, or NAME{RECORD_SUFFIX}",
            file=name,
        )
    if len(attached) > 1:
        raise InputError("this PDF has several design records attached; save the one you want, and use that", file=name)
    label = f"{name} (attached record)"
    return Report(parse_record(decode(attached.pop(), label), label), pages, paper, written_by, annotated)


def _page_text(page: "PageObject") -> str:
    from pypdf.generic import NameObject, StreamObject

    resources: Any = page["/Resources"] if "/Resources" in page else {}  # noqa: SIM401 (get does not follow references)
    for reference in resources["/Font"].values() if "/Font" in resources else ():
        font = reference.get_object()
        # A font that lacks a character has an encoding of its own, which pypdf misreads. Its codes are the usual ones.
        if "/Encoding" in font and isinstance(font["/Encoding"], StreamObject):
            font[NameObject("/Encoding")] = NameObject("/Identity-H")
    return page.extract_text()


def _is_annotated(page: "PageObject") -> bool:
    return any(note.get_object().get("/Subtype") != "/Link" for note in page.annotations or ())
