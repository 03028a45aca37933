import csv
import json

import pytest
import tomli_w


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
    assert cli("verify", "out/wood_chipper-3.record.toml").returncode == 0
    assert cli("design", "out/wood_chipper-3.toml", "--json").stdout == picked.stdout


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


def test_a_row_beyond_the_front_is_refused(cli, drive):
    done = cli("explore", drive, "--max-teeth", 20, "--pick", 999)
    assert (done.returncode, "there is no design 999" in done.stderr) == (2, True)
