import pytest

from pitchline import design
from pitchline.designing import load_method
from pitchline.engine.scope import Scope

DUTY = {"power": 5, "input_speed": 1750, "output_speed": 500, "driver": "electric motor", "driven": "fan"}
RACK_DUTY = {"force": 500, "speed": 100, "travel": 60, "driver": "electric motor", "driven": "fan"}


@pytest.fixture
def problem():
    """An ordinary duty in US units for a kind, with any choices."""

    def made(kind, method="mott", duty=None, **choices):
        usual = RACK_DUTY if kind == "rack" else DUTY
        return {"method": method, "kind": kind, "units": "us", "duty": usual | (duty or {}), "choices": choices}

    return made


@pytest.fixture
def values():
    """The values that follow from some givens, each worked out when it is read."""

    def scope(kind, method="mott", **given):
        return Scope(load_method(method, "us", kind=kind), given)

    return scope


@pytest.fixture
def found():
    def results(kind, find, method="mott", duty=None, **choices):
        problem = {"method": method, "kind": kind, "units": "us", "find": find, "duty": duty or {}, "choices": choices}
        return design(problem).results()

    return results
