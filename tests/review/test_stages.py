"""Reaching into a stage of a train by its address."""

import pytest
from rich.console import Console

from pitchline import InputError, design
from pitchline.cli.summary import print_summary
from pitchline.review import add_review, diff, explain, save_record, verify
from pitchline.review.rerating import compare

DUTY = {"power": 5, "input_speed": 1800, "ratio": 15, "driver": "electric motor", "driven": "uniform"}
PROBLEM = {"kind": "train", "units": "us", "duty": DUTY, "choices": {"stage2.kind": "planetary"}}


@pytest.fixture(scope="module")
def train():
    return design(PROBLEM)


@pytest.mark.parametrize(
    ("typed", "symbols"),
    [
        ("stage1.Kv", ["stage1.Kv"]),
        ("Stage 1 k_v", ["stage1.Kv"]),
        ("Kv", ["stage1.Kv", "stage2.sun_mesh.Kv", "stage2.ring_mesh.Kv"]),
        ("stage2.Kv", ["stage2.sun_mesh.Kv", "stage2.ring_mesh.Kv"]),
        ("stage2.sun_mesh.J", ["stage2.sun_mesh.JP", "stage2.sun_mesh.JG"]),
        ("P", ["P"]),
    ],
)
def test_explain_finds_a_value_with_or_without_its_address(train, typed, symbols):
    assert [root.symbol for root in explain(train, typed, depth=0).roots] == symbols


@pytest.mark.parametrize("typed", ["stage3.Kv", "stage1", "stage1.sun_mesh.Kv"])
def test_explain_refuses_an_address_that_leads_to_no_value(train, typed):
    with pytest.raises(InputError, match="stage1"):
        explain(train, typed)


def test_an_edit_inside_a_stage_is_caught_even_under_a_new_digest(train, edit):
    found = verify(edit(train, ("values", "stage2.ring_mesh.Kv", "value", 1.0), reseal=True))
    assert (found.status, [one.symbol for one in found.edits]) == ("edited", ["stage2.ring_mesh.Kv"])


def test_a_stages_geometry_is_checked_under_other_rules_too(train, edit):
    changed = edit(train, ("parts", 1, "summary", "geometry", "tip_diameter_1", 99.0), reseal=True)
    assert [one.place for one in compare(changed, train).moved] == [
        ("parts", "stage1", "summary", "geometry", "tip_diameter_1")
    ]


def test_a_comment_goes_on_one_stages_step(train, tmp_path):
    path = tmp_path / "train.record.toml"
    save_record(train, path)
    assert add_review(path, "A", "comment", text="Why?", step="Stage 1: Dynamic factor").review.step == "stage1.17"
    with pytest.raises(InputError, match=r"Did you mean stage1\.17 .* or stage2\.sun_mesh\.17"):
        add_review(path, "A", "comment", text="Why?", step="17")


def test_diff_keeps_to_one_stage(train):
    other = design(PROBLEM | {"choices": PROBLEM["choices"] | {"stage1.Kv": 1.5}})
    assert [change.symbol for change in diff(train, other, part="stage1").inputs] == ["stage1.Kv"]
    assert not diff(train, other, part="stage2").inputs
    with pytest.raises(InputError, match="no part"):
        diff(train, other, part="stage5")


def test_the_terminal_has_the_shafts_and_a_line_for_each_stage(train, capsys):
    print_summary(Console(width=80), train)
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert "Shaft 1, input 1800 rpm clockwise 175.1 lbf·in 5 hp" in lines
    stages = [line for line in lines if line.startswith("Stage ")]
    assert (len(stages), sum(line.endswith("governs") for line in stages)) == (2, 1)
