import math
import random
import shutil

import pytest
from pydantic import ValidationError

from pitchline import InputError, design
from pitchline.review import verify
from pitchline.review.consistency import contradictions

OLDER = ("made_with", "Pitchline 0.0.1")
either_seal = pytest.mark.parametrize("reseal", [False, True])


def places(found):
    return [edit.place for edit in found.edits]


def leaves(data, place=()):
    if isinstance(data, dict | list):
        for key, item in data.items() if isinstance(data, dict) else enumerate(data):
            yield from leaves(item, (*place, key))
    elif data is not None:
        yield place, data


def another(value):
    if isinstance(value, bool):
        return not value
    if isinstance(value, str):
        return {"pass": "fail", "fail": "warning", "us": "si", "formula": "table"}.get(value, value + "x")
    return value + 1 if isinstance(value, int) else value * (1 + 1e-6) + 1e-9


def test_every_example_is_intact_and_agrees_with_itself(example_records):
    for record in example_records:
        assert verify(record).status == "intact"
        assert contradictions(record, None) == []


@pytest.fixture
def designed_once(monkeypatch):
    """Most edits leave the problem alone, and designing it again for each would take most of the time."""
    records = {}

    def remembered(problem, *, rules):
        if (key := repr((problem, rules))) not in records:
            records[key] = design(problem, rules=rules)
        return records[key]

    monkeypatch.setattr("pitchline.review.verifying.design", remembered)


@either_seal
@pytest.mark.usefixtures("designed_once")
def test_changing_any_one_leaf_is_caught(record, edit, reseal):
    """One leaf of every kind, drawn at random from the thousands that a record has."""
    kinds = {}
    for place, value in leaves(record.model_dump(mode="json", exclude_defaults=True)):
        kinds.setdefault((place[0], place[-1] if len(place) > 2 and "inputs" not in place else ""), []).append(
            (place, value)
        )
    draw, tried = random.Random(reseal), 0
    for place, value in (draw.choice(options) for options in kinds.values()):
        if reseal and place[0] in ("digest", "made_with"):
            continue  # the result is a sound record
        try:
            edited = edit(record, (*place, another(value)), reseal=reseal)
        except ValidationError:
            continue  # it would not even open
        found = verify(edited)
        tried += 1
        if reseal and place[0] == "sources":  # it now claims other rules, under which it has the same results
            assert (found.status, found.rerated, len(found.files)) == ("intact", True, 1), place
        else:
            assert (found.status, bool(found.edits)) == ("edited", True), place
    assert tried > 60


@either_seal
@pytest.mark.parametrize(
    ("change", "named"),
    [
        (("values", "Kv", "value", 1.1), "values.Kv.value"),
        (("values", "P", "value", 5.0), "values.P.value"),
        (("values", "Wr", None), "values.Wr"),
        (("problem", "duty", "power", 5), "problem.duty.power"),
        (("problem", "duty", "power", "-5 furlongs"), "problem.duty.power"),
        (("problem", "duty", "life", None), "problem.duty.life"),
        (("problem", "choices", "Pd", 8), "problem.choices.Pd"),
        (("problem", "choices", "JP", "value", 0.4), "problem.choices.JP.value"),
        (("problem", "method", "nonesuch"), "problem.method"),
        (("problem", "units", "si"), "problem.units"),
        (("verdict", "fail"), "verdict"),
        (("summary", "headline", "Other gears"), "summary.headline"),
        (("tables", "overload_factor", "rows", 0, 1, 9.0), "tables.overload_factor.rows[1][2]"),
    ],
)
def test_an_edit_is_named_and_nothing_else(record, edit, change, named, reseal):
    found = verify(edit(record, change, reseal=reseal))
    assert (found.status, places(found)) == ("edited", [named])


def test_an_edit_to_the_sources_is_an_edit(record, edit):
    found = verify(edit(record, ("sources", "tables/steels.toml", "0" * 64)))
    assert (found.status, places(found), found.files) == ("edited", ["sources.tables/steels.toml"], ())


def test_last_bits_are_an_edit_only_if_they_break_the_digest(record, edit):
    change = ("values", "Kv", "value", math.nextafter(record.values["Kv"].value, 2))
    assert verify(edit(record, change, reseal=True)).intact
    assert places(verify(edit(record, change))) == ["values.Kv.value"]


def test_another_version_may_word_things_differently(record, edit):
    assert verify(edit(record, OLDER, reseal=True)).intact
    found = verify(edit(record, OLDER, ("values", "Pd", "reason", "Older words."), reseal=True))
    assert found.intact
    assert [one.place for one in found.reworded] == ["values.Pd.reason"]
    assert places(verify(edit(record, OLDER))) == ["made_with"]


@pytest.mark.parametrize(
    "change",
    [
        ("values", "Pcap", "value", 9.0),
        ("values", "materialP", "value", "SAE 1020"),
        ("problem", "choices", "JP", "reason", "measured"),
        ("verdict", "fail"),
    ],
)
def test_claiming_another_version_hides_no_edit(record, edit, change):
    assert verify(edit(record, OLDER, change, reseal=True)).status == "edited"


def test_other_rules_are_named_with_what_moves(chipper, house_rules):
    record = design(chipper, rules=house_rules)
    assert verify(record, house_rules).intact
    found = verify(record)
    assert (found.status, found.edits) == ("other_rules", ())
    assert {file.name: file.change for file in found.files} == {
        "custom/tables/overload_factor.toml": "changed",
        "custom/tables/bearings.toml": "removed",
        "custom/rules/mott/12a_bearing_load.toml": "removed",
    }
    assert [(one.before, one.after) for one in found.moves.effects if one.symbol == "Ko"] == [(2.0, 1.75)]
    assert "--rules" in found.notes[-1]


@either_seal
@pytest.mark.parametrize("symbol", ["Kv", "stP", "Pcap"])
def test_an_edit_shows_under_other_rules_too(chipper, house_rules, edit, symbol, reseal):
    found = verify(edit(design(chipper, rules=house_rules), ("values", symbol, "value", 1.5), reseal=reseal))
    assert (found.status, places(found)) == ("edited", [f"values.{symbol}.value"])
    assert found.files


def test_edited_text_is_named_under_other_rules(chipper, house_rules, edit):
    found = verify(edit(design(chipper, rules=house_rules), ("steps", 3, "why", "Because.")))
    assert [place.rpartition(".")[2] for place in places(found)] == ["why"]


def test_an_unknown_method_points_to_the_rules_option(chipper, examples, tmp_path, edit):
    shutil.copytree(examples.parent / "rules" / "mott", tmp_path / "rules" / "house")
    record = design(chipper | {"method": "house"}, rules=tmp_path)
    found = verify(record)
    assert found.status == "other_rules"
    assert "unknown method" in found.notes[0]
    assert "--rules" in found.notes[1]
    assert places(verify(edit(record, ("values", "Kv", "value", 1.1)))) == ["values.Kv.value"]


def test_a_missing_rules_folder_is_bad_input(record, tmp_path):
    with pytest.raises(InputError, match="no such folder"):
        verify(record, tmp_path / "none")
