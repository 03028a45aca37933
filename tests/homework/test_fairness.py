"""An unsafe design is never called safe, one slip costs once, and a remark must be able to explain the figure."""

from pathlib import Path

import pytest

from pitchline import InputError
from pitchline.homework import check, grade

PROBLEMS = Path(__file__).with_name("problems")
RATING = PROBLEMS / "rating.toml"
OVERLOADED = PROBLEMS / "overloaded.toml"
KHURMI = PROBLEMS / "khurmi.toml"
DESIGN = PROBLEMS / "design.toml"

# With these, the pinion of DESIGN needs about 387 HB.
CHOICES = {"Pd": 10, "NP": 20, "NG": 62, "F": 1.25, "Av": 10}


@pytest.mark.parametrize("key", ["hardness", "hardness_pinion", "BrinellHardnessNumber", "HB_selected"])
def test_a_hardness_in_words_is_the_students_choice(key):
    assert check(DESIGN, CHOICES | {key: 350}).design.safe is False


def test_motts_p_is_a_pitch_before_it_is_a_miscopied_power():
    marking = check(DESIGN, {"P": 8, "NP": 20, "NG": 62, "F": 1.5, "DG": 7.75})
    assert (marking.entries["P"].symbols, marking.score) == (("Pd",), 1)


def test_no_design_is_rated_while_an_entry_may_as_well_be_the_pitch():
    assert check(DESIGN, {"P": 5, "NP": 20, "NG": 62}).design.safe is None


@pytest.mark.parametrize("answers", [{"KT": 0.8}, {"Y_theta": 0.85}, {"Cf": 0.8}])
def test_an_impossible_factor_has_no_part_in_the_verdict(answers):
    design = check(OVERLOADED, answers).design
    assert (design.safe, design.lowest_safety) == (False, pytest.approx(1.127 * (8 / 12) ** 0.5, rel=0.002))


def test_gears_are_not_made_safe_by_miscopying_the_problem():
    assert check(OVERLOADED, {"F": 2}).design.safe is None


def test_an_unknown_entry_holds_back_the_verdict_only_if_it_could_be_a_choice():
    assert check(RATING, {"E": 30e6, "foo": 12, "remark": "done"}).design.safe is True
    assert check(DESIGN, CHOICES | {"E": 30e6, "NG_approx": 61.9}).design.safe is True
    assert check(DESIGN, CHOICES | {"Haerte": 350}).design.safe is None


def test_a_problem_on_the_flanks_alone_is_safe_in_what_it_rates():
    choices = {"NP": 18, "NG": 54, "Pd": 8, "F": 1.25, "materialP": "steel", "materialG": "cast iron", "HBG": 260}
    problem = {"method": "lewis", "units": "us", "duty": {"power": 3, "input_speed": 900}, "choices": choices}
    design = check(problem | {"find": ["SF_contactG"]}, {"d_2": 6.75}).design
    assert design.safe is True
    assert "in what was rated" in design.summary


def test_another_figure_is_not_called_a_rounded_one():
    assert check(RATING, {"Ko": 1}).answers["Ko"].mistake_ids == ("pinned",)


def test_only_a_choice_that_could_explain_the_figure_is_asked_for():
    assert check(RATING, {"StG": 77.3 * 280 + 12800}).answers["satG"].remark == ""
    assert "state grade;" in check(RATING, {"ScP": 349 * 280 + 34300}).answers["sacP"].remark


def test_km_without_its_one_is_named():
    assert check(RATING, {"Km": 0.1917}).answers["Km"].mistake_ids == ("load_distribution_without_one",)


def test_a_slip_that_is_made_again_costs_once():
    answers = check(RATING, {"YNG": round(1.3558 * 3e8**-0.0178, 4), "ZNG": round(1.4488 * 3e8**-0.023, 4)}).answers
    assert answers["YNG"].mistake_ids == ("gear_cycles_times_ratio",)
    assert (answers["ZNG"].verdict, answers["ZNG"].remark) == ("carried", "It has the same slip as YNG.")


def test_a_slip_in_another_form_of_a_value_is_carried(faults):
    stub = {"yP": 0.175 - 0.841 / 20, "yG": 0.175 - 0.841 / 60}
    strength = 70 * 60 * 6 * 3.1416 * stub["yG"]
    marking = check(KHURMI, {"m": 6, "b": 60, **stub, "WbG": strength})
    assert list(faults(marking).values()) == ["wrong", "carried", "carried"]


def test_the_examples_in_messages_are_the_problems_own():
    duty = {"power": 10, "input_speed": 1450}
    problem = {"method": "iso6336", "duty": duty, "choices": {"z": [20, 60], "mn": 3}, "find": ["Ft"]}
    with pytest.raises(InputError, match=r'as in "Ft \(N\)"'):
        grade(problem, b"Student ID,Colour\n1,red\n", variants=False)
    with pytest.raises(InputError, match=r'such as \["Ft"'):
        check(problem | {"marking": {"required": "Ft"}}, {})
