"""Writes a record without losing a review or a reviewed revision."""

import contextlib
import os
import re
from collections.abc import Iterator, MutableMapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from ..engine.record import Record
from ..engine.storage import RECORD_SUFFIX, parse_record, read_record, record_to_toml
from ..inputs.errors import InputError
from ..inputs.files import read_bytes, write_atomic
from ..inputs.text import decode
from .leaves import is_same_design
from .opening import record_name

_LOCK_SECONDS = 60
_REVISION = re.compile(rf"(.*)\.revision-([1-9][0-9]*){re.escape(RECORD_SUFFIX)}")


class ConflictError(InputError):
    """The file no longer holds the design that the caller saw."""


@dataclass(frozen=True)
class Saved:
    record: Record  # as it now stands in the file, with every review
    kept: Path | None = None  # where the earlier file went, if it had to be kept
    message: str = ""  # for the user: what was kept, and why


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

    An earlier file is kept beside it if it cannot be read, or if it holds reviews and another design. An editor that
    saves at each click can pass `keep_unreviewed=False`, to drop revisions that hold only reviews of earlier ones.
    With `expected_digest`, raises ConflictError unless the file holds that design ("" for no file at all).
    `parsed` is the caller's cache of records by their file's content, which is read and added to.
    """
    path = Path(path)
    with locked(path):
        data = read_bytes(path) if path.is_file() else None
        earlier, why_kept = None, ""
        if data is not None:
            try:
                earlier = (parsed or {}).get(data) or parse_record(decode(data, path.name), path.name)
            except InputError:
                why_kept = "The earlier file is not a record that this Pitchline can read"
        require_digest(path, earlier.digest if earlier else None if why_kept else "", expected_digest)
        if earlier and earlier.reviews:
            reviews = (*earlier.reviews, *(review for review in record.reviews if review not in earlier.reviews))
            if is_same_design(earlier, record):
                record = earlier  # with the digest that its reviews are bound to
            elif keep_unreviewed or any(review.digest == earlier.digest for review in earlier.reviews):
                why_kept = "The earlier revision holds reviews"
            record = record.model_copy(update={"reviews": reviews})
        kept = _keep(path, data) if why_kept and data is not None else None
        content = record_to_toml(record).encode("utf-8", "replace")
        write_atomic(path, content)
    if parsed is not None:
        parsed[content] = record
    return Saved(record, kept, f"{why_kept}, and is kept as {kept}." if kept else "")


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


@contextlib.contextmanager
def locked(path: Path) -> Iterator[None]:
    """Shut out every other writer of this record, in any process or thread."""
    from filelock import FileLock, Timeout

    target = Path(os.path.realpath(path))
    lock_file = target.with_name(f".{target.name}.lock")
    lock = FileLock(lock_file, timeout=_LOCK_SECONDS)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise InputError("another program is still writing this record; try again", file=str(path)) from None
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        raise InputError(f"cannot write here ({cause}); check the folder and its permissions", file=str(path)) from None
    try:
        yield
    finally:
        # Safe only while it is held: filelock makes a waiter that wins a deleted file start again.
        # Windows refuses, and there filelock deletes it on release.
        with contextlib.suppress(OSError):
            lock_file.unlink()
        lock.release()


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
