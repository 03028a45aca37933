import itertools

import pytest

from pitchline import design
from pitchline.review import diff


def by_symbol(changes):
    return {change.symbol: change for change in changes}


def test_causes_are_apart_from_effects(record, stronger):
    found = diff(record, stronger)
    assert [(one.symbol, one.before_text, one.after_text) for one in found.inputs] == [("P", "3 hp", "4 hp")]
    assert found.safety[0].symbol == record.summary.lowest
    assert by_symbol(found.effects)["Wt"].percent == pytest.approx(100 / 3)
    assert found.files == ()
    assert diff(record, record).unchanged


def test_pinning_the_same_value_is_a_change_without_effects(chipper):
    found = diff(design(chipper), design(chipper | {"choices": {"Pd": {"value": 12, "reason": "in stock"}}}))
    assert [(one.symbol, one.note, one.percent) for one in found.inputs] == [("Pd", "now pinned: in stock", None)]
    assert found.safety == ()


def test_unit_systems_compare_in_the_first_ones(chipper):
    chipper["duty"]["power"] = "3 hp"
    chipper["choices"] = {"Pd": 12, "F": "1 in"}
    found = diff(design(chipper), design(chipper | {"units": "si"}))
    assert found.inputs == ()
    assert not {"DP", "DG", "C", "vt"} & by_symbol(found.effects).keys()
    wider = design(chipper | {"units": "si", "choices": {"Pd": 12, "F": "31.75 mm"}})
    assert [(one.after_text, one.percent) for one in diff(design(chipper), wider).inputs] == [("1.25 in", 25)]


def test_checks_that_change_are_listed(chipper):
    failing = design(chipper | {"choices": {"Pd": 48, "F": 0.1}})
    found = diff(design(chipper), failing)
    assert found.verdicts == ("pass", "fail")
    assert {check.id for check in found.checks if check.after == "fails"} == {check.id for check in failing.failures}


def test_different_methods_compare_their_lowest_safety_factors(example_records):
    for first, second in itertools.combinations({one.problem.method: one for one in example_records}.values(), 2):
        found = diff(first, second)
        lowest = [record.values[record.summary.lowest].value for record in (first, second)]
        assert [found.safety[0].before, found.safety[0].after] == lowest
        assert found.files == ()
        assert "methods differ" in found.notes[0]


def test_a_problem_file_is_designed_on_the_fly(record, path, house_rules):
    problem = path.with_name("drive.toml")
    problem.write_text(record.problem.to_toml(), encoding="utf-8")
    assert diff(path, problem).unchanged
    assert "custom/tables/overload_factor.toml" in [file.name for file in diff(path, problem, rules=house_rules).files]
