import math

import pytest

from pitchline import InputError, design


@pytest.mark.parametrize(
    ("teeth", "i", "pinion", "rack"),
    [(18, 0.124, 0.328, 0.461), (24, 0.138, 0.372, 0.473), (30, 0.145, 0.401, 0.482), (50, 0.154, 0.454, 0.501)],
)
def test_i_and_j_agree_with_a_separate_calculation_for_a_gear_of_a_million_teeth(values, teeth, i, pinion, rack):
    scope = values("rack", NP=teeth, Pd=6.0)
    assert (scope["I"], scope["JP"], scope["JG"]) == pytest.approx((i, pinion, rack), abs=0.0006)


@pytest.mark.parametrize(("phi", "teeth"), [(14.5, 32), (20, 18), (25, 12)])
def test_the_fewest_teeth_are_motts(values, phi, teeth):
    assert math.ceil(values("rack", phi=phi)["NP_min"]) == teeth


def test_force_power_and_torque_give_the_same_design(problem):
    by_force = design(problem("rack")).results()
    pins = {"Pd": by_force["Pd"], "NP": by_force["NP"], "F": by_force["F"]}
    for load in ({"power": 500 * 100 / 33000}, {"torque": 500 * by_force["DP"] / 2}):
        stated = problem("rack", duty=load, **pins)
        del stated["duty"]["force"]
        results = design(stated).results()
        assert (results["Wt"], results["vt"], results["stP"]) == pytest.approx((500, 100, by_force["stP"]))


def test_both_speeds_fix_the_pinions_diameter(problem):
    results = design(problem("rack", duty={"input_speed": 125})).results()
    assert results["DP"] == pytest.approx(12 * 100 / (math.pi * 125), rel=0.02)


def test_a_rack_tooth_has_one_cycle_in_each_stroke(problem):
    results = design(problem("rack", duty={"life": 1000})).results()
    assert results["NcG"] == pytest.approx(1000 * 60 * 100 * 12 / 60)


def test_a_reversing_load_leaves_70_percent_in_bending_and_all_in_contact(problem):
    pins = {"Pd": 8, "NP": 24, "F": 1.5, "HB": 300}
    both, one = (design(problem("rack", duty={"reversing": flag}, **pins)).results() for flag in (True, False))
    for symbol in ("SF_bendingP", "SF_bendingG", "Pcap_bendingP"):
        assert both[symbol] == pytest.approx(0.7 * one[symbol])
    assert both["sat_reqP"] == pytest.approx(one["sat_reqP"] / 0.7)
    assert both["SF_contactP"] == one["SF_contactP"]


def test_what_a_rack_does_not_have_is_refused(problem):
    with pytest.raises(InputError, match=r"choices.NG: a rack has no fixed number of teeth"):
        design(problem("rack", NG=60))
    with pytest.raises(InputError, match="output_speed"):
        design(problem("rack", duty={"output_speed": 60}))


def test_a_rack_with_little_under_its_teeth_fails(problem):
    assert "rim_charted" in [check.id for check in design(problem("rack", Pd=8, rack_thickness=0.3)).failures]


def test_b_is_the_height_of_the_pitch_line_as_in_motts_example_8_9(found):
    assert found("rack", ["B"], Pd=6, NP=24)["rack_height"] == pytest.approx(1.333, abs=0.0005)


def test_force_speed_and_travel_need_no_teeth(found):
    results = found("rack", ["P", "time"], duty={"force": 330, "speed": 100, "travel": 60})
    assert (results["P"], results["time"]) == pytest.approx((1, 3))


def test_the_travel_follows_from_the_turns(found):
    assert found("rack", ["travel"], Pd=6, NP=24, turns=2)["travel"] == pytest.approx(8 * math.pi)


def test_a_life_in_cycles_counts_strokes_where_they_are_less_than_a_turn(problem):
    assert design(problem("rack", duty={"travel": 1, "life": "1e6 cycles"})).results()["NcP"] == pytest.approx(1e6)
