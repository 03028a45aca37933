"""`verify` reads a PDF's pages. These use the shortest report, because each rendering takes seconds."""

import io
import tomllib
from pathlib import Path

import pytest
from pypdf import PdfWriter

from pitchline import design
from pitchline.engine.storage import record_to_toml
from pitchline.publishing import publish
from pitchline.report import render_html, write_report
from pitchline.report.documents import html_to_pdf
from pitchline.report.printed_text import printed_text
from pitchline.review import add_review, save_record, verify
from pitchline.review.opening import read_pdf
from pitchline.review.page_checks import check_pages
from pitchline.review.verifying import verify_upload

RELEASED = Path(__file__).parents[1] / "released" / "6facbd2" / "lewis.pdf"
NO_FONT_HAS = "\u0378"  # not a character at all


@pytest.fixture(scope="module")
def written(examples, tmp_path_factory, pango):
    """A rejected design in many scripts: its record's path, and its report."""
    problem = tomllib.loads((examples / "light_gears.toml").read_text(encoding="utf-8"))
    path = tmp_path_factory.mktemp("pdf") / "drive.record.toml"
    save_record(design(problem | {"title": f"1️⃣ 齿轮 علبة 12.5 ﬁne e\u0323\u0301 {NO_FONT_HAS}"}), path)
    record = add_review(path, "דוד 7", "rejection", text="✅ 👩\u200d🔧 שלום 12 עולם 34 गियर").record
    return path, write_report(record, path.with_name("drive.pdf"))


@pytest.fixture(scope="module")
def reports(written):
    """That report and one by an earlier release, as they are read."""
    files = {"today": written[1].path, "released": RELEASED}
    return {age: read_pdf(path.read_bytes(), path.name, with_pages=True) for age, path in files.items()}


def edits_with(report, pages):
    found, _ = check_pages(type(report)(**vars(report) | {"pages": tuple(pages)}), sound=True)
    return found


def test_an_untouched_pdf_verifies_in_any_script_and_lacking_characters_are_named(written):
    found = verify(written[1].path)
    assert (found.status, "word for word" in found.notes[0]) == ("intact", True)
    assert "no font on this machine has" in written[1].message


def test_a_report_with_charts_verifies_word_for_word(record, pango, tmp_path):
    report = write_report(record, tmp_path / "drive.pdf")
    found = verify(report.path)
    assert (found.status, "word for word" in found.notes[0], report.message) == ("intact", True, "")


def test_no_ordinary_report_is_too_long_to_compare(example_records):
    spur = {"z": [31, 94], "mn": 2, "b": 24, "grade": 6, "cls": "Eh", "KA": 1}
    with_many_defaults = design(
        {"method": "iso6336", "duty": {"power": 3, "input_speed": 1750, "life": 20000}, "choices": spur}
    )
    for record in (*example_records, with_many_defaults):
        assert not any(block.may_fill_a_page for block in printed_text(render_html(record)).blocks)


def test_removed_pages_are_named(written):
    writer, output = PdfWriter(clone_from=written[1].path), io.BytesIO()
    count = len(writer.pages)
    del writer.pages[count - 1], writer.pages[2]
    writer.write(output)
    (edit,) = verify_upload(output.getvalue(), "upload").edits
    assert edit.recorded == f"{count - 2} pages, without 3, {count}"


def test_a_changed_figure_is_named(written):
    record = verify(written[0]).record
    html = render_html(record).replace("42.73", "47.23", 1)
    forged = html_to_pdf(html, {"design.record.toml": record_to_toml(record)})
    (edit,) = verify_upload(forged, "upload").edits
    assert (edit.place, "47.23" in edit.recorded, "42.73" in edit.expected) == ("text on page 1", True, True)


@pytest.mark.parametrize("age", ["today", "released"])
@pytest.mark.parametrize(("old", "new"), [("PASS", "FAIL"), ("7.918", "7.198"), ("2.75", "2.57"), ("ed by", "ed for")])
def test_a_change_shows_whichever_version_wrote_the_pdf(reports, age, old, new):
    report = reports[age]
    assert edits_with(report, report.pages) == ()
    assert edits_with(report, [page.replace(old, new) for page in report.pages])


def test_any_one_changed_digit_shows_on_its_page(reports):
    report = reports["today"]
    for number, page in enumerate(report.pages):
        digits = [at for at, char in enumerate(page) if char in "0123456789"]
        for at in digits[:: len(digits) // 3]:
            changed = f"{page[:at]}{(int(page[at]) + 1) % 10}{page[at + 1 :]}"
            edits = edits_with(report, [*report.pages[:number], changed, *report.pages[number + 1 :]])
            assert edits, (number, page[at - 20 : at + 20])


def test_the_pdf_beside_a_record_shows_a_review_that_was_removed_without_trace(written, tmp_path):
    path, report = written
    bare = verify(path).record.model_copy(update={"reviews": (), "review_log": ()})
    (tmp_path / path.name).write_text(record_to_toml(bare), encoding="utf-8")
    assert verify(tmp_path / path.name).intact
    (tmp_path / "drive.pdf").write_bytes(report.path.read_bytes())
    (edit,) = verify(tmp_path / path.name).edits
    assert ("rejection by" in edit.expected, "drive.pdf" in edit.expected) == (True, True)


@pytest.mark.parametrize("age", ["today", "released"])
@pytest.mark.parametrize(
    ("old", "new"), [("PASS", "FAIL"), ("Sign-off", "Sign-off Approved by J. Smith."), (" by ", " by Dr ")]
)
def test_a_verdict_or_a_signer_that_is_changed_on_page_1_alone_shows(reports, age, old, new):
    first, *others = reports[age].pages
    changed = new.join(first.rsplit(old, 1)) if old == " by " else first.replace(old, new, 1)
    assert edits_with(reports[age], [changed, *others])


def test_a_pdf_that_alone_holds_a_review_is_kept_when_designing_again(written, tmp_path):
    path, report = written
    (tmp_path / "drive.pdf").write_bytes(report.path.read_bytes())
    published = publish(design(verify(path).record.problem), tmp_path, "drive")
    assert "holds the rejection by" in published.messages[0]
    assert (tmp_path / "drive.earlier-1.pdf").read_bytes() == report.path.read_bytes()
