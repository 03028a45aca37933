"""The files page offers each kind's own parts."""

import pytest

from pitchline import design
from pitchline.review import save_record

RACK_DUTY = {"force": "500 lbf", "speed": "100 ft/min", "travel": "12 in"}


@pytest.mark.parametrize(("kind", "part"), [("helical", "gear"), ("internal", "ring"), ("rack", "rack")])
def test_the_mate_is_offered_and_saved_under_its_own_name(client, folder, chipper, kind, part):
    duty = chipper["duty"]
    if kind == "rack":
        duty = {key: value for key, value in duty.items() if key != "power" and "speed" not in key} | RACK_DUTY
    record = design(chipper | {"kind": kind, "duty": duty})
    save_record(record, folder / "drive.record.toml")
    page = client.page("/design/drive/files")
    assert [link.rpartition("/")[2] for link in page.links if "/dxf/" in link] == ["pair", "pinion", part]
    assert "No drawing" not in page.text and "Before cutting" not in page.text
    download = client.get("/download/drive/dxf/gear")
    assert download.headers["content-disposition"].endswith(f"drive.{part}.dxf")
    assert f"\n{part.upper()}\n" in download.text
