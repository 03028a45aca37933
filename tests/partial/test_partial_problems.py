"""Problems that ask for a few values, or give them in another order than the method takes them."""

import json
import math
import random

import pytest
import tomli_w

from pitchline import InputError, design
from pitchline.guide import Session
from pitchline.homework import assign, check, grade
from pitchline.report import render_html
from pitchline.review import diff, verify

PAIR = {"NP": 18, "NG": 68, "Pd": 5}
FORCES = {"find": ["vt", "Wt", "Wr"], "duty": {"power": 50, "input_speed": 1150}, "choices": PAIR}
SPEED = math.pi * 3.6 * 1150 / 12
LOAD = 33000 * 50 / SPEED


def found(find, duty=(), method="mott", units="us", **choices):
    return design({"method": method, "units": units, "find": find, "duty": dict(duty), "choices": choices})


def test_geometry_needs_no_duty():
    record = found(["D", "C", "pb"], **PAIR)
    results = record.results()
    assert (results["DP"], results["DG"], results["C"]) == pytest.approx((3.6, 13.6, 8.6))
    assert results["pb"] == pytest.approx(math.pi / 5 * math.cos(math.radians(20)))
    assert [step.number for step in record.steps if int(step.number) > 12] == []


def test_nothing_says_safe_or_unsafe_unless_a_strength_is_rated(run, tmp_path):
    (tmp_path / "forces.toml").write_text(tomli_w.dumps(FORCES), encoding="utf-8")
    status, printed, _ = run("design", "forces.toml", "--json")
    assert (status, json.loads(printed)["verdict"]) == (0, "not rated")
    assert json.loads(printed)["values"]["Wt"] == pytest.approx(LOAD)
    record = design(FORCES)
    page = render_html(record).partition("<body>")[2]
    assert "NOT RATED" in page
    assert not any(word in page for word in ("PASS", "FAIL", " safe"))
    assert verify(record).intact
    assert diff(record, design(FORCES | {"method": "shigley"})).verdicts == ("not rated", "not rated")


@pytest.mark.parametrize(
    ("find", "duty", "choices", "field", "words"),
    [
        (["Wt"], {"power": 50}, PAIR, "duty.input_speed", "Wt needs it"),
        (["DP"], {}, {"NP": 18}, "choices.Pd", "DP needs it"),
        (["st"], FORCES["duty"], PAIR, "duty.driver", "or else choose Ko"),
        (["banana"], {}, PAIR, "find", "unknown symbol"),
    ],
)
def test_a_missing_input_is_named_with_what_needs_it(find, duty, choices, field, words):
    with pytest.raises(InputError, match=words) as raised:
        found(find, duty, **choices)
    assert raised.value.field == field


@pytest.mark.parametrize(
    "size",
    [{"Pd": 5}, {"m": 5.08}, {"pc": math.pi / 5}, {"DP": 3.6}, {"DG": 13.6}, {"C": 8.6}],
    ids=lambda size: next(iter(size)),
)
def test_the_tooth_size_may_be_given_in_any_form(size):
    assert found(["Do"], NP=18, NG=68, **size).results()["DoP"] == pytest.approx(4)


@pytest.mark.parametrize("method", ["mott", "shigley", "lewis"])
@pytest.mark.parametrize("load", [({"power": 50}, {}), ({"torque": 1.8 * LOAD}, {}), ({}, {"Wt": LOAD})])
def test_the_load_may_be_given_in_any_form(method, load):
    results = found(["P", "Wr"], {"input_speed": 1150, **load[0]}, method, **PAIR, **load[1]).results()
    assert (results["P"], results["Wr"]) == pytest.approx((50, LOAD * math.tan(math.radians(20))))


def test_iso_takes_a_force_a_ratio_and_a_diameter():
    results = found(["T1", "d_2"], {"ratio": 3}, "iso6336", "si", z_1=20, d_1=40, Ft=5000).results()
    assert (results["T1"], results["d_2"]) == pytest.approx((100, 120))


def test_teeth_that_the_problem_forces_are_right():
    problem = {"units": "si", "duty": {"power": 1, "input_speed": 300, "output_speed": 100}}
    problem["choices"] = {"m": 5, "C": 100, "Ko": 1}
    assert check(problem, {"NP": 10, "NG": 30}).score == 1
    assert check(problem, {"NP": 18}).score == 0


@pytest.mark.parametrize("method", ["mott", "shigley"])
def test_a_pair_has_just_the_required_safety_at_the_capacity_width_and_life_that_are_found(method):
    draw = random.Random(method)
    for _ in range(3):
        duty = {"input_speed": draw.choice([600, 1200]), "life": 10000}
        pair = {"NP": 20, "NG": draw.randint(40, 80), "Pd": 8, "Ko": 1.25, "HB": draw.choice([250, 300]), "SF": 1.2}
        power = found(["Pcap"], duty, method, F=1.5, **pair).results()["Pcap"]
        whole = design({"method": method, "duty": duty | {"power": power}, "choices": pair | {"F": 1.5}})
        assert whole.lowest_safety == pytest.approx(1.2)
        assert found(["F_needed"], duty | {"power": power}, method, **pair).results()["F_needed"] == pytest.approx(1.5)
        loaded = {"input_speed": duty["input_speed"], "power": power}
        assert found(["life"], loaded, method, F=1.5, **pair).results()["Lcap"] == pytest.approx(10000, rel=1e-4)


def test_iso_finds_the_width_at_which_its_permissible_power_is_the_duty():
    duty = {"input_speed": 1750, "life": 20000}
    pair = {"KA": 1.25, "z": [31, 94], "mn": 2, "grade": 6, "cls": "case carburized"}
    power = found(["P_perm"], duty, "iso6336", "si", b=30, **pair).results()["P_perm"]
    assert found(["b_needed"], duty | {"power": power}, "iso6336", "si", **pair).results()["b_needed"] == pytest.approx(
        30
    )


def test_a_verdict_on_one_mode_says_what_it_leaves_out():
    record = found(["SF_bending"], {"power": 8, "input_speed": 1200}, "lewis", NP=18, Pd=5, F=2, S=30000, SF=2, HBP=300)
    assert record.verdict == "pass"
    assert "lacks the inputs for: safety factor in contact, pinion" in " ".join(record.warnings)


def test_a_partial_value_equals_the_whole_designs(chipper):
    whole, draw = design(chipper).results(), random.Random(1)
    chipper["choices"] = {symbol: whole[symbol] for symbol in ("Pd", "NP", "F", "Av", "materialP", "materialG")}
    for symbol in draw.sample([symbol for symbol, value in whole.items() if isinstance(value, float)], 15):
        assert design(chipper | {"find": [symbol]}).results()[symbol] == pytest.approx(whole[symbol]), symbol


def test_the_guide_asks_only_for_what_is_needed():
    session = Session({"find": ["Wt"], "duty": {"power": 50}, "choices": {"Pd": 5}})
    assert session.question.key == "input_speed"
    session.answer("1150")
    session.accept_rest()
    assert design(session.problem()).results()["Wt"] == pytest.approx(LOAD)


def test_what_is_asked_for_is_required_and_a_slip_is_carried_in_the_problems_own_order():
    problem = {"find": ["P"], "duty": {"input_speed": 1150}, "choices": {"Pd": 5, "NP": 18, "Wt": 1500}}
    marking = check(problem, {"V": 1000, "H": 1500 * 1000 / 33000})
    assert {symbol: answer.verdict for symbol, answer in marking.answers.items()} == {"vt": "wrong", "P": "carried"}
    assert marking.design.safe is None
    assert check(FORCES, {"vt": SPEED}).score == pytest.approx(1 / 3)


def test_a_geometry_problem_is_assigned_by_varying_its_teeth(tmp_path):
    problem = {"find": ["C"], "choices": PAIR, "assign": {"NP": [18, 19, 20, 21, 22]}}
    assignment = assign(problem, ["a", "b", "c", "d"], tmp_path)
    teeth = [int(handout.duty["NP"]) for handout in assignment.handouts]
    sheet = "Student ID,C\n" + "".join(
        f"{name},{(count + 68) / 10}\n" for name, count in zip("abcd", teeth, strict=True)
    )
    assert len(set(teeth)) > 1
    assert [one.marking.score for one in grade(assignment.problem, sheet.encode()).students] == [1] * 4


def test_a_methods_own_symbol_means_itself():
    results = found(["NG", "N"], {"ratio": 2.8}, "shigley", NP=20).results()
    assert (results["NG"], "NcG" in results) == (56, False)


def test_shigleys_p_is_the_pitch_unless_the_problem_needs_it_for_the_power():
    duty = {"input_speed": 1150}
    assert found(["Wt"], duty | {"power": 50}, "shigley", NP=18, P=5).results()["Wt"] == pytest.approx(LOAD)
    assert found(["C"], {}, "shigley", NP=18, NG=68, P=5).results()["C"] == pytest.approx(8.6)
    assert found(["Wt"], duty, "shigley", NP=18, Pd=5, P=50).results()["Wt"] == pytest.approx(LOAD)
    assert found(["Wt"], duty, "shigley", NP=18, m=5.08, P="50 hp").results()["Wt"] == pytest.approx(LOAD)


@pytest.mark.parametrize("method", ["mott", "lewis"])
@pytest.mark.parametrize(("duty", "choices"), [({}, {"NP": 20, "NG": 60}), ({"ratio": 3}, {}), ({}, {"VR": 3})])
def test_the_input_speed_follows_from_the_output_speed(method, duty, choices):
    assert found(["nP"], {"output_speed": 300, **duty}, method, **choices).results()["nP"] == pytest.approx(900)


@pytest.mark.parametrize("method", ["mott", "lewis"])
@pytest.mark.parametrize("known", ["ratio C", "ratio DP", "ratio DG", "DP DG", "DP C", "DG C"])
def test_diameters_and_forces_need_no_teeth(method, known):
    sizes = {"DP": 4, "DG": 11.2, "C": 7.6}
    duty = {"power": 10, "input_speed": 1400} | ({"ratio": 2.8} if "ratio" in known else {})
    choices = {symbol: size for symbol, size in sizes.items() if symbol in known.split()}
    results = found(["D", "C", "nG", "Wt"], duty, method, **choices).results()
    expected = sizes | {"nG": 500, "Wt": 330000 / (math.pi * 4 * 1400 / 12)}
    assert {symbol: results[symbol] for symbol in expected} == pytest.approx(expected)


@pytest.mark.parametrize(
    ("method", "choices"),
    [
        ("mott", {"NP": 34, "DoP": 4.5}),
        ("lewis", {"NP": 34, "DoP": 4.45, "stub": True}),
    ],
)
def test_the_pitch_follows_from_an_outside_diameter(method, choices):
    assert found(["Pd"], {}, method, **choices).results()["Pd"] == pytest.approx(8)


def test_a_steel_may_be_named_with_its_treatment():
    results = found(["sac"], material="SAE 4140 OQT 1000, induction hardened").results()
    assert (results["materialP"], results["sacP"]) == ("SAE 4140 OQT 1000", 170000)
    with pytest.raises(InputError, match=r'SAE 4140 OQT 1000.* before "induction hardened"'):
        found(["sac"], material="SAE 4140 induction hardened")
