"""Each of the four uses, in Chromium, against `pitchline serve`."""

import shutil

import pytest
from playwright.sync_api import expect

from pitchline import design, read_record
from pitchline.review import save_record

PHONE = {"width": 375, "height": 700}
UNLABELLED = """[...document.querySelectorAll("input:not([type=hidden]), select, textarea")]
    .filter((control) => !control.labels.length).map((control) => control.name)"""

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def served(browser, serving, tmp_path_factory, examples):
    folder = tmp_path_factory.mktemp("served")
    for name in ("class/problem.toml", "light_gears.toml", "light_gears.csv"):
        shutil.copy(examples / name, folder)
    with serving(folder) as (_, address):
        yield folder, address


@pytest.fixture
def folder(served):
    return served[0]


@pytest.fixture
def open_page(browser, served):
    """Opens a tab. A script error, or anything that the Content-Security-Policy blocks, fails the test."""
    faults = []

    def opened(address, **options):
        page = browser.new_context(base_url=served[1], **options).new_page()
        page.on("pageerror", faults.append)
        page.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
        page.goto(address)
        return page

    yield opened
    for context in browser.contexts:
        context.close()
    assert faults == []


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def fits_a_phone(page):
    size = page.viewport_size
    page.set_viewport_size(PHONE)
    width = page.evaluate("document.documentElement.scrollWidth")
    page.set_viewport_size(size)
    return width <= PHONE["width"] and not page.evaluate(UNLABELLED)


def test_design(open_page, folder):
    page = open_page("/")
    assert fits_a_phone(page)
    press(page, "Open the example of mott")
    expect(page.get_by_role("heading", name="Overview")).to_be_visible()
    assert fits_a_phone(page)
    page.get_by_role("link", name="Tooth size").click()
    drawing = page.locator(".gauges figure").inner_html()
    page.evaluate("window.neverReloaded = true")
    page.get_by_role("button", name="10", exact=True).press("Enter")
    expect(page.locator(".outcome")).to_contain_text("Pd is set to 10")
    expect(page.get_by_role("button", name="10", exact=True)).to_be_focused()
    assert page.evaluate("window.neverReloaded")
    assert page.locator(".gauges figure").inner_html() != drawing
    record = read_record(folder / "mott_example.record.toml")
    expect(page.locator("#lowest")).to_have_text(f"{record.values['SF_lowest'].value:.2f}")

    page.get_by_role("link", name="38 Material").click()
    expect(page.locator(".rail [aria-current]")).to_be_in_viewport()
    page.locator("#pin-materialP").get_by_label("Value").fill("SAE 1020 hot-rolled")
    page.keyboard.press("Enter")
    expect(page.locator(".gauges")).to_contain_text("1 check fails")
    assert fits_a_phone(page)
    page.locator(".remedy", has_text="passes").first.click()
    expect(page.locator(".gauges")).to_contain_text("Passes")
    page.reload()
    page.go_back()
    expect(page.get_by_role("button", name="10", exact=True)).to_have_attribute("aria-pressed", "true")

    # The page that Back shows must be the design as it now is, and not refuse the next change as stale.
    page.get_by_role("button", name="8", exact=True).click()
    expect(page.locator(".outcome")).to_contain_text("Pd is set to 8")
    page.locator("#pin-Pd").get_by_label("Reason").fill("not sent yet")
    page.reload()
    expect(page.locator("#pin-Pd").get_by_label("Reason")).to_have_value("not sent yet")
    page.get_by_role("link", name="Downloads").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="DXF of the pair").click()
    assert download.value.suggested_filename == "mott_example.pair.dxf"


def test_design_on_a_phone_without_javascript(open_page, folder):
    page = open_page("/new?method=lewis", java_script_enabled=False, viewport=PHONE)
    typed = {"Title": "Winch", "Power": "ten", "Input speed": "1200", "Output speed": "400"}
    for label, text in (typed | {"Material": "AISI 4140 normalized"}).items():
        page.get_by_label(label).first.fill(text)
    press(page, "Design it")
    page.wait_for_url("**/*note=*")
    page.reload()
    power = page.get_by_label("Power")
    expect(power).to_have_attribute("aria-invalid", "true")
    expect(power).to_have_value("ten")
    power.fill("10 kW")
    power.press("Enter")
    page.get_by_role("link", name="Edit the duty").click()
    power.fill("12 kW")
    power.press("Enter")
    expect(page.locator(".outcome")).to_contain_text("Duty saved")
    expect(page.locator("#lowest")).to_be_in_viewport()
    assert read_record(folder / "Winch.record.toml").values["P"].value == 12


def test_the_duty_follows_a_switch_of_method_and_units(open_page):
    page = open_page("/new")
    page.get_by_label("Power").fill("2 kW")
    page.get_by_text("More inputs").click()
    page.get_by_label("Reliability").fill("0.999")
    page.get_by_role("link", name="shigley").click()
    expect(page.get_by_label("Power")).to_have_value("2 kW")
    page.get_by_role("link", name="SI units").click()
    expect(page.get_by_label("Power (kW)")).to_have_value("2 kW")
    expect(page.get_by_label("Reliability")).to_be_visible()
    page.goto("/new")
    expect(page.get_by_label("Power")).to_have_value("")


def test_factors_that_are_far_too_low_stay_in_their_box(open_page, folder, chipper):
    save_record(design(chipper | {"duty": chipper["duty"] | {"power": "1e9 hp"}}), folder / "weak.record.toml")
    page = open_page("/design/weak")
    assert page.locator(".gauges").evaluate("(box) => box.scrollWidth <= box.clientWidth")
    assert fits_a_phone(page)


def test_an_oversized_file_is_refused_beside_its_field(open_page):
    page = open_page("/review")
    page.locator("#open-file").evaluate("(input) => input.dataset.largest = 3")
    for content, messages in ((b"four", 1), (b"two", 0)):
        page.locator("#open-file").set_input_files({"name": "a.pdf", "mimeType": "application/pdf", "buffer": content})
        expect(page.locator(".field .error", has_text="too large")).to_have_count(messages)


def test_the_pdf_button_shows_that_it_is_working(open_page, folder, chipper):
    save_record(design(chipper), folder / "slow.record.toml")
    page, waiting = open_page("/design/slow"), []
    page.route("**/pdf", lambda route: waiting.append(route))
    with page.expect_request("**/pdf"):
        page.get_by_role("link", name="PDF report").click()
    expect(page.get_by_role("link", name="Laying out")).to_be_visible()
    with page.expect_download() as download:
        waiting[0].fulfill(body=b"%PDF", headers={"Content-Disposition": "attachment; filename*=UTF-8''s%C3%B6.pdf"})
    assert (download.value.suggested_filename, download.value.path().read_bytes()) == ("sö.pdf", b"%PDF")
    expect(page.get_by_role("link", name="PDF report")).to_be_visible()


def test_without_pango_the_html_report_is_offered(open_page, serving, chipper, tmp_path):
    (tmp_path / "weasyprint.py").write_text('raise OSError("cannot load library")', "utf-8")
    save_record(design(chipper), tmp_path / "chipper.record.toml")
    with serving(tmp_path, PYTHONPATH=str(tmp_path)) as (_, address):
        page = open_page(f"{address}design/chipper")
        page.get_by_role("link", name="PDF report").click()
        expect(page.locator(".lead")).to_contain_text("needs the Pango library")
        with page.expect_download() as download:
            page.get_by_role("link", name="HTML report").click()
        assert "Wood chipper" in download.value.path().read_text("utf-8")


def test_two_tabs(open_page, folder, chipper):
    save_record(design(chipper), folder / "shared.record.toml")
    tabs = [open_page("/design/shared/step/13") for _ in range(2)]
    for tab, width in zip(tabs, ("1.1", "1.2"), strict=True):
        tab.locator("#pin-F").get_by_label("Value").fill(width)
        tab.keyboard.press("Enter")
        tab.wait_for_url("**/*note=*")
    expect(tabs[1].get_by_role("alert")).to_contain_text("changed elsewhere")
    expect(tabs[1].locator("#pin-F").get_by_label("Value")).to_have_value("1.2")
    assert read_record(folder / "shared.record.toml").values["F"].value == 1.1


def test_explore(open_page, contents):
    page, before = open_page("/explore"), contents()
    page.get_by_label("Problem").select_option("example:mott")
    page.get_by_label("Exact center distance").fill("4 in")
    press(page, "Search")
    expect(page.locator(".plot")).to_be_visible()
    assert fits_a_phone(page)
    page.locator(".plot a circle").last.click()
    expect(page.get_by_role("row", name="Center distance 4 in")).to_be_visible()

    page.goto("/explore/materials?source=file:light_gears.toml")
    assert fits_a_phone(page)
    page.locator(".plot a", has_text="AlBeMet").locator("circle").click()
    expect(page.locator(".gauges")).to_contain_text("AlBeMet")
    assert contents() == before
    press(page, "Save and edit")
    expect(page.locator(".outcome")).to_contain_text("Saved as")


def test_review(open_page, chipper, tmp_path):
    save_record(design(chipper | {"title": "Sent for review"}), tmp_path / "sent.record.toml")
    page = open_page("/review")
    page.get_by_label("Upload a record").set_input_files(tmp_path / "sent.record.toml")
    press(page, "Upload and verify")
    expect(page.get_by_label("Verification")).to_contain_text("Intact")
    assert fits_a_phone(page)
    page.get_by_role("row", name="Center distance").first.get_by_role("link").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Center distance: 3.583 in")  # (18 + 68) / (2 · 12)
    assert fits_a_phone(page)
    page.go_back()
    page.get_by_label("Your name").fill("Reviewer A")
    press(page, "Approve")
    expect(page.locator("#sign")).to_contain_text("Approved by Reviewer A")

    page.goto("/design/sent/step/4")
    page.get_by_role("button", name="10", exact=True).click()
    expect(page.locator(".outcome")).to_contain_text("stale")
    page.goto("/review/sent")
    press(page, "Compare")
    expect(page.get_by_role("row", name="Diametral pitch Pd")).to_contain_text("now pinned")
    assert fits_a_phone(page)


def test_homework(open_page, examples):
    page = open_page("/homework")
    assert fits_a_phone(page)
    page.locator("#student-source").select_option("file:problem.toml")
    press(page, "Go to the questions")
    # The load from the design power: 33000 · 5.25 hp / 687 ft/min.
    for label, text in {"Ko": "1.75", "Pd": "12", "NP": "18", "vt": "687", "Wt": "252"}.items():
        page.locator(f"#question-{label} input").fill(text)
    page.keyboard.press("Enter")
    expect(page.locator("#question-vt")).to_contain_text("Correct")
    expect(page.locator("#question-Wt")).to_contain_text("design power")
    assert fits_a_phone(page)

    page.goto("/homework")
    page.locator("#class-source").select_option("file:problem.toml")
    page.get_by_label("Class sheet").set_input_files(examples / "class/responses.csv")
    press(page, "Mark the class")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the gradebook").click()
    assert "Wt was worked out from the design power" in download.value.path().read_text("utf-8")
    assert fits_a_phone(page)
    page.get_by_role("link", name="007").click()
    page.set_viewport_size(PHONE)
    assert page.locator(".document table").evaluate("(table) => table.scrollWidth <= table.clientWidth")
