import math

import pytest

from pitchline import InputError, design
from pitchline.designing import as_kind
from pitchline.engine.problem import read_problem
from pitchline.gears.functions.splits import least_volume_split

NO_RANGE = {"output_speed": None}


@pytest.mark.parametrize(("ratio", "first"), [(6, 2.26), (10, 3.30), (15, 4.44), (20, 5.46), (30, 7.27), (40, 8.90)])
def test_the_split_of_least_volume_agrees_with_a_separate_minimisation_of_willis_model(ratio, first):
    assert least_volume_split(ratio, 2, 10)[0] == pytest.approx(first, abs=0.006)


@pytest.mark.parametrize(("ratio", "stages"), [(5, 1), (8, 2), (49, 2), (60, 3), (500, 4)])
def test_it_takes_the_fewest_stages_that_will_do(train, ratio, stages):
    results = train(NO_RANGE | {"ratio": ratio}, find=["stages", "TV"]).results()
    assert results["stages"] == stages
    assert results["TV"] == pytest.approx(ratio, rel=0.02)


def test_a_pin_serves_every_stage_unless_one_has_its_own(train):
    results = train(choices={"Pd": 6, "stage2": {"Pd": 4}, "stage1.Kv": 1.5}).results()
    assert (results["stage1.Pd"], results["stage2.Pd"], results["stage1.Kv"]) == (6, 4, 1.5)
    assert results["stage2.Kv"] != 1.5


def test_the_other_stages_make_up_for_one_whose_teeth_are_chosen(train):
    record = train(choices={"stage2.NP": 20, "Stage 2 NG": 80})
    assert record.verdict == "pass"
    assert 82 <= 1750 / 4 / record.results()["stage1.VR"] <= 88


def test_a_pin_on_what_a_stage_is_handed_must_agree_with_it(train):
    assert "pin_stage2.n_in" in [check.id for check in train(choices={"stage2.n_in": 1750}).failures]


def test_a_life_in_cycles_is_that_of_the_first_pinion(train):
    results = train({"life": "1e8 cycles"}).results()
    assert results["stage1.NcP"] == pytest.approx(1e8)
    assert results["stage2.NcP"] == pytest.approx(results["stage1.NcG"])


@pytest.mark.parametrize("ratio", [12.5, 20, 36, 100, 210])
def test_an_exact_ratio_is_exact(train, ratio):
    results = train(NO_RANGE | {"ratio": ratio}, {"split": "exact"}, find=["TV"]).results()
    assert results["TV"] == pytest.approx(ratio, rel=1e-12)


def test_a_ratio_that_no_teeth_give_exactly_is_refused(train):
    with pytest.raises(InputError, match="no teeth give a ratio exactly 31"):
        train(NO_RANGE | {"ratio": 31.41593}, {"split": "exact"})


@pytest.mark.parametrize("kind", ["spur", "helical"])
def test_in_line_both_stages_have_one_center_distance(train, kind):
    record = train(choices={"in_line": True, "stage_kind": kind})
    results = record.results()
    assert record.verdict == "pass"
    for stage in ("stage1", "stage2"):
        assert (results[f"{stage}.DP"] + results[f"{stage}.DG"]) / 2 == pytest.approx(results["stage2.C"])


def test_equal_sums_of_teeth_at_unequal_pitches_are_not_in_line(train):
    choices = {"teeth": [[18, 81], [18, 81]], "in_line": True, "stage1.Pd": 8, "stage2.Pd": 4}
    assert train(choices=choices).verdict == "fail"


def test_an_idler_is_one_gear_bent_both_ways_and_carries_no_torque(train):
    results = train(NO_RANGE, {"teeth": [[19, 27, 60]]}).results()
    assert (results["TV"], results["sense"], results["shaft2.T"]) == (pytest.approx(60 / 19), "as the input does", 0)
    for first, second in [("DG", "DP"), ("F", "F"), ("materialG", "materialP"), ("NcG", "NcP")]:
        assert results[f"stage1.{first}"] == pytest.approx(results[f"stage2.{second}"])
    strength = 0.7 * results["stage1.satG"] * results["stage1.YNG"]
    assert results["stage1.SF_bendingG"] == pytest.approx(strength / results["stage1.stG"])
    assert results["stage2.SF_bendingP"] == pytest.approx(strength / results["stage2.stP"])
    discs = sum(results[symbol] ** 2 for symbol in ("stage1.DP", "stage1.DG", "stage2.DG"))
    assert results["mass"] == pytest.approx(math.pi / 4 * discs * results["stage1.F"] * 0.283, rel=0.002)


def test_where_the_second_mesh_of_an_idler_is_the_weaker_the_first_is_changed_for_it(train):
    assert train(NO_RANGE | {"input_speed": 300}, {"teeth": [[70, 30, 18]]}).verdict == "pass"


def test_a_speed_increaser_has_its_pinions_on_the_faster_shafts(train):
    record = train({"input_speed": 60, "output_speed": [1490, 1510]})
    results = record.results()
    assert record.verdict == "pass"
    assert results["stage1.nG"] == pytest.approx(60)
    assert 1490 <= results["stage2.nP"] <= 1510


def test_a_limit_on_the_length_is_met(train):
    free = train().results()["length"]
    record = train({"max_length": 0.8 * free})
    results = record.results()
    across = results["stage1.DoP"] / 2 + results["stage1.C"] + results["stage2.C"] + results["stage2.DoG"] / 2
    assert record.verdict == "pass"
    assert results["length"] == pytest.approx(across)
    assert across <= 0.8 * free


def test_when_a_stage_cannot_pass_it_goes_back_to_the_split(train):
    record = train(choices={"stage1.Pd": 6, "stage1.Do_max": 15})
    assert any("Split the ratio again" in attempt.change for attempt in record.attempts)
    assert record.verdict == "pass"
    assert record.results()["stage1.DoG"] <= 15


def test_stages_of_any_kind_mix(train):
    kinds = {"stage1.kind": "helical", "stage2.kind": "internal", "stage3.kind": "planetary"}
    record = train({"output_speed": [14, 14.2]}, kinds)
    results = record.results()
    planetary = 1 + results["stage3.N_ring"] / results["stage3.N_sun"]
    assert record.verdict == "pass"
    assert 14 <= 1750 / (results["stage1.VR"] * results["stage2.VR"] * planetary) <= 14.2
    assert results["sense"] == "against the input"  # only the external mesh reverses it


def test_a_pair_whose_ratio_is_too_large_offers_the_train():
    duty = {"power": 5, "input_speed": 1750, "output_speed": 70, "driver": "uniform", "driven": "uniform"}
    problem = read_problem({"kind": "helical", "duty": duty})
    remedy = design(problem).remedies[0]
    assert (remedy.symbol, remedy.value, remedy.mends) == ("kind", "train", True)
    record = design(as_kind(problem, "train"))
    assert record.lowest_safety == remedy.lowest_safety
    assert [part.kind for part in record.parts if part.group == "stage"] == ["helical", "helical"]


@pytest.mark.parametrize(
    ("choices", "says"),
    [
        ({"stage3.Pd": 4}, 'choices.stage3.Pd: this design has no "stage3"'),
        ({"stage3.kind": "helical"}, "choices.stage3.kind: this train has 2 stages"),
        ({"teeth": [20]}, "choices.teeth: cannot read"),
        ({"stage_kind": "rack"}, "choices.stage_kind: a rack has no output shaft"),
        ({"stage1.Kvv": 1}, "choices.stage1.Kvv: "),
        ({"in_line": True, "stages": 3}, "choices.in_line: it takes two stages"),
        ({"split": "exact", "NP": 20}, "choices.NP: has no effect"),
        ({"shaft2.z_A": 0}, "choices.shaft2.z_B: is missing"),
        ({"shaft1.z_driven": 0}, "choices.shaft1.z_driven: "),
    ],
)
def test_what_cannot_be_used_is_refused_by_its_address(train, choices, says):
    with pytest.raises(InputError, match=says):
        train(choices=choices)


def test_a_shifted_idler_has_one_tip_diameter_in_both_meshes(train):
    results = train(NO_RANGE, {"teeth": [[14, 27, 60]], "stage1.xP": 0.4, "stage1.xG": 0.3}).results()
    assert results["stage2.xP"] == 0.3
    assert results["stage2.DoP"] == results["stage1.DoG"] < (27 + 2.6) / results["stage1.Pd"]


def test_two_idlers_leave_the_ratio_and_reverse_the_sense(train):
    results = train(NO_RANGE, {"teeth": [[20, 30, 25, 60]]}, find=["n_out", "sense"]).results()
    assert (results["n_out"], results["sense"]) == (pytest.approx(1750 / 3), "against the input")


@pytest.mark.parametrize(
    ("choices", "failures"),
    [
        ({"teeth": [[40, 18, 60]], "shaft2.angle": 60}, ["shaft2.idlers_mates_clear"]),
        ({"teeth": [[24, 24, 72]], "stage2.kind": "internal"}, []),
        ({"teeth": [[24, 24, 72]], "stage2.kind": "internal", "shaft2.angle": 180}, ["shaft2.mate_inside_ring"]),
    ],
)
def test_an_idlers_two_mates_must_clear_each_other(train, choices, failures):
    assert [check.id for check in train(NO_RANGE | {"power": 5}, choices).failures] == failures


@pytest.mark.parametrize(
    ("duty", "choices"),
    [
        ({"max_length": 17}, {"in_line": True}),
        (NO_RANGE | {"max_length": 16}, {"teeth": [[18, 80], [18, 80]]}),
        ({"max_length": 16, "max_center_distance": 20}, {}),
    ],
)
def test_the_length_is_shared_however_the_train_is_given(train, duty, choices):
    record = train({"power": 10} | duty, choices, method="shigley")
    assert record.verdict == "pass"
    assert record.results()["length"] <= duty["max_length"]
