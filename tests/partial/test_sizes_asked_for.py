"""A size, hardness or material that a problem asks for must be strong enough."""

import math

import pytest

from pitchline import design
from pitchline.homework import check

DUTY = {"power": 10, "input_speed": 1800, "life": "1e8 cycles", "reliability": 0.9}
PAIR = {"NP": 17, "NG": 52, "Pd": 10, "F": 1.5, "Qv": 6, "Ko": 1, "HB": [240, 200]}
KHURMI = {
    "method": "lewis",
    "duty": {"power": 15, "input_speed": 600, "ratio": 3},
    "choices": {"book": "khurmi", "NP": 20, "SP": 140, "SG": 70},
}


def shigley(find, without=(), duty=DUTY, **more):
    choices = {symbol: value for symbol, value in PAIR.items() if symbol not in without}
    return {"method": "shigley", "find": find, "duty": duty, "choices": choices | more}


def test_the_face_width_asked_for_is_the_one_needed():
    problem = shigley(["F"], without=["F"])
    record = design(problem)
    width = record.results()["F"]
    assert (record.verdict, design(shigley([], F=width)).lowest_safety) == ("pass", pytest.approx(1))
    assert check(problem, {"F": round(width, 2)}).score == 1


def test_a_width_needed_that_is_too_wide_fails_at_that_width():
    record = design(shigley(["F"], without=["F"], duty=DUTY | {"power": 20}))
    assert record.results()["F"] == pytest.approx(record.results()["F_needed"])
    assert [failure.id for failure in record.failures] == ["face_to_diameter"]


def test_with_no_strength_given_the_face_is_the_nominal_one():
    record = design(shigley(["F"], without=["F", "HB"]))
    assert (record.verdict, record.results()["F"]) == ("not rated", pytest.approx(1.2))


def test_the_hardness_asked_for_is_the_one_needed():
    problem = shigley(["HBP"], without=["HB"])
    hardness = design(problem).results()["HB_reqP"]
    assert design(shigley([], HB=[hardness, 400])).lowest_safety == pytest.approx(1)
    assert [check(problem, {"HBP": answer}).score for answer in (round(hardness), 190)] == [1, 0]


def test_the_power_asked_for_with_no_load_is_the_capacity():
    unloaded = {key: value for key, value in DUTY.items() if key != "power"}
    problem = shigley(["H"], duty=unloaded)
    capacity = design(problem).results()["Pcap"]
    assert design(shigley([], duty=DUTY | {"power": capacity})).lowest_safety == pytest.approx(1)
    assert check(problem, {"H": round(capacity, 2)}).score == 1


@pytest.mark.parametrize(
    ("problem", "weak", "strong"),
    [
        (shigley(["Pd", "F"], without=["Pd", "F"]), {"Pd": 16, "F": 0.75}, {"Pd": 6, "F": 2}),
        (shigley(["material"], without=["HB"]), {"material": "1040 OQT 1300"}, {"material": "4140 OQT 1000"}),
        (KHURMI | {"find": ["m", "F"]}, {"m": 1, "F": 10}, {"m": 6, "F": 60}),
        (KHURMI | {"find": ["DP"]}, {"m": 4, "DP": 80}, {"m": 6, "DP": 120}),
    ],
    ids=["pitch", "material", "module", "diameter"],
)
def test_a_choice_that_is_asked_for_is_rated(problem, weak, strong):
    assert design(problem).verdict == "pass"
    assert [check(problem, answers).design.safe for answers in (weak, strong)] == [False, True]
    assert check(problem, strong).score == 1


def test_a_stress_is_not_rated_just_because_a_strength_is_given():
    assert design(shigley(["Wt", "st"], without=["F"])).verdict == "not rated"


def test_a_steel_that_is_picked_for_one_gear_is_picked_and_rated_for_both():
    record = design(shigley(["SF_contactP"], without=["HB"]))
    assert {"SF_bendingG", "SF_contactG"} <= record.results().keys()
    assert not any("lacks the inputs" in warning for warning in record.warnings)


def test_an_allowable_stress_is_enough_to_size_a_face():
    choices = {"NP": 16, "m": 1.5, "s_allow": 150}
    record = design({"method": "lewis", "find": ["F"], "duty": {"power": 0.25, "input_speed": 400}, "choices": choices})
    speed = math.pi * 24 * 400 / 60000
    assert record.results()["F"] == pytest.approx((6.1 + speed) / 6.1 * 250 / speed / (1.5 * 0.296 * 150))
    assert record.verdict == "pass"
