"""The report of a train or a planetary set."""

import io
import re
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader

import pitchline
from pitchline.report import attention, design_svg, render_html
from pitchline.report.documents import html_to_pdf
from pitchline.report.findings import findings_of
from pitchline.report.sections import shop_tables
from pitchline.report.stage_tables import stage_lines
from pitchline.report.view import ReportView

DUTY = {"power": 5, "input_speed": 1800, "driver": "electric motor", "driven": "uniform"}


def designed(choices, kind="train", duty=None, **entries):
    return pitchline.design({"kind": kind, "units": "us", "duty": DUTY | (duty or {}), "choices": choices, **entries})


@pytest.fixture(scope="module")
def idler():
    return designed({"teeth": [[20, 30, 60]], "Pd": 8, "F": 1.25, "HB": [300, 300], "stage2.SF": 3})


@pytest.fixture(scope="module")
def html(idler):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ReportView, "chart", lambda *_: "")  # they take most of the time
        return render_html(idler)


def step(html, number):
    return re.search(rf'id="step-{number}">.*?(</section>|</p>\s*<(?=section|p class="rep|h2))', html, re.DOTALL)[0]


def test_page_one_has_the_duty_once_and_every_shaft(html, words):
    page = words(html.partition('<h2 class="new-page"')[0])
    assert page.count("electric motor") == 1
    # 63025 × 5 / 1800 = 175.1 lbf·in, and three times that at a third of the speed.
    assert "Shaft 1, input 1800 rpm clockwise 175.1 lbf·in" in page
    assert "Shaft 2, idler 1200 rpm counterclockwise 0 lbf·in" in page
    assert "Shaft 3, output 600 rpm clockwise 525.2 lbf·in" in page
    assert page.count("governs") == 1


def test_the_stage_that_falls_furthest_short_governs_though_another_is_lower(idler):
    (first,), (second,) = (line.factors for line in stage_lines(idler))
    assert first.entry.value == idler.lowest_safety < second.entry.value < 3
    assert (first.governs, first.too_low, second.governs, second.too_low) == (False, False, True, True)


def test_the_trains_formulas_have_addresses_and_a_stages_own_have_none(html, words):
    assert re.search(r"shaft2\.n = shaft1\.n\W+stage1\.NPstage1\.NG", words(step(html, "shaft2.1")))
    assert "Shaft 3: Speed and torque Turns for" in words(step(html, "shaft3.1"))
    assert "Source" not in step(html, "shaft3.1")
    assert "VR = NGNP = 6030 = 2" in words(step(html, "stage2.9"))
    assert "nin = shaft2.n = 1200 rpm From shaft2.n in step shaft2.1. handed" in words(step(html, "stage2.0"))
    assert "train’s Krev" in words(html)


def test_only_what_is_identical_refers_back(html, words):
    assert "Overload factor. As step stage1.2: Ko = 1." in words(step(html, "stage2.2"))
    assert "As step" not in step(html, "stage2.25")  # the service factor is this stage's own
    assert "the same cells as in step stage1." in words(html)
    assert set(re.findall(r'href="#([^"]+)"', html)) <= set(re.findall(r' id="([^"]+)"', html))


def test_the_shop_gets_an_idler_once(idler):
    rows = [row for table in shop_tables(idler) for row in table.rows if row.label == "Teeth"]
    assert [idler.values[symbol].value for row in rows for symbol in row.symbols] == [20, 30, 60]


def test_a_planetary_set_is_drawn_whole_and_its_findings_name_their_mesh():
    record = designed({"N_sun": 30, "N_planet": 18, "planets": 4}, "planetary")
    for compact in (False, True):
        drawing = ElementTree.fromstring(design_svg(record, compact=compact))
        assert sum(len(path.get("d")) > 1000 for path in drawing.iterfind(".//{*}path")) == 1 + 4 + 1
    assert "planet" in design_svg(record, part="ring_mesh").lower()
    of_ring = [one for one in (*attention(record), *findings_of(record, "a4").every) if "ring_mesh" in one.step]
    assert of_ring
    assert all("Ring mesh" in one.text or "Both meshes" in one.text for one in of_ring)


def test_a_partial_problem_shows_what_it_found_and_no_more(words):
    record = designed({"teeth": [[20, 60], [18, 36]]}, find=["shaft3.n"])
    text = words(render_html(record))
    assert "Shaft 3, output 300 rpm" in text
    assert not any(absent in text for absent in ("governs", "Gear data", "to scale"))


def test_page_one_holds_four_failing_stages(pango, monkeypatch):
    choices = {"teeth": [[18, 54]] * 4, "Pd": 12, "F": 1, "Av": 10, "HB": [400, 300]}
    record = designed(choices | {"shaft2": {"z_A": 0, "z_B": 9, "z_driven": 2, "z_driving": 6}})
    monkeypatch.setattr(ReportView, "sections", ())
    first_page = render_html(record, paper="letter").partition('<h2 class="new-page"')[0]
    (page,) = PdfReader(io.BytesIO(html_to_pdf(first_page))).pages
    assert all(text in page.extract_text() for text in ("Fails", "Bearing A", "Stage 4", "Seen from the motor"))
