"""A kind changes some of a method's steps and shares the rest. Here a chain is a kind of rope."""

import pytest

from pitchline import InputError, design
from pitchline.engine.givens import read_givens
from pitchline.engine.problem import Problem
from pitchline.engine.walk import Walk

KIND = {"rules/rope/chain/kind.toml": 'title = "Chain"'}
WEAKER = {
    "rules/rope/chain/safety.toml": """value = [{ symbol = "n", formula = "cell('ropes', d, 'strength') / (2 * W)" }]"""
}
SHAPED = """
    title = "Rope"
    steps = ["load", "size", "safety", "shape"]
    terms = { strands = { us = "3", si = "6" } }
    summary = { headline = "A rope", lowest = "n", geometry = { width = "width", length = "10" } }
"""
WITH_SHAPE = {
    "rules/rope/method.toml": SHAPED,
    "rules/rope/shape.toml": 'number = "4"\ntitle = "Shape"\nvalue = [{ symbol = "width", formula = "strands * d" }]',
}
BORROWER = 'title = "Cable"\nborrows = "rope"\n'


def walked(method, load=60, **choices):
    return Walk(method, read_givens(Problem(duty={"load": load}, choices=choices), method)).run()


def test_a_kind_changes_one_value_and_keeps_the_checks_and_remedies(rope):
    assert walked(rope(KIND | WEAKER)).scope["d"] == 6  # 200/60 is above 2
    assert walked(rope(KIND | WEAKER, kind="chain")).scope["d"] == 8  # 200/120 is not


def test_a_kind_adds_a_step_that_the_plain_method_does_not_have(rope):
    files = KIND | {"rules/rope/chain/links.toml": 'number = "2a"\nafter = "2"\ntitle = "Links"'}
    assert [step.number for step in rope(files, kind="chain").steps] == ["1", "2", "2a", "3"]
    assert [step.number for step in rope(files).steps] == ["1", "2", "3"]


def test_a_borrower_has_its_lenders_changes_for_the_kind(rope):
    files = KIND | WEAKER | {"rules/cable/method.toml": BORROWER, "rules/cable/chain/kind.toml": ""}
    assert walked(rope(files, method="cable", kind="chain")).scope["d"] == 8


def test_a_renamed_symbol_keeps_its_remedy_and_its_table_column(rope):
    renaming = 'rename = { d = "link" }'
    files = {"rules/rope/chain/size.toml": renaming, "rules/rope/chain/safety.toml": renaming}
    files["rules/rope/chain/kind.toml"] = 'summary = { headline = "{link}" }'
    walk = walked(rope(files, kind="chain"))
    assert walk.scope["link"] == 6
    assert "d" not in walk.method.rules


def test_a_symbol_that_the_kind_lacks_has_no_value_and_cannot_be_given(rope):
    files = WITH_SHAPE | {"rules/rope/chain/kind.toml": 'lacks = { width = "a chain has no width" }'}
    chain = rope(files, kind="chain")
    assert "width" not in walked(chain).values
    with pytest.raises(InputError, match=r"choices.width: a chain has no width"):
        walked(chain, width=3)


def test_a_kind_does_not_inherit_geometry(rope):
    assert set(rope(WITH_SHAPE | KIND).geometry) == {"width", "length"}
    assert rope(WITH_SHAPE | KIND, kind="chain").geometry == {}


@pytest.mark.parametrize(
    ("files", "is_drawn"),
    [
        ({"rules/cable/method.toml": BORROWER}, True),
        ({"rules/cable/method.toml": BORROWER + 'terms = { strands = "7" }'}, False),
        (
            {
                "rules/cable/method.toml": BORROWER,
                "rules/cable/shape.toml": 'extends = "rope/shape"\nvalue = [{ symbol = "width", formula = "d" }]',
            },
            False,
        ),
    ],
)
def test_a_borrower_that_changes_the_shape_is_not_drawn_as_its_lender(rope, files, is_drawn):
    assert bool(rope(WITH_SHAPE | files, method="cable").geometry) == is_drawn


def test_one_key_of_a_nested_table_is_overridden_and_the_others_stay(rope):
    own = BORROWER + 'terms = { strands = { us = "1" } }\nsummary = { geometry = { length = "20" } }'
    cable = rope(WITH_SHAPE | {"rules/cable/method.toml": own}, method="cable")
    assert {key: size.text for key, size in cable.geometry.items()} == {"width": "width", "length": "20"}
    assert walked(cable).scope["width"] == 6 * 6


def test_a_third_member_is_refused(rope):
    members = ", ".join(f'{{ suffix = "{name}", name = "{name}" }}' for name in "abc")
    with pytest.raises(InputError, match="members: give at most two"):
        rope({"rules/cable/method.toml": BORROWER + f"members = [{members}]"}, method="cable")


def with_unit(unit):
    value = f'value = [{{ symbol = "x", unit = "{unit}", formula = "1" }}]'
    return {"rules/rope/x.toml": f'number = "2a"\nafter = "2"\ntitle = "New"\n{value}'}


def test_a_misspelt_unit_is_refused_by_name(rope):
    with pytest.raises(InputError, match=r"x.toml.*lenght.*did you mean length"):
        rope(with_unit("lenght"))


@pytest.mark.parametrize("unit", ["length", "rpm", "kg·m²", "kJ/kg"])
def test_any_real_unit_is_taken(rope, unit):
    assert "x" in rope(with_unit(unit)).rules


def test_naming_the_usual_kind_changes_nothing(chipper):
    assert design(chipper | {"kind": "Spur"}).digest == design(chipper).digest


def test_an_unknown_kind_is_refused(chipper):
    with pytest.raises(InputError, match="kind"):
        design(chipper | {"kind": "hypoid"})


def test_a_remedy_cannot_overrule_a_value_that_follows_exactly(rope):
    exact = 'extends = "rope/size"\nvalue = [{ symbol = "d", amends = true, decision = false, exact = true }]'
    assert not walked(rope({"rules/rope/size.toml": exact})).passes


CHECK = 'check = [{ id = "house", holds = "I > 0", otherwise = "No." }]'


@pytest.mark.parametrize(
    ("kind", "name", "text"),
    [
        ("internal", "19_pitting_geometry", CHECK),
        ("helical", "19_pitting_geometry", f'extends = "mott/helical/19_pitting_geometry"\n{CHECK}'),
        ("helical", "03_helix", CHECK.replace("I >", "psi >")),
        ("helical", "kind", 'terms = { least_land = "0.3" }'),
    ],
)
def test_a_users_file_for_a_kind_keeps_what_the_kind_changes(chipper, tmp_path, write_files, kind, name, text):
    write_files(tmp_path, {f"rules/mott/{kind}/{name}.toml": text})
    own, plain = (design(chipper | {"kind": kind}, rules=rules) for rules in (tmp_path, None))
    assert (own.results(), own.summary.geometry) == (plain.results(), plain.summary.geometry)
    assert name == "kind" or "house" in [check.id for check in own.checks]


def test_a_house_rule_that_a_kind_would_undo_is_refused_until_the_user_says(chipper, tmp_path, write_files):
    stricter = """
        extends = "mott/12_speed_and_forces"
        check = [{ id = "contact_ratio", holds = "mf >= 1.9", otherwise = "No." }]
    """
    write_files(tmp_path, {"rules/mott/12_speed_and_forces.toml": stricter})
    with pytest.raises(InputError, match=r"changes contact_ratio.*rules/mott/helical/12_speed_and_forces.toml"):
        design(chipper | {"kind": "helical"}, rules=tmp_path)
    write_files(tmp_path, {"rules/mott/helical/12_speed_and_forces.toml": ""})
    assert design(chipper | {"kind": "helical"}, rules=tmp_path).verdict == "pass"
