import json

from pypdf import PdfReader


def test_the_example_prints_its_ranking_and_writes_its_report(cli, examples, tmp_path, pango):
    run = cli("materials", examples / "light_gears.toml", "--out", "out", "--paper", "letter")
    assert run.returncode == 0, run.stderr
    for words in ("Lightest: Sample Ti-6Al-4V", "Sample aluminum 7075: 159 MPa is below", "pitting is not rated"):
        assert words in run.stdout
    page = PdfReader(tmp_path / "out" / "light_gears.materials.pdf").pages[0]
    assert page.mediabox.width == 612
    assert "AlBeMet 162" in page.extract_text()


def test_json_writes_nothing_and_an_empty_ranking_is_status_1(cli, examples, tmp_path):
    problem = tmp_path / "none.toml"
    problem.write_text((examples / "wood_chipper.toml").read_text() + "\n[materials]\nmax_mass = 0.1\n")
    run = cli("materials", problem, "--json", "--baseline", "Ti beta", "--candidates", examples / "light_gears.csv")
    result = json.loads(run.stdout)
    assert (run.returncode, result["ranked"], result["baseline"]) == (1, [], "Ti-15V-3Cr-3Sn-3Al")
    assert result["removed"][0]["name"] == "Sample Ti-6Al-4V"
    assert all("max_mass" in pair["removed_by"] for pair in result["removed"])
    assert list(tmp_path.iterdir()) == [problem]


def test_a_missing_list_is_status_2(cli, examples):
    run = cli("materials", examples / "light_gears.toml", "--candidates", "absent.csv")
    assert (run.returncode, run.stdout) == (2, "")
    assert run.stderr.startswith("error: absent.csv: there is no such file")
