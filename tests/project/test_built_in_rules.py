"""A command takes the built-in rule files as sound, so this is where they are verified."""

import pytest

from pitchline.designing import blank_problem, load_library, load_method, method_labels
from pitchline.engine.compiler import compile_method
from pitchline.engine.library import Library


@pytest.fixture(scope="module")
def doubting(examples):
    return Library(examples.parent / "rules", examples.parent / "tables", load_library().functions.values())


@pytest.mark.parametrize("units", ["us", "si"])
@pytest.mark.parametrize("label", method_labels())
def test_every_method_and_kind_passes_the_checks_that_a_users_files_get(doubting, label, units):
    problem = blank_problem(label)
    verified = compile_method(doubting, problem.method, units, problem.kind)
    trusted = load_method(problem.method, units, kind=problem.kind)
    assert verified.geometry or verified.spec.assembled_by
    assert verified.digests == (trusted.head or trusted).digests


@pytest.mark.parametrize("units", ["us", "si"])
def test_so_does_a_shaft(doubting, units):
    assert "R_A" in compile_method(doubting, "common/shaft", units).rules
