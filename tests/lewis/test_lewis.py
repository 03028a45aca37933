"""Published figures are from Delibaş, Uzay and Geren, doi:10.26701/ems.352444, Tables 1 to 4."""

import math
import random

import pytest

from pitchline import InputError, design
from pitchline.designing import load_method, prepare
from pitchline.starter import starter_file

# Density; the allowable stress that the row implies; the paper's module, face width and weight; the true mass.
TABLE_4 = [
    (4750, 76.4, 3.5, 45.46, 8.90, 8.31),
    (4460, 95.8, 3, 46.4, 7.31, 5.85),
    (2070, 55.6, 3.75, 56.04, 5.12, 5.12),
    (7800, 117.2, 3, 37.92, 10.45, 8.36),
    (7800, 113.3, 3, 39.21, 10.81, 8.65),
    (7800, 106.4, 3, 41.74, 11.51, 9.21),
    (7800, 103.6, 3, 42.88, 11.82, 9.46),
    (7800, 98.8, 3, 44.98, 12.40, 9.92),
    (7800, 97.0, 3, 45.82, 12.63, 10.11),
    (7800, 85.4, 3.25, 45.74, 13.66, 11.84),
    (7800, 84.4, 3.25, 46.3, 13.83, 11.98),
    (7800, 83.1, 3.25, 46.99, 14.03, 12.16),
]
STEEL = {"S": 500, "rho": 7800}


def problem(duty=(), units="si", **choices):
    paper = {"power": "10 kW", "input_speed": 1200, "output_speed": 400}
    return {"method": "lewis", "units": units, "duty": paper | dict(duty), "choices": {"NP": 20} | choices}


def failed(record):
    return {check.id for check in record.failures}


def warned(record, words):
    return any(words in warning for warning in record.warnings)


@pytest.mark.parametrize(("rho", "stress", "m", "face", "weight", "mass"), TABLE_4)
def test_each_row_of_table_4_comes_back_from_its_implied_stress(rho, stress, m, face, weight, mass):
    record = design(problem(S=5 * stress, SF=5, rho=rho))
    values = record.results()
    assert record.verdict == "pass"
    assert (values["NG"], values["Y"], values["m"]) == (60, 0.322, m)
    assert values["F"] == pytest.approx(face, rel=1e-3)
    assert values["mass"] == pytest.approx(mass, rel=2e-3)
    with_its_face = design(problem(S=5 * stress, SF=5, rho=rho, F=face))
    assert (with_its_face.verdict, with_its_face.results()["m"]) == ("pass", m)


@pytest.mark.parametrize(("rho", "stress", "m", "face", "weight", "mass"), TABLE_4)
def test_the_named_slip_gives_the_papers_weights(rho, stress, m, face, weight, mass):
    scope = prepare(problem(S=stress, SF=1, rho=rho, m=m, F=face)).walk().scope
    slip = next(one for step in scope.method.steps for one in step.mistakes if one.spec.id == "mass_linear_in_module")
    mistaken = scope.what_if({symbol: expression(scope) for symbol, expression in slip.using.items()})
    assert mistaken["mass"] == pytest.approx(weight, rel=1e-3)


def test_sizing_agrees_with_a_direct_calculation():
    draw = random.Random(6)
    for _ in range(40):
        power, speed, stress = 10 ** draw.uniform(-1.5, 2), draw.uniform(200, 3000), draw.uniform(20, 200)
        duty = {"power": power, "input_speed": speed, "output_speed": speed / 3}
        scope = prepare(problem(duty, S=stress, SF=1, rho=7800)).walk().scope
        for m in (count / 4 for count in range(1, 200)):
            velocity = math.pi * m * 20 * speed / 60000
            face = (6.1 + velocity) / 6.1 * 1000 * power / velocity / (m * 0.322 * stress)
            if face <= 5 * math.pi * m:
                break
        assert (scope["m"], scope["F"]) == (m, pytest.approx(max(face, 3 * math.pi * m)))


@pytest.mark.parametrize("material", ["AlBeMet", "Ti beta", "SAE 4140 OQT 1000", "SAE 8620 DOQT 300"])
def test_us_units_give_the_same_gears(material):
    si, us = (design(problem(units=units, material=material)).results() for units in ("si", "us"))
    assert us["m"] == si["m"]
    for symbol, factor in {"F": 25.4, "mass": 0.45359237, "sc": 0.00689476, "index": 1, "Kv": 1}.items():
        assert us[symbol] * factor == pytest.approx(si[symbol], rel=3e-3)


def test_contact_stress_is_the_peak_hertz_pressure():
    values = design(problem(material="AISI 4140 tempered at 205 C", m=3, F=37.92)).results()
    load = 1.618 * 2652.6 / math.cos(math.radians(20)) / 37.92
    radius, modulus = 22.5 * math.sin(math.radians(20)), 208000 / (2 * (1 - 0.285**2))
    half_width = math.sqrt(4 * load * radius / (math.pi * modulus))
    assert values["sc"] == pytest.approx(2 * load / (math.pi * half_width), rel=1e-3)


def test_each_strength_says_where_it_comes_from():
    worked_back = design(problem(material="AlBeMet 162")).results()
    assert (worked_back["S_basis"], worked_back["S"]) == ("worked back", pytest.approx(0.0901 * 2070))
    assert design(problem(material="AlBeMet 162", S=150)).results()["S_basis"] == "given"
    estimated = design(problem(material="SAE 4140 OQT 400"))
    assert [estimated.results()[symbol] for symbol in ("S_low", "S", "S_high")] == pytest.approx([560, 602, 700])
    assert warned(estimated, "between 560 MPa and 700 MPa")


def test_the_default_safety_factor_fits_the_papers_steels_as_its_reason_says():
    steels = load_method("lewis").library.table("ashby_materials").rows[3:]
    for row, (_, _, m, face, *_) in zip(steels, TABLE_4[3:], strict=True):
        assert prepare(problem(material=row[0], m=m)).walk().scope["F"] == pytest.approx(face, rel=0.055)


@pytest.mark.parametrize(
    ("choices", "words"),
    [
        ({"material": "AlBeMet"}, "Beryllium is a health hazard"),
        ({"material": "Ti alpha"}, "Titanium galls"),
        (STEEL | {"family": "titanium"}, "Titanium galls"),
        (STEEL, "Pitting is not rated"),
        (STEEL, "assumes that of steel"),
        (STEEL, "assumes 0.3"),
        (STEEL | {"m": 6}, "widened to 3πm"),
        (STEEL | {"m": 6, "F": 30}, "narrower than 3πm"),
        (STEEL | {"NP": 500}, "ends at 400 teeth"),
        (STEEL | {"NP": 10}, "extrapolated"),
    ],
)
def test_warnings(choices, words):
    assert warned(design(problem(**choices)), words)


@pytest.mark.parametrize(
    ("duty", "choices", "check"),
    [
        ({}, {"NP": 12}, "interference"),
        ({}, {"NG": 70}, "output_speed"),
        ({"input_speed": 18000, "output_speed": 6000}, {}, "barth_range"),
        ({}, {"m": 2}, "widest_face"),
        ({}, {"m": 3, "F": 30}, "bending"),
        ({"power": "90000 kW", "input_speed": 30, "output_speed": 10}, {}, "widest_face"),
        ({"max_center_distance": 60}, {}, "center_distance"),
    ],
)
def test_failures(duty, choices, check):
    assert check in failed(design(problem(duty, **STEEL | choices)))


def test_a_module_too_fine_is_told_the_one_that_will_do():
    record = design(problem(S=117.2, SF=1, rho=7800, m=2))
    assert [(remedy.value, remedy.mends) for remedy in record.remedies] == [(3, True)]


def test_a_chosen_face_gets_a_module_that_it_can_carry():
    record = design(problem(S=117.2, SF=1, rho=7800, F=35))  # module 3 needs 37.92 mm
    assert (record.verdict, record.results()["m"]) == ("pass", 3.25)


@pytest.mark.parametrize(
    ("choices", "field"),
    [
        ({}, "material"),
        ({"S": 500}, "rho"),
        ({"rho": 7800}, "S"),
        ({"Su": 900, "rho": 4400}, "S"),
        ({"material": "cheese"}, "material"),
        (STEEL | {"rho": 7.8}, "rho"),
        (STEEL | {"S": 70000}, "S"),
        (STEEL | {"E": 208}, "E"),
        (STEEL | {"phi": 25}, "phi"),
    ],
)
def test_refusals_name_the_field(choices, field):
    with pytest.raises(InputError) as refusal:
        design(problem(**choices))
    assert refusal.value.field == f"choices.{field}"


def test_another_pressure_angle_works_with_its_own_form_factor():
    assert design(problem(**STEEL, phi=25, Y=0.37)).verdict == "pass"


@pytest.mark.parametrize("units", ["si", "us"])
def test_the_starter_file_runs(tmp_path, units):
    path = tmp_path / "start.toml"
    path.write_text(starter_file(load_method("lewis", units)), encoding="utf-8")
    record = design(path)
    assert record.verdict == "pass"
    assert record.summary.geometry["tip_diameter_1"] == pytest.approx(record.results()["m"] * (18 + 2))
