"""Shigley's further inputs. Figures are from his Figs. 14-3, 14-4 and 14-15 and Table 14-6."""

import pytest

from pitchline import InputError, design
from pitchline.report import render_html

DUTY = {"power": 5, "input_speed": 300, "life": "1e8 cycles", "driver": "uniform", "driven": "uniform"}
PAIR = {"NP": 18, "NG": 54, "Pd": 6, "F": 2, "Qv": 6}


def rated(units="us", duty=DUTY, **choices):
    return design({"method": "shigley", "units": units, "duty": duty, "choices": PAIR | choices})


def test_temperature_lowers_both_factors_and_a_poor_finish_the_contact_one():
    plain, hot, rough = (rated(HB=300, **extra).results() for extra in ({}, {"KT": 1.25}, {"Cf": 1.21}))
    modes = ("SF_bendingP", "SF_contactP")
    assert [hot[mode] / plain[mode] for mode in modes] == pytest.approx([0.8, 0.8])
    assert [rough[mode] / plain[mode] for mode in modes] == pytest.approx([1, 1 / 1.1])


def test_the_lower_pitting_curve():
    assert rated(HB=300, lower_ZN=True).results()["ZNP"] == pytest.approx(2.466 * 1e8**-0.056)


@pytest.mark.parametrize(
    ("choices", "sat", "sac"),
    [
        ({"material": "Nitralloy 135M", "HB": 300}, 86.2 * 300 + 12730, 170000),
        ({"material": "Nitralloy 135M", "HB": 300, "grade": 2}, 113.8 * 300 + 16650, 183000),
        ({"treatment": "nitrided", "HB": 300}, 82.3 * 300 + 12150, 150000),
        ({"treatment": "carburized", "grade": 3}, 75000, 275000),
    ],
)
def test_nitrided_and_grade_3_steels(choices, sat, sac):
    results = rated(**choices).results()
    assert (results["satP"], results["sacP"]) == pytest.approx((sat, sac))


@pytest.mark.parametrize(
    ("typed", "machine"),
    [
        ("multicylinder gasoline engine", "multicylinder engine"),
        ("a four-cylinder diesel engine", "multicylinder engine"),
        ("three-phase induction motor", "electric motor"),
        ("single-cylinder petrol engine", "single-cylinder engine"),
    ],
)
def test_a_machine_may_be_named_in_more_words(typed, machine):
    assert rated(duty=DUTY | {"driver": typed}).results()["driver"] == machine


@pytest.mark.parametrize("typed", ["diesel engine", "hydraulic motor"])
def test_words_that_bear_on_the_shock_are_not_passed_over(typed):
    with pytest.raises(InputError, match="unknown driving machine"):
        rated(duty=DUTY | {"driver": typed})


def test_the_report_has_shigleys_symbols_for_its_units():
    us, si = rated(), rated("si", F=50)
    assert [us.values[symbol].shown for symbol in ("satP", "SF_contactP", "vt")] == ["S_t,P", "S_H,P", "V"]
    assert [si.values[symbol].shown for symbol in ("F", "I", "Km")] == ["b", "Z_I", "K_H"]
    assert "Wᵗ" in render_html(us)
