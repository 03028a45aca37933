from pathlib import Path
from typing import Annotated

import typer

from ...inputs.errors import InputError
from ...review import ReviewKind, add_review, verify
from ...review.refreshing import refresh_reports
from ...review.saving import kept_revisions
from ...review.serializing import as_data
from ..options import JsonOption, RecordArgument, RulesOption
from ..output import console, print_json, say


def review(
    record: RecordArgument,
    name: Annotated[str | None, typer.Option("--name", metavar="NAME", help="Who you are.")] = None,
    comment: Annotated[
        str | None, typer.Option(metavar="TEXT", help="A comment, or the reason for a sign-off.")
    ] = None,
    step: Annotated[
        str, typer.Option("--step", metavar="STEP", help="The step that the comment is on, such as 17 or stage2.17.")
    ] = "",
    approve: Annotated[bool, typer.Option("--approve", help="Approve the design as it stands.")] = False,
    reject: Annotated[bool, typer.Option("--reject", help="Reject it.")] = False,
    rules: RulesOption = None,
    as_json: JsonOption = False,
    key: Annotated[Path | None, typer.Option(metavar="FILE", help="Sign the review with this SSH key.")] = None,
) -> None:
    """Comment on, approve or reject a design. With no action, list its reviews."""
    if approve and reject:
        raise InputError("give --approve or --reject, not both")
    if not (approve or reject or comment is not None):
        if name is not None or step or key:
            raise InputError("nothing to add; give --comment TEXT, --approve or --reject")
        _list(record, rules, as_json)
        return
    if name is None:
        raise InputError('say who you are, with --name "YOUR NAME"')
    kind: ReviewKind = "approval" if approve else "rejection" if reject else "comment"
    added = add_review(record, name, kind, text=comment or "", step=step, rules=rules, key=key)
    _list(record, rules, as_json)
    for warning in added.warnings:
        say(f"warning: {warning}")
    for message in refresh_reports(record):
        say(message)


def _list(path: Path, rules: Path | None, as_json: bool) -> None:
    found = verify(path, rules)
    reviews = found.reviews
    if found.status == "edited":
        say(f"warning: this record was edited ({found.edits[0].place}); `pitchline verify` shows the edits")
    kept = [str(revision.path) for revision in kept_revisions(path)]
    if as_json:
        print_json({"reviews": as_data(reviews), "kept_revisions": kept})
        return
    from ...review.terminal import print_reviews

    print_reviews(console(), reviews)
    if kept:
        say(f"Earlier revisions: {', '.join(kept)}")
