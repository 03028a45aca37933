import pytest

from pitchline.inputs import spellings
from pitchline.inputs.errors import InputError
from pitchline.inputs.units import convert, unit_of

# One US unit in its SI unit, to the seven figures of NIST SP 811, Appendix B.8.
FACTORS = {
    "power": 0.7456999,
    "length": 25.4,
    "force": 4.448222,
    "torque": 0.1129848,
    "stress": 6.894757e-3,
    "velocity": 5.08e-3,
    "mass": 0.4535924,
    "density": 2.767990e4,
    "root_stress": 6.894757e-3**0.5,
}


@pytest.mark.parametrize("kind", FACTORS)
def test_each_kind_converts_both_ways(kind):
    us, si = unit_of(kind, "us"), unit_of(kind, "si")
    assert convert(1, us, si) == pytest.approx(FACTORS[kind], rel=5e-7)
    assert convert(convert(3, us, si), si, us) == pytest.approx(3, rel=1e-13)


def test_a_literal_unit_is_the_same_in_both_systems():
    assert [unit_of(unit, system) for unit in ("", "rpm") for system in ("us", "si")] == ["", "", "rpm", "rpm"]


def test_round_values_stay_round():
    assert (convert(25.4, "mm", "in"), convert(122.9, "ksi", "psi"), convert(60, "rpm", "Hz")) == (1, 122900, 1)


@pytest.mark.parametrize(("unit", "to"), [("mm", "N"), ("°", ""), ("cycles", "rad"), ("HB", "HV"), ("mm**9**9", "mm")])
def test_wrong_dimensions_are_refused(unit, to):
    with pytest.raises(InputError):
        convert(1, unit, to)


def test_pint_knows_every_name_that_it_can_be_given():
    import pint

    registry = pint.UnitRegistry()
    tables = (*spellings._ANY_CASE.values(), *filter(None, spellings._EXACT_CASE.values()))
    names = {name for powers in tables for name in powers} - set(spellings.OWN_UNITS)
    assert [name for name in names if name not in registry] == []
