"""Branches of the load factors that no published example takes, against calculations written out here."""

import math

import pytest
from pytest import approx


@pytest.mark.parametrize(
    ("driver", "driven", "KA"),
    [("uniform", "uniform", 1), ("light", "moderate", 1.6), ("heavy", "heavy", 2.25), ("electric motor", "fan", 1.25)],
)
def test_application_factor(spur, driver, driven, KA):
    rating = spur({"driver": driver, "driven": driven}, KA=None)
    assert rating["KA"] == KA
    assert "KA" in rating.unconfirmed


def test_tolerances_of_both_standards(spur):
    # Grade 6, d 100: 6.7, 7.2 and 6.71 times √2. In 1995's bands (79.06, 4.583, 28.28): 6.44, 7.36 and 6.02.
    symbols = ("fp_1", "ffa_1", "fHb_1")
    assert [spur()[symbol] for symbol in symbols] == [9.5, 10, 9.5]
    assert [spur(rules=2006)[symbol] for symbol in symbols] == [9, 10, 8.5]
    assert spur(grade=3)["fp_1"] == 3.4  # 3.35, rounded up


@pytest.mark.parametrize(("ratio", "speed_range"), [(1.0, "resonance"), (1.3, "intermediate"), (2.0, "supercritical")])
def test_dynamic_factor_from_resonance_upwards(spur, ratio, speed_range):
    rating = spur({"input_speed": ratio * spur()["nE"]})
    Bp, Bf, contact = rating["Bp"], rating["Bf"], rating["eps_g"]
    resonant = 1 + 0.32 * Bp + 0.34 * Bf + 0.90
    above = 0.47 * Bp + 0.47 * Bf + 0.875 + 0.125 * math.sin(math.pi * (contact - 2))
    expected = {1.0: resonant, 1.3: above + (resonant - above) * 0.2 / 0.35, 2.0: above}
    assert rating["Kv"] == approx(expected[ratio])
    assert rating["speed_range"] == speed_range
    assert "Kv" in rating.unconfirmed
    assert ("clear_of_resonance" in rating.failed) == (ratio < 1.5)


def test_a_helical_pair_in_resonance(mill):
    rating = mill({"input_speed": 3000})
    contact = rating["eps_g"]
    stiffness_term = (0.57 - 0.05 * contact) / (contact - 1.44)
    assert rating["Kv"] == approx(1 + 0.32 * rating["Bp"] + 0.57 / (contact - 0.3) * rating["Bf"] + stiffness_term)


def test_a_light_load_softens_the_teeth_and_brings_resonance_nearer(spur):
    light = spur({"torque": 50})  # 25 N/mm
    assert light["Ns"] == approx(0.675)
    assert light["c1"] == approx(spur()["c1"] / math.sqrt(2))
    assert "Ns" not in light.unconfirmed  # far below resonance, where it decides nothing


def test_running_in_makes_the_relief_of_fine_gears(spur):
    rating = spur(grade=5)
    assert rating["C"] == approx(1.9954, abs=1e-4)  # 1.5 + (1500 / 97 − 18.45)² / 18
    assert rating["Bk"] == approx(1 - rating["c1"] * 1.9954 / 250, abs=1e-4)
    assert "C" in rating.unconfirmed
    assert not spur(grade=5, Ca=20).unconfirmed


def test_tip_relief_on_one_gear_alone_leaves_the_other_end_of_contact_unrelieved(spur):
    assert spur(grade=5, Ca=[20, 0])["Bk"] == 1
    assert spur(grade=5, Ca=[20, 0], Cf=[12, 0])["C"] == 12


@pytest.mark.parametrize(
    ("material", "speed", "ya", "yb"),
    [
        ({"cls": "V_alloy", "sHlim": 800}, 500, 40, 80),
        ({"cls": "V_alloy", "sHlim": 800}, 1500, 16, 32),
        ({"cls": "V_alloy", "sHlim": 800}, 2500, 8, 16),
        ({"cls": "St", "sHlim": 300}, 500, 320 / 3, 200),
        ({"cls": "GG"}, 500, 55, 110),
        ({"cls": "GG"}, 1500, 22, 45),
        ({"cls": "GGG_ferritic"}, 2500, 11, 22),
        ({"cls": "Eh"}, 500, 3, 6),
        ({"cls": ["Eh", "GG"]}, 500, 29, 58),
    ],
)
def test_running_in_of_200_microns(spur, material, speed, ya, yb):
    rating = spur({"input_speed": speed}, fpb=200, Fbx=200, **material)
    assert (rating["ya"], rating["yb"]) == approx((ya, yb))


@pytest.mark.parametrize(("number", "B1", "B2"), [(2, 1, 0.5), (4, 0.1, 1), (5, 0.1, 0.5), ("end relief", 0.7, 0.7)])
def test_helix_modifications(spur, number, B1, B2):
    rating = spur(helix_mod=number, fsh=30, fma=40)
    assert rating["Fbx"] == approx(1.33 * B1 * 30 + B2 * 40)
    assert "B1" in rating.unconfirmed


@pytest.mark.parametrize(
    ("layout", "K"),
    [
        ({"shaft_layout": "a", "shaft_stiffened": True}, 0.48),
        ({"shaft_layout": "b"}, -0.8),
        ({"shaft_layout": "c"}, 1.33),
        ({"shaft_layout": "d", "shaft_stiffened": True}, -0.36),
        ({"shaft_K": -0.5}, -0.5),
    ],
)
def test_shaft_bending(spur, layout, K):
    shaft = {"shaft_l": 200, "shaft_s": 20, "shaft_dsh": 50, "Kv": 1} | layout  # S = 6.4 K′
    assert spur(**shaft)["fsh"] == approx(0.023 * 250 * (abs(0.7 + 6.4 * K) + 0.3) * 0.4**2)
    double = spur(beta=30, mn=None, mt=4, double_helical=True, **shaft)
    assert double["fsh"] == approx(0.046 * 250 * (abs(1.2 + 6.4 * K) + 0.3) * 0.2**2)
    assert "fsh" in double.unconfirmed


def test_a_face_that_is_partly_unloaded(spur):
    rating = spur(Kv=1, c_gb=20, Fby=100, b=20, KA=1)  # r = 100 × 20 / (2 × 500); b/h = 2.2 counts as 3
    assert rating["KHb"] == approx(2 * math.sqrt(2))
    assert rating["KFb"] == approx(rating["KHb"] ** (9 / 13))
    assert "KHb" in rating.unconfirmed
    assert rating.entries["R"].notes


def test_coarse_teeth_put_the_load_on_one_pair(spur):
    rating = spur({"torque": 100}, grade=11, KHb=1, Kv=1)
    contact = rating["eps_a"]
    assert rating["KHa"] == approx(3 / (4 - contact))
    assert rating["KFa"] == approx(contact / (0.25 * contact + 0.75))
    assert rating.entries["KHa"].notes


def test_a_web_outside_the_formula_is_held_with_a_note(spur):
    rating = spur(web_bs_b=0.1, web_sR_mn=5)
    assert rating["CR"] == approx(1 + math.log(0.2) / (5 * math.e))
    assert rating.entries["web_ratio"].notes
    assert rating["bore_2"] == approx(290 - 40)
