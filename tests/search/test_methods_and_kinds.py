"""Whatever the method and the kind, a row that is pinned in `design` gives the same numbers, and passes."""

import math

import numpy as np
import pytest

from pitchline import InputError
from pitchline.designing import prepare
from pitchline.engine.givens import values_of
from pitchline.search import explore
from pitchline.search.declaration import search_of
from pitchline.search.space import space_of
from pitchline.search.sweep import Sweep
from pitchline.search.wishes import Wishes

MACHINES = {"driver": "electric motor", "driven": "uniform", "life": "5000 h"}
PAIR = MACHINES | {"power": "15 kW", "input_speed": 1450, "ratio": 3.5}
RACK = MACHINES | {"force": "2 kN", "speed": "0.5 m/s", "travel": "1 m"}
STEEL = {"material": "SAE 4140 OQT 1000"}
CASES = {
    "helical by mott": ("mott", "helical", "us", PAIR, STEEL),
    "helical by shigley, short life": ("shigley", "helical", "si", PAIR | {"life": "10 h"}, STEEL),
    "helical at a center distance": ("mott", "helical", "us", PAIR, {"C": "120 mm"}),
    "internal by mott": ("mott", "internal", "us", PAIR, STEEL),
    "internal by shigley": ("shigley", "internal", "si", PAIR | {"ratio": 1.7}, STEEL),
    "rack by mott": ("mott", "rack", "us", RACK, STEEL),
    "rack by shigley": ("shigley", "rack", "si", RACK | {"input_speed": 150}, {}),
    "spur at a center distance": ("mott", "", "us", PAIR, {"C": 4.5, "phi": 25}),
    "iso": ("iso6336", "", "si", PAIR, {"mn": 4}),
    "iso helical in US units": ("iso6336", "helical", "us", PAIR, {"cls": "Eh", "Pnd": 8}),
    "iso at a center distance, short life": ("iso6336", "", "si", PAIR | {"life": "10 h"}, {"a": 125}),
}


def problem_of(case):
    return dict(zip(("method", "kind", "units", "duty", "choices"), CASES[case], strict=True))


def warnings_of(walk):
    broken = {check.message for check in walk.checks if not check.passed and check.severity == "warning"}
    return broken.union(*(entry.warnings for entry in walk.values.values()))


@pytest.mark.parametrize("case", CASES)
def test_every_row_is_what_design_makes_of_its_pins(case, nearly):
    front = explore(problem_of(case), max_teeth=18)
    assert len(front.designs) > 1
    for row in front.designs:
        job = prepare(row.problem)
        walk = job.walk()
        assert walk.passes
        assert warnings_of(walk) == set(row.warnings)
        if job.method.units == job.method.problem_units:
            assert {symbol: entry.value for symbol, entry in walk.values.items()} == nearly(row.values)
        else:
            assert job.record(walk).results() == nearly(row.values)


@pytest.mark.parametrize(
    ("case", "pins", "safety"),
    [
        ("iso", {"mn": 3, "cls": "Eh"}, ["SH_1", "SH_2", "SF_1", "SF_2"]),
        ("helical by mott", STEEL | {"Pnd": 10, "phi_n": 20, "psi": 30}, ["SF_contactP", "SF_bendingP", "SF_bendingG"]),
    ],
)
def test_the_sweep_judges_each_candidate_as_design_does(case, pins, safety):
    problem = problem_of(case) | {"duty": PAIR | {"ratio": 1.2, "power": "9 kW"}, "choices": pins}
    job = prepare(problem)
    search = search_of(job.method)
    with np.errstate(all="ignore"):
        (block,) = space_of(search, values_of(job.givens), 21).blocks()
        block, rating = Sweep(search, job, Wishes()).rated(block)
    within_limits = np.broadcast_to(block.scope.wanted, block.shape)
    index = tuple(axis[-14:] for axis in np.nonzero(within_limits))
    feasible = np.broadcast_to(rating.feasible, block.shape)[index]
    for at, choices in enumerate(block.pins(index)):
        walk = prepare(problem | {"choices": pins | choices}).walk()
        assert [block.at(block.scope[symbol], index)[at] for symbol in safety] == pytest.approx(
            [walk.scope[symbol] for symbol in safety], rel=1e-9
        )
        assert feasible[at] == walk.passes
    assert len(feasible) > 5


def test_a_helical_pair_meets_a_center_distance_by_its_helix():
    front = explore(problem_of("helical by mott"), center_distance=5.03, max_teeth=22)
    assert front.designs
    for values in (row.values for row in front.designs):
        assert (values["NP"] + values["NG"]) / (2 * values["Pnd"] * math.cos(math.radians(values["psi"]))) == (
            pytest.approx(5.03)
        )
        assert 8 <= values["psi"] <= 35


def test_an_iso_search_gives_its_objectives_in_the_problems_units_and_keeps_the_margin():
    front = explore(problem_of("iso helical in US units"), margin=20, center_distance=5, max_teeth=20)
    assert [objective.unit for objective in front.objectives] == ["in", "lb", "HV"]
    assert front.csv().splitlines()[0].split(",")[2:5] == ["mass (lb)", "hardness (HV)", "a (in)"]
    assert front.designs
    for row in front.designs:
        values = row.values
        cubic_inches = math.pi / 4 * (values["d_1"] ** 2 + values["d_2"] ** 2) * values["b"]
        assert row.figures["mass"] == pytest.approx(0.2829 * cubic_inches, rel=1e-3)  # 7830 kg/m³
        assert row.figures["center_distance"] == pytest.approx(5)
        assert min(values["SH_1"], values["SH_2"]) >= 1.2 * values["SHmin"]
        assert min(values["SF_1"], values["SF_2"]) >= 1.2 * values["SFmin"]


def test_a_pair_that_design_shifts_to_a_pinned_center_distance_is_offered(chipper):
    chipper["duty"]["output_speed"] = 462
    front = explore(chipper | {"choices": {"C": 3.03}}, max_teeth=18)
    assert front.designs == (front.own,)
    assert front.own.values["xP"] + front.own.values["xG"] != 0
    assert "shift" in front.own.figures


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"hunting": True}, "hunting: needs two tooth counts"),
        ({"center_distance": 3}, "center_distance: these gears have no center distance"),
        ({"minimize": "center_distance"}, "minimize: must be one of diameter, mass, hardness"),
    ],
)
def test_what_a_rack_lacks_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        explore(problem_of("rack by mott"), **options)
