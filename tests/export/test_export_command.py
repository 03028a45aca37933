"""`pitchline export` on real designs."""

import math

import ezdxf
import pytest

import pitchline
from pitchline.engine.storage import record_to_toml


def save(problem, path):
    path.write_text(record_to_toml(pitchline.design(problem)), encoding="utf-8")
    return path


@pytest.fixture
def textbook(chipper):
    return chipper | {"choices": {"Pd": 12, "NP": 18, "NG": 68}}


def test_the_wood_chipper_has_the_textbook_diameters(cli, textbook, tmp_path):
    result = cli("export", save(textbook, tmp_path / "chipper.record.toml"), "--out", "cad", "--gear-bore", "25.4 mm")
    assert result.returncode == 0, result.stderr
    assert "warning" not in result.stderr
    assert "Backlash 0.004 in (the default)" in result.stdout
    assert len(list((tmp_path / "cad").iterdir())) == 6
    for part, teeth, bores in (("pinion", 18, []), ("gear", 68, [0.5])):
        space = ezdxf.readfile(tmp_path / "cad" / f"chipper.{part}.dxf").modelspace()
        diameters = [2 * math.hypot(*point) for point in space.query("LWPOLYLINE").first.get_points("xy")]
        assert (max(diameters), min(diameters)) == pytest.approx(((teeth + 2) / 12, (teeth - 2.5) / 12))
        assert [circle.dxf.radius for circle in space.query("CIRCLE")] == bores


def test_an_edited_record_is_exported_with_a_warning_and_status_1(cli, textbook, tmp_path):
    path = save(textbook, tmp_path / "edited.toml")
    path.write_text(path.read_text(encoding="utf-8").replace("Wood chipper drive", "Hoist"), encoding="utf-8")
    result = cli("export", path, "--format", "svg")
    assert result.returncode == 1
    assert "does not match its digest" in result.stderr
    assert "does not match its digest" in (tmp_path / "edited.pair.svg").read_text(encoding="utf-8")


def test_a_bore_through_the_root_gives_status_2_and_no_files(cli, textbook, tmp_path):
    path = save(textbook, tmp_path / "chipper.record.toml")
    result = cli("export", path, "--pinion-bore", "1.5")
    assert (result.returncode, result.stdout) == (2, "")
    assert "pinion bore: 1.5 in breaks through the root diameter of 1.2917 in" in result.stderr
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(("hand", "other"), [("right", "left"), ("left", "right")])
def test_a_helical_design_is_exported_with_the_hand_that_was_chosen(cli, chipper, tmp_path, hand, other):
    path = save(chipper | {"kind": "helical", "choices": {"handP": hand}}, tmp_path / "helical.record.toml")
    result = cli("export", path, "--format", "svg")
    assert result.returncode == 0, result.stderr
    assert f"The pinion is {hand}-hand" in result.stdout and f"The gear is {other}-hand" in result.stdout
