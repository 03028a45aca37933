import io
import json

import pytest
from pypdf import PdfReader, PdfWriter

from pitchline import InputError, design
from pitchline.engine.storage import record_to_toml
from pitchline.report import write_report
from pitchline.review import add_review, load_record, open_record, save_record, verify
from pitchline.review.refreshing import refresh_reports
from pitchline.review.verifying import verify_upload


def blank_pdf(*records):
    writer, output = PdfWriter(), io.BytesIO()
    writer.add_blank_page(612, 792)
    for at, record in enumerate(records):
        writer.add_attachment(f"{at}.record.toml", record_to_toml(record).encode())
    writer.write(output)
    return output.getvalue()


def test_verify_exits_1_unless_intact(run, path, house_rules):
    assert run("verify", path)[0] == 0
    status, out, _ = run("verify", path, "--rules", house_rules)
    assert (status, "OTHER RULES" in out, "overload_factor.toml" in out) == (1, True, True)
    path.write_bytes(path.read_bytes().replace(b'verdict = "pass"', b'verdict = "fail"'))
    status, out, _ = run("verify", path, "--json")
    assert (status, json.loads(out)["status"], json.loads(out)["edits"][0]["place"]) == (1, "edited", "verdict")


def test_a_sign_off_goes_stale(run, path, stronger):
    status, out, err = run("review", path, "--name", "[bold]A", "--approve")
    assert (status, "Approved by [bold]A" in out, "pitchline report" in err) == (0, True, True)
    save_record(stronger, path)
    assert "STALE" in run("verify", path)[1]
    listed = json.loads(run("review", path, "--json")[1])
    assert ([one["stale"] for one in listed["reviews"]], len(listed["kept_revisions"])) == ([True], 1)


@pytest.mark.parametrize("options", [["--approve"], ["--name", "A"], ["--name", "A", "--approve", "--reject"]])
def test_an_incomplete_review_is_refused(run, path, options):
    assert run("review", path, *options)[0] == 2
    assert open_record(path).reviews == ()


def test_explain_and_diff_fit_80_columns(run, path, stronger):
    other = path.with_name("other.record.toml")
    save_record(stronger, other)
    for arguments, expected in ((("explain", path, "Pcap"), "PINNED"), (("diff", path, other, "--all"), "3 → 4 hp")):
        status, out, _ = run(*arguments)
        assert (status, expected in out) == (0, True)
        assert max(map(len, out.splitlines())) <= 80
        assert json.loads(run(*arguments, "--json")[1])["notes"] == []


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: data[: data.rindex(b"\n", 0, 9000)], "cut short"),
        (lambda data: data.replace(b"format = 1", b"format = 99"), "upgrade Pitchline"),
        (lambda _: blank_pdf(), "no design record attached"),
        (lambda _: blank_pdf()[:200], "PDF is damaged"),
    ],
)
def test_an_unusable_file_gets_one_clear_message(run, path, spoil, message):
    path.write_bytes(spoil(path.read_bytes()))
    for arguments in (["verify"], ["explain", "Kv"], ["diff", path], ["review"]):
        status, out, err = run(arguments[0], path, *arguments[1:])
        assert (status, out, message in err, err.count("\n")) == (2, "", True, 1)


def test_a_record_attached_to_other_pages_does_not_verify(record, stronger):
    assert load_record(blank_pdf(record), "upload") == record
    assert verify_upload(blank_pdf(record), "upload").status == "edited"
    with pytest.raises(InputError, match="several"):
        load_record(blank_pdf(record, stronger), "upload")


def test_a_review_refreshes_the_pdf_on_its_own_paper_and_no_strangers_file(examples, tmp_path, pango):
    record = design(examples / "light_gears.toml")  # the shortest report
    save_record(record, path := tmp_path / "drive.record.toml")
    pdf, html = path.with_name("drive.pdf"), path.with_name("drive.html")
    write_report(record, pdf, paper="letter")
    html.write_text("My own notes")
    add_review(path, "Reviewer A", "approval")
    refresh_reports(path)
    found = verify(pdf)
    assert (found.status, [one.review.name for one in found.reviews]) == ("intact", ["Reviewer A"])
    assert round(PdfReader(pdf).pages[0].mediabox.width) == 612  # in SI the default is A4
    assert html.read_text() == "My own notes"
    with pytest.raises(InputError, match=r"give drive\.record\.toml"):
        add_review(pdf, "Reviewer A", "approval")
