"""What users stored with a release still verifies, resumes and gives the same variants."""

import csv
import shutil
from pathlib import Path

import pytest

from pitchline import InputError, design, read_record
from pitchline.guide.files import GuideFiles
from pitchline.guide.state import State
from pitchline.homework import assign, check
from pitchline.review import add_review, save_record, verify

FOLDER = Path(__file__).parent / "6facbd2"
each_sample = pytest.mark.parametrize("name", ["mott", "shigley", "iso6336", "lewis", "house"])
# The designs that the release reached from each saved guide with `rest`.
GUIDED = {
    "mott": {"NP": 18, "NG": 68, "Pd": 12, "F": 0.9, "materialP": "SAE 4140 OQT 1000"},
    "shigley": {"NP": 19, "NG": 51, "m": 2.5, "F": 40, "treatmentP": "flame or induction, 50 HRC"},
    "iso6336": {"z_1": 24, "z_2": 96, "mn": 10, "b": 400},
    "lewis": {"NP": 20, "NG": 60, "m": 2.75},
    "house": {"NP": 18, "NG": 68, "Pd": 12, "F": 0.9, "materialP": "SAE 4140 OQT 1000"},
}


def rules_of(name):
    return FOLDER / "house_rules" if name == "house" else None


@each_sample
def test_a_record_verifies_with_its_approval(name, run):
    path, rules = FOLDER / f"{name}.record.toml", rules_of(name)
    found = verify(path, rules)
    assert (found.status, found.edits) == ("intact", ())
    assert [(one.review.kind, one.current) for one in found.reviews] == [("comment", True), ("approval", True)]
    status, out, _ = run("verify", path, *(["--rules", rules] if rules else []))
    assert (status, "(current)" in out) == (0, True)


@each_sample
def test_an_approval_survives_designing_again_and_a_new_review(name, tmp_path):
    path, rules = Path(shutil.copy(FOLDER / f"{name}.record.toml", tmp_path)), rules_of(name)
    save_record(design(read_record(path).problem, rules=rules), path)
    add_review(path, "Reviewer B", "approval", rules=rules)
    found = verify(path, rules)
    assert found.intact
    assert [one.current for one in found.reviews] == [True, True, True]


def test_a_record_of_house_rules_does_not_verify_without_them():
    found = verify(FOLDER / "house.record.toml")
    assert found.status == "other_rules"
    assert [one.other_rules for one in found.reviews] == [True, True]


def test_a_pdf_verifies():
    assert verify(FOLDER / "lewis.pdf").intact


@each_sample
def test_a_guide_resumes_and_ends_in_the_same_design(name, tmp_path):
    saved = FOLDER / f"{name}.guide.json"
    source = tmp_path / f"{name}.toml"
    source.write_text(State.model_validate_json(saved.read_bytes()).started_from.to_toml(), encoding="utf-8")
    shutil.copy(saved, tmp_path)
    session, messages = GuideFiles(source, tmp_path, rules_of(name)).open()
    assert messages[0].startswith("Resuming")
    session.accept_rest()
    values = design(session.problem(), rules=rules_of(name)).results()
    assert {symbol: values[symbol] for symbol in GUIDED[name]} == pytest.approx(GUIDED[name])


@each_sample
def test_an_assignment_gives_the_same_variants_and_its_key_full_marks(name, tmp_path):
    with (FOLDER / f"{name}.variants.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = {row.pop("student"): row for row in csv.DictReader(file)}
    assigned = assign(FOLDER / f"{name}.assignment.toml", list(rows), tmp_path, rules=rules_of(name))
    assert {one.student: {"name": "", **one.duty} for one in assigned.handouts} == rows
    assert check(assigned.handouts[0].problem, FOLDER / f"{name}.key.toml", rules=rules_of(name)).score == 1


@pytest.mark.parametrize("file", ["38_material.toml", "method.toml"])
def test_a_users_copy_of_a_released_rule_file_still_serves(file, tmp_path):
    (tmp_path / "rules" / "mott").mkdir(parents=True)
    shutil.copy(FOLDER / "rule_copies" / file, tmp_path / "rules" / "mott")
    assert verify(FOLDER / "shigley.record.toml", tmp_path).intact


def test_a_choice_that_such_a_copy_takes_no_account_of_is_refused(tmp_path):
    (tmp_path / "rules" / "mott").mkdir(parents=True)
    shutil.copy(FOLDER / "rule_copies" / "38_material.toml", tmp_path / "rules" / "mott")
    problem = read_record(FOLDER / "shigley.record.toml").problem
    flanks = problem.choices | {"treatment": "flame hardened", "pattern": "flanks only"}
    with pytest.raises(InputError, match="your own step 38_material takes no account"):
        design(problem.model_copy(update={"choices": flanks}), rules=tmp_path)


def test_a_record_whose_input_is_questioned_today_verifies_with_that_as_a_warning():
    found = verify(FOLDER / "questioned.record.toml")
    assert (found.status, [one.current for one in found.reviews]) == ("intact", [True])
    assert any("Today it is questioned" in warning for warning in found.new_warnings)
