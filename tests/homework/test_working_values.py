"""Values that students work out on the way, and that a design has only on request."""

import math
from pathlib import Path

import pytest

from pitchline.homework import check

PROBLEMS = Path(__file__).with_name("problems")
RATING = PROBLEMS / "rating.toml"
CAPACITY = PROBLEMS / "capacity.toml"
KHURMI = PROBLEMS / "khurmi.toml"
BHANDARI = PROBLEMS / "bhandari.toml"
DESIGN = PROBLEMS / "design.toml"

READINGS = {"JP": 0.335, "JG": 0.41}
LOAD = 33000 * 8 / (math.pi * 2.5 * 1150 / 12)
SPEED = math.pi * 0.1 * 1440 / 60
FIRST_ESTIMATE = 1.5 * 10000 / SPEED * (3 + SPEED) / 3


def read_as(problem, answers):
    return {key: (*entry.symbols, entry.verdict) for key, entry in check(problem, answers).entries.items()}


@pytest.mark.parametrize(
    ("problem", "answers", "symbols"),
    [
        (RATING, {"A": 0.127, "B": 0.0158, "C": -0.93e-4}, ["Cma_A", "Cma_B", "Cma_C"]),
        (CAPACITY, READINGS | {"Wt1": LOAD * 2.958, "Wt4": LOAD * 1.127**2}, ["Wt_bendingP", "Wt_contactG"]),
        (DESIGN, {"Pd": 10, "F": 1.25} | {"F_nom": 1.2}, ["F_nominal"]),
        (BHANDARI, {"C": 11400}, ["Cd_per_error"]),
        (BHANDARI, {"Peff": FIRST_ESTIMATE, "fs": 16000 / FIRST_ESTIMATE}, ["Wd_estimate", "SF_estimate"]),
        (KHURMI, {"m": 6, "sigma_wG": 70 * 3 / (3 + math.pi * 1.2)}, ["s_workingG"]),
    ],
)
def test_they_are_read_and_marked(problem, answers, symbols):
    assert list(read_as(problem, answers).values())[-len(symbols) :] == [(symbol, "correct") for symbol in symbols]


@pytest.mark.parametrize(
    ("symbol", "figure", "mistake"),
    [("SF_bendingP", 1 / 2.958, "safety_factor_inverted"), ("SF_contactG", 1.127**2, "factor_on_load_for_stress")],
)
def test_a_safety_factor_in_another_form_is_named(symbol, figure, mistake):
    assert check(RATING, READINGS | {symbol: round(figure, 3)}).answers[symbol].mistake_ids == (mistake,)


def test_a_course_may_add_its_own_words(tmp_path):
    folder = tmp_path / "rules" / "shigley"
    folder.mkdir(parents=True)
    (folder / "answers.toml").write_text('[words]\nteeth = ["dientes"]\n[members]\ngear = ["rueda"]\n')
    assert check(RATING, {"dientes_rueda": 61}, rules=tmp_path).answers["NG"].verdict == "wrong"
