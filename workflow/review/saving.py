"""Writes a record without losing a review or a reviewed revision."""

import re
from collections.abc import MutableMapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from ..engine.record import REVIEW_FIELDS, CarryOver, Record
from ..engine.results_digest import results_digest
from ..engine.review_log import with_reviews
from ..engine.standing import standings
from ..engine.storage import RECORD_SUFFIX, parse_record, read_record, record_to_toml
from ..inputs import files
from ..inputs.errors import InputError
from ..inputs.files import read_bytes, require_writable, write_atomic
from ..inputs.text import decode
from .leaves import is_same_design, is_whole
from .opening import record_name
from .rerating import new_warnings

_LOCK_SECONDS = 60
_REVISION = re.compile(rf"(.*)\.revision-([1-9][0-9]*){re.escape(RECORD_SUFFIX)}")


class ConflictError(InputError):
    """The file no longer holds the design that the caller saw."""


@dataclass(frozen=True)
class Saved:
    record: Record  # as it now stands in the file, with every review
    kept: Path | None = None  # where the earlier file went, if it had to be kept
    message: str = ""  # for the user: what was carried over or kept, and why


@dataclass(frozen=True)
class Revision:
    number: int
    path: Path
    record: Record | None  # None if the file cannot be read


def save_record(
    record: Record,
    path: str | PathLike[str],
    *,
    expected_digest: str | None = None,
    keep_unreviewed: bool = True,
    parsed: MutableMapping[bytes, Record] | None = None,
) -> Saved:
    """Write the record, carrying over the reviews of the one that it replaces.

    They stay current if no input, decision or result differs.
    An earlier file is kept beside it if it cannot be read, or if it holds reviews and another design. An editor that
    saves at each click can pass `keep_unreviewed=False`, to drop revisions that hold only reviews of earlier ones.
    With `expected_digest`, raises ConflictError unless the file holds that design ("" for no file at all).
    `parsed` is the caller's cache of records by their file's content, which is read and added to.
    """
    path = Path(path)
    with locked(path):
        require_writable(path)
        data = read_bytes(path) if path.is_file() else None
        earlier, why_kept = None, ""
        if data is not None:
            try:
                earlier = (parsed or {}).get(data) or parse_record(decode(data, path.name), path.name)
            except InputError:
                why_kept = "The earlier file is not a record that this Pitchline can read"
        require_digest(path, earlier.digest if earlier else None if why_kept else "", expected_digest)
        carried = ""
        if earlier and (earlier.reviews or earlier.review_log):
            if is_same_design(earlier, record):
                record = _with_reviews_of(earlier, earlier, record)  # with the digest that its reviews are bound to
            elif _has_same_results(earlier, record):
                record = _carrying_over(earlier, _with_reviews_of(record, earlier, record))
                carried = "No input, decision or result has changed, so the reviews carry over."
                if unseen := new_warnings(earlier, record):
                    carried += f" Their authors have not seen this: {' '.join(unseen)}"
                    why_kept = "The earlier record shows what they saw"
            else:
                if keep_unreviewed or _was_reviewed(earlier):
                    why_kept = "The earlier revision holds reviews"
                record = _with_reviews_of(record, earlier, record)
        kept = _keep(path, data) if why_kept and data is not None else None
        content = record_to_toml(record).encode("utf-8", "replace")
        write_atomic(path, content)
    if parsed is not None:
        parsed[content] = record
    kept_message = f"{why_kept}, and is kept as {kept}." if kept else ""
    return Saved(record, kept, f"{carried} {kept_message}".strip())


def _has_same_results(earlier: Record, later: Record) -> bool:
    return is_whole(earlier) and results_digest(later, earlier.values) == results_digest(earlier)


def _was_reviewed(record: Record) -> bool:
    """Whether a review was given on this very design, and not only on earlier ones."""
    return any(standing.carried_over or standing.review.digest == record.digest for standing in standings(record))


def _with_reviews_of(design: Record, earlier: Record, later: Record) -> Record:
    """The design with the earlier record's reviews exactly as they stand, and then any that only the later has."""
    design = design.model_copy(update={field: getattr(earlier, field) for field in REVIEW_FIELDS})
    return with_reviews(design, (review for review in later.reviews if review not in earlier.reviews))


def _carrying_over(earlier: Record, later: Record) -> Record:
    entry = CarryOver(digest=earlier.digest, results=results_digest(earlier), symbols=" ".join(earlier.values))
    if entry in later.carried_over or all(review.digest != earlier.digest for review in later.reviews):
        return later
    return later.model_copy(update={"carried_over": (*later.carried_over, entry)})


def kept_revisions(path: str | PathLike[str]) -> tuple[Revision, ...]:
    """The earlier revisions that were kept beside this record, oldest first."""
    revisions = []
    for number, file in sorted(_revision_files(Path(path)).items()):
        try:
            revisions.append(Revision(number, file, read_record(file)))
        except InputError:
            revisions.append(Revision(number, file, None))
    return tuple(revisions)


def is_kept_revision(path: str | PathLike[str]) -> bool:
    """Whether the file's name is that of a kept revision, which a list of a folder's designs should leave out."""
    return bool(_REVISION.fullmatch(Path(path).name))


def require_digest(path: Path, found: str | None, expected: str | None) -> None:
    if expected is not None and found != expected:
        raise ConflictError(
            "the design was changed elsewhere after you opened it, so nothing was saved; open it again", file=str(path)
        )


def locked(path: Path) -> AbstractContextManager[None]:
    """Shut out every other writer of this record, in any process or thread."""
    return files.locked(path, seconds=_LOCK_SECONDS, busy="another program is still writing this record; try again")


def _revision_files(path: Path) -> dict[int, Path]:
    matches = ((_REVISION.fullmatch(file.name), file) for file in path.parent.glob(f"*{RECORD_SUFFIX}"))
    return {int(match[2]): file for match, file in matches if match and match[1] == record_name(path)}


def _keep(path: Path, data: bytes) -> Path:
    number = max(_revision_files(path), default=0) + 1
    # A file system that ignores case may hold a name that the listing did not match.
    while (kept := path.with_name(f"{record_name(path)}.revision-{number}{RECORD_SUFFIX}")).exists():
        number += 1
    write_atomic(kept, data)
    return kept
