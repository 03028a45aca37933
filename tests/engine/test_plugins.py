import json
import os
import re

import pytest

from pitchline import InputError, design

NEW_STEP = 'number = "2a"\nafter = "2"\ntitle = "New"\n'


def test_the_example_replaces_a_table_and_adds_a_step(cli, examples):
    run = cli("design", examples / "wood_chipper.toml", "--json", "--rules", examples / "house_rules")
    result = json.loads(run.stdout)
    assert result["values"]["Ko"] == 2
    assert result["values"]["W_bearing"] == pytest.approx(result["values"]["Wn"])
    assert any(check["step"] == "12a" for check in result["checks"])


def test_an_added_check_steers_the_design_and_the_record_names_the_files(chipper, examples):
    chipper["duty"]["power"] = 25
    record = design(chipper, rules=examples / "house_rules")
    assert record.attempts[0].check == "bearing_load"
    assert record.values["W_bearing"].value <= 450
    assert "custom/tables/overload_factor.toml" in record.sources
    assert design(chipper).values["Ko"].value == 1.75


def test_an_edited_rule_is_read_again(chipper, tmp_path, write_files):
    for formula in ("1", "22"):
        write_files(tmp_path, {"rules/mott/x.toml": NEW_STEP + f'value = [{{ symbol = "x", formula = "{formula}" }}]'})
        assert design(chipper, rules=tmp_path).values["x"].value == float(formula)


def test_a_function_comes_in_by_entry_point(cli, examples, tmp_path, write_files):
    files = {
        "site/doubling.py": "def double(x):\n    return 2 * x\n",
        "site/doubling-1.dist-info/METADATA": "Metadata-Version: 2.1\nName: doubling\nVersion: 1\n",
        "site/doubling-1.dist-info/entry_points.txt": "[pitchline.functions]\ndouble = doubling:double\n",
        "own/rules/mott/x.toml": NEW_STEP + 'value = [{ symbol = "x", formula = "double(Ko)" }]',
    }
    write_files(tmp_path, files)
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    run = cli("design", examples / "wood_chipper.toml", "--json", "--rules", "own", env=environment)
    assert json.loads(run.stdout)["values"]["x"] == 3.5


def test_extending_a_step_keeps_the_rest_of_it(rope):
    extension = """
        extends = "rope/safety"
        value = [{ symbol = "k", formula = "2", before = "n" }, { symbol = "last", formula = "n" }]"""
    step = rope({"rules/rope/safety.toml": extension}).step("3")
    assert [rule.symbol for rule in step.rules] == ["k", "n", "last"]
    assert [check.spec.id for check in step.checks] == ["strong"]


@pytest.mark.parametrize(
    ("name", "text", "says"),
    [
        ("rules/rope/x.toml", NEW_STEP + 'value = [{ symbol = "x", formula = "WW" }]', "unknown symbol WW"),
        ("rules/rope/x.toml", NEW_STEP + 'value = [{ symbol = "x", formula = "n" }]', "before step 3 defines it"),
        ("rules/rope/x.toml", NEW_STEP + 'value = [{ symbol = "d", formula = "1" }]', "defined twice"),
        ("rules/rope/x.toml", NEW_STEP + 'value = [{ symbol = "x", formla = "1" }]', "did you mean formula"),
        ("rules/rope/x.toml", NEW_STEP + 'value = [{ symbol = "x", formula = "sqr(2)" }]', "did you mean sqrt"),
        ("rules/rope/x.toml", NEW_STEP + """value = [{ symbol = "x", formula = "column('rope', 'd')" }]""", "ropes"),
        ("rules/rope/x.toml", NEW_STEP + 'check = [{ holds = "d > 1" }]', "check[1].otherwise: is missing"),
        ("rules/rope/x.toml", NEW_STEP + 'check = [{ holds = "1", otherwise = "", remedies = ["r"] }]', "remedy r"),
        ("rules/rope/safty.toml", 'number = "3"\ntitle = "Safety"', "did you mean safety"),
        ("rules/rop/size.toml", NEW_STEP, "did you mean rope"),
        ("rules/rope/size.toml", 'extends = "rope/size"\ndrop = ["e"]', "has no 'e'"),
        ("rules/rope/size.toml", "number = ", "line 1"),
        ("tables/rops.toml", "", "did you mean ropes"),
        ("tables/ropes.toml", 'title="R"\nsource="S"\ncolumns=[{name="d",title="d"}]\nrows=[[1,2]]', "row 1 has 2"),
    ],
)
def test_a_faulty_file_is_refused_by_name(rope, name, text, says):
    with pytest.raises(InputError, match=re.escape(says)) as refusal:
        rope({name: text})
    assert refusal.value.file.replace(os.sep, "/").endswith(name)
