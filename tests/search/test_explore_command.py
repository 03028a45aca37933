import csv
import json

import pytest
import tomli_w

from pitchline import InputError, design
from pitchline.review import verify
from pitchline.search import explore
from pitchline.search.picking import write_picked


@pytest.fixture
def drive(examples):
    return examples / "wood_chipper.toml"


def test_json_writes_nothing_and_a_picked_row_is_that_design(cli, drive, tmp_path, nearly):
    listed = cli("explore", drive, "--json", "--max-teeth", 24, "--minimize", "mass")
    found = json.loads(listed.stdout)
    assert (listed.returncode, list(tmp_path.iterdir())) == (0, [])
    assert len(found["warnings"]) == len(found["designs"]) > 3

    picked = cli("explore", drive, "--json", "--max-teeth", 24, "--minimize", "mass", "--pick", 3, "--out", "out")
    assert json.loads(picked.stdout)["values"] == nearly(found["designs"][2])
    assert verify(tmp_path / "out/wood_chipper-3.record.toml").intact
    assert design(tmp_path / "out/wood_chipper-3.toml").digest == json.loads(picked.stdout)["digest"]


def test_a_pick_replaces_an_earlier_pick_but_never_the_users_own_file(cli, drive, tmp_path):
    first, second, *_ = explore(drive, max_teeth=20).designs
    path = tmp_path / "wood_chipper-1.toml"
    write_picked(first, path)
    write_picked(second, path)
    assert design(path).summary.headline == second.headline != first.headline

    path.write_text("title = 'My first try'", encoding="utf-8")
    done = cli("explore", drive, "--max-teeth", 20, "--pick", 1)
    assert (done.returncode, "rename it" in done.stderr, list(tmp_path.iterdir())) == (2, True, [path])
    assert path.read_text(encoding="utf-8") == "title = 'My first try'"


def test_the_table_csv_and_plot(cli, drive, tmp_path):
    done = cli("explore", drive, "--max-teeth", 24)
    with (tmp_path / "wood_chipper.front.csv").open(encoding="utf-8-sig") as file:
        best = next(csv.DictReader(file))
    assert done.returncode == 0
    assert f"{best['NP']}/{best['NG']}" in next(line for line in done.stdout.splitlines() if line.split()[:1] == ["1"])
    assert float(best["C (in)"]) == pytest.approx((int(best["NP"]) + int(best["NG"])) / 2 / float(best["Pd (1/in)"]))
    assert "only from 17 teeth" in done.stdout
    assert (tmp_path / "wood_chipper.front.svg").read_text(encoding="utf-8").startswith("<svg")


def test_nothing_feasible_exits_1(cli, chipper, tmp_path):
    chipper["duty"]["max_center_distance"] = 1
    (tmp_path / "tight.toml").write_text(tomli_w.dumps(chipper), encoding="utf-8")
    done = cli("explore", "tight.toml", "--json", "--max-teeth", 24)
    assert (done.returncode, json.loads(done.stdout)["designs"]) == (1, [])
    assert "max_center_distance" in done.stderr


def test_a_row_beyond_the_front_is_refused(drive):
    with pytest.raises(InputError, match="there is no design 999"):
        explore(drive, max_teeth=20).pick(999)


def test_a_negative_center_distance_is_refused_without_the_advice_for_a_pin(drive):
    with pytest.raises(InputError, match=r"center_distance: must be greater than zero$"):
        explore(drive, center_distance="-1 in")
