import math
import random

import pytest

from pitchline.designing import prepare


def random_train(dice, method):
    speed, ratio = dice.choice([960, 1450, 1750, 2900]), 10 ** dice.uniform(math.log10(8), math.log10(200))
    duty = {"power": round(10 ** dice.uniform(-0.3, 1.5), 1), "input_speed": speed, "life": 10000}
    duty |= {
        "output_speed": [0.995 * speed / ratio, 1.005 * speed / ratio],
        "driver": "uniform",
        "driven": "moderate shock",
    }
    choices = {"stage_kind": dice.choice(["spur", "helical"]), "efficiency": dice.choice([1, 0.98])}
    return {"method": method, "kind": "train", "units": dice.choice(["us", "si"]), "duty": duty, "choices": choices}


@pytest.fixture(
    scope="module", params=[(method, seed) for method in ("mott", "shigley", "iso6336") for seed in (1, 2)], ids=str
)
def designed(request):
    method, seed = request.param
    problem = random_train(random.Random(f"{method} {seed}"), method)
    return problem, prepare(problem).walk()


def test_a_random_duty_passes_and_lands_in_a_window_of_one_percent(designed):
    problem, walk = designed
    stages = [part for part in walk.method.parts if part.group == "stage"]
    speed = problem["duty"]["input_speed"]
    for stage in stages:
        pinion, gear = (walk.scope[stage.at(stage.method.ports[f"teeth_{i}"].text)] for i in (1, 2))
        speed *= pinion / gear
    low, high = problem["duty"]["output_speed"]
    assert walk.passes
    assert low <= speed <= high


def test_power_and_torque_balance(designed):
    problem, walk = designed
    scope, stages = walk.scope, walk.scope["stages"]
    watts_per_unit = {"us": 12 * 33000, "si": 60 * 1000}[walk.method.units]
    for number in range(1, stages + 2):
        power = scope["P"] * problem["choices"]["efficiency"] ** (number - 1)
        torque, speed = scope[f"shaft{number}.T"], scope[f"shaft{number}.n"]
        assert 2 * math.pi * torque * speed / watts_per_unit == pytest.approx(power)


def test_each_stage_is_the_pair_that_its_duty_gives_alone(designed):
    problem, walk = designed
    for stage in (part for part in walk.method.parts if part.group == "stage"):
        own = {symbol: walk.scope[stage.at(symbol)] for symbol in ("P", "n_in", "n_out_min", "n_out_max")}
        duty = {"power": f"{own['P']!r} {stage.method.rules['P'].unit}", "input_speed": own["n_in"]}
        duty["output_speed"] = [own["n_out_min"], own["n_out_max"]]
        head = {"kind": problem["choices"]["stage_kind"], "choices": {}}
        alone = prepare(problem | head | {"duty": problem["duty"] | duty}).walk()
        for symbol, entry in alone.values.items():
            if isinstance(entry.value, float | int):
                assert walk.scope[stage.at(symbol)] == pytest.approx(entry.value, rel=1e-9), stage.at(symbol)
