import subprocess
import sys

import pytest

from pitchline import InputError, design
from pitchline.engine.standing import standings
from pitchline.review import ConflictError, add_review, open_record, save_record, verify
from pitchline.review.saving import is_kept_revision, kept_revisions

WRITER = """
import sys
from pitchline import design
from pitchline.review import add_review, open_record, save_record

path, name = sys.argv[1:]
problem = open_record(path).problem
design(problem)
print(flush=True)
sys.stdin.readline()
for turn in range(4):
    if name == "designer":
        save_record(design(problem.model_copy(update={"title": f"Drive {turn}"})), path)
    else:
        add_review(path, name, "comment", text=str(turn))
"""


def stale(path):
    return [standing.stale for standing in standings(open_record(path))]


def test_an_unreviewed_record_is_replaced_and_nothing_is_left_behind(path, stronger):
    assert save_record(stronger, path).kept is None
    assert open_record(path) == stronger
    assert list(path.parent.iterdir()) == [path]


def test_the_same_design_keeps_its_approval_even_from_another_version(path, record, edit):
    add_review(path, "Reviewer A", "approval")
    later = edit(record, ("made_with", "Pitchline 9.0"), ("values", "Pd", "reason", "New words."), reseal=True)
    for again in (record, later, open_record(path)):
        assert save_record(again, path).kept is None
        assert stale(path) == [False]


def test_a_changed_design_keeps_the_revision_and_shows_its_reviews_as_stale(path, record, stronger):
    add_review(path, "Reviewer A", "approval")
    before = path.read_bytes()
    saved = save_record(stronger, path)
    assert saved.kept.read_bytes() == before
    assert (saved.record, stale(path)) == (open_record(path), [True])
    assert verify(path).intact
    save_record(record, path)
    assert stale(path) == [False]
    assert [(one.number, one.record.digest) for one in kept_revisions(path)] == [
        (1, record.digest),
        (2, stronger.digest),
    ]
    assert is_kept_revision(saved.kept)
    assert not is_kept_revision(path)


def test_an_editor_can_drop_revisions_that_nobody_reviewed(path, record, stronger):
    add_review(path, "Reviewer A", "approval")
    assert save_record(stronger, path, keep_unreviewed=False).kept
    assert not save_record(record, path, keep_unreviewed=False).kept


@pytest.mark.parametrize(
    "spoil", [lambda data: data[:5000], lambda data: data.replace(b"format = 1", b"format = 99"), lambda _: b"\0\1\2"]
)
def test_an_unreadable_file_is_kept(path, record, spoil):
    spoilt = spoil(path.read_bytes())
    path.write_bytes(spoilt)
    assert save_record(record, path).kept.read_bytes() == spoilt
    assert [revision.record for revision in kept_revisions(path)] == [None]


def test_a_stale_tab_can_neither_save_nor_sign(path, record, stronger):
    save_record(stronger, path, expected_digest=record.digest)
    for expected in (record.digest, ""):
        with pytest.raises(ConflictError):
            save_record(record, path, expected_digest=expected)
    with pytest.raises(ConflictError):
        add_review(path, "Reviewer A", "approval", expected_digest=record.digest)
    assert open_record(path) == stronger
    save_record(record, path.with_name("new.record.toml"), expected_digest="")


def test_reviews_and_designs_from_several_processes_all_survive(path):
    names = ["designer", "Reviewer A", "Reviewer B"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    writers = [subprocess.Popen([sys.executable, "-c", WRITER, path, name], **pipes) for name in names]
    for writer in writers:
        writer.stdout.readline()
    for writer in writers:
        writer.stdin.close()
    assert [writer.wait(120) for writer in writers] == [0, 0, 0]
    record = open_record(path)
    written = [(name, str(turn)) for name in names[1:] for turn in range(4)]
    assert sorted((review.name, review.text) for review in record.reviews) == written
    designs = {record.digest, *(revision.record.digest for revision in kept_revisions(path))}
    assert {review.digest for review in record.reviews} <= designs
    assert all(file.name.endswith(".record.toml") for file in path.parent.iterdir())


@pytest.mark.parametrize("reseal", [False, True])
def test_an_edited_record_cannot_be_signed(path, record, edit, reseal):
    save_record(edit(record, ("values", "Kv", "value", 1.0), reseal=reseal), path)
    with pytest.raises(InputError, match=r"edited \(values.Kv.value\)"):
        add_review(path, "Reviewer A", "approval")


def test_an_edit_makes_an_approval_stale(path, edit):
    approved = add_review(path, "Reviewer A", "approval").record
    assert standings(edit(approved, ("values", "Kv", "value", 1.0)))[0].stale


@pytest.mark.parametrize(
    ("name", "kind", "options", "message"),
    [
        (" ", "approval", {}, "who you are"),
        ("A", "comment", {"text": " "}, "empty"),
        ("A", "comment", {"text": "x" * 20_000}, "too long"),
        ("A", "comment", {"text": "x", "step": "99"}, "no step"),
        ("A", "comment", {"text": "x", "step": "dynamic"}, r"17 \(Dynamic factor\)"),
        ("A", "approval", {"step": "17"}, "whole design"),
        ("A", "blessing", {}, "one of"),
    ],
)
def test_an_unusable_review_changes_nothing(path, name, kind, options, message):
    before = path.read_bytes()
    with pytest.raises(InputError, match=message):
        add_review(path, name, kind, **options)
    assert path.read_bytes() == before


def test_any_text_survives_the_file(path):
    added = add_review(path, "Prüfer\nA", "comment", text='"""\r\n# End of record.\x1b[2J\udc80', step="Dynamic factor")
    assert (added.review.name, added.review.step) == ("Prüfer A", "17")
    assert added.review.text == '"""\n# End of record.\ufffd[2J?'
    assert open_record(path) == added.record


def test_a_later_sign_off_supersedes_the_same_persons(path):
    for name, kind in (("Reviewer A", "approval"), ("Reviewer B", "approval"), ("Reviewer A", "rejection")):
        record = add_review(path, name, kind).record
    assert [standing.superseded for standing in standings(record)] == [True, False, False]


def test_approving_a_failing_or_unconfirmed_design_says_so(path, chipper, house_rules):
    save_record(design(chipper | {"choices": {"Pd": 48, "F": 0.1}}, rules=house_rules), path)
    unconfirmed, failing = add_review(path, "Reviewer A", "approval").warnings
    assert "other rules" in unconfirmed
    assert "FAILS" in failing


def test_reviewing_a_kept_revision_says_that_the_present_design_does_not_get_it(path, stronger):
    add_review(path, "Reviewer A", "approval")
    (warning,) = add_review(save_record(stronger, path).kept, "Reviewer B", "rejection").warnings
    assert "earlier revision" in warning
