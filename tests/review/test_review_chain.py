"""Changed, removed and forged reviews, with and without SSH signatures."""

import json
import shutil
import subprocess

import pytest

from pitchline import InputError, read_record
from pitchline.engine.review_log import with_reviews
from pitchline.engine.storage import record_to_toml
from pitchline.report import render_html
from pitchline.review import add_review, save_record, verify


@pytest.fixture
def reviewed(path):
    add_review(path, "Reviewer A", "comment", text="Is it enclosed?")
    add_review(path, "Reviewer A", "approval")
    return add_review(path, "Reviewer B", "rejection", text="Too narrow.").record


def altered(review, **changes):
    return review.model_copy(update=changes)


def relogged(record, reviews):
    """As a careful forger would: with the log written again to suit."""
    return with_reviews(record.model_copy(update={"reviews": (), "review_log": ()}), reviews)


@pytest.mark.parametrize(
    ("spoil", "named"),
    [
        (lambda a, b, c: (a, b), "rejection by Reviewer B"),
        (lambda a, b, c: (b, c), "comment by Reviewer A"),
        (lambda a, b, c: (), "rejection by Reviewer B"),
        (lambda a, b, c: (a, b, altered(c, kind="approval")), "rejection by Reviewer B"),
        (lambda a, b, c: (a, altered(b, name="Reviewer C"), c), "approval by Reviewer A"),
        (lambda a, b, c: (a, b, altered(c, text="Fine.")), "changed rejection by Reviewer B"),
        (lambda a, b, c: (a, c, b), "by Reviewer"),
        (lambda a, b, c: (a, b, c, altered(c, kind="approval", results="", follows=())), "approval by Reviewer B"),
    ],
)
def test_a_changed_or_removed_review_is_named(reviewed, spoil, named):
    spoilt = reviewed.model_copy(update={"reviews": spoil(*reviewed.reviews)})
    found = verify(spoilt)
    assert found.status == "edited"
    assert any(named in edit.recorded + edit.expected for edit in found.edits)
    assert "no sign-off counts" in render_html(spoilt)


def test_rewriting_the_log_does_not_hide_a_gap(reviewed):
    first, _, last = reviewed.reviews
    (edit,) = verify(relogged(reviewed, [first, last])).edits
    assert "before the rejection by Reviewer B" in edit.expected


def test_designing_again_does_not_launder_an_edit(reviewed, path, record):
    path.write_text(record_to_toml(reviewed.model_copy(update={"reviews": ()})), encoding="utf-8")
    save_record(record, path)
    assert verify(path).status == "edited"
    with pytest.raises(InputError, match="restore it"):
        add_review(path, "Reviewer C", "approval")


@pytest.fixture(scope="module")
def keys(tmp_path_factory, lacking):
    """Two keys, of which the allowed-signers file lists the first."""
    if not shutil.which("ssh-keygen"):
        lacking("ssh-keygen is not on PATH (on Debian: sudo apt install openssh-client)")
    folder = tmp_path_factory.mktemp("keys")
    for name in ("listed", "stranger"):
        subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", folder / name], check=True)
    (folder / "signers").write_text(f"# The team\nreviewer-a {(folder / 'listed.pub').read_text()}")
    return folder


def test_verify_says_who_really_signed(run, path, keys):
    assert run("review", path, "--name", "Someone else", "--approve", "--key", keys / "listed")[0] == 0
    add_review(path, "Reviewer B", "approval")
    status, out, _ = run("verify", path, "--signers", keys / "signers")
    assert (status, "signed by reviewer-a" in out, "not signed" in out) == (0, True, True)
    printed = subprocess.check_output(["ssh-keygen", "-l", "-f", keys / "listed.pub"], text=True)
    assert read_record(path).reviews[0].key == printed.split()[1]
    assert [one["signature"] for one in json.loads(run("verify", path, "--json")[1])["reviews"]] == [
        "unchecked",
        "unsigned",
    ]


def test_a_stranger_can_neither_pass_nor_take_back_a_signed_rejection(run, path, keys):
    add_review(path, "Reviewer A", "rejection", key=keys / "listed")
    add_review(path, "Reviewer A", "approval", key=keys / "stranger")
    add_review(path, "Reviewer A", "approval")
    assert verify(path).reviews[0].current
    status, out, _ = run("verify", path, "--signers", keys / "signers")
    assert (status, "NOT AN ALLOWED SIGNER" in out) == (1, True)


@pytest.mark.parametrize(
    "change", [{"kind": "approval"}, {"signature": "AAAA"}, {"key": "SHA256:x"}, {"signature": ""}]
)
def test_a_signature_shows_a_change_even_if_the_log_is_rewritten(path, keys, change):
    record = add_review(path, "Reviewer A", "rejection", key=keys / "listed").record
    found = verify(relogged(record, [altered(record.reviews[0], **change)]))
    assert (found.status, found.reviews[0].signature, found.reviews[0].current) == ("edited", "broken", False)


def test_a_wrong_key_or_list_of_signers_gets_one_message(run, path, keys):
    for key in (keys / "signers", keys / "none"):
        status, _, err = run("review", path, "--name", "A", "--approve", "--key", key)
        assert (status, str(key) in err, read_record(path).reviews) == (2, True, ())
    status, _, err = run("verify", path, "--signers", keys / "listed.pub")
    assert (status, "line 1" in err) == (2, True)


def test_a_review_that_was_stripped_of_its_chain_is_named(reviewed):
    stripped = altered(reviewed.reviews[-1], kind="approval", results="", follows=())
    found = verify(reviewed.model_copy(update={"reviews": (stripped,), "review_log": ()}))
    assert (found.status, found.reviews[0].current) == ("edited", False)
