"""The figures are from a separate calculation by the formulas of SDP/SI's Elements of Metric Gear Technology."""

import math

import pytest

from pitchline import InputError, design


@pytest.mark.parametrize(("pinion", "ring"), [(18, 161), (19, 86), (20, 64), (22, 46), (25, 38), (27, 36), (40, 49)])
def test_the_fewest_ring_teeth_that_need_no_cure(values, pinion, ring):
    def runs_as_it_is(teeth):
        scope = values("internal", NP=pinion, NG=teeth)
        return scope["tipG"] == 1 and scope["tip_gap"] >= 0

    assert runs_as_it_is(ring)
    assert not runs_as_it_is(ring - 1)


@pytest.mark.parametrize(("pinion", "ring", "addendum"), [(16, 48, 0.79), (18, 72, 0.93)])
def test_a_ring_that_would_interfere_is_bored_and_says_so(pinion, ring, addendum):
    record = design({"kind": "internal", "find": ["DoG", "mf"], "choices": {"Pd": 1, "NP": pinion, "NG": ring}})
    assert record.values["DoG"].value == pytest.approx(ring - 2 * addendum, abs=0.02)
    assert any("bored" in warning for warning in record.warnings)


def test_the_pinion_goes_in_radially_from_17_teeth_of_difference(values):
    assert values("internal", NP=40, NG=57)["assembly"] == "radially or axially"
    assert values("internal", NP=40, NG=56)["assembly"] == "axially only"


@pytest.mark.parametrize(("method", "i"), [("shigley", 0.241), ("mott", 0.197)])
def test_i_for_24_in_72(values, method, i):
    assert values("internal", method, NP=24, NG=72)["I"] == pytest.approx(i, abs=0.0005)


def test_j_is_a_racks_and_is_marked_as_unconfirmed(problem):
    record = design(problem("internal", NP=24, NG=84, Pd=10))
    assert record.values["JG"].value == pytest.approx(0.473, abs=0.0005)
    assert record.values["JP"].value == pytest.approx(0.372, abs=0.004)
    assert record.unconfirmed_behind("SF_bendingG")


def test_tips_that_strike_fail_and_a_shift_of_the_ring_is_offered():
    duty = {"power": 1, "input_speed": 500}
    record = design({"kind": "internal", "duty": duty, "choices": {"Pd": 10, "NP": 44, "NG": 50, "Ko": 1}})
    assert [check.id for check in record.failures] == ["tips_pass"]
    assert any(remedy.symbol == "xG" and remedy.mends for remedy in record.remedies)


def test_a_ring_no_larger_than_its_pinion_is_refused(problem):
    with pytest.raises(InputError, match="more teeth than its pinion"):
        design(problem("internal", NP=30, NG=30))


def test_the_limit_on_the_diameter_is_held_against_the_rings_outside(problem):
    free = design(problem("internal")).results()
    limit = (free["DRG"] + free["D_rim"]) / 2
    assert design(problem("internal", duty={"max_gear_diameter": limit})).results()["D_rim"] <= limit


def test_ring_tips_that_reach_the_pinions_roots_fail(problem):
    record = design(problem("internal", NP=60, NG=210, Pd=10, tipG=1.5))
    assert "ring_tip_clearance" in [check.id for check in record.failures]


def test_a_thin_ring_leaves_the_pinion_as_strong(problem):
    solid, thin = (design(problem("internal", NP=24, NG=84, Pd=10, F=1, **rim)).results() for rim in ({}, {"tR": 0.15}))
    assert thin["stP"] == solid["stP"]
    assert thin["stG"] == pytest.approx(solid["stG"] * 1.6 * math.log(2.242 * 0.225 / 0.15))


def test_the_center_distance_follows_from_two_diameters_alone(found):
    results = found("internal", ["C", "VR"], DP=3, DG=12)
    assert (results["C"], results["VR"]) == (4.5, 4)
