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
    assert verified.geometry
    assert verified.digests == load_method(problem.method, units, kind=problem.kind).digests
