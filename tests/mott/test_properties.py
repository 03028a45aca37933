import pytest

from pitchline.designing import load_library, prepare

SAFETY = ["SF_bendingP", "SF_bendingG", "SF_contactP", "SF_contactG"]
METHODS = ["mott", "shigley"]


def walk(duty, method="mott", units="us", **choices):
    return prepare({"method": method, "units": units, "duty": duty, "choices": choices}).walk()


def the_gears(done):
    """Choices that pin the gears of a finished US walk, in any units."""
    scope = done.scope
    pins = {symbol: scope[symbol] for symbol in ("Pd", "NP", "NG", "Av", "materialP", "materialG", "treatmentP")}
    return pins | {"treatmentG": scope["treatmentG"], "F": f"{scope['F']!r} in"}


@pytest.mark.parametrize("seed", range(60))
def test_an_ordinary_duty_gets_a_safe_design_of_standard_size(ordinary_duty, seed):
    duty, units = ordinary_duty(seed), ["us", "si"][seed % 2]
    done = walk(duty, METHODS[seed % 3 == 0], units)
    scope = done.scope
    assert done.passes
    assert 1 <= min(scope[symbol] for symbol in SAFETY) <= 1.5
    assert duty["output_speed"][0] <= scope["n_out"] <= duty["output_speed"][1]
    table, size = ("standard_pitches", "Pd") if units == "us" else ("standard_modules", "m")
    assert load_library().table(table).has_row(scope[size])
    assert scope["materialP"] != "SAE 1340 OQT 1000"
    assert scope["treatmentP"] != "through-hardened" or 180 <= scope["HBP"] <= 400


@pytest.mark.parametrize("seed", range(10))
def test_a_speed_increaser_has_its_pinion_on_the_output(ordinary_duty, seed):
    duty = ordinary_duty(seed)
    fast, duty["input_speed"] = duty["input_speed"] * 1.2, sum(duty["output_speed"]) / 2
    duty["output_speed"] = [0.995 * fast, 1.005 * fast]
    done = walk(duty)
    assert done.passes
    assert done.scope["NP"] < done.scope["NG"]
    assert done.scope["nP"] == pytest.approx(fast, rel=0.005)
    assert done.scope["nG"] == pytest.approx(duty["input_speed"])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(8))
def test_the_same_gears_agree_in_us_and_si(ordinary_duty, method, seed):
    duty = ordinary_duty(seed)
    us = walk(duty, method)
    # Mott's size factor has a column of its own for modules, which is no exact conversion.
    same_size_factor = {"Ks": us.scope["Ks"]} if method == "mott" else {}
    si = walk(duty, method, "si", **the_gears(us), **same_size_factor)
    factors = {"C": 25.4, "Wt": 4.448222, "vt": 0.00508, "TG": 0.1129848, "stP": 0.006894757, "mass": 0.4535924}
    for symbol, factor in (factors | dict.fromkeys(SAFETY, 1)).items():
        # The source's SI strengths are rounded to three or four figures.
        assert si.scope[symbol] == pytest.approx(us.scope[symbol] * factor, rel=1e-3), symbol


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(8))
def test_more_load_lowers_every_safety_factor(ordinary_duty, method, seed):
    duty = ordinary_duty(seed)
    first = walk(duty, method)
    loaded = walk(duty | {"power": first.scope["P"] * (1.01 + seed / 4)}, method, **the_gears(first))
    assert all(loaded.scope[symbol] < first.scope[symbol] for symbol in SAFETY)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(8))
def test_at_its_capacity_a_pair_has_exactly_the_service_factor(ordinary_duty, method, seed):
    duty, service = ordinary_duty(seed), 1 + seed / 16
    first = walk(duty, method, SF=service)
    full = walk(duty | {"power": first.scope["Pcap"]}, method, SF=service, **the_gears(first))
    assert min(full.scope[symbol] for symbol in SAFETY) == pytest.approx(service, rel=1e-9)
    assert full.passes
