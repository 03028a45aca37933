import random

import pytest

from pitchline.designing import prepare

KINDS = [(method, kind) for method in ("mott", "shigley") for kind in ("helical", "internal", "rack")]


def random_duty(dice, kind):
    duty = {"driver": "uniform", "driven": "moderate shock", "life": dice.choice([500, 3000, 20000])}
    if kind == "rack":
        force, speed = 10 ** dice.uniform(2.5, 4.7), 10 ** dice.uniform(-1.3, 0.4)
        return duty | {"force": f"{force:.0f} N", "speed": f"{speed:.2f} m/s", "travel": f"{dice.choice([1, 4])} m"}
    speed = round(10 ** dice.uniform(2, 3.5))
    power = f"{10 ** dice.uniform(-0.3, 2):.1f} kW"
    return duty | {"power": power, "input_speed": speed, "output_speed": round(speed / dice.uniform(1.5, 7), 1)}


def walked(method, kind, units, duty, choices=None):
    return prepare({"method": method, "kind": kind, "units": units, "duty": duty, "choices": choices or {}}).walk()


@pytest.mark.parametrize(("method", "kind"), KINDS)
def test_an_ordinary_duty_gets_a_design_that_passes_and_is_not_oversized(method, kind):
    dice = random.Random(f"{method} {kind}")
    for _ in range(6):
        duty = random_duty(dice, kind)
        walk = walked(method, kind, dice.choice(["us", "si"]), duty)
        assert walk.passes, duty
        assert 1 <= walk.scope["SF_lowest"] <= 1.5, duty


@pytest.mark.parametrize(("method", "kind"), KINDS)
def test_us_and_si_agree(method, kind):
    """The books' tables of strength and elasticity are rounded apart in each system, by up to 0.5 %."""
    dice = random.Random(f"units {method} {kind}")
    size = "mn" if kind == "helical" else "m"
    for _ in range(3):
        duty = random_duty(dice, kind)
        pins = {size: dice.choice([2, 3, 4]), "NP": dice.randint(22, 30), "F": "50 mm", "HB": 300, "Av": 8}
        pins["xP"] = dice.choice([0, 0.3])
        us, si = (walked(method, kind, units, duty, pins).scope for units in ("us", "si"))
        for symbol in ("JP", "JG", "I", "mf"):
            assert us[symbol] == pytest.approx(si[symbol], rel=1e-9)
        for symbol in ("SF_bendingP", "SF_bendingG", "SF_contactP", "SF_contactG"):
            assert us[symbol] == pytest.approx(si[symbol], rel=0.005)


@pytest.mark.parametrize("kind", ["spur", "helical", "internal"])
def test_a_fixed_center_distance_is_met_by_a_design_that_passes(kind):
    dice = random.Random(f"center {kind}")
    for _ in range(4):
        duty = random_duty(dice, kind)
        distance = round(walked("mott", kind, "si", duty).scope["C"] * dice.uniform(1, 1.3))
        walk = walked("mott", kind, "si", duty, {"C": distance})
        assert walk.passes, (duty, distance)
        assert walk.values["C"].computed == pytest.approx(distance, rel=1e-6)
