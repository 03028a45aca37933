"""The Lewis method for helical gears. Its worked examples are in tests/published."""

import math
import random

import pytest

from pitchline import InputError, design
from pitchline.designing import prepare
from pitchline.homework import check

DUTY = {"power": 10, "input_speed": 1000, "ratio": 3}
PAIR = {"NP": 20, "mn": 4, "psi": 25, "F": 40}
COS = math.cos(math.radians(25))
PINION = 80 / COS
SPEED = math.pi * PINION * 1000 / 60000
LOAD = 10000 / SPEED
VIRTUAL = 20 / COS**3
FORM = math.pi * (0.108 + 0.003 * (VIRTUAL - 25) / 2)  # Bhandari's table, between 25 and 27 teeth
NORMAL = math.radians(20)
TRANSVERSE = math.atan(math.tan(NORMAL) / COS)
STRENGTHS = [
    {"material": "AISI 4140 normalized"},
    {"book": "khurmi", "SP": "140 MPa", "SG": "100 MPa"},
    {"book": "bhandari", "Su": "700 MPa", "HB": 350},
]


def problem(find=(), duty=DUTY, units="si", **choices):
    return {"method": "lewis", "kind": "helical", "units": units, "find": list(find), "duty": duty, "choices": choices}


def results(find=(), **choices):
    return design(problem(find, **PAIR | choices)).results()


def test_khurmi_takes_the_transverse_module_and_bhandari_the_normal_one():
    assert results(["Wb"], book="bhandari", Su=600)["Wb"] == pytest.approx(200 * 40 * 4 * FORM)
    by_khurmi = 200 * 40 * 4 / COS * math.pi * (0.154 - 0.912 / VIRTUAL)
    assert results(["Wb"], book="khurmi", S=200)["Wb"] == pytest.approx(by_khurmi)


@pytest.mark.parametrize(
    ("speed", "factor"), [(8, 14 / 6), (15, 2), (36, 9)], ids=["6 over 6 + v", "15 over 15 + v", "by the root"]
)
def test_khurmis_velocity_factor_goes_by_the_speed(speed, factor):
    assert design(problem(["Kv"], {}, book="khurmi", vt=speed)).results()["Kv"] == pytest.approx(factor)


def test_buckinghams_loads():
    record = design(problem(book="khurmi", S=200, Ses=600, E=200000, Cd=300, **PAIR))
    bent = 300 * 40 * COS**2 + LOAD
    assert record.results()["Wi"] == pytest.approx(21 * SPEED * bent * COS / (21 * SPEED + math.sqrt(bent)))
    factor = 600**2 * math.sin(NORMAL) / 100000 / 1.4
    assert record.results()["Ww"] == pytest.approx(PINION * 40 * 1.5 * factor / COS**2)
    assert record.unconfirmed_behind("Wi")


def test_at_the_hardness_needed_the_wear_factor_is_the_required_one():
    hardness = results(["HB_req"], book="bhandari", SF=1.5)["HB_req"]
    assert results(book="bhandari", Su=600, SF=1.5, HB=hardness)["SF_wear"] == pytest.approx(1.5)


def test_the_contact_stress_is_that_of_isos_zone_factor():
    base_helix = math.asin(math.sin(math.radians(25)) * math.cos(NORMAL))
    zone = math.sqrt(2 * math.cos(base_helix) / (math.cos(TRANSVERSE) * math.sin(TRANSVERSE)))
    expected = zone * 190 * math.sqrt(LOAD / (PINION * 40) * 4 / 3)
    assert results(["sc"], Cp=190, Kv=1)["sc"] == pytest.approx(expected)


def test_stub_teeth_are_as_deep_as_the_normal_module_makes_them():
    found = results(["Do", "DR"], stub=True)
    assert (found["DoP"], found["DRP"]) == pytest.approx((PINION + 6.4, PINION - 8))


@pytest.mark.parametrize(
    ("choices", "field"),
    [({"phi_n": 22}, "phi_n"), ({"dynamic": "spotts", "e": 0.02}, "dynamic"), ({"xP": 0.3}, "xP")],
)
def test_what_the_method_does_not_cover_is_refused(choices, field):
    with pytest.raises(InputError) as raised:
        results(book="bhandari", Su=600, **choices)
    assert raised.value.field == f"choices.{field}"


@pytest.mark.parametrize(
    ("symbol", "answer", "mistake"),
    [
        ("YP", math.pi * 0.102, "form_factor_at_real_teeth"),
        ("Wb", 200 * 40 * 4 / COS * FORM, "module_of_other_section"),
        ("Ww", PINION * 40 * 1.5 * 1.44, "wear_load_of_spur_gears"),
        ("Wr", LOAD * math.tan(NORMAL), "radial_force_with_normal_angle"),
    ],
)
def test_a_slip_is_named(symbol, answer, mistake):
    marking = check(problem(book="bhandari", Su=600, HB=300, **PAIR), {symbol: float(f"{answer:.4g}")})
    assert mistake in marking.answers[symbol].mistake_ids


def test_a_students_transverse_module_is_the_one_that_is_rated():
    asked = problem(["m"], {"power": 35, "input_speed": 1500}, book="khurmi", psi=30, NP=24, SP=56, F_per_m=8.162)
    markings = [check(asked, {"m": module}) for module in (5, 6)]
    assert [(marking.score, marking.design.safe) for marking in markings] == [(0, False), (1, True)]


def random_duty(dice):
    power = f"{10 ** dice.uniform(-0.3, 1.6):.1f} kW"
    return {"power": power, "input_speed": round(10 ** dice.uniform(2, 3.1)), "ratio": round(dice.uniform(1.5, 6), 2)}


@pytest.mark.parametrize("strength", STRENGTHS, ids=["paper", "khurmi", "bhandari"])
def test_an_ordinary_duty_gets_a_design_that_passes_and_can_meet_a_center_distance(strength):
    """A standard module is at most a third above the last, and strength goes with its cube."""
    dice = random.Random(str(strength))
    for units in ("si", "us", "si"):
        duty = random_duty(dice)
        walk = prepare(problem((), duty, units, **strength)).walk()
        assert walk.passes, duty
        assert walk.scope["SF_lowest"] <= (4 / 3) ** 3 * walk.scope["SF"], duty
        assert walk.scope["face_ratio"] >= 1, duty
        distance = round(walk.scope["C"] * dice.uniform(1.05, 1.3), 1)
        fitted = prepare(problem((), duty, units, C=distance, **strength)).walk()
        teeth, helix = fitted.scope["NP"] + fitted.scope["NG"], math.radians(fitted.scope["psi"])
        assert fitted.passes, (duty, distance)
        assert teeth * fitted.scope["mn"] / (2 * math.cos(helix)) == pytest.approx(
            distance * (25.4 if units == "us" else 1)
        )


@pytest.mark.parametrize("strength", STRENGTHS, ids=["paper", "khurmi", "bhandari"])
def test_us_and_si_agree(strength):
    choices = PAIR | strength | {"F": "40 mm"}
    us, si = (prepare(problem((), DUTY | {"power": "10 kW"}, units, **choices)).walk().scope for units in ("us", "si"))
    assert us["SF_lowest"] == pytest.approx(si["SF_lowest"], rel=0.001)
