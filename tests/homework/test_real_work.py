"""Real students' work and real answer keys. The labels are a model's; see real/README.md."""

import runpy
from functools import cache
from pathlib import Path

import pytest

REAL = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "real_work.py"))
marked = cache(REAL["marked"])


def test_every_entry_is_read_and_no_right_one_loses_a_mark():
    counts = REAL["tally"]()
    assert counts["right", "right"] == 265
    assert counts["wrong", "unread"] == 0
    assert counts["wrong", "right"] <= 1  # 1.015, the root of 1.03, is within tolerance of it


@pytest.mark.parametrize(
    ("piece", "symbol", "mistake"),
    [
        ("student_inline_reducer", "Km", "millimetres_in_inch_formula"),
        ("student_inline_reducer", "SF_contactG", "root_of_safety_factor"),
        ("student_pitch_as_diameter", "vt", "pitch_as_diameter"),
        ("student_pitch_as_diameter", "C", "diameters_as_teeth"),
        ("student_pitch_as_diameter", "sac_reqG", "gear_diameter_in_contact_stress"),
        ("student_gear_diameter", "stG", "gear_diameter_in_load_distribution"),
        ("student_gear_diameter", "sac_reqG", "gear_diameter_in_contact_stress+gear_diameter_in_load_distribution"),
    ],
)
def test_real_slips_are_named(piece, symbol, mistake):
    assert mistake in marked(piece).answers[symbol].mistake_ids


def test_an_invented_fit_gets_no_diagnosis():
    answers = marked("student_inline_reducer").answers
    assert [answers[symbol].mistake for symbol in ("JP", "JG", "YNP", "YNG", "ZNP", "ZNG")] == [None] * 6


def test_feedback_is_in_the_students_symbols():
    marking = marked("student_pitch_as_diameter")
    assert marking.answers["vt"].label == "Vt"
    assert marking.answers["vt"].mend.endswith("Use the pitch diameter, Dp.")
    assert marking.labels_of(marking.answers["Wt"].follows) == "Vt"
    assert marking.design.safe is False
