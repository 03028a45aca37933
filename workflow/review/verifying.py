"""Recomputes a record from its own problem, and tells an edit from a change of rules."""

import operator
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from ..designing import RulesFolder, design, load_library
from ..engine.problem import Problem
from ..engine.record import Record
from ..engine.standing import Standing, standings
from ..inputs.errors import InputError
from ..inputs.files import read_bytes
from .comparing import Difference, diff
from .consistency import contradictions, restored_problem
from .describing import Edit, FileChange, edit_of, file_changes
from .leaves import Mismatch, is_only_edit, is_whole, is_wording, mismatches
from .opening import PRINTED_DIGITS, RecordSource, is_pdf, load_record, read_pdf

Status = Literal["intact", "edited", "other_rules"]

_MOST_TRIALS = 60


@dataclass(frozen=True)
class Verification:
    status: Status
    record: Record
    edits: tuple[Edit, ...] = ()
    files: tuple[FileChange, ...] = ()  # from the record's rules and tables to the present ones
    moves: Difference | None = None  # from the record to what the present rules give
    reworded: tuple[Edit, ...] = ()  # text that the version which made the record put differently
    notes: tuple[str, ...] = ()
    reviews: tuple[Standing, ...] = ()

    @property
    def intact(self) -> bool:
        return self.status == "intact"


def verify(source: RecordSource, rules: RulesFolder = None) -> Verification:
    """Check a record, or the one attached to a PDF report, against the built-in rules with `rules` laid over them."""
    if not isinstance(source, Record):
        return verify_upload(read_bytes(Path(source)), str(source), rules)
    load_library(rules)  # a fault in the folder is the caller's, and says nothing of the record
    fresh, refusal = _recomputed(source, rules)
    found = _against(source, fresh) if fresh else _without_rules(source, refusal)
    hint = _rules_hint(source, fresh) if found.files or not fresh else ()
    return replace(found, notes=(*found.notes, *hint), reviews=standings(source))


def verify_upload(data: bytes, name: str, rules: RulesFolder = None) -> Verification:
    """As `verify`, for a file's content. Messages call it `name`."""
    if not is_pdf(data):
        return verify(load_record(data, name), rules)
    report = read_pdf(data, name, with_pages=True)
    found = verify(report.record, rules)
    digest = report.record.digest[:PRINTED_DIGITS]
    note = "This checks the record attached to the PDF and the digest on each page, not the pages' other text."
    found = replace(found, notes=(*found.notes, note))
    if foreign := [str(number) for number, text in enumerate(report.pages, 1) if digest not in text]:
        pages = "every page" if len(foreign) == len(report.pages) else f"page {', '.join(foreign)}"
        edit = Edit(f"digest printed on {pages}", "", "another digest, or none", digest)
        return replace(found, status="edited", edits=(*found.edits, edit))
    return found


def _recomputed(record: Record, rules: RulesFolder) -> tuple[Record | None, str]:
    """The design that is nearest to the record. Were its problem edited, every later value would seem edited too."""
    best: tuple[int, Record] | None = None
    refusal = ""
    for problem in _likely_problems(record):
        try:
            fresh = design(problem, rules=rules)
        except InputError as error:
            refusal = refusal or str(error)
            continue
        if problem.units != record.problem.units and fresh.sources != record.sources:
            continue
        count = 0 if fresh.digest == record.digest else len(mismatches(record, fresh))
        if best is None or count < best[0]:
            best = count, fresh
        if not count:
            break
    return (best[1], "") if best else (None, refusal)


def _likely_problems(record: Record) -> Iterator[Problem]:
    """The recorded problem, then what it would have been before an edit to its inputs, method or units."""
    problem = record.problem
    yield problem
    if (restored := restored_problem(record)) != problem:
        yield restored
    methods = [Path(name).parent.name for name in record.sources if name.endswith("/method.toml")]
    if methods and problem.method not in methods:
        yield restored.model_copy(update={"method": methods[0]})
    if problem.units != record.units:
        yield restored.model_copy(update={"units": record.units})


def _against(record: Record, fresh: Record) -> Verification:
    differing = mismatches(record, fresh)
    files = file_changes(record, fresh)
    whole = is_whole(record)
    if files and not whole and _same_but_for_sources(record, fresh):
        files = ()
    other_version = record.made_with != fresh.made_with
    versions = (f"It was made with {record.made_with}; this is {fresh.made_with}.",) if other_version else ()
    if whole and other_version and not files and all(is_wording(record, one) for one in differing):
        return Verification("intact", record, reworded=_edits(record, differing), notes=versions)
    if files or (whole and other_version):
        found = _made_otherwise(record, fresh, differing, files)
        return replace(found, notes=(*versions, *found.notes))
    if whole and not differing:
        return Verification("intact", record)
    if whole:
        note = "Its digest fits its content, so the digest was worked out again after the edit."
        return Verification("edited", record, _edits(record, differing), notes=(note,))
    return Verification("edited", record, _edits(record, differing or _slight_edits(record, fresh)))


def _same_but_for_sources(record: Record, fresh: Record) -> bool:
    """Whether the record was made with the present rules after all, and its list of them was edited."""
    return record.digest == fresh.digest or is_whole(record.model_copy(update={"sources": fresh.sources}))


def _slight_edits(record: Record, fresh: Record) -> list[Mismatch]:
    """What broke the digest of a record that recomputes well."""
    if record.digest == fresh.digest and record.made_with != fresh.made_with:
        return [Mismatch(("made_with",), record.made_with, fresh.made_with)]
    last_bits = _proven(record, mismatches(record, fresh, operator.eq))
    return last_bits or [Mismatch(("digest",), record.digest, record.content_digest())]


def _made_otherwise(
    record: Record, fresh: Record, differing: list[Mismatch], files: tuple[FileChange, ...]
) -> Verification:
    """Under other rules or another version a difference proves nothing, so edits need evidence of their own."""
    whole = is_whole(record)
    evidence = [] if whole else _proven(record, differing)
    evidence = evidence or contradictions(record, fresh)
    notes = []
    if not files and not evidence:
        places = [edit.place for edit in _edits(record, [one for one in differing if not is_wording(record, one)])]
        notes.append(
            f"The rule files are the same, yet {_some(places)} came out otherwise. "
            "Either that version's own functions differ, or the record was edited and given a new digest."
        )
    if not whole and not evidence:
        evidence = [Mismatch(("digest",), record.digest, record.content_digest())]
        notes.append("The rules that it was made with are needed to say what was edited.")
    status: Status = "edited" if evidence else "other_rules"
    return Verification(status, record, _edits(record, evidence), files, diff(record, fresh), notes=tuple(notes))


def _without_rules(record: Record, refusal: str) -> Verification:
    evidence = contradictions(record, None)
    if not evidence and not is_whole(record):
        evidence = [Mismatch(("digest",), record.digest, record.content_digest())]
    note = f"The present rules cannot recompute it: {refusal}"
    return Verification("edited" if evidence else "other_rules", record, _edits(record, evidence), notes=(note,))


def _proven(record: Record, differing: list[Mismatch]) -> list[Mismatch]:
    """The one difference whose undoing restores the digest, if any. Rules move numbers, so text goes first."""
    likeliest = sorted(differing, key=lambda mismatch: isinstance(mismatch.first, float))[:_MOST_TRIALS]
    return next(([mismatch] for mismatch in likeliest if is_only_edit(record, mismatch)), [])


def _edits(record: Record, found: list[Mismatch]) -> tuple[Edit, ...]:
    """Inputs, the verdict and values come before the details that follow from them."""

    def rank(mismatch: Mismatch) -> tuple[bool, bool]:
        place = mismatch.place
        return place[0] not in ("problem", "verdict"), not (place[0] == "values" and place[2:] in ((), ("value",)))

    return tuple(edit_of(record, mismatch) for mismatch in sorted(found, key=rank))


def _rules_hint(record: Record, fresh: Record | None) -> tuple[str, ...]:
    theirs, ours = _own_files(record), _own_files(fresh) if fresh else {}
    if own := [name for name, digest in theirs.items() if ours.get(name) != digest]:
        return (f"It was made with its author's own {_some(own)}. Pass the folder that holds them with --rules DIR.",)
    if ours and not theirs:
        return ("It was made with the built-in rules alone. Try without --rules.",)
    copy = f"the copy of {record.made_with} that made it"
    return (f"Verify it with {copy}, or design it again and have it reviewed again.",)


def _own_files(record: Record) -> dict[str, str]:
    sources = record.sources.items()
    return {name.removeprefix("custom/"): digest for name, digest in sources if name.startswith("custom/")}


def _some(names: list[str]) -> str:
    return ", ".join(names[:4]) + (f" and {len(names) - 4} more" if len(names) > 4 else "")
