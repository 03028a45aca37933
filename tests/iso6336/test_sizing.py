"""Designs from a duty. The expectations are properties of any good pair, and geometry worked out here."""

import math
import random

import pytest

from pitchline import InputError
from pitchline.designing import prepare
from pitchline.homework import check

DUTY = {"power": 15, "input_speed": 1450, "output_speed": 400, "driver": "electric motor", "driven": "moderate shock"}
DECISIONS = [
    "z_1",
    "z_2",
    "mn",
    "beta",
    "b_1",
    "b_2",
    "x_1",
    "x_2",
    "grade_1",
    "grade_2",
    "cls_1",
    "cls_2",
    "helix_mod",
]
STOCK_MODULES = [0.5, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25]
each_kind = pytest.mark.parametrize("kind", ["spur", "helical"])


def problem_of(duty=DUTY, kind="spur", find=(), **choices):
    return {"method": "iso6336", "kind": kind, "find": list(find), "duty": duty, "choices": choices}


def walked(problem):
    walk = prepare(problem).walk()
    return walk, {symbol: entry.value for symbol, entry in walk.values.items()}


def designed(*args, **choices):
    """The values of a design that passes."""
    walk, values = walked(problem_of(*args, **choices))
    assert walk.verdict == "pass", [each.message for each in walk.checks if not each.passed]
    return values


def ordinary_duty(draw):
    speed = draw.choice([300, 730, 960, 1450, 2900])
    return {
        "power": round(0.5 * 400 ** draw.random(), 2),
        "input_speed": speed,
        "output_speed": round(speed / draw.uniform(1.2, 7), 1),
        "life": draw.choice([5000, 20000, 50000]),
        "driver": "electric motor",
        "driven": draw.choice(["uniform", "light shock", "moderate shock", "heavy shock"]),
    }


def margin(pair):
    """The lowest safety factor over the one required of it."""
    return min(pair["SH_1"] / 1.25, pair["SH_2"] / 1.25, pair["SF_1"] / 1.56, pair["SF_2"] / 1.56)


def running_centers(pair):
    """The center distance at which the teeth and shifts mesh without backlash."""
    helix, normal = math.radians(pair["beta"]), math.radians(20)
    transverse, teeth = math.atan(math.tan(normal) / math.cos(helix)), pair["z_1"] + pair["z_2"]
    involute = math.tan(transverse) - transverse + 2 * math.tan(normal) * (pair["x_1"] + pair["x_2"]) / teeth
    working = transverse
    for _ in range(20):
        working -= (math.tan(working) - working - involute) / math.tan(working) ** 2
    return teeth * pair["mn"] / (2 * math.cos(helix)) * math.cos(transverse) / math.cos(working)


@each_kind
def test_an_ordinary_duty_gets_a_sound_pair_that_is_not_oversized(kind):
    draw = random.Random(kind)
    for _ in range(4):
        duty = ordinary_duty(draw)
        pair = designed(duty, kind)
        assert 1 <= margin(pair) <= 1.1
        assert duty["input_speed"] * pair["z_1"] / pair["z_2"] == pytest.approx(duty["output_speed"], rel=0.02)
        assert pair["mn"] in STOCK_MODULES
        assert 17 <= pair["z_1"] <= 35
        assert 0.5 <= pair["b"] / pair["d_1"] <= 1.1
        assert pair["x_1"] >= 1 - pair["zn_1"] * math.sin(math.radians(20)) ** 2 / 2
        assert min(pair["sat_1"], pair["sat_2"]) >= 0.4 * pair["mn"]
        assert running_centers(pair) == pytest.approx(round(pair["a"], 1), abs=1e-6)
        overlap = pair["b"] * math.sin(math.radians(pair["beta"])) / (math.pi * pair["mn"])
        assert (pair["beta"], overlap >= 1) == ((15, True) if kind == "helical" else (0, False))


@each_kind
def test_a_fixed_center_distance_is_met_exactly(kind):
    draw = random.Random(kind)
    for _ in range(3):
        centers = round(draw.uniform(135, 220), 1)
        pair = designed(DUTY, kind, a=centers)
        assert running_centers(pair) == pytest.approx(centers, abs=1e-6)
        assert pair["mn"] in STOCK_MODULES
        if kind == "helical":
            assert (pair["x_1"] + pair["x_2"], pair["eps_b"] >= 1) == (0, True)


def test_teeth_that_fit_the_center_distance_come_before_shift():
    pair = designed(DUTY | {"power": 7.5, "output_speed": 483}, a=125)
    assert (pair["z_1"] + pair["z_2"]) * pair["mn"] == 250


def test_us_and_si_input_give_the_same_pair():
    rest = {key: value for key, value in DUTY.items() if key != "power"}
    _, us = walked(problem_of(rest | {"power": 20}, a=5.5) | {"units": "us"})
    _, si = walked(problem_of(rest | {"power": 14.914}, a=139.7))
    assert [us[symbol] for symbol in DECISIONS] == pytest.approx([si[symbol] for symbol in DECISIONS])
    assert (us["SH_1"], us["SF_2"]) == pytest.approx((si["SH_1"], si["SF_2"]), rel=1e-4)


def test_a_design_rates_the_same_when_its_decisions_are_given():
    pair = designed(DUTY, "helical")
    rated = designed(DUTY, **{symbol: pair[symbol] for symbol in DECISIONS})
    assert (rated["SH_1"], rated["SF_2"], rated["a"]) == pytest.approx((pair["SH_1"], pair["SF_2"], pair["a"]))


@pytest.mark.parametrize(
    "pins",
    [
        {"mn": 2},
        {"z_1": 12},
        {"z_2": 90, "b_1": 40},
        {"z_1": 21, "z_2": 76, "mn": 3},
        {"x_1": 0, "x_2": 0, "alpha_n": 14.5},
        {"x_1": 0.3, "x_2": 0.1, "a": 140},
        {"mn": 3, "a": 140, "beta": 12},
        {"d_1": 60, "bore_1": 40},
        {"cls_2": "GGG", "grade_1": 8},
        {"double_helical": True},
        {"u": 3.6, "hardness_1": 300},
    ],
    ids=str,
)
def test_pins_stand_and_the_rest_is_sized_around_them(pins):
    pair = designed(**pins)
    assert {symbol: pair[symbol] for symbol in pins} == pins
    assert margin(pair) <= 1.2
    assert pair["x_1"] >= pair["x_min_1"]


def test_a_pair_that_is_given_whole_is_rated_with_nothing_chosen():
    pair = designed(z=[25, 91], mn=5, b=80, cls="Eh")
    assert [pair[symbol] for symbol in ("beta", "x_1", "x_2", "grade", "helix_mod")] == [0, 0, 0, 9, 1]


def test_room_to_spare_is_used_for_a_cheaper_steel():
    pair = designed(a=400)
    assert (pair["cls_1"], pair["hardness_1"] > pair["hardness_2"]) == ("V_alloy", True)


def test_too_little_room_fails_and_says_how_much_is_needed():
    record = prepare(problem_of(a=100)).record()
    offers = [remedy for each in record.checks for remedy in each.remedies if remedy.symbol == "a"]
    assert record.verdict == "fail"
    assert designed(a=offers[0].value)["a"] <= 130


def test_a_ratio_beyond_one_stage_fails():
    walk, _ = walked(problem_of(DUTY | {"output_speed": 70}))
    assert [each.id for each in walk.checks if each.fails_design] == ["single_stage"]


def test_a_speed_increaser_has_its_pinion_on_the_output():
    pair = designed(DUTY | {"output_speed": 4000, "life": "1e9 cycles"})
    speed = 1450 * pair["z_2"] / pair["z_1"]
    assert (pair["n_1"], pair["n_2"], pair["NL_1"]) == pytest.approx((speed, 1450, 1e9))
    assert pair["T1"] == pytest.approx(15000 / (speed * math.pi / 30))


def test_each_stage_of_a_train_is_sized_at_its_own_speed():
    train = designed(
        {key: value for key, value in DUTY.items() if key != "output_speed"}, "train", teeth=[[70, 20], [60, 21]]
    )
    assert (train["stage1.n_1"], train["stage2.n_1"]) == pytest.approx((1450 * 3.5, 1450 * 3.5 * 60 / 21))
    assert train["stage2.T1"] == pytest.approx(15000 / (14500 * math.pi / 30))


def test_a_pair_that_overruns_its_space_fails():
    walk, _ = walked(problem_of(DUTY | {"max_center_distance": 100}))
    assert [each.id for each in walk.checks if each.fails_design] == ["fits_space"]


def test_a_diametral_pitch_is_transverse_unless_it_is_called_normal():
    def diameter(**pitch):
        return walked(problem_of({}, find=["d_1"], z_1=24, beta=30, **pitch))[1]["d_1"]

    assert diameter(Pd=8) == pytest.approx(3 * 25.4)
    assert diameter(Pnd=8) == pytest.approx(3 * 25.4 / math.cos(math.radians(30)))


def test_the_forces_are_the_components_of_the_normal_force(spur):
    pair = spur(beta=20, x=[0.4, 0.2])
    normal = pair["Ft"] / (math.cos(math.radians(20)) * math.cos(math.radians(20)))
    assert pair["Fr"] == pytest.approx(normal * math.sin(math.radians(20)))
    assert math.hypot(pair["Ft"], pair["Fr"], pair["Fa"]) == pytest.approx(normal)
    assert math.hypot(pair["Ftw"], pair["Frw"], pair["Fa"]) == pytest.approx(normal)
    assert pair["Ftw"] * pair["a"] / (1 + 3) == pytest.approx(500_000)
    assert spur(beta=20, double_helical=True)["Fa"] == 0


def test_a_helix_angle_that_is_asked_for_follows_from_the_center_distance():
    problem = problem_of({}, find=["beta"], z=[20, 60], mn=3, a=125, x=0)
    assert walked(problem)[1]["beta"] == pytest.approx(math.degrees(math.acos(0.96)))
    assert [check(problem, {"beta": angle}).score for angle in (16.3, 15, 0)] == [1, 0, 0]
    shifted = walked(problem_of({}, find=["beta"], z=[20, 60], mn=3, a=125, x=0.2))[1]
    assert running_centers(shifted) == pytest.approx(125)
    with pytest.raises(InputError, match="no helix angle gives 115 mm"):
        walked(problem_of({}, find=["beta"], z=[20, 60], mn=3, a=115))


def test_teeth_that_are_asked_for_follow_from_the_center_distance_and_the_ratio():
    problem = problem_of({"ratio": 3}, find=["z_1", "z_2"], mn=3, a=120)
    assert [walked(problem)[1][symbol] for symbol in ("z_1", "z_2")] == [20, 60]
    assert check(problem, {"z_1": 18, "z_2": 54}).score < 1


def test_a_module_that_follows_from_the_center_distance_is_no_free_choice():
    problem = problem_of(z=[25, 91], a=174, b=60, cls="Eh", grade=6)
    assert [check(problem, {"mn": module}).score for module in (3, 2.98)] == [1, 0]


def test_sizes_that_are_asked_for_are_held_against_the_load():
    problem = problem_of(find=["z_1", "z_2", "mn", "b_1"])
    assert walked(problem)[0].verdict == "pass"
    answers = {"z_1": 25, "z_2": 91, "b_1": 50}
    assert [check(problem, answers | {"mn": module}).design.safe for module in (3, 1)] == [True, False]


def test_a_width_that_cannot_be_had_is_said_to_be_so():
    with pytest.raises(InputError, match="no whole face width up to 120 mm is enough"):
        walked(problem_of(DUTY | {"power": 100, "output_speed": 483}, find=["b_needed"], z=[20, 60], mn=3, cls="Eh"))


def test_a_permissible_power_without_a_load_has_no_verdict():
    walk, _ = walked(problem_of({"input_speed": 1450}, find=["P_perm"], z=[20, 60], mn=3, b=40, cls="Eh", KA=1))
    assert walk.verdict == "not rated"


def test_a_students_own_pair_is_right_if_it_carries_the_load():
    own = {
        "z_1": 25,
        "z_2": 91,
        "mn": 3,
        "b": 50,
        "grade": 6,
        "cls": "case carburized",
        "d_1": 75,
        "da_1": 81,
        "a": 174,
    }
    marking = check(problem_of(), own)
    assert (marking.score, marking.design.safe) == (1, True)
    narrow = check(problem_of(), own | {"b": 20})
    wrong = [symbol for symbol, answer in narrow.answers.items() if answer.verdict == "wrong"]
    assert (wrong, narrow.design.safe) == (["b"], False)
