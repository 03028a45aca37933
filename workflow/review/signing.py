"""Adds a comment, an approval or a rejection to a record."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime
from os import PathLike
from pathlib import Path
from typing import Literal, get_args

from ..designing import RulesFolder
from ..engine.part_record import untitled
from ..engine.record import Record, Review
from ..engine.results_digest import results_digest
from ..engine.review_log import chain_ends, with_reviews
from ..engine.storage import RECORD_SUFFIX, record_to_toml
from ..inputs.errors import InputError
from ..inputs.files import read_bytes, require_writable, write_atomic
from ..inputs.limits import MAX_TOML_CHARS, MAX_VALUE_CHARS
from ..inputs.names import fold
from ..inputs.typography import printable, shown
from . import ssh
from .addresses import split_typed
from .opening import is_pdf, load_record, record_name
from .saving import is_kept_revision, locked, require_digest
from .verifying import verify

ReviewKind = Literal["comment", "approval", "rejection"]
_MAX_TEXT_CHARS = 10_000


@dataclass(frozen=True)
class Reviewed:
    record: Record  # as it now stands in the file
    review: Review
    warnings: tuple[str, ...]


def add_review(
    path: str | PathLike[str],
    name: str,
    kind: ReviewKind,
    *,
    text: str = "",
    step: str = "",
    expected_digest: str | None = None,
    rules: RulesFolder = None,
    key: str | PathLike[str] | None = None,
) -> Reviewed:
    """Add a review, bound to the design's digest and chained to the reviews before it.

    `step` is a step's number or title. `key` is the file of an SSH key to sign it with.
    Raises InputError if the record or its reviews were edited, and ConflictError if its digest is not
    `expected_digest`.
    """
    path = Path(path)
    name, text = " ".join(_cleaned(name, "name", MAX_VALUE_CHARS).split()), _cleaned(text, "comment", _MAX_TEXT_CHARS)
    if kind not in get_args(ReviewKind):
        raise InputError(f"must be one of {', '.join(get_args(ReviewKind))}, not {shown(kind)}", field="kind")
    if not name:
        raise InputError("is missing; say who you are", field="name")
    if kind == "comment" and not text:
        raise InputError("is empty; write something", field="comment")
    if step and kind != "comment":
        raise InputError("only a comment can be on one step; a sign-off is on the whole design", field="step")
    if is_pdf(read_bytes(path)):
        raise InputError(f"a review goes into the record; give {record_name(path)}{RECORD_SUFFIX}", file=str(path))
    with locked(path):
        require_writable(path)
        record = load_record(read_bytes(path), str(path))
        require_digest(path, record.digest, expected_digest)
        warnings = _warnings(record, kind, path, rules)
        review = Review(
            kind=kind,
            name=name,
            time=datetime.now(UTC).replace(microsecond=0),
            digest=record.digest,
            step=_step(record, step),
            text=text,
            results=results_digest(record),
            follows=chain_ends(record),
        )
        if key is not None:
            review = ssh.signed(review, key)
        record = with_reviews(record, [review])
        content = record_to_toml(record)
        if len(content) > MAX_TOML_CHARS:
            raise InputError("the record is full: with one more review it would be too large to read", file=str(path))
        write_atomic(path, content)
    return Reviewed(record, review, warnings)


def _cleaned(text: str, field: str, longest: int) -> str:
    """Without control characters, which a record could not be read back with or a report could not show."""
    if len(text) > longest:
        raise InputError(f"is too long; the limit is {longest:,} characters", field=field)
    return printable("\n".join(text.splitlines())).encode("utf-8", "replace").decode().strip()


def _step(record: Record, typed: str) -> str:
    if not typed.strip():
        return ""
    try:
        address, rest = split_typed(record, re.sub(r"(?i)^\s*step\s+(?=[a-z])", "", typed))
    except InputError as error:
        raise error.at(field="step") from None
    wanted, near = fold(rest), []
    steps = [step for step in record.steps if not address or f"{step.part}.".startswith(f"{address}.")]
    for step in steps:
        number, title = step.number.removeprefix(f"{step.part}."), untitled(record, step.part, step.title)
        is_named = wanted in (fold(number), fold(f"step {number}"), fold(title))
        if is_named and step.part == address:
            return step.number
        if is_named or (len(wanted) > 2 and wanted in fold(title)):
            near.append(f"{step.number} ({step.title})")
    numbers = ", ".join(step.number for step in steps if step.part == address)
    if inner := [step.number for step in steps if step.part != address]:
        numbers += f", or a part's step by its address, such as {inner[-1]}"
    advice = f"Did you mean {' or '.join(near)}?" if near else f"Choose from: {numbers}."
    raise InputError(f"this design has no step {shown(typed)}. {advice}", field="step")


def _warnings(record: Record, kind: ReviewKind, path: Path, rules: RulesFolder) -> tuple[str, ...]:
    found = verify(path, rules)
    if found.status == "edited":
        place = found.edits[0].place
        fix = "restore it from a copy" if place.startswith("reviews") else "design it again from its problem file"
        raise InputError(
            f"this record was edited ({place}), so it cannot be reviewed. `pitchline verify` shows the edits; {fix}.",
            file=str(path),
        )
    warnings = []
    if is_kept_revision(path):
        warnings.append("This is an earlier revision: the review does not show in the present design's record.")
    if not found.intact:
        warnings.append("Its numbers are unconfirmed: it was made with other rules. See `pitchline verify`.")
    warnings += [f"The present rules add a warning that this record lacks: {text}" for text in found.new_warnings]
    if kind == "approval" and record.verdict == "fail":
        warnings.append(f"You approved a design that FAILS. {' '.join(check.message for check in record.failures)}")
    if kind == "approval" and record.verdict == "not rated":
        warnings.append("You approved a worked problem in which no strength was rated.")
    return tuple(warnings)
