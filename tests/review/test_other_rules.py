"""A record under rules that have changed since: what counts against it, and what becomes of its sign-offs."""

import json
from pathlib import Path

import pytest

from pitchline import design, read_record
from pitchline.review import add_review, save_record, verify

ROOT = Path(__file__).parents[2]
ADDED_WARNING = """
number = "12b"
after = "12"
title = "Quiet running"

[[value]]
symbol = "vt_quiet"
formula = "500"

[[check]]
severity = "warning"
holds = "vt <= vt_quiet"
otherwise = "It will be loud."
"""


@pytest.fixture
def approved(path):
    add_review(path, "Reviewer A", "approval")
    return path


@pytest.fixture
def changed(tmp_path):
    """A folder of rules in which one built-in file has a text replaced."""

    def make(file, old, new):
        text = (ROOT / file).read_text(encoding="utf-8")
        assert old in text
        (tmp_path / "later" / file).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "later" / file).write_text(text.replace(old, new), encoding="utf-8")
        return tmp_path / "later"

    return make


@pytest.fixture
def with_step(tmp_path):
    def make(text):
        (tmp_path / "later/rules/mott").mkdir(parents=True)
        (tmp_path / "later/rules/mott/12b_quiet.toml").write_text(text, encoding="utf-8")
        return tmp_path / "later"

    return make


HARMLESS = [
    ("rules/mott/02_overload_factor.toml", "The row is the power source", "A row is a power source"),
    ("tables/agma/shigley_overload_factor.toml", "Overload factor Ko, by Shigley", "Shigley's overload factor"),
    ("tables/materials/heat_treatments.toml", "as the core", "that of the core"),
]


@pytest.mark.parametrize("change", HARMLESS)
def test_other_wording_does_not_count_and_the_approval_carries_over(run, approved, changed, change):
    rules = changed(*change)
    status, out, _ = run("verify", approved, "--rules", rules)
    assert (status, "same verdict" in " ".join(out.split()), "(current)" in out) == (0, True, True)
    earlier = read_record(approved)
    saved = save_record(design(earlier.problem, rules=rules), approved)
    assert (saved.record.digest != earlier.digest, saved.kept) == (True, None)
    (standing,) = verify(approved, rules).reviews
    assert (standing.current, standing.carried_over) == (True, True)


def test_another_automatic_choice_does_not_count_but_designing_again_is_another_design(approved, changed):
    rules = changed("rules/mott/13_face_width.toml", '"12 * tooth"', '"13 * tooth"')
    found = verify(approved, rules)
    assert (found.status, found.reviews[0].current) == ("intact", True)
    assert any("face width 1.083 in" in note for note in found.notes)  # 13/12
    assert save_record(design(found.record.problem, rules=rules), approved).kept
    assert verify(approved, rules).reviews[0].stale


def test_a_new_warning_is_listed_and_reaches_the_new_record(run, approved, with_step):
    rules = with_step(ADDED_WARNING)
    status, out, _ = run("verify", approved, "--rules", rules, "--json")
    assert (status, json.loads(out)["new_warnings"]) == (0, ["It will be loud."])
    saved = save_record(design(read_record(approved).problem, rules=rules), approved)
    assert ("It will be loud." in saved.record.warnings, "It will be loud." in saved.message) == (True, True)
    assert saved.kept
    assert verify(approved, rules).reviews[0].current


def test_a_moved_verdict_counts(run, approved, with_step):
    status, out, _ = run("verify", approved, "--rules", with_step(ADDED_WARNING.replace('"warning"', '"fail"')))
    assert (status, "PASS → FAIL" in out, "(current" in out) == (1, True, False)


def test_a_moved_result_counts_wherever_the_approval_is_listed(run, approved, changed):
    rules = changed("tables/agma/overload_factor.toml", "1.5, 1.75]", "1.5, 1.8]")
    status, out, _ = run("verify", approved, "--rules", rules, "--all")
    assert (status, "1.75 → 1.8" in out) == (1, True)
    for listing in (out, run("review", approved, "--rules", rules)[1]):
        assert ("GIVEN UNDER OTHER RULES" in listing, "(current" in listing) == (True, False)
    save_record(design(read_record(approved).problem, rules=rules), approved)
    assert verify(approved, rules).reviews[0].stale


def test_a_decision_that_is_no_longer_allowed_counts(approved, changed):
    found = verify(approved, changed("rules/mott/25_service_factor.toml", "= 1\n", "= 1.1\n"))
    assert found.status == "other_rules"
    assert "at least 1.1" in " ".join(found.notes)


@pytest.mark.parametrize(
    "other", [{"title": "Crane drive"}, {"choices": {"JP": {"value": 0.325, "reason": "guessed"}}}, {"choices": {}}]
)
def test_another_title_reason_or_pin_is_another_design(approved, chipper, other):
    save_record(design(chipper | other), approved)
    assert verify(approved).reviews[0].stale


def test_a_carry_over_cannot_be_claimed_for_another_design(approved, changed, stronger):
    save_record(design(read_record(approved).problem, rules=changed(*HARMLESS[0])), approved)
    carried = read_record(approved)
    for symbols in (carried.carried_over[0].symbols, ""):
        claim = (carried.carried_over[0].model_copy(update={"symbols": symbols}),)
        update = {"reviews": carried.reviews, "review_log": carried.review_log, "carried_over": claim}
        assert verify(stronger.model_copy(update=update)).reviews[0].stale
