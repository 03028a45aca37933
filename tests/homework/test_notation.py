"""Answers in each book's own symbols, and what the books leave to the designer."""

import math
import random
from pathlib import Path

import pytest

from pitchline import design
from pitchline.homework import check, grade

REAL = Path(__file__).with_name("real")
SHIGLEY, MOTT, DESIGN = (
    REAL / f"{name}.toml" for name in ("key_shigley_rating", "key_mott_midterm", "student_gear_diameter")
)


def read_as(problem, answers):
    return {key: (*entry.symbols, entry.verdict) for key, entry in check(problem, answers).entries.items()}


def test_shigleys_strengths_and_safety_factors_are_not_motts_stresses():
    marking = check(SHIGLEY, {"St": 28260, "Sc": 93500, "SF": 2.34, "SH": 1.03})
    assert list(marking.answers) == ["satP", "satG", "sacP", "sacG", "SF_bendingP", "SF_contactP"]
    assert (marking.score, marking.design.safe) == (1, True)


def test_the_figure_tells_what_one_letter_means():
    answers = {"b": 2, "P": 6, "H": 5, "N": 1e8, "d": 16 / 6, "n": 300, "a": 32 / 6}
    assert [read[0] for read in read_as(SHIGLEY, answers).values()] == ["F", "Pd", "P", "NcP", "DP", "nP", "C"]


def test_the_unit_tells_before_the_figure_does():
    assert read_as(MOTT, {"p": "0.5 in"}) == {"p": ("pc", "wrong")}
    assert read_as(MOTT, {"p": "12 hp"}) == {"p": ("P", "wrong")}


@pytest.mark.parametrize(("first", "second"), [("d_1", "d_2"), ("d_2", "d_3"), ("d_pinion", "D gear")])
def test_gears_are_numbered_from_one_or_from_two(first, second):
    assert read_as(SHIGLEY, {first: 5, second: 5.1}) == {first: ("DP", "wrong"), second: ("DG", "wrong")}


def test_a_bare_symbol_is_marked_against_the_gear_that_it_fits():
    assert read_as(SHIGLEY, {"J": 0.27, "ZN": 0.948}) == {"J": ("JP", "correct"), "ZN": ("ZNP", "correct")}
    assert read_as(SHIGLEY, {"d": 8}) == {"d": ("DG", "correct")}


def test_an_open_spelling_is_asked_about_and_costs_only_a_required_answer(chipper):
    answers = {"Pd": 12, "NP": 18, "vt": 687, "W": 5000}
    marking = check(chipper, answers)
    assert (marking.entries["W"].verdict, marking.score, marking.all_right) == ("ambiguous", 1, True)
    assert "Wn (Normal force) or Wt (Transmitted load)" in marking.ignored["W"]
    chipper["marking"] = {"required": ["vt", "Wt"]}
    assert check(chipper, answers).score == 0.5


def test_motts_strength_and_hardness_are_the_least_needed():
    read = read_as(MOTT, {"NG": 46, "sac": "135.5 ksi", "HB": 330, "material": "4340 OQT1000"})
    assert (read["sac"], read["HB"]) == (("sac_reqP", "correct"), ("HB_reqP", "correct"))


def test_a_safety_factor_is_carried_from_the_strength_needed():
    read = read_as(MOTT, {"NG": 46, "HB": 363, "sac_reqG": 66000, "sacG": 146000, "SF_contactG": 146 / 66})
    assert [read[key][-1] for key in ("HB", "sac_reqG", "SF_contactG")] == ["correct", "wrong", "carried"]


@pytest.mark.parametrize("answers", [{"Ks": 1}, {"ZNP": 0.9, "YNP": 0.95}, {"Cpm": 1.1, "Cmc": 0.8, "Ce": 0.8}])
def test_what_the_book_leaves_to_the_designer_is_right(answers):
    assert {answer.verdict for answer in check(SHIGLEY, answers).answers.values()} == {"correct"}


def test_a_factor_is_no_choice_outside_its_band_or_where_the_problem_fixes_it():
    problem = design(SHIGLEY).problem.model_dump(exclude_defaults=True)
    problem["choices"]["crowned"] = False
    assert read_as(problem, {"Cmc": 0.8, "ZNP": 0.85}) == {"Cmc": ("Cmc", "wrong"), "ZNP": ("ZNP", "wrong")}


def test_the_design_is_rated_on_the_students_own_teeth():
    design = check(DESIGN, {"Np": 17, "Ng": 77, "Pd": 8, "F": 1.5, "Av": 6, "HB": 300}).design
    assert (design.safe, design.lowest_safety) == (False, pytest.approx(0.674, abs=0.001))


def test_an_odd_pitch_is_no_excuse_for_a_weak_steel():
    read = read_as(DESIGN, {"NP": 17, "NG": 77, "Pd": 7, "F": 1.714, "Av": 6, "material": "1144 cold-drawn"})
    assert (read["Pd"][-1], read["material"][-1]) == ("wrong", "wrong")


def test_no_design_is_rated_while_an_entry_may_be_an_unread_choice():
    design = check(DESIGN, {"Zahnzahl": 17, "Pd": 6}).design
    assert design.safe is None
    assert "Zahnzahl could not be read" in design.summary


def test_a_value_of_the_mesh_that_is_worked_again_costs_once():
    load = 33000 * 10 / (math.pi * 1.7 * 1750 / 12)
    stress = load * 10 / (1.5 * 0.38) * 1.25 * 1.182 * 1.17
    read = read_as(MOTT, {"NG": 46, "Kv": 1.17, "JG": 0.38, "Km_P": 1.22, "Km_G": 1.182, "stG": round(stress)})
    assert [read[key][-1] for key in ("Km_P", "Km_G", "stG")] == ["correct", "wrong", "carried"]


@pytest.mark.parametrize(
    ("answers", "symbol", "mistake"),
    [
        ({"Kv": round((1200 + 209.44) / 1200, 4)}, "Kv", None),  # within the chart's tolerance
        ({"Kv": round((600 + 209.44) / 600, 3)}, "Kv", "barth_factor_in_agma"),
        ({"I": 0.2410}, "I", "pitting_factor_of_internal_gear"),
        ({"I": 0.04017}, "I", "ratio_upside_down"),
        ({"mG": 0.3333}, "mG", "ratio_upside_down"),
    ],
)
def test_slips_seen_in_real_work_are_named(answers, symbol, mistake):
    assert check(SHIGLEY, answers).answers[symbol].mistake_ids == ((mistake,) if mistake else ())


def test_a_class_sheet_may_be_headed_in_the_books_symbols():
    sheet = "Student ID,V (ft/min),σ (ksi),SH\n1,209.4,14.06,1.03\n2,209.4,28.9,1.03\n".encode()
    first, second = (one.marking for one in grade(SHIGLEY, sheet, variants=False).students)
    assert (list(first.answers), first.score) == (["vt", "stP", "SF_contactP"], 1)
    assert second.answers["stP"].verdict == "wrong"


def test_the_order_of_the_entries_does_not_matter():
    lines = (REAL / "key_shigley_rating.answers.toml").read_bytes().splitlines()
    expected, draw = read_as(SHIGLEY, b"\n".join(lines)), random.Random(1)
    for _ in range(5):
        draw.shuffle(lines)
        assert read_as(SHIGLEY, b"\n".join(lines)) == expected
