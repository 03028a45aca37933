import io
import os

import pytest
from pypdf import PdfReader

from pitchline.engine.storage import parse_record, record_to_toml
from pitchline.inputs.errors import InputError
from pitchline.report import render_pdf, write_report
from pitchline.report.documents import html_to_pdf


@pytest.fixture(scope="module")
def edited(failing):
    return failing.model_copy(update={"title": 'A "quoted" <title>; }'})


def test_the_pdf(edited, pango):
    """One test, because one rendering takes seconds."""
    pdf = PdfReader(io.BytesIO(render_pdf(edited)))
    pages = [" ".join(page.extract_text().split()) for page in pdf.pages]
    for number, text in enumerate(pages, 1):
        for expected in (edited.digest, "EDITED", edited.title, f"Page {number} of {len(pages)}"):
            assert expected in text
    assert [float(side) for side in pdf.pages[0].mediabox[2:]] == [612, 792]
    assert "Lineofaction" in pages[0].replace(" ", ""), "the drawing, which ends page 1, has spilled over"
    assert "cos(20°)" in "".join(pages).replace(" ", "")
    sections = [item.title for item in pdf.outline if not isinstance(item, list)]
    assert sections[0] == "Summary"
    assert sections[-5:] == [
        "Calculation",
        "Rejected attempts",
        "Assumptions and defaults",
        "Gear data",
        "Review sheet",
    ]
    ((name, (content,)),) = pdf.attachments.items()
    assert name.endswith(".record.toml")
    assert parse_record(content.decode(), name).model_dump() == edited.model_dump()


def test_rendering_reads_no_other_file(tmp_path, pango):
    (tmp_path / "extra.css").write_text('p::after { content: "fetched" }')
    html = f'<link rel="stylesheet" href="{(tmp_path / "extra.css").as_uri()}"><p>alone</p>'
    assert PdfReader(io.BytesIO(html_to_pdf(html))).pages[0].extract_text().strip() == "alone"


def test_another_suffix_is_refused(passing, tmp_path):
    with pytest.raises(InputError, match=r"\.pdf or \.html"):
        write_report(passing, tmp_path / "report.docx")


@pytest.fixture
def record_file(failing, tmp_path):
    path = tmp_path / "designs" / "mill.record.toml"
    path.parent.mkdir()
    path.write_text(record_to_toml(failing), encoding="utf-8")
    return path


def test_the_command_writes_beside_the_record_and_exits_0_for_a_failing_design(cli, record_file, tmp_path):
    assert cli("report", record_file, "--html").returncode == 0
    assert "size: letter" in record_file.with_name("mill.html").read_text(encoding="utf-8")
    assert cli("report", record_file, "--html", "--paper", "a4", "--out", "out").returncode == 0
    assert "size: A4" in (tmp_path / "out" / "mill.html").read_text(encoding="utf-8")


def test_without_pango_the_html_is_written_with_the_install_line(cli, record_file, tmp_path):
    (tmp_path / "weasyprint.py").write_text("print('noise')\nraise OSError('cannot load library')")
    done = cli("report", record_file, env=os.environ | {"PYTHONPATH": str(tmp_path)})
    assert (done.returncode, done.stdout) == (0, "")
    assert "pango" in done.stderr.partition("To install it:")[2]
    assert sorted(path.name for path in record_file.parent.iterdir()) == ["mill.html", "mill.record.toml"]
