"""Recomputes a record from its own problem, and tells an edit from a change of rules."""

import operator
from collections.abc import Iterator
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Literal

from ..designing import RulesFolder, design, load_library
from ..engine.problem import Problem
from ..engine.record import Record
from ..engine.standing import Standing
from ..inputs.errors import InputError
from ..inputs.files import read_bytes
from . import rerating, ssh
from .comparing import Difference, diff
from .consistency import contradictions, restored_problem
from .describing import Edit, FileChange, edit_of, file_changes
from .leaves import Mismatch, is_only_edit, is_whole, is_wording, mismatches
from .opening import RecordSource, is_pdf, load_record, read_pdf
from .review_checks import check_reviews, compare_with_pdf, compare_with_record

Status = Literal["intact", "edited", "other_rules"]
SignersFile = str | PathLike[str] | None

_MOST_TRIALS = 60


@dataclass(frozen=True)
class Verification:
    status: Status
    record: Record
    edits: tuple[Edit, ...] = ()
    files: tuple[FileChange, ...] = ()  # from the record's rules and tables to the present ones
    moves: Difference | None = None  # from the record to what the present rules give for its decisions
    reworded: tuple[Edit, ...] = ()  # text that the version which made the record put differently
    notes: tuple[str, ...] = ()
    reviews: tuple[Standing, ...] = ()
    rerated: bool = False  # it was made with other rules, so its decisions were rated by the present ones
    new_warnings: tuple[str, ...] = ()  # what the present rules warn of, and the record does not

    @property
    def intact(self) -> bool:
        """Whether nothing was edited, and the present rules give every recorded value and the verdict."""
        return self.status == "intact"

    @property
    def unlisted(self) -> tuple[Standing, ...]:
        """The current sign-offs whose keys the allowed-signers file does not list."""
        sign_offs = (one for one in self.reviews if one.current and one.review.kind != "comment")
        return tuple(one for one in sign_offs if one.signature == "unlisted")


def verify(source: RecordSource, rules: RulesFolder = None, *, signers: SignersFile = None) -> Verification:
    """Check a record, or a PDF report, against the built-in rules with `rules` laid over them.

    `signers` is an allowed-signers file, by which each signed review is traced to its signer. Given a path, the
    reviews are compared with those of the PDF or the record beside it. Raises InputError if a file cannot be read.
    """
    if isinstance(source, Record):
        return _verify_record(source, rules, signers)
    path = Path(source)
    data = read_bytes(path)
    found = verify_upload(data, str(source), rules, signers=signers)
    if is_pdf(data):
        return _with_findings(found, (), compare_with_record(found.record, path))
    return with_pdf_beside(found, path)


def with_pdf_beside(found: Verification, path: Path) -> Verification:
    """The verification of the record at `path`, with any reviews that only the PDF beside it still holds."""
    return _with_findings(found, *compare_with_pdf(found.record, path, found.edits))


def verify_upload(data: bytes, name: str, rules: RulesFolder = None, *, signers: SignersFile = None) -> Verification:
    """As `verify`, for a file's content. Messages call it `name`."""
    if not is_pdf(data):
        return _verify_record(load_record(data, name), rules, signers)
    from .page_checks import check_pages

    report = read_pdf(data, name, with_pages=True)
    found = _verify_record(report.record, rules, signers)
    return _with_findings(found, *check_pages(report, sound=found.status != "edited"))


def _verify_record(record: Record, rules: RulesFolder, signers: SignersFile) -> Verification:
    load_library(rules)  # a fault in the folder is the caller's, and says nothing of the record
    allowed = None if signers is None else ssh.read_signers(signers)
    fresh, refusal = _recomputed(record, rules)
    found = _against(record, fresh, rules) if fresh else _without_rules(record, refusal)
    if not found.intact and (found.files or not fresh):
        found = replace(found, notes=(*found.notes, _rules_hint(record, fresh)))
    reviews, edits, notes = check_reviews(record, allowed, other_rules=found.status == "other_rules")
    return _with_findings(replace(found, reviews=reviews), edits, notes)


def _with_findings(found: Verification, edits: tuple[Edit, ...], notes: tuple[str, ...]) -> Verification:
    status = "edited" if edits else found.status
    return replace(found, status=status, edits=(*found.edits, *edits), notes=(*notes, *found.notes))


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
    if best:
        return best[1], ""
    try:
        # The present automatic choices may lead to a refusal where the recorded ones do not.
        return rerating.rerated(record, rules), ""
    except InputError:
        return None, refusal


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


def _against(record: Record, fresh: Record, rules: RulesFolder) -> Verification:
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
        found = _made_otherwise(record, fresh, differing, files, rules)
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
    record: Record, fresh: Record, differing: list[Mismatch], files: tuple[FileChange, ...], rules: RulesFolder
) -> Verification:
    """Under other rules or another version a difference proves nothing, so edits need evidence of their own."""
    whole = is_whole(record)
    evidence = [] if whole else _proven(record, differing)
    evidence = evidence or contradictions(record, fresh)
    if whole and not evidence:
        return _rated_again(record, fresh, files, rules)
    notes: tuple[str, ...] = ()
    if not evidence:
        evidence = [Mismatch(("digest",), record.digest, record.content_digest())]
        notes = ("The rules that it was made with are needed to say what was edited.",)
    return Verification("edited", record, _edits(record, evidence), files, diff(record, fresh), notes=notes)


def _rated_again(record: Record, fresh: Record, files: tuple[FileChange, ...], rules: RulesFolder) -> Verification:
    """Whether the present rules give the record's results for its own decisions."""
    try:
        rated = rerating.rerated(record, rules)
    except InputError as error:
        note = f"The present rules cannot rate its decisions: {error}"
        return Verification("other_rules", record, files=files, moves=diff(record, fresh), notes=(note,))
    outcome = rerating.compare(record, rated)
    found = Verification("intact", record, files=files, rerated=True, new_warnings=outcome.new_warnings)
    if outcome.moved:
        places = _some([edit.place for edit in _edits(record, outcome.moved)])
        if not files:
            note = (
                f"The rule files are the same, yet {places} came out otherwise. "
                "Either that version's own functions differ, or the record was edited and given a new digest."
            )
        else:
            note = f"The present rules do not confirm {places}."
        return replace(found, status="other_rules", moves=outcome.difference, notes=(note,))
    notes = []
    if rerating.compare(rated, fresh).moved:
        notes.append(f"Designed afresh today, it would be: {fresh.summary.headline}.")
    if lacking := _own_files_lacking(record, fresh):
        notes.append(f"Its author's own {_some(lacking)} took no part in this check; --rules DIR brings them in.")
    return replace(found, reworded=_edits(record, outcome.reworded), notes=tuple(notes))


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


def _rules_hint(record: Record, fresh: Record | None) -> str:
    if lacking := _own_files_lacking(record, fresh):
        return f"It was made with its author's own {_some(lacking)}. Pass the folder that holds them with --rules DIR."
    if fresh and _own_files(fresh) and not _own_files(record):
        return "It was made with the built-in rules alone. Try without --rules."
    return f"Verify it with the copy of {record.made_with} that made it, or design it again and have it reviewed again."


def _own_files_lacking(record: Record, fresh: Record | None) -> list[str]:
    """The author's own rule and table files that are not among the present ones, as they were then."""
    ours = _own_files(fresh) if fresh else {}
    return [name for name, digest in _own_files(record).items() if ours.get(name) != digest]


def _own_files(record: Record) -> dict[str, str]:
    sources = record.sources.items()
    return {name.removeprefix("custom/"): digest for name, digest in sources if name.startswith("custom/")}


def _some(names: list[str]) -> str:
    return ", ".join(names[:4]) + (f" and {len(names) - 4} more" if len(names) > 4 else "")
