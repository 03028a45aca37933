import json
import os
import subprocess
import sys

import pytest

from pitchline import design, read_record
from pitchline.designing import load_library, load_method
from pitchline.starter import starter_file

METHODS = load_library().method_names


def test_design_writes_the_record_and_the_report(cli, examples, tmp_path, pango):
    done = cli("design", examples / "wood_chipper.toml", "--out", "out", "--html")
    assert done.returncode == 0
    assert "PASS" in done.stdout
    assert read_record(tmp_path / "out/wood_chipper.record.toml").verdict == "pass"
    assert (tmp_path / "out/wood_chipper.pdf").read_bytes().startswith(b"%PDF")
    assert "Wood chipper drive" in (tmp_path / "out/wood_chipper.html").read_text(encoding="utf-8")


def test_json_writes_nothing_and_loads_nothing_heavy(examples, tmp_path):
    command = [
        sys.executable,
        "-X",
        "importtime",
        "-m",
        "pitchline",
        "design",
        examples / "wood_chipper.toml",
        "--json",
    ]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, check=True)
    result = json.loads(done.stdout)
    assert (result["verdict"], result["values"]["NG"]) == ("pass", 68)
    assert list(tmp_path.iterdir()) == []
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert not imported & {"numpy", "pint", "weasyprint", "jinja2", "fastapi", "ezdxf", "pypdf"}


def test_a_failing_design_exits_with_1_and_says_why(run, examples, tmp_path):
    text = (examples / "wood_chipper.toml").read_text(encoding="utf-8")
    (tmp_path / "p.toml").write_text(text.replace("[460, 465]", "50"), encoding="utf-8")
    status, out, err = run("design", "p.toml", "--json")
    assert (status, json.loads(out)["verdict"]) == (1, "fail")
    assert "Two stages" in err


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ('"3 hp"', "nan", "p.toml: duty.power"),
        ('"3 hp"', '"3 in"', "p.toml: duty.power"),
        ("[duty]", "[dutty]", "duty"),
        ("[duty]", "", "[duty]"),
        ("title", 'method = "mot"\ntitle', "mott"),
        ("title", 'units = "furlongs"\ntitle', "p.toml: units"),
    ],
)
def test_unusable_input_exits_with_2_and_one_message(run, examples, tmp_path, old, new, says):
    text = (examples / "wood_chipper.toml").read_text(encoding="utf-8")
    (tmp_path / "p.toml").write_text(text.replace(old, new), encoding="utf-8")
    status, out, err = run("design", "p.toml")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert says in err
    assert [path.name for path in tmp_path.iterdir()] == ["p.toml"]


def test_a_title_cannot_steer_the_terminal(chipper, capsys):
    from pitchline.cli.output import console
    from pitchline.cli.summary import print_summary

    print_summary(console(), design(chipper | {"title": "[bold]x[/] \x1b[2J"}))
    assert capsys.readouterr().out.startswith("[bold]x[/] \ufffd[2J")


def test_output_survives_a_legacy_code_page(cli):
    done = cli("tables", "elastic_coefficient", env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert done.returncode == 0
    assert "√psi" in done.stdout


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("units", ["us", "si"])
def test_the_starter_file_of_every_method_passes(method, units, tmp_path):
    (tmp_path / "p.toml").write_text(starter_file(load_method(method, units)), encoding="utf-8")
    assert design(tmp_path / "p.toml").verdict == "pass"


def test_new_never_overwrites(run, tmp_path):
    assert run("new", "drive")[0] == 0
    (tmp_path / "drive.toml").write_text("mine")
    assert run("new", "drive.toml")[0] == 2
    assert (tmp_path / "drive.toml").read_text() == "mine"


@pytest.mark.parametrize("method", METHODS)
def test_steps_lists_and_shows_every_step(run, method):
    listing = run("steps", "--method", method)[1]
    for step in load_method(method).steps:
        assert step.title.split()[0] in listing
        assert f"Step {step.number}: {step.title}" in run("steps", step.number, "--method", method)[1]


def test_tables_lists_and_shows_every_table_with_its_source(run):
    listing = run("tables")[1]
    for name in load_library().table_names:
        assert name in listing
        shown = run("tables", name)[1]
        assert "Source: " in shown
        assert "…" not in shown
    assert run("tables", "steel")[0] == 0
    assert run("tables", "nothing")[0] == 2


def test_help_lists_the_commands(run):
    status, out, _ = run("--help")
    assert status == 0
    assert all(command in out for command in ("design", "guide", "verify", "grade", "explore", "serve"))
