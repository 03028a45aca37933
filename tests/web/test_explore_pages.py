import shutil

from pitchline import read_record


def test_a_design_on_the_front_is_previewed_without_a_file_and_saved_on_request(client, saved, contents):
    before = contents()
    page = client.page("/explore", source="design:chipper", center_distance="4 in")
    previews = [link for link in page.links if link.startswith("/preview")]
    assert len(previews) == 2 * len(set(previews))  # once in the plot, once in the table
    preview = client.page(previews[-1])
    sheet = client.get(next(link for link in page.links if "front.csv" in link))
    assert len(sheet.text.splitlines()) == len(set(previews)) + 1
    assert contents() == before
    preview.submit("preview")
    record = read_record(saved.with_name("Wood_chipper_drive.record.toml"))
    assert (record.verdict, record.values["C"].value) == ("pass", 4)


def test_a_search_that_cannot_run_says_why(client):
    assert "cannot search iso6336" in client.page("/explore", source="example:iso6336").error("pareto", "source")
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
