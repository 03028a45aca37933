import pytest

from pitchline import InputError, design
from pitchline.search import explore

DUTY = {"power": 5, "input_speed": 1750, "output_speed": [140, 146], "driver": "uniform", "driven": "uniform"}


def problem(**choices):
    return {"kind": "train", "duty": DUTY, "choices": {"phi": 20} | choices}


@pytest.fixture(scope="module")
def front():
    return explore(problem(), max_teeth=20)


def test_every_row_is_a_whole_design_that_passes(front):
    assert front.designs
    for row in front.designs:
        record = design(row.problem)
        assert record.verdict == "pass"
        assert record.results() == row.values
        assert 140 <= row.values["n_out"] <= 146


def test_no_row_is_beaten_and_the_shortest_beats_the_automatic_design(front):
    for row in front.designs:
        assert not any(other.matches(row, ["length", "mass"]) for other in front.designs if other is not row)
    assert front.designs[0].values["length"] < front.own.values["length"]


@pytest.mark.parametrize("choices", [{"in_line": True}, {"stages": 2, "stage2.kind": "planetary"}], ids=str)
def test_pins_and_a_margin_hold_in_every_row(choices):
    rows = explore(problem(SF=1, **choices), margin="2 %", max_teeth=19).designs
    assert rows
    for row in rows:
        assert row.values["SF_lowest"] >= 1.02
        assert row.values["stages"] == 2


def test_a_planetary_set_alone_is_not_searched():
    with pytest.raises(InputError, match="explore cannot search mott planetary"):
        explore(problem() | {"kind": "planetary", "duty": DUTY | {"output_speed": 350}})
