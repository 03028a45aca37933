"""On a small space, the search must agree with `design` run on every candidate one by one."""

import random
from itertools import product

import numpy as np
import pytest

from pitchline import design
from pitchline.designing import prepare
from pitchline.engine.givens import values_of
from pitchline.engine.walk import Walk
from pitchline.review import save_record, verify
from pitchline.search import explore
from pitchline.search.columns import labels
from pitchline.search.declaration import search_of
from pitchline.search.mending import mended
from pitchline.search.rating import rate
from pitchline.search.space import space_of
from pitchline.search.wishes import Wishes

SIZES = {"us": ("Pd", (12, 16)), "si": ("m", (1.5, 2))}
MATERIALS = [
    ("SAE 4140 OQT 1300", "through-hardened"),
    ("SAE 4140 OQT 1000", "through-hardened"),
    ("SAE 4140 OQT 1000", "flame or induction, 50 HRC"),
    ("SAE 4140 OQT 1000", "flame or induction, 54 HRC"),
    ("SAE 4320 DOQT 300", "carburized"),
]
MOST_TEETH = 18
CASES = {
    "mott": ("mott", "us", {}, {}),
    "shigley in SI": ("shigley", "si", {}, {"F": 20}),
    "short life in SI": ("mott", "si", {"life": "20 h", "power": "6 hp"}, {"F": 22}),
    "short life by shigley": ("shigley", "us", {"life": "5e6 cycles", "max_center_distance": 3}, {"F": 1}),
    "increaser": ("mott", "us", {"input_speed": 463, "output_speed": [1745, 1755]}, {"F": 1.1}),
    "too fast for its quality": (
        "mott",
        "us",
        {"input_speed": 12250, "output_speed": [3234, 3245], "power": "12 hp", "application": "cement kiln"},
        {"F": 1},
    ),
}


@pytest.fixture
def small(overlay):
    return overlay(
        {
            "agma/standard_pitches": lambda row: row[0] in SIZES["us"][1],
            "agma/standard_modules": lambda row: row[0] in SIZES["si"][1],
            "materials/steels": lambda row: row[1] == "4140",
        }
    )


def problem_of(case, chipper):
    method, units, duty, choices = CASES[case]
    duty = chipper["duty"] | {"power": "3 hp", "output_speed": [462, 463.5]} | duty
    return {"method": method, "units": units, "duty": duty, "choices": choices}


def every_candidate(problem):
    """The space, written out without the search's help."""
    (low, high), speed, pinned = problem["duty"]["output_speed"], problem["duty"]["input_speed"], problem["choices"]
    symbol, sizes = SIZES[problem["units"]]
    pairs = [
        (pinion, gear)
        for pinion, gear in product(range(12, MOST_TEETH + 1), range(12, 200))
        if pinion <= gear and low <= speed * (gear / pinion if low > speed else pinion / gear) <= high
    ]
    angles = [pinned["phi"]] if "phi" in pinned else [20, 25]
    for (pinion, gear), size, phi, (steel, treatment) in product(pairs, sizes, angles, MATERIALS):
        tooth = 1 / size if symbol == "Pd" else size
        for face in [pinned["F"]] if "F" in pinned else [count * tooth for count in range(8, 17)]:
            geometry = {symbol: size, "NP": pinion, "NG": gear, "phi": phi, "F": face}
            yield geometry | {"material": steel, "treatment": treatment}


def walked(problem, choices, rules):
    """The walk of one candidate, which ends before any remedy that would make it another design."""
    job = prepare(problem | {"choices": choices}, rules=rules)
    walk = Walk(job.method, job.givens)
    while not walk.finished:
        walk.next()
        if all(check.spec.kind != "strength" for check in walk.failed_checks()):
            walk.mend(take_advice=False)
    return walk


def identity(values):
    return (*(round(values[symbol], 9) for symbol in ("m", "NP", "NG", "phi", "F")), values["make"])


def scores(values):
    return tuple(round(values[symbol], 8) for symbol in ("C", "mass", "hardness"))


def pareto(points):
    return sorted(p for p in points if not any(q != p and all(map(float.__le__, q, p)) for q in points))


@pytest.mark.parametrize("case", CASES)
def test_every_candidate_and_the_front_equal_design(case, chipper, small, nearly):
    problem = problem_of(case, chipper)
    walks = [walked(problem, choices, small) for choices in every_candidate(problem)]
    expected = {identity(walk.scope): walk for walk in walks}
    assert 0 < sum(walk.passes for walk in walks) < len(walks)

    job = prepare(problem, rules=small)
    with np.errstate(all="ignore"):
        (block,) = space_of(search_of(job.method), values_of(job.givens), MOST_TEETH).blocks()
        scope = mended(search_of(job.method), block.scope)
        rating = rate(search_of(job.method), scope, job.givens, Wishes())
        rated = {symbol: labels(scope[symbol]) for symbol, rule in job.method.rules.items() if not rule.on_request}
    codes = {symbol: np.broadcast_to(column.codes, block.shape) for symbol, column in rated.items()}
    feasible, warned = (np.broadcast_to(mask, block.shape) for mask in (rating.feasible, rating.warned))
    for index in np.ndindex(block.shape):
        values = {symbol: column.values[codes[symbol][index]] for symbol, column in rated.items()}
        walk = expected.pop(identity(values))
        assert feasible[index] == walk.passes
        assert warned[index] == any(not check.passed and check.severity == "warning" for check in walk.checks)
        present = {symbol: value for symbol, value in values.items() if value is not None}
        assert present == nearly({symbol: entry.value for symbol, entry in walk.values.items()})
    assert not expected

    own = job.walk()
    passing = {scores(walk.scope) for walk in [*walks, own] if walk.passes}
    front = explore(problem, rules=small, max_teeth=MOST_TEETH)
    assert [scores(row.values) for row in front.designs] == pareto(passing)


@pytest.mark.parametrize("case", ["shigley in SI", "short life in SI", "too fast for its quality"])
def test_every_row_verifies_once_picked(case, chipper, small, tmp_path, nearly):
    front = explore(problem_of(case, chipper), rules=small, max_teeth=MOST_TEETH)
    assert front.designs
    for row in front.designs:
        record = design(row.problem, rules=small)
        assert record.verdict == "pass"
        assert record.results() == nearly(row.values)
        assert {symbol: type(value) for symbol, value in record.results().items()} == {
            symbol: type(value) for symbol, value in row.values.items()
        }
        assert sorted(record.warnings) == sorted(row.warnings)
        save_record(record, path := tmp_path / f"{row.number}.record.toml")
        assert verify(path, small).intact


@pytest.mark.parametrize("seed", range(10))
def test_the_best_row_is_no_larger_than_the_procedures_own_and_passes(seed, nearly):
    pick = random.Random(seed)
    speed = pick.choice([100, 575, 1750, 3450, 9000])
    duty = {
        "power": f"{10 ** pick.uniform(-1, 2.5):.3g} hp",
        "input_speed": speed,
        "output_speed": speed / pick.choice([0.4, 1, 1.7, 3.3, 8]),
        "life": pick.choice([5, 300, 20000]),
    }
    method, units = pick.choice(["mott", "shigley"]), pick.choice(["us", "si"])
    problem = {"method": method, "units": units, "duty": duty, "choices": {"Ko": 1.5}}
    own, best = prepare(problem).walk(), explore(problem, max_teeth=24).designs[0]
    assert not own.passes or best.values["C"] <= own.scope["C"] * (1 + 1e-9)
    again = prepare(best.problem).walk()
    assert again.passes
    assert {symbol: entry.value for symbol, entry in again.values.items()} == nearly(best.values)
