import re

import pytest

from pitchline import design, read_record
from pitchline.review import load_record, save_record


def upload(client, name, data):
    return client.page("/review").submit("open", files={"file": (name, data)})


def test_looking_writes_nothing(client, saved, contents):
    before = contents(), saved.stat().st_mtime_ns
    for address in ("/", "/design/chipper", "/review/chipper", "/compare?a=chipper&b=chipper"):
        assert client.get(address).status_code == 200
    assert (contents(), saved.stat().st_mtime_ns) == before


def test_every_value_links_to_its_explanation(client, saved):
    record, page = read_record(saved), client.page("/review/chipper")
    assert "Intact" in page.text
    assert {f"/review/chipper/value/{symbol}" for symbol in record.values} <= set(page.links)
    assert '<a href="/review/chipper/value/NG">68</a>' in page.html
    explained = client.page("/review/chipper/value/Pdes").text
    assert "3 × 1.75 = 5.25 hp" in explained
    assert "given as duty.power" in explained


def test_an_upload_never_overwrites_and_the_same_record_is_not_copied(client, saved, chipper, contents, tmp_path):
    before = saved.read_bytes()
    save_record(design(chipper | {"choices": {"Pd": 10}}), tmp_path / "other.record.toml")
    for _ in range(2):
        page = upload(client, "chipper.record.toml", (tmp_path / "other.record.toml").read_bytes())
        assert page.url.path == "/review/chipper-2"
    assert contents().keys() == {"chipper.record.toml", "chipper-2.record.toml"}
    assert saved.read_bytes() == before
    assert re.search(r"Diametral pitch Pd.*12 1/in.*10 1/in", client.page("/compare", a="chipper", b="chipper-2").text)


def test_a_downloaded_pdf_verifies_when_it_is_uploaded(client, folder, pango):
    client.page("/").submit("example", {"source": "example:lewis"})  # the shortest report
    saved = folder / "lewis_example.record.toml"
    record, pdf = read_record(saved), client.get("/download/lewis_example/pdf")
    assert load_record(pdf.content, "report") == record
    saved.unlink()
    assert "Intact" in upload(client, "sent.pdf", pdf.content).text
    assert read_record(saved.with_name("sent.record.toml")) == record


@pytest.mark.parametrize(
    ("old", "new", "place"), [("value = 68", "value = 69", "values.NG"), ('formula = "nP', 'formula = "(nP', "formula")]
)
def test_an_edit_is_named_and_cannot_be_signed(client, saved, old, new, place):
    text = saved.read_text("utf-8")
    assert old in text
    page = upload(client, "theirs.record.toml", text.replace(old, new, 1).encode())
    assert page.status == 200
    assert "Do not rely on it" in page.text
    assert place in page.text
    assert "sign-name" not in page.by_id


@pytest.mark.parametrize("data", [b"", b"\xff\x00\x01", b"%PDF-1.7 cut", b"[duty]\npower = 3"])
def test_what_is_no_record_is_refused_by_name(client, contents, data):
    page = upload(client, "thing.toml", data)
    assert page.status == 422
    assert "thing.toml" in page.error("open", "file")
    assert contents() == {}


def test_a_comment_and_a_sign_off_go_into_the_record(client, saved):
    page = client.page("/review/chipper").submit("sign", {"kind": "comment", "comment": "Why A10?", "step": "16"})
    assert "who you are" in page.error("sign", "name")
    assert page.by_id["sign-comment"]["words"] == "Why A10?"
    page = page.submit("sign", {"kind": "comment", "comment": "Why A10?", "step": "16", "name": "Reviewer A"})
    assert "Approved by Reviewer A" in page.submit("sign", {"kind": "approval"}).text
    reviews = [(review.kind, review.step, review.text) for review in read_record(saved).reviews]
    assert reviews == [("comment", "16", "Why A10?"), ("approval", "", "")]


def test_a_design_that_changed_meanwhile_is_not_signed(client, saved):
    page = client.page("/review/chipper")
    client.page("/design/chipper/step/4").submit("pin-Pd", {"option": "10"})
    assert page.submit("sign", {"kind": "approval", "name": "Reviewer A"}).status == 409
    assert read_record(saved).reviews == ()
