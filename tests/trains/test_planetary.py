import math
import random

import pytest

from pitchline import InputError


@pytest.fixture
def planetary(train):
    return lambda duty=None, choices=None, **head: train(
        {"output_speed": None} | (duty or {}), choices, kind="planetary", **head
    )


@pytest.mark.parametrize(
    ("held", "driving", "value"),
    [
        ("ring", "sun", 5),
        ("sun", "ring", 1.25),
        ("carrier", "sun", -4),
        ("ring", "carrier", 0.2),
        ("sun", "carrier", 0.8),
        ("carrier", "ring", -0.25),
    ],
)
def test_any_member_may_be_held(planetary, held, driving, value):
    choices = {"N_sun": 20, "N_planet": 30, "fixed": held, "input": driving}
    results = planetary(
        None, choices, find=["n_sun", "n_ring", "n_carrier", "T_sun", "T_ring", "T_carrier", "output"]
    ).results()
    assert 1750 / results[f"n_{results['output']}"] == pytest.approx(value)
    assert 20 * results["n_sun"] + 80 * results["n_ring"] == pytest.approx(100 * results["n_carrier"])
    assert results[f"T_{driving}"] == pytest.approx(20 * 63025 / 1750, rel=1e-4)
    assert (results["T_ring"], results["T_carrier"]) == pytest.approx((4 * results["T_sun"], 5 * results["T_sun"]))


def test_the_teeth_found_meet_every_condition(planetary):
    dice = random.Random(5)
    for _ in range(12):
        planets = dice.choice([3, 3, 4])
        ratio = dice.uniform(1.2, 9 if planets == 3 else 5.5)
        find = ["N_sun", "N_planet", "N_ring", "ratio"]
        results = planetary({"ratio": ratio}, {"planets": planets}, find=find).results()
        sun, planet, ring = (results[symbol] for symbol in find[:3])
        assert ring == sun + 2 * planet
        assert (sun + ring) % planets == 0
        assert planet + 2 < (sun + planet) * math.sin(math.pi / planets)
        assert results["ratio"] == pytest.approx(ratio, rel=0.02)


@pytest.mark.parametrize("ratio", [3, 5])
def test_both_meshes_are_rated_as_seen_from_the_carrier_and_share_one_planet(planetary, ratio):
    record = planetary({"ratio": ratio, "life": 1000}, method="shigley")
    results = record.results()
    planet, sun = ("P", "G") if ratio < 4 else ("G", "P")
    relative = 1750 * (1 - 1 / results["ratio"])
    assert record.verdict == "pass"
    for mesh in ("sun_mesh", "ring_mesh"):
        assert results[f"{mesh}.Wt"] == pytest.approx(1.1 * 2 * results["T_sun"] / (3 * results["D_sun"]))
        assert results[f"{mesh}.vt"] == pytest.approx(math.pi * results["D_sun"] * relative / 12)
    assert results[f"sun_mesh.Nc{sun}"] == pytest.approx(60 * 1000 * 3 * relative)
    assert results[f"sun_mesh.K_reversal{planet}"] == results["ring_mesh.K_reversalP"] == 0.7
    for symbol in ("material", "Do", "sat"):
        assert results[f"sun_mesh.{symbol}{planet}"] == results[f"ring_mesh.{symbol}P"]


def test_juvinalls_20_and_70_do_not_take_four_planets(planetary):
    record = planetary(None, {"N_sun": 20, "N_ring": 70, "planets": 4})
    assert "assembly" in [check.id for check in record.failures]


def test_planets_that_strike_each_other_fail(planetary):
    record = planetary(None, {"N_sun": 18, "N_planet": 54, "planets": 4})
    assert "planets_clear" in [check.id for check in record.failures]


def test_a_ring_that_is_one_tooth_short_is_shifted_onto_the_suns_axis(planetary):
    record = planetary(None, {"N_sun": 25, "N_planet": 28, "N_ring": 80})
    assert record.verdict == "pass"
    assert record.values["ring_mesh.xG"].value > 0
    assert record.values["ring_mesh.C_mesh"].value == pytest.approx(record.values["sun_mesh.C"].value)


def test_a_ratio_beyond_one_set_points_to_the_train(planetary):
    with pytest.raises(InputError, match='kind = "train"'):
        planetary({"ratio": 20})


def test_the_member_that_neither_drives_nor_is_driven_is_held(planetary):
    choices = {"N_sun": 20, "N_planet": 30, "input": "sun", "output": "ring"}
    assert planetary(None, choices, find=["n_ring"]).results()["n_ring"] == pytest.approx(-1750 / 4)
