"""Composition knows nothing of gears: here a hoist hangs one load from two ropes, the upper carrying more."""

import pytest

from pitchline import InputError
from pitchline.engine.composing import composed
from pitchline.engine.givens import read_givens
from pitchline.engine.parts import Link, Part
from pitchline.engine.problem import Problem
from pitchline.engine.recording import record_of
from pitchline.engine.walk import Walk

FILES = {
    "rules/cord/method.toml": 'borrows = "rope"\nports = { load = "W", lowest = "n" }',
    "rules/hoist/method.toml": """
        title = "Hoist"
        steps = ["load", "whole"]
        summary = { headline = "A hoist for {load}", lowest = "lowest" }
    """,
    "rules/hoist/load.toml": """
        number = "1"
        title = "Load"
        value = [{ symbol = "load", unit = "force", duty = "load", required = true }]
    """,
    "rules/hoist/whole.toml": """
        number = "2"
        title = "Whole"
        closing = true
        value = [
          { symbol = "lowest", formula = "min(each('rope', 'lowest'))" },
          { symbol = "pull", formula = "total(each('rope', 'load'))" },
        ]
    """,
}


@pytest.fixture
def hoist(rope):
    def record(choices=None, *links):
        cord = rope(FILES, method="cord")
        lower = Part("lower", "Lower rope", cord, (Link("W", "load"),), "rope")
        upper = Part("upper", "Upper rope", cord, (Link("W", "2 * lower.W"), *links), "rope")
        method = composed(rope(FILES, method="hoist"), (lower, upper))
        problem = Problem(duty={"load": 60}, choices=choices or {})
        return record_of(Walk(method, read_givens(problem, method)).run(), problem, "a test")

    return record


def test_each_part_is_mended_by_its_own_remedies(hoist):
    results = hoist().results()
    assert (results["lower.d"], results["upper.d"]) == (6, 8)  # 200/60 and 400/120 are the first above 2
    assert (results["lowest"], results["pull"]) == (pytest.approx(200 / 60), 180)


def test_the_record_has_every_step_under_its_address_and_each_parts_summary(hoist):
    record = hoist()
    assert [step.number for step in record.steps] == [
        "1",
        "lower.1",
        "lower.2",
        "lower.3",
        "upper.1",
        "upper.2",
        "upper.3",
        "2",
    ]
    assert [part.summary.headline for part in record.parts] == ["A rope of 6 mm", "A rope of 8 mm"]
    assert (record.values["upper.W"].linked, record.values["upper.W"].formula) == (True, "2 * lower.W")
    assert record.values["lowest"].formula == "min(lower.n, upper.n)"


def test_a_failure_names_its_part(hoist):
    assert [check.message for check in hoist({"upper.d": 4}).failures] == ["Upper rope: Only 0.8333."]


def test_a_plain_name_serves_every_part_unless_one_has_its_own(hoist):
    results = hoist({"lower.d": 6, "d": 8}).results()
    assert (results["lower.d"], results["upper.d"]) == (6, 8)


def test_a_value_that_is_copied_is_mended_where_it_comes_from(hoist):
    results = hoist(None, Link("d", "lower.d", "copied")).results()
    assert (results["lower.d"], results["upper.d"]) == (8, 8)


def test_an_unknown_address_is_refused(hoist):
    with pytest.raises(InputError, match="an address begins with lower or upper"):
        hoist({"middle.d": 4})
