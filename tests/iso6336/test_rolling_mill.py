"""The herringbone pair of examples/rolling_mill, against an independent rating of its two possible readings."""

import json
import math

import pytest

import pitchline
from pitchline.homework import check

READING_B = {"mn": None, "mt": 10, "a": 600, "x": None, "x_1": 0.5}
# That rating changes only the Z and Y factors, so the tolerances and the running-in (0.075 × 15 µm) stay those of 2019.
FACTORS_OF_2006 = {"rules": 2006, "tol_standard": "ISO1328-1:2013", "ya": 1.125}


def at_100_kN(diameter):
    return {"power": None, "torque": 100 * diameter / 2}


A = at_100_kN(240 / math.cos(math.radians(30)))


@pytest.mark.parametrize(
    ("duty", "choices", "sH", "SH", "sF", "SF"),
    [
        (A, {}, 722.8, (2.04, 2.13), (159.2, 171.2), (5.26, 5.02)),
        (A, {"favourable_contact": True}, 624.4, (2.37, 2.47), (123.8, 133.1), (6.77, 6.46)),
        (A, FACTORS_OF_2006, 659.8, (2.24, 2.34), (133.4, 143.4), (6.28, 5.99)),
        (at_100_kN(240), READING_B, 789.5, (1.85, 1.93), (180.6, 186.2), (4.70, 4.65)),
    ],
    ids=["A", "A, proven pattern", "A, 2006", "B"],
)
def test_full_rating(mill, duty, choices, sH, SH, sF, SF):
    rating = mill(duty, **choices)
    assert (rating["sH_1"], rating["sH_2"]) == pytest.approx((sH, sH), abs=0.05)
    assert (rating["sF_1"], rating["sF_2"]) == pytest.approx(sF, abs=0.05)
    assert (rating["SH_1"], rating["SH_2"]) == pytest.approx(SH, abs=0.005)
    assert (rating["SF_1"], rating["SF_2"]) == pytest.approx(SF, abs=0.005)


def test_the_example_is_reading_a_and_rests_on_confirmed_branches(mill):
    rating = mill()
    assert [round(rating[symbol], 2) for symbol in ("SH_1", "SH_2", "SF_1", "SF_2")] == [2.04, 2.13, 5.26, 5.02]
    assert rating["a"] == pytest.approx(697.724, abs=5e-4)
    assert rating["governing"] == "pitting of the pinion"
    assert list(rating.failed) == ["furnace_2"]  # only a warning: the wheel is above a metre
    assert not rating.unconfirmed


@pytest.mark.parametrize("shifts", [{}, {"x": None}, {"x": None, "x_1": 0.5}])
def test_600_mm_is_refused_with_its_likely_meaning(mill, shifts):
    with pytest.raises(pitchline.InputError, match=r"638\.7.*10 is the transverse module and the shifts sum to zero"):
        mill(a=600, **shifts)


def test_either_module_and_either_width_give_the_same_rating(mill):
    usual, other = mill(), mill(mn=None, mt=10 / math.cos(math.radians(30)), bB=None, b=400)
    for symbol in ("mn", "mt", "b_1", "bB_1", "SH_1", "SF_2"):
        assert other[symbol] == pytest.approx(usual[symbol])


def test_a_us_problem_is_converted_at_the_edges(mill_problem):
    problem = mill_problem({"power": 2177 / 0.7456999}, bB=200 / 25.4) | {"units": "us"}
    assert pitchline.design(problem).values["SH_1"].value == pytest.approx(2.04, abs=0.005)


def test_the_record_has_the_resonance_and_life_charts(mill_problem):
    record = pitchline.design(mill_problem())
    speed, flank, root = (chart for step in record.steps for chart in step.charts)
    assert [curve.label for curve in speed.curves] == ["subcritical", "resonance", "intermediate", "supercritical"]
    assert (speed.points[0].x, speed.points[0].y) == pytest.approx((1500, 1.140), abs=5e-4)
    assert (flank.points[0].x, flank.points[0].y) == pytest.approx((2.88e9, 722.8), rel=2e-4)
    assert [curve.label for curve in root.curves] == ["pinion", "wheel"]


def test_an_overload_fails_unchanged_with_remedies_that_mend_it(mill_problem, mill):
    record = pitchline.design(mill_problem({"power": 9000}))
    remedies = {remedy.id: remedy for check in record.checks if check.id == "contact_1" for remedy in check.remedies}
    assert record.verdict == "fail"
    assert not record.attempts
    assert mill({"power": remedies["lower_power"].value}).passes
    assert mill({"power": 9000}, bB=remedies["wider_helices"].value).passes
    assert mill({"power": 9000}, mn=remedies["larger_module"].value).passes


def test_check_finds_the_faults_of_the_article(cli, examples):
    folder = examples / "rolling_mill"
    answers = json.loads(cli("check", folder / "before.toml", folder / "article_answers.toml", "--json").stdout)[
        "answers"
    ]
    assert {answers[symbol]["verdict"] for symbol in ("d_1", "a", "eps_a", "ZH", "Zeps", "Zbeta", "sFG_1")} == {"wrong"}
    assert answers["ZL_1"]["verdict"] == "correct"
    causes = {"a": "helix angle", "eps_a": "typical", "ZH": "spur", "Zbeta": "2008", "sFG_1": "YST"}
    for symbol, words in causes.items():
        assert words in answers[symbol]["mistake"]


def test_the_spur_formula_for_zeps_is_named_only_where_it_gives_the_figure(examples):
    # With the article's contact ratio of 1.8 it gives 0.856, which the article cuts to 0.85.
    problem = examples / "rolling_mill/before.toml"
    rounded, cut = (check(problem, {"eps_a": 1.8, "Zeps": figure}).answers["Zeps"] for figure in (0.856, 0.85))
    assert "spur" in rounded.mistake
    assert (cut.verdict, cut.mistake) == ("wrong", None)


@pytest.mark.parametrize("units", ["si", "us"])
def test_the_starter_file_passes(cli, units):
    assert cli("new", "--method", "iso6336", "--units", units).returncode == 0
    assert json.loads(cli("design", "problem.toml", "--json").stdout)["verdict"] == "pass"
