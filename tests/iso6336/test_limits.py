"""Permissible power and life, and the properties that must hold for every pair."""

import math
import random

import pytest
from pytest import approx

from pitchline import InputError

CLASSES = ["St", "St_cast", "V", "V_alloy", "Eh", "IF", "NT", "NV_nitr", "NV_nitrocarb", "GTS", "GGG", "GG"]


def least_margin(rating):
    return min(rating[f"{mode}_{i}"] / rating[f"{mode}min"] for mode in ("SH", "SF") for i in (1, 2))


def random_pair(seed):
    """A duty and choices inside the method's stated ranges."""
    draw = random.Random(seed)

    def spread(low, high):
        return math.exp(draw.uniform(math.log(low), math.log(high)))

    teeth, module, helix = round(spread(14, 90)), spread(0.5, 40), draw.choice([0, draw.uniform(0, 30)])
    width = module * spread(4, 50)
    duty = {
        "torque": spread(2, 1500) * width * teeth * module / 2000,
        "input_speed": spread(5, 30000),
        "life": spread(0.01, 2e5),
    }
    choices = {
        "z": [teeth, round(teeth * spread(1, 12))],
        "mn": module,
        "b": width,
        "beta": helix,
        "double_helical": helix > 0 and draw.random() < 0.4,
        "alpha_n": draw.choice([20, draw.uniform(15, 25)]),
        "x": [draw.uniform(0, 0.5), draw.uniform(-0.3, 0.3)],
        "grade": draw.randint(2, 11),
        "cls": [draw.choice(CLASSES), draw.choice(CLASSES)],
        "quality": draw.choice(["ML", "MQ", "ME"]),
        "rules": draw.choice([2006, 2019]),
        "helix_mod": draw.randint(1, 6),
    }
    flags = ("pitting_allowed", "favourable_contact", "relief_matches_load")
    return duty, choices | {flag: draw.random() < 0.4 for flag in flags}


@pytest.mark.parametrize("seed", range(30))
def test_any_pair_is_rated_and_its_limits_give_the_required_safety(spur, seed):
    duty, choices = random_pair(seed)
    rating = spur(duty, **choices)
    assert all(math.isfinite(value) for value in rating.values() if isinstance(value, float))
    holds = least_margin(rating) >= 1
    assert (rating["P_perm"] >= rating["P"]) == holds
    assert least_margin(spur(duty | {"torque": None, "power": rating["P_perm"]}, **choices)) == approx(1, abs=1e-9)
    assert (rating.get("life_hours", math.inf) >= duty["life"]) == holds
    if rating.get("life_hours"):
        assert least_margin(spur(duty | {"life": rating["life_hours"]}, **choices)) == approx(1, abs=1e-9)


@pytest.mark.parametrize("seed", range(8))
def test_a_vanishing_helix_gives_the_spur_result(spur, seed):
    duty, choices = random_pair(seed)
    straight, nearly = (spur(duty, **choices | {"double_helical": False, "beta": beta}) for beta in (0, 1e-6))
    # From a contact ratio of 2, the 2019 rules give spur teeth fε = 0.7 where the helical formula tends to √0.5.
    step = 0.7 / math.sqrt(0.5) if straight["eps_an"] >= 2 and choices["rules"] == 2019 else 1
    for i in (1, 2):
        assert nearly[f"SH_{i}"] == approx(straight[f"SH_{i}"], rel=1e-5)
        assert nearly[f"SF_{i}"] == approx(straight[f"SF_{i}"] * step, rel=1e-5)


@pytest.mark.parametrize("seed", range(40))
def test_wild_geometry_is_rated_or_refused_by_name(spur, seed):
    draw = random.Random(seed)
    teeth = draw.randint(5, 30)
    wild = {"z": [teeth, teeth + draw.randint(0, 60)], "x": [draw.uniform(-1, 1.5), draw.uniform(-1.5, 1.5)]}
    wild |= {"alpha_n": draw.uniform(10, 32), "beta": draw.choice([0, draw.uniform(0, 60)])}
    try:
        outcome = spur(**wild)["S_lowest"] > 0
    except InputError as error:
        outcome = error.field.startswith("choices.")
    assert outcome


def test_the_permissible_power_is_right_on_both_sides_of_the_jump_in_kv(spur):
    # At 0.8 of the full-load resonance speed, resonance begins below about 80 N/mm: a torque of 160 N·m.
    speed = {"input_speed": 0.8 * spur()["nE"]}
    resonant, calm = (spur(speed | {"torque": torque}) for torque in (160, 175))
    assert (resonant["speed_range"], calm["speed_range"]) == ("resonance", "subcritical")
    assert resonant["SH_1"] < calm["SH_1"]
    required = {"SHmin": (resonant["SH_1"] + calm["SH_1"]) / 2}
    failing, passing = (spur(speed | {"torque": torque}, **required) for torque in (160, 175))
    assert failing["T_perm"] < 160 < 175 < passing["T_perm"]
    assert "Not every lighter load is safe" in passing.entries["P_perm"].warnings[0]
    for rating in (failing, passing):
        assert least_margin(spur(speed | {"torque": rating["T_perm"]}, **required)) == approx(1)


def test_with_pinned_load_factors_the_power_goes_with_the_square_of_sh(spur):
    rating = spur(Kv=1.1, KHb=1.3, KHa=1, KFa=1, SFmin=1, Ft=10000)
    assert rating["P_perm"] == approx(rating["P"] * (rating["SH_1"] / 1.25) ** 2)
    assert "KHb" in rating.entries["P_perm"].notes[-1]


def test_life_on_the_long_slope(mill):
    rating = mill(SHmin=2)
    factor = 0.85 ** (math.log(2.88e9 / 5e7) / math.log(200)) * 2 / rating["SH_1"]
    assert rating["life_hours"] == approx(5e7 * 200 ** (math.log(factor) / math.log(0.85)) / 90000)


@pytest.mark.parametrize(
    ("duty", "choices", "words", "hours"),
    [
        ({}, {}, "more than 111000 h", None),
        ({}, {"ZNT_end": 1, "YNT_end": 1}, "unlimited", None),
        ({"power": 60000}, {}, "nil", 0),
    ],
)
def test_a_life_off_the_curves_is_put_in_words(mill, duty, choices, words, hours):
    rating = mill(duty, **choices)
    assert rating["life_rating"].startswith(words)
    assert rating.get("life_hours") == hours


def test_the_mode_with_the_least_reserve_of_load_governs(mill):
    assert mill(SHmin=1, SFmin=1.4)["governing"] == "breakage of the wheel's teeth"  # 5.02 / 1.4 < 2.04²


def test_a_permissible_power_that_the_deviations_set_is_explained(spur, mill):
    assert "load_causes_the_stress" in spur(cls="St", grade=10).failed
    assert "load_causes_the_stress" not in mill({"power": 9000}).failed
