"""The ways to describe a pair, and what is refused."""

import math

import pytest

from pitchline import InputError


def test_the_center_distance_and_either_shift_give_the_other(spur):
    both = spur(x=[0.4, 0.1])
    assert both["a"] == pytest.approx(201.932, abs=1e-3)  # inv αwt = 0.014904 + 0.003640, so αwt = 21.455°
    assert spur(a=both["a"], x_1=0.4)["x_2"] == pytest.approx(0.1)
    assert spur(a=both["a"], x_2=0.1)["x_1"] == pytest.approx(0.4)
    assert spur(a=both["a"])["x_1"] == pytest.approx(0.25)


def test_shifts_that_slightly_miss_the_center_distance_warn(spur):
    rating = spur(a=202, x=[0.4, 0.1])
    assert "shifts_fit" in rating.failed
    assert rating.passes


def test_shortened_tips_keep_the_standard_clearance(spur):
    rating = spur(x=[0.6, 0.6])
    assert rating["a"] - (rating["da_1"] + rating["df_2"]) / 2 == pytest.approx(0.25 * 4)
    assert spur(x=[0.6, 0.6], tip_shortening=False)["da_1"] == pytest.approx(100 + 8 * 1.6)


def test_tooth_thickness_by_allowance_or_span(spur):
    assert spur(As=-0.1)["xE_1"] == pytest.approx(-0.1 / (8 * 0.36397), rel=1e-4)
    # Span tables give 7.7305 modules over 3 of 25 teeth.
    assert spur(span_W_1=4 * 7.7305, span_k_1=3)["xE_1"] == pytest.approx(0, abs=1e-4)


def test_undercut_warns_and_its_shift_cures_it(spur):
    light = {"torque": 20}
    rating = spur(light, z=[12, 40])
    assert "x_1 of 0.3 " in rating.failed["undercut_1"]  # 1 − 12 sin²20° / 2 = 0.298
    assert rating.passes
    assert "undercut_1" not in spur(light, z=[12, 40], x_1=0.3).failed


def test_an_undercut_gear_has_the_form_diameter_of_the_formula_with_a_note(spur):
    rating = spur({"torque": 20}, z=[12, 40])
    roll = 48 * 0.34202 - 8 * (1.25 - 0.38 * (1 - 0.34202)) / 0.34202
    assert rating["dFf_1"] == pytest.approx(math.hypot(roll, 48 * 0.93969), rel=1e-4)
    assert "undercut" in rating.entries["dFf_1"].notes[0]


def test_the_other_module_or_width_and_the_center_distance_are_inputs_and_override_nothing(spur):
    rating = spur(beta=20, mn=None, mt=4, b=None, bB=40, a=201)
    assert [rating.entries[symbol].computed for symbol in ("mt", "bB_1", "a")] == [None] * 3


def test_the_default_root_radius_fits_a_25_degree_rack(spur):
    rating = spur(alpha_n=25)
    assert rating["rhofP_1"] == pytest.approx(0.3179, abs=1e-4)  # (π/4 − 1.25 tan 25°) cos 25° / (1 − sin 25°)
    assert "alpha_t" in rating.unconfirmed


def test_only_a_module_each_side_of_a_wider_gear_carries_root_stress(spur):
    assert spur(b=[60, 40])["bF_1"] == 48
    assert spur(b=[44, 40])["bF_1"] == 44


def test_a_reachable_center_distance_that_suits_the_other_module_warns(spur):
    assert "module_is_normal" in spur(beta=10, a=200).failed
    assert "module_is_not_normal" in spur(beta=10, mn=None, mt=4, a=200 / math.cos(math.radians(10))).failed


@pytest.mark.parametrize(
    ("choices", "check", "passes"),
    [
        ({"beta": 35}, "helix_angle_range", True),
        ({"alpha_n": 14.5}, "pressure_angle_range", True),
        ({"haP": 0.5}, "contact_ratio_range", False),
        ({"hfP": 1.5, "rhofP": 0.4}, "tool_radius_fits_1", False),  # there is room for 0.342
        ({"Rz_root": 60}, "root_roughness_range_1", True),
        ({"x": [0, 0.3]}, "stiffness_fit", True),
        ({"As": 0.1}, "backlash_1", True),
        ({"HB": 300}, "surface_hardness_1", True),
    ],
)
def test_outside_a_range_the_rating_is_finished_and_says_so(spur, choices, check, passes):
    rating = spur({"torque": 100}, **choices)
    assert check in rating.failed
    assert rating.passes == passes
    assert rating["P_perm"] > 0


@pytest.mark.parametrize(
    ("choices", "words"),
    [
        ({"z": [75, 25]}, "smaller gear"),
        ({"beta": 20, "mt": 4}, "only one of mn and mt"),
        ({"bB": 40, "beta": 20, "double_helical": True}, "only one of them"),
        ({"double_helical": True}, "need a helix angle"),
        ({"a": 150}, "no profile shift reaches"),
        ({"a": 200, "x": 0.5}, "would jam"),
        ({"a": 210, "x": 0}, "hardly touch"),
        ({"x": [2, 0], "tip_shortening": False}, "come to a point"),
        ({"da": [111, 308]}, "strike the wheel's root"),
        ({"da": [90, 308]}, "no involute flank"),
        ({"rhofP": 1.5}, "in modules"),
        ({"span_W": 31}, "span_k"),
        ({"As": -70}, "not µm"),
        ({"bore": [95, 0]}, "root diameter"),
        ({"bore": [0, 285]}, "half the tooth depth"),
        ({"web_bs_b": 0.3}, "web_sR_mn"),
        ({"shaft_s": 10}, "shaft_l"),
        ({"tol_standard": "DIN3961"}, "give fp, ffa and fHb"),
        ({"cls": "V_alloy", "HB": 400}, "rated from 200 to 360 HV"),
        ({"C": 200}, "center distance is a"),
        ({"cls": "Eh", "HV": 500}, "rated from 660 to 800 HV"),
        ({"KA": None}, "shock class"),
    ],
)
def test_refusals_give_the_reason(spur, choices, words):
    with pytest.raises(InputError, match=words):
        spur(**choices)
