"""A student's own choices are followed if the method admits them."""

import math

import pytest

from pitchline.homework import check


def load(pinion, pitch):
    return 33000 * 3 / (math.pi * pinion / pitch * 1750 / 12)


def test_other_admissible_choices_are_followed(chipper, faults):
    answers = {
        "Pd": 10,
        "NP": 19,
        "NG": 72,
        "F": 1.1,
        "Av": "A9",
        "DP": 1.9,
        "Wt": load(19, 10),
        "material": "4140 OQT 1000",
    }
    marking = check(chipper, answers)
    assert faults(marking) == {}
    assert marking.design.safe


@pytest.mark.parametrize(
    ("change", "symbol", "words"),
    [
        ({"Pd": 11}, "Pd", "not a standard size"),
        ({"NG": 67}, "NG", "outside the range"),
        ({"NP": 14, "NG": 53}, "NP", "interferes"),
        ({"NG": 68.1}, "NG", "whole number"),
        ({"F": 1.5}, "F", "outside the usual"),
        ({"F": 0.6}, "F", "outside the usual"),
        ({"F": 3.5}, "F", "twice|times the pinion"),
        ({"Av": 13}, "Av", "must be one of"),
        ({"HBP": 578}, "HBP", "180 to 400"),
        ({"HBP": 200}, "HBP", "would pit"),
        ({"material": "SAE 4140 OQT 1300"}, "material", "would pit"),
    ],
)
def test_an_inadmissible_choice_is_wrong_once_with_the_reason(change, symbol, words, chipper, choices, faults):
    answers = choices | change
    marking = check(chipper, answers | {"Wt": load(answers["NP"], answers["Pd"])})
    assert faults(marking) == {symbol: "wrong"}
    assert any(word in marking.answers[symbol].mistake for word in words.split("|"))


def test_a_quality_must_be_rated_at_the_speed(chipper, faults):
    chipper["duty"] |= {"input_speed": 7000, "output_speed": 3500}
    marking = check(chipper, {"Pd": 10, "NP": 20, "NG": 40, "Av": 12})
    assert faults(marking) == {"Av": "wrong"}
    assert "rated up to" in marking.answers["Av"].mistake


def test_a_limit_may_be_rounded(chipper, faults):
    assert faults(check(chipper, {"Pd": 6, "F": 2.67})) == {}
    # The gear needs 280.4 HB.
    assert faults(check(chipper, {"Pd": 12, "NP": 18, "F": 1, "Av": 10, "HBG": 280})) == {}


@pytest.mark.parametrize("face", [0, -1, 1e9])
def test_an_absurd_choice_is_not_followed(face, chipper, choices, faults):
    marking = check(chipper, choices | {"F": face, "stP": 0})
    assert faults(marking) == {"F": "wrong", "stP": "wrong"}
    assert marking.design.safe is None


def test_a_pin_and_the_duty_may_not_be_contradicted(chipper, faults):
    chipper["choices"] = {"Pd": 12}
    assert faults(check(chipper, {"Pd": 10, "F": 1.5, "Wt": load(18, 10)})) == {"Pd": "wrong", "Wt": "carried"}
    assert faults(check(chipper, {"Pd": 10, "Wt": load(18, 12)})) == {"Pd": "wrong"}
    assert faults(check(chipper, {"m": 2.5, "DP": 18 * 2.5 / 25.4})) == {"m": "wrong", "DP": "carried"}
    assert faults(check(chipper, {"P": 4, "Wt": load(18, 12) * 4 / 3})) == {"P": "wrong", "Wt": "carried"}


def test_a_choice_must_give_a_pinned_result(chipper, faults):
    chipper["choices"] = {"DP": 1.5}
    assert faults(check(chipper, {"Pd": 12, "NP": 19, "NG": 72})) == {"NP": "wrong"}


@pytest.mark.parametrize(
    ("units", "answers"),
    [
        ("us", {"m": 2.5, "DP": 45 / 25.4}),
        ("us", {"m": 2.54, "DP": 1.8}),
        ("us", {"m": 2.12, "DP": 1.5}),
        ("us", {"m": 2.5, "Pd": 10.2, "DP": 45 / 25.4}),
        ("si", {"Pd": 10, "DP": 45.72}),
        ("us", {"HBP": 320, "sacP": 322 * 320 + 29100}),
        ("us", {"HB": 320, "satG": 77.3 * 320 + 12800}),
        ("us", {"treatment": "carburized", "sacG": "180 ksi"}),
        ("us", {"material": "8620 DOQT 300", "satP": 55000}),
        ("us", {"NG": 72, "DP": 19 / 12}),
        ("us", {"material": "steel", "Cp": 2300}),
    ],
)
def test_a_choice_may_show_in_another_form(units, answers, chipper, faults):
    marking = check(chipper | {"units": units}, answers)
    assert (faults(marking), marking.score) == ({}, 1)


def test_a_named_steel_settles_the_hardness(chipper, faults):
    answers = {"material": "SAE 4140 OQT 1000", "HBP": 390, "sacP": 322 * 390 + 29100}
    assert faults(check(chipper, answers)) == {"HBP": "wrong", "sacP": "carried"}


def test_the_life_curve_follows_the_student_s_material(chipper, choices, faults):
    chipper["duty"]["life"] = "1e5 cycles"
    assert faults(check(chipper, choices | {"HB": 300, "YNP": 4.9404 * 1e5**-0.1045})) == {}


def test_a_material_that_suits_only_the_student_s_slip_is_carried_and_unsafe(chipper, choices, faults):
    marking = check(chipper, choices | {"Wt": 72, "HBP": 220})
    assert faults(marking) == {"Wt": "wrong", "HBP": "carried"}
    assert marking.design.safe is False
    assert marking.design.lowest_safety == pytest.approx((322 * 220 + 29100) * 0.9237 / 122600, rel=0.002)


def test_an_accepted_reading_excuses_a_marginal_material_but_does_not_make_it_safe(chipper, choices, faults):
    marking = check(chipper, choices | {"I": 0.108, "HBP": 317})
    assert faults(marking) == {}
    assert marking.design.safe is False


def test_a_claimed_safety_factor_does_not_make_a_design_safe(chipper, choices, faults):
    marking = check(chipper, choices | {"HBP": 200, "SF_contactP": 1.2})
    assert faults(marking) == {"HBP": "wrong", "SF_contactP": "wrong"}
    assert marking.design.safe is False


def test_the_student_is_not_blamed_for_a_problem_that_fails(chipper, choices, faults):
    chipper["choices"] = {"Pd": 24, "NP": 18, "HB": 200}
    marking = check(chipper, {"NP": 18, "NG": 68, "F": 0.5})
    assert faults(marking) == {}
    assert marking.design.safe is False


def test_a_lewis_face_follows_the_student_s_own_numbers(faults):
    duty = {"power": 10, "input_speed": 1200, "output_speed": 400}
    problem = {"method": "lewis", "duty": duty, "choices": {"NP": 20, "S": 186.5, "rho": 2070, "SF": 3.356}}
    # Row 3 of Table 4 in Delibaş, Uzay and Geren.
    assert faults(check(problem, {"m": 3.75, "F": 56.04, "mass": 5.12})) == {}
    assert faults(check(problem, {"m": 3.75, "Kv": 1.5, "F": 47.4})) == {"Kv": "wrong", "F": "carried"}
    assert check(problem, {"m": 3.75, "F": 31.6}).answers["F"].mistake_ids == ("face_without_dynamic_factor",)


def test_teeth_too_small_for_any_face_are_blamed_on_the_pitch(chipper, faults):
    assert faults(check(chipper, {"Pd": 32, "NP": 18, "F": 0.375})) == {"Pd": "wrong"}


def test_a_lowered_service_factor_does_not_make_a_design_safe(chipper, choices):
    marking = check(chipper, choices | {"SF": 0.8, "HB": 280})
    assert (marking.answers["SF"].verdict, marking.design.safe) == ("wrong", False)


def test_a_contradiction_of_the_problem_is_explained(chipper):
    chipper["choices"] = {"m": 2}
    for symbol, value in {"P": 5, "R": 0.9, "Pd": 10}.items():
        assert "contradicts the problem" in check(chipper, {symbol: value}).answers[symbol].mistake


@pytest.mark.parametrize("method", ["mott", "shigley"])
@pytest.mark.parametrize("slip", [{"sac_reqP": 100000}, {"HB_req_contactP": 220}, {"HB_reqP": 220}])
@pytest.mark.parametrize(("hardness", "verdict"), [(235, "carried"), (200, "wrong")])
def test_a_steel_is_judged_on_the_student_s_own_figure_for_what_is_needed(method, slip, hardness, verdict, chipper):
    # 100,000 psi needs (100 - 29.1) / 0.322 = 220 HB.
    answers = {"Pd": 12, "NP": 18, "NG": 68, "F": 1, "enclosure": "open", "HBP": hardness, "HBG": 400}
    marking = check(chipper | {"method": method}, answers | slip)
    assert (marking.answers["HBP"].verdict, marking.design.safe) == (verdict, False)
    assert marking.answers["HBP"].follows == (tuple(slip) if verdict == "carried" else ())


@pytest.mark.parametrize(
    "slip",
    [{"sat_reqP": 5000}, {"sac_reqG": 90000}, {"sc": 122.6, "sac_reqP": 132.7}, {"sc": 62600, "HB_req_contactP": 322}],
)
def test_a_slip_that_did_not_lead_to_a_weak_steel_does_not_excuse_it(slip, chipper, choices):
    assert check(chipper, choices | slip | {"HBP": 235, "HBG": 400}).answers["HBP"].verdict == "wrong"


def test_a_steel_that_meets_an_accepted_figure_is_correct(chipper, choices, faults):
    chipper["duty"]["power"] = 3.327  # needs 343.6 HB, and the steel has 341
    assert faults(check(chipper, choices | {"material": "SAE 4140 OQT 1000"})) == {"material": "wrong"}
    assert faults(check(chipper, choices | {"HB_req_contactP": 341, "material": "SAE 4140 OQT 1000"})) == {}


def test_no_right_value_is_offered_where_none_would_do(chipper, choices):
    answer = check(chipper, choices | {"Pd": 24, "F": 0.5, "HBP": 400, "HBG": 400}).answers["HBP"]
    assert (answer.verdict, answer.expected) == ("wrong", None)


def test_a_design_is_not_called_safe_on_a_material_that_cannot_be_read(chipper, choices):
    design = check(chipper, choices | {"material": "mild steel, I think"}).design
    assert (design.safe, design.summary) == (None, "The design cannot be rated without material.")
    assert check(chipper | {"marking": {"required": ["material"]}}, choices).design.safe is None
