"""The guide as its user meets it: in a pseudo-terminal, and from a pipe."""

import json
import signal

import pytest

from pitchline import design, read_record
from pitchline.review import verify

PITCH = "Diametral pitch [12 1/in]:"


def test_from_nothing_to_a_verified_record_with_going_back_and_two_kills(terminal, tmp_path, pango):
    user = terminal()
    user.asks("Method [mott]:").types().asks("Units [us]:").types().asks("Title [skip]:").types("Chipper")
    user.asks("Input speed (rpm):").types("1,750 RPM").asks("Power (hp):").child.kill(signal.SIGKILL)

    user = terminal().asks("Power (hp):")
    assert "Resuming" in user.text
    user.types("3HP").asks("Output speed (rpm):").types("460-465").asks("Driving machine:").types("electric motor")
    user.asks("Driven machine:").child.send("wood chip")
    user.shows("wood chip wood chipper").child.send("\t")
    user.asks("Driven machine: wood chipper").types().asks("Design life (h) [20000 h]:").types("3000")
    user.asks("Largest center distance (in) [skip]:").types().types().types().types()
    user.asks(PITCH).types().asks("Pressure angle [20°]:").types().asks("Teeth, pinion [18]:").types()
    user.asks("Teeth, gear [68]:").types("back 4").asks(PITCH).types("10 because we have that cutter")
    user.asks("Teeth, gear [68]:")
    assert "12 1/in → 10 1/in" in user.text
    user.child.kill(signal.SIGKILL)

    user = terminal().asks("Teeth, gear [68]:").types().asks("Face width [1.2 in]:").types("rest")
    assert user.status() == 0
    assert sorted(path.name for path in tmp_path.iterdir() if path.suffix != ".lock") == [
        "chipper.pdf",
        "chipper.record.toml",
        "chipper.toml",
    ]
    record = read_record(tmp_path / "chipper.record.toml")
    assert (record.values["Pd"].value, record.values["Pd"].reason) == (10, "we have that cutter")
    assert record.values["DP"].value == pytest.approx(18 / 10)
    assert design(tmp_path / "chipper.toml").digest == record.digest
    assert verify(tmp_path / "chipper.record.toml").intact


def test_ctrl_c_ctrl_d_and_a_closed_terminal_lose_nothing(terminal, examples):
    problem = examples / "wood_chipper.toml"
    user = terminal(problem).asks(PITCH).types().asks("Pressure angle [20°]:")
    user.child.sendintr()
    assert user.status() == 130
    assert "The same command resumes" in user.text

    user = terminal(problem).asks("Pressure angle [20°]:").types().asks("Teeth, pinion [18]:")
    user.child.sendeof()
    assert user.status() == 0

    terminal(problem).asks("Teeth, pinion [18]:").types().asks("Teeth, gear [68]:").child.close()
    terminal(problem).asks("Teeth, gear [68]:")


def test_piped_answers_with_slips_end_in_a_failing_design(cli, examples, tmp_path):
    original = (examples / "wood_chipper.toml").read_text(encoding="utf-8")
    (tmp_path / "mine.toml").write_text(original, encoding="utf-8")
    lines = ["help", "steps", "options", "twelve", "back 99", "Zz = 1", "24 # [bold]\x1b[2J", "moved"]
    lines += ["F = 0.2 in", "NP = 18", "material = SAE 4140 OQT 1000", "rest"]
    result = cli("guide", "mine.toml", input="\n".join(lines))
    assert result.returncode == 1, result.stderr
    for message in ('"twelve" is not a number', "There is no step 99", 'unknown symbol "Zz"', "[bold]"):
        assert message in result.stderr
    assert "\x1b" not in result.stderr
    assert "FAIL" in result.stdout
    assert (tmp_path / "mine.toml").read_text(encoding="utf-8") == original
    assert not (tmp_path / "mine.guide.json").exists()
    again = cli("design", "mine-guided.toml", "--json")
    assert json.loads(again.stdout)["digest"] == read_record(tmp_path / "mine-guided.record.toml").digest


def test_input_that_ends_early_says_what_is_needed(cli, examples):
    result = cli("guide", examples / "wood_chipper.toml", input="")
    assert result.returncode == 2
    assert "the input ended before the design was finished" in result.stderr
