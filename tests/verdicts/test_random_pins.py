"""Whatever is pinned, a PASS never contradicts its own record."""

import random
from functools import cache
from pathlib import Path

import pytest

from pitchline import InputError, design
from pitchline.designing import prepare
from pitchline.engine.problem import read_problem
from pitchline.engine.summary import summary_of
from pitchline.gears.outline import Pair

EXAMPLES = Path(__file__).parents[2] / "examples"
FILES = {"mott": "wood_chipper", "shigley": "wood_chipper", "lewis": "light_gears", "iso6336": "rolling_mill/after"}
# A record that passes must have the first of each pair at least as large as the second, wherever it has both.
ORDERED = [
    ("Pcap", "P"),
    ("P_perm", "P"),
    ("life_hours", "Lh"),
    ("F", "F_needed"),
    ("satP", "sat_reqP"),
    ("satG", "sat_reqG"),
    ("sacP", "sac_reqP"),
    ("sHP_1", "sH_1"),
    ("sFP_1", "sF_1"),
    ("n_out", "n_out_min"),
    ("n_out_max", "n_out"),
]
DRAWS = {"mott": 60, "shigley": 30, "lewis": 150, "iso6336": 80}
SLACK = 0.995  # a pin may be a figure rounded by 0.2 %


@cache
def example(method):
    problem = read_problem(EXAMPLES / f"{FILES[method]}.toml").model_dump(exclude_defaults=True) | {"method": method}
    record = design(problem)
    numbers = {symbol: entry for symbol, entry in record.values.items() if isinstance(entry.value, float)}
    free = {symbol: entry.value for symbol, entry in numbers.items() if entry.origin != "given" and entry.value}
    return problem, free, [symbol for symbol in free if numbers[symbol].step >= "2"]


def pinned_at_random(method, draw):
    problem, free, late = example(method)
    pins = {symbol: free[symbol] * draw.choice([0.5, 0.8, 0.95, 1.05, 1.3, 3]) for symbol in draw.sample(late, 2)}
    if draw.random() < 0.3:
        pins[draw.choice(list(free))] = draw.uniform(0.1, 3)
    choices = problem.get("choices", {}) | pins
    if method != "iso6336" and draw.random() < 0.3:
        choices["NP"] = draw.randint(9, 20)
    duty = problem["duty"] | {"power": prepare(problem).givens["P"].value * draw.choice([1, 1, 2])}
    return problem | {"duty": duty, "choices": choices}


@pytest.mark.parametrize("method", FILES)
def test_no_pass_contradicts_its_own_record(method):
    draw, passed = random.Random(method), 0
    for _ in range(DRAWS[method]):
        problem = pinned_at_random(method, draw)
        try:
            walk = prepare(problem).walk()
        except InputError:
            continue
        if not walk.passes:
            continue
        passed += 1
        values, summary = {symbol: entry.value for symbol, entry in walk.values.items()}, summary_of(walk)
        for row in summary.safety:
            assert min(values[symbol] for symbol in row.symbols) >= SLACK * values[row.required], problem
        for larger, smaller in ORDERED:
            if larger in values and smaller in values:
                assert values[larger] >= SLACK * values[smaller], (larger, problem)
        outlines = Pair.from_geometry(summary.geometry)
        assert outlines.contact_ratio >= 1, problem
        assert max(map(outlines.interference, outlines.members)) < 0.01 * outlines.pinion.module, problem
    assert passed >= 5
