"""Values are judged on the student's own earlier numbers."""

import math
import random

import pytest

from pitchline import InputError, design
from pitchline.homework import check


def test_the_book_s_solution_is_correct(chipper, worked, faults):
    marking = check(chipper, worked)
    assert faults(marking) == {}
    assert marking.score == 1
    assert marking.answers["Wt"].expected == pytest.approx(33000 * 3 / (math.pi * 1.5 * 1750 / 12))
    assert "only those given are scored" in marking.notes[0]


@pytest.mark.parametrize("units", ["us", "si"])
@pytest.mark.parametrize("method", ["mott", "shigley", "lewis", "iso6336"])
def test_a_design_s_own_values_score_full_marks(method, units, chipper, faults):
    problem = chipper | {"method": method, "units": units}
    duty = {"power": 10, "input_speed": 1200}
    if method == "lewis":
        problem |= {"duty": duty | {"output_speed": 400}, "choices": {"material": "SAE 4140 OQT 1000"}}
    if method == "iso6336":
        pair = {"z": [25, 76], "mn": "4 mm", "b": "40 mm", "x": [0.25, -0.25], "cls": "case carburized", "grade": 6}
        problem |= {"duty": duty, "choices": pair | {"KA": 1.25}}
    record = design(problem)
    marking = check(problem, record.results())
    assert (faults(marking), marking.ignored, marking.score) == ({}, {}, 1)
    assert marking.design.safe == (record.verdict == "pass")


def test_a_slip_costs_once(chipper, worked, faults):
    slipped = {"Wt": 172.8, "stP": 16500 * 1.2, "sc": 122900 * 1.2**0.5, "sac_reqP": 133600 * 1.2**0.5}
    marking = check(chipper, worked | slipped)
    assert faults(marking) == {"Wt": "wrong", "stP": "carried", "sc": "carried", "sac_reqP": "carried"}
    assert marking.answers["sac_reqP"].follows == ("Wt",)
    assert marking.answers["sc"].expected == pytest.approx(
        2300 * (144.06 * 1.75 * 1.3053 * 1.3497 / (1.5 * 0.1043)) ** 0.5, rel=0.002
    )
    assert marking.score == pytest.approx(1 - 1 / len(worked))


def test_a_slip_carries_through_values_that_are_not_shown(chipper, choices, faults):
    marking = check(chipper, choices | {"Wt": 288, "HB_req_contactP": (122600 * 2**0.5 / 0.9237 - 29100) / 322})
    assert faults(marking) == {"Wt": "wrong", "HB_req_contactP": "carried"}


def test_a_right_value_after_a_wrong_one_is_correct(chipper, worked, faults):
    assert faults(check(chipper, worked | {"Wt": 414})) == {"Wt": "wrong"}


def test_one_slip_may_be_carried_while_another_is_only_of_the_pen(chipper, worked, faults):
    del worked["sc"], worked["sac_reqP"]
    marking = check(chipper, worked | {"Wt": 414, "Km": 1.6, "stP": 16500 * 1.6 / 1.31})
    assert faults(marking) == {"Wt": "wrong", "Km": "wrong", "stP": "carried"}
    assert marking.answers["stP"].follows == ("Km",)


@pytest.mark.parametrize("factor", [0, -1, 1e9, 1e-9])
def test_degenerate_numbers_carry_nothing(factor, chipper, choices, faults):
    answers = {"Wt": 144 * factor, "Wr": 52.4 * factor, "stP": 16900 * factor, "sat_reqP": 17660 * factor}
    assert faults(check(chipper, choices | answers)) == dict.fromkeys(answers, "wrong")


def test_tolerances_do_not_add_up(chipper, choices):
    right = {"DP": 1.5, "vt": 687.2, "Wt": 144.06}
    drifting = {"DP": 1.5 * 0.991, "vt": 687.2 * 0.991**2, "Wt": 144.06 / 0.991**3}
    assert check(chipper, choices | right).score == 1
    assert check(chipper, choices | drifting).answers["Wt"].verdict == "wrong"


@pytest.mark.parametrize("strength", [14100, 14149, 14051])
def test_a_sensitive_formula_may_take_the_rounded_figure_or_the_unrounded(strength, chipper, choices, faults):
    # 13,790 psi and YN 0.975 need 14,140 psi, and so a hardness of only 17 HB.
    chipper["choices"] = {"stG": 13790}
    answers = {"YNG": 0.978, "sat_reqG": 14100, "HB_req_bendingG": (strength - 12800) / 77.3}
    assert faults(check(chipper, choices | answers)) == {}
    assert faults(check(chipper, choices | answers | {"HB_req_bendingG": 22})) == {"HB_req_bendingG": "wrong"}


def test_the_textbook_s_constants_are_fine(chipper, choices, faults):
    assert faults(check(chipper, choices | {"TP": 63000 * 3 / 1750, "Wt": 126000 * 3 / (1750 * 1.5)})) == {}


def test_a_figure_that_is_rounded_beyond_its_tolerance_is_told_so(chipper):
    chipper["choices"] = {"I": 0.107}
    coarse = check(chipper, b"I = 0.1").answers["I"]
    assert (coarse.verdict, coarse.mistake_ids) == ("wrong", ("too_few_figures",))


def test_a_reading_that_is_not_shown_is_asked_for(chipper, choices):
    answer = check(chipper, choices | {"stP": 16500}).answers["stP"]
    assert answer.verdict == "wrong"
    assert "JP" in answer.remark


def test_correct_work_with_rounding_and_noisy_readings_loses_nothing(benchmark):
    assert benchmark.marks_lost(40, random.Random(2)) == 0


def test_the_marking_table_sets_what_counts(chipper, choices):
    chipper["marking"] = {
        "required": ["Wt", "Wr", "vt", "D"],
        "weights": {"Wt": 3},
        "carried": "50 %",
        "tolerances": {"vt": "3 %"},
    }
    marking = check(chipper, choices | {"vt": 700, "Wt": 200, "Wr": 72.8, "DP": 1.5})
    assert marking.answers["DG"].verdict == "missing"
    assert marking.score == pytest.approx((1 + 0 + 0.5 + 1 + 0) / 7)


def test_a_made_up_figure_that_is_not_required_still_costs(chipper, choices):
    chipper["marking"] = {"required": ["Wr"]}
    assert check(chipper, choices | {"Wt": 200, "Wr": 72.8}).score == 0.5
    assert check(chipper, choices | {"Wt": 200, "Wr": 52.4}).score == 1


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"required": ["Wtt"]}, "marking.required: unknown symbol"),
        ({"tolerance": 2}, 'write a percentage as "2 %"'),
        ({"carry": 1}, "did you mean carried"),
        ({"required": ["Wt"], "weights": {"sc": 2}}, "is not required"),
        ({"required": ["Wt"], "weights": {"Wt": 0}}, "every weight is zero"),
    ],
)
def test_a_faulty_marking_table_is_refused(table, words, chipper):
    with pytest.raises(InputError, match=words):
        check(chipper | {"marking": table}, {"Wt": 144})


def test_the_herringbone_article_is_marked_as_its_audit_found(examples):
    marking = check(examples / "rolling_mill/before.toml", examples / "rolling_mill/article_answers.toml")
    verdicts = {symbol: marking.answers[symbol].verdict for symbol in ("Ft", "a", "ZH", "ZL_1", "SH_1")}
    assert verdicts == {"Ft": "correct", "a": "wrong", "ZH": "wrong", "ZL_1": "correct", "SH_1": "carried"}
    assert marking.answers["a"].expected == pytest.approx(697.724, abs=0.001)


@pytest.mark.parametrize("factor", [1 / 1.75, 1.07, 0.001])
def test_the_gear_s_stress_may_be_scaled_from_the_pinion_s(factor, chipper, worked, faults):
    stress = 16500 * factor
    marking = check(chipper, worked | {"stP": stress, "stG": float(f"{stress * 0.325 / 0.41:.3g}")})
    assert faults(marking) == {"stP": "wrong", "stG": "carried"}
    assert marking.answers["stG"].follows == ("stP",)


def test_nothing_else_is_carried_from_the_other_gear(chipper, worked, faults):
    assert faults(check(chipper, worked | {"stP": 20000, "stG": 19000})) == {"stP": "wrong", "stG": "wrong"}
    assert faults(check(chipper, worked | {"stP": 0, "stG": 0})) == {"stP": "wrong", "stG": "wrong"}
    misread = faults(check(chipper, worked | {"JP": 0.325 * 1.2, "JG": 0.41 * 1.2}))
    assert misread == {"JP": "wrong", "JG": "wrong"}


def test_the_remark_lists_every_unstated_choice_that_could_matter(chipper):
    remark = check(chipper, {"Pd": 12, "NG": 68, "F": 1, "sc": 122900}).answers["sc"].remark
    assert all(symbol in remark for symbol in ("NP", "Av", "enclosure"))


def test_a_reading_keeps_its_tolerance_when_a_spreadsheet_drops_its_zeros(chipper):
    # For 20 and 59 teeth I is 0.1034, so 0.100 is an honest reading.
    chipper["duty"]["output_speed"] = [590, 600]
    assert check(chipper, {"NP": 20, "NG": 59, "I": 0.1}).answers["I"].verdict == "correct"
