"""Answers as students type and save them."""

import json
import random

import pytest

from pitchline import InputError
from pitchline.homework import check, feedback_html, questions

UNTIDY = "[answers]\r\nK_o = 1,75\r\nwt = “0,641 kN”\r\nKᵥ = 1,28\r\nsc = 113,7 ksi\r\nJ = [0.32, 0.41]\r\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_untidy_answers_are_read(encoding, chipper):
    marking = check(chipper, UNTIDY.encode(encoding))
    assert list(marking.answers) == ["Ko", "Wt", "Kv", "JP", "JG", "sc"]
    assert marking.score == 1


@pytest.mark.parametrize(
    "line",
    [
        'Wt = "lots"',
        "Wt = nan",
        "Wt = inf",
        "Wt = true",
        'Wt = "144 psi"',
        "Wt = [1, 2]",
        'Wt = "144',
        "Wt = 1\nWt = 2",
    ],
)
def test_an_unreadable_value_does_not_stop_the_marking(line, chipper, faults):
    marking = check(chipper, f"vt = 687\n{line}\nWr = 52.4\n".encode())
    assert faults(marking) == {"Wt": "unreadable"}
    assert marking.score == pytest.approx(2 / 3)


def test_unknown_and_ambiguous_symbols_are_reported(chipper):
    marking = check(chipper, {"W": 5000, "torque_x": 3, "C_max": 4, "vt": 687})
    assert "ambiguous" in marking.ignored["W"]
    assert set(marking.ignored) == {"W", "torque_x", "C_max"}
    assert marking.score == 1


def test_a_blank_is_missing(chipper):
    marking = check(chipper, b'Wt =\nvt = ""\nWr = 52.4')
    assert [answer.verdict for answer in marking.answers.values()] == ["missing", "missing", "correct"]


def test_no_answers_earn_nothing(chipper):
    marking = check(chipper, b"")
    assert (marking.score, marking.all_right) == (0, False)
    with pytest.raises(InputError, match="line 1"):
        check(chipper, b"Dear Sir, I lost my homework")


def test_questions_have_names_and_the_problem_s_units(chipper):
    asked = {question.symbol: question for question in questions(chipper | {"units": "si"})}
    assert (asked["Wt"].name, asked["Wt"].unit, asked["m"].choice) == ("Transmitted load", "N", True)
    assert "P" not in asked
    chipper["marking"] = {"required": ["Wt"]}
    assert {each.symbol: each.required for each in questions(chipper)} == {
        "Pd": False,
        "NP": False,
        "NG": False,
        "Wt": True,
    }


def test_a_student_s_text_stays_text(chipper):
    page = feedback_html(check(chipper, {"Wt": "<script>", "<b>": 1}), student="<i>")
    assert not any(tag in page for tag in ("<script>", "<b>", "<i>"))


@pytest.mark.parametrize("method", ["mott", "shigley"])
def test_any_answers_get_a_marking(method, chipper, worked):
    rng, problem = random.Random(4), chipper | {"method": method}
    symbols = [*worked, "m", "phi", "HBP", "material", "treatmentG", "grade", "SF", "mB", "R", "L", "NcG", "familyP"]
    odd = [
        0,
        -3,
        1e300,
        1e-300,
        1,
        3,
        14.5,
        25,
        7.5,
        5000,
        "carburized",
        "tin bronze",
        "SAE 1020 annealed",
        "",
        [],
        True,
    ]
    for _ in range(60):
        marking = check(problem, worked | {symbol: rng.choice(odd) for symbol in rng.sample(symbols, 4)})
        assert 0 <= marking.score <= 1
        json.dumps(marking.as_json(), allow_nan=False)


def test_the_command_prints_json_and_sets_its_status(cli, examples, tmp_path):
    (tmp_path / "a.toml").write_text("Wt = 252\nWr = 91.8\n")
    result = cli("check", examples / "wood_chipper.toml", "a.toml", "--json")
    answers = json.loads(result.stdout)["answers"]
    assert result.returncode == 1
    assert answers["Wt"]["expected"] == pytest.approx(144, abs=0.1)
    assert "design power" in answers["Wt"]["mistake"]
    assert (answers["Wr"]["verdict"], answers["Wr"]["mistake"]) == ("carried", None)
    hinted = cli("check", examples / "wood_chipper.toml", "a.toml", "--hints").stdout
    assert "step 12" in hinted
    assert "144" not in hinted
    (tmp_path / "a.toml").write_text("Wt = 144\n")
    assert cli("check", examples / "wood_chipper.toml", "a.toml").returncode == 0


def test_a_symbol_may_go_by_its_synonym(chipper):
    marking = check(chipper, {"FS": 1, "quality": "A11", "face_width": "1 in", "diametral pitch": 12, "power": 3})
    assert (list(marking.answers), marking.score) == (["Pd", "F", "Av", "SF"], 1)
    assert marking.ignored == {"power": "the problem gives this, so it is not an answer"}
