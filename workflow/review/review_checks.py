"""Checks a record's reviews: against their chain, their signatures, and the copy in the PDF beside the record."""

from dataclasses import replace
from pathlib import Path

from ..engine.record import Record, Review
from ..engine.review_log import described, faults
from ..engine.standing import Standing, standings
from ..engine.storage import RECORD_SUFFIX
from ..inputs.errors import InputError
from . import ssh
from .describing import Edit
from .opening import open_record, record_name

Edits = tuple[Edit, ...]
Notes = tuple[str, ...]

_FIRST_RELEASE = "Pitchline 0.1.0"


def check_reviews(
    record: Record, signers: str | None, *, other_rules: bool
) -> tuple[tuple[Standing, ...], Edits, Notes]:
    """Each review's standing, with any edits to the reviews. `signers` is the text of an allowed-signers file."""
    edits = [Edit(_place(fault.place), "", fault.found, fault.expected) for fault in faults(record)]
    checked = []
    for place, standing in enumerate(standings(record)):
        signature = ssh.check(standing.review, signers)
        standing = replace(standing, signature=signature.state, signer=signature.signer)
        if signature.state == "broken" and not standing.altered:
            edits.append(Edit(_place(place), "", described(standing.review), "what its signature was made for"))
            standing = replace(standing, altered=True)
        elif _has_lost_its_chain(standing.review, record) and not standing.altered:
            edits.append(Edit(_place(place), "", described(standing.review), "a chained review, as this record's are"))
            standing = replace(standing, altered=True)
        checked.append(replace(standing, other_rules=other_rules and not standing.stale))
    notes = []
    if record.reviews and not record.review_log and not edits:
        notes.append("Its reviews are in the first format, with no chain, so a change to them may not show.")
    if any(standing.signature == "unchecked" for standing in checked):
        if ssh.is_available():
            notes.append("Its signatures fit. To see whose they are, pass an allowed-signers file with --signers FILE.")
        else:
            notes.append("Its signatures were not checked, because ssh-keygen is not installed.")
    return tuple(checked), tuple(edits), tuple(notes)


def _has_lost_its_chain(review: Review, record: Record) -> bool:
    """Only the first release wrote reviews without one."""
    return not review.results and review.digest == record.digest and record.made_with != _FIRST_RELEASE


def compare_with_pdf(record: Record, path: Path, known: Edits) -> tuple[Edits, Notes]:
    """The reviews that NAME.pdf holds and the record at `path` has lost, unless they are among the `known` edits."""
    pdf = path.with_name(f"{record_name(path)}.pdf")
    if not pdf.is_file() or pdf == path:
        return (), ()
    printed = _opened(pdf)
    if printed is None or not _share_a_history(record, printed):
        return (), (f"{pdf.name} beside it is not a report of this record.",)
    lost = [review for review in printed.reviews if review not in record.reviews]
    if lost and any(edit.place.startswith("reviews") for edit in known):
        return (), (f"{pdf.name} beside it still holds the {'; the '.join(map(described, lost))}.",)
    edits = tuple(Edit("reviews", "", "missing or changed", f"{described(one)}, as in {pdf.name}") for one in lost)
    if not edits and (printed.digest, printed.reviews) != (record.digest, record.reviews):
        return (), (f"{pdf.name} beside it is out of date; `pitchline report` writes it again.",)
    return edits, ()


def compare_with_record(printed: Record, pdf: Path) -> Notes:
    """How the record beside a PDF differs from the one attached to it. That is no fault of the PDF's."""
    path = pdf.with_name(record_name(pdf) + RECORD_SUFFIX)
    record = _opened(path) if path.is_file() else None
    if record is None:
        return ()
    notes = []
    if record.digest != printed.digest:
        notes.append(f"{path.name} beside it holds another record than this PDF.")
    if later := [review for review in record.reviews if review not in printed.reviews]:
        notes.append(f"{path.name} beside it also holds the {'; the '.join(map(described, later))}.")
    if lost := [review for review in printed.reviews if review not in record.reviews]:
        notes.append(f"{path.name} beside it lacks the {'; the '.join(map(described, lost))}.")
    return tuple(notes)


def _opened(path: Path) -> Record | None:
    try:
        return open_record(path)
    except InputError:
        return None


def _share_a_history(record: Record, printed: Record) -> bool:
    digests = {record.digest, *(review.digest for review in record.reviews)}
    return printed.digest in digests or record.digest in {review.digest for review in printed.reviews}


def _place(place: int | None) -> str:
    return "reviews" if place is None else f"reviews[{place + 1}]"
