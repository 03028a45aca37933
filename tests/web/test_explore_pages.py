import re
import shutil
from xml.etree import ElementTree

from pitchline import read_record


def test_a_design_on_the_front_is_previewed_without_a_file_and_saved_on_request(client, saved, contents):
    before = contents()
    page = client.page("/explore", source="design:chipper", center_distance="4 in")
    previews = [link for link in page.links if link.startswith("/preview")]
    assert len(previews) == 2 * len(set(previews))  # once in the plot, once in the table
    preview = client.page(previews[-1])
    sheet = client.get(next(link for link in page.links if "front.csv" in link))
    assert len(sheet.text.splitlines()) == len(set(previews))  # a heading, but not the user's own design
    assert contents() == before
    preview.submit("preview")
    record = read_record(saved.with_name("Wood_chipper_drive.record.toml"))
    assert (record.verdict, record.values["C"].value) == ("pass", 4)


def test_the_rows_are_columns_and_keep_the_margin_and_mark_the_users_own(client, saved):
    page = client.page("/explore", source="design:chipper", center_distance="4 in", margin="30")
    table = ElementTree.fromstring(re.search(r"<table.*</table>", page.html, re.S)[0].replace("<br>", " "))
    headings = [cell.text for cell in table.find("thead/tr")]
    own, *rows = (dict(zip(headings, ("".join(c.itertext()) for c in row), strict=True)) for row in table.findall("tr"))
    assert (own["No."].strip(), own["Teeth"], own["Pressure angle"]) == ("Yours", "18/68", "20°")
    assert {row["Pressure angle"] for row in rows} <= {"20°", "25°"}
    assert min(float(row["Lowest safety factor"]) for row in rows) >= 1.3
    assert "margin=30" in next(link for link in page.links if "front.csv" in link)
    assert "per cent" in client.page("/explore", source="design:chipper", margin="1.3").error("pareto", "margin")


def test_a_rack_is_listed_by_its_own_objectives(client):
    page = client.page("/explore", source="example:mott rack", minimize="")
    assert "Outside diameter of the pinion" in page.text
    assert "Center distance" not in page.text


def test_a_search_that_cannot_run_says_why(client):
    assert "cannot search lewis" in client.page("/explore", source="example:lewis").error("pareto", "source")
    page = client.page("/explore", source="example:mott", center_distance="far")
    assert "far" in page.error("pareto", "center_distance")
    assert page.value("pareto", "center_distance") == "far"


def test_a_list_of_candidates_is_read_from_the_folder_only(client, folder, examples):
    problem = (examples / "light_gears.toml").read_text("utf-8")
    (folder / "inside.toml").write_text(problem, "utf-8")
    (folder / "outside.toml").write_text(problem.replace("light_gears.csv", "../light_gears.csv"), "utf-8")
    for place in (folder, folder.parent):
        shutil.copy(examples / "light_gears.csv", place)
    assert "Sample bronze" in client.page("/explore/materials", source="file:inside.toml").text
    refused = client.page("/explore/materials", source="file:outside.toml")
    assert "in the folder itself" in refused.error("ashby", "source")
