import re
import subprocess
import sys
from datetime import UTC, datetime

import pytest

import pitchline
from pitchline.engine.record import CheckRecord, Review
from pitchline.inputs.errors import InputError
from pitchline.report import render_html
from pitchline.report.documents import environment
from pitchline.report.view import ReportView


@pytest.fixture
def page_one(words):
    return lambda record: words(render_html(record).partition("<h2")[0])


def step_html(record, number, link=None):
    step = next(step for step in record.steps if step.number == number)
    return environment().get_template("step.html").module.step_section(ReportView(record, link), step)


def review(kind, name, digest, text=""):
    return Review(kind=kind, name=name, time=datetime(2025, 3, 1, tzinfo=UTC), digest=digest, text=text)


def test_importing_the_package_loads_no_renderer():
    code = "import sys, pitchline.report; assert not {'jinja2', 'weasyprint'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_each_example_shows_every_value_check_and_chart_and_needs_no_other_file(records, words):
    for record in records:
        html = render_html(record)
        assert sorted(re.findall(r'id="value-(\w+)"', html)) == sorted(record.values)
        assert html.count('<tr class="check">') == len(record.checks)
        assert all(chart.title in words(html) for step in record.steps for chart in step.charts)
        assert set(re.findall(r'href="#?([^"]*)"', html)) <= set(re.findall(r'id="([^"]*)"', html))
        assert not re.search(r"src=|url\(|@import|<link|<script", html)


def test_page_one_of_a_passing_design(passing, page_one):
    page = page_one(passing)
    for expected in ("PASS", passing.summary.headline, "Power 3 hp", "Teeth 18 68", "Not signed off", "Detail A"):
        assert expected in page


def test_page_one_of_a_failing_design(failing, page_one):
    page = page_one(failing)
    assert "FAIL" in page
    assert "too low" in page
    assert failing.failures
    assert failing.warnings
    mending = [remedy.advice for remedy in failing.remedies if remedy.mends]
    for text in (*(check.message for check in failing.failures), *failing.warnings, mending[0]):
        assert text in page
    assert "Not for manufacture" in render_html(failing)


def test_what_page_one_has_no_room_for_is_counted_and_listed(failing, changed, page_one, words):
    texts = [f"Caution number {n} of many." for n in range(30)]
    many = [CheckRecord(id=text, step="4", title="x", passed=False, severity="warning", message=text) for text in texts]
    record = changed(failing, checks=(*failing.checks, *many))
    page = page_one(record)
    shown = sum(text in page for text in record.warnings)
    assert shown >= 1
    assert f"{len(record.warnings) - shown} more warnings" in page
    listed = words(render_html(record).partition('id="findings"')[2].partition("</table>")[0])
    assert all(text in listed for text in record.warnings)


def test_a_factor_just_too_low_is_not_printed_as_the_required_one(passing, changed, page_one):
    entry = passing.values["SF_contactP"].model_copy(update={"value": 0.9998712})
    assert "0.9999 too low" in page_one(changed(passing, values=passing.values | {"SF_contactP": entry}))


def test_a_pin_shows_what_was_typed_both_values_and_the_reason(failing, words):
    step = words(step_html(failing, "18"))
    assert "JP = 0.4 " in step
    assert re.search(f"The method gives J[^;]* = {failing.values['JP'].computed:.4f}; the pin is 26 % higher", step)
    assert "read from the chart" in step
    assert re.search("F = 0.7874 in.*Typed as “20 mm”", words(step_html(failing, "13")))


def test_rejected_attempts_and_the_reason_for_a_retry(design_with, words):
    record = design_with({"Pd": 16, "NP": 18}, {"power": 4})
    text = words(render_html(record))
    assert record.attempts
    assert all(f"{attempt.cause} {attempt.change}" in text for attempt in record.attempts)
    retried = [entry for entry in record.values.values() if entry.computed is not None]
    assert retried
    assert all(entry.reason in text for entry in retried)


def test_tables_mark_the_used_cell_and_keep_to_the_records_units(passing, words):
    html = step_html(passing, "15")
    assert re.findall(r'<td class="[^"]*used[^"]*">([^<]*)', html) == ["2300"]
    assert "MPa" not in html
    machines = words(step_html(passing, "1"))
    assert re.search(r"Excerpt: 5 of \d+ rows", machines)
    aliases = passing.tables["driving_machines"].columns[-1]
    assert aliases.name == "aliases"
    assert aliases.title not in machines


def test_the_gear_shares_the_pinions_equation_and_symbols_can_be_links(passing, words):
    assert "Pitch diameter DP = NPPd = 1812 = 1.5 in DG = 6812 = 5.667 in" in words(step_html(passing, "11"))
    assert '<a href="/of/Pd">' in step_html(passing, "11", link=lambda symbol: f"/of/{symbol}")


def test_results_behind_an_unconfirmed_branch_are_marked(passing, changed, page_one):
    entry = passing.values["I"].model_copy(update={"unconfirmed": ("No example checks this I.",)})
    page = page_one(changed(passing, values=passing.values | {"I": entry}))
    assert re.search(r"in contact [\d.]+ † [\d.]+ † 1.00", page)
    assert re.search(r"Bending stress \d+ psi \d+ psi Contact stress \d+ psi †", page)
    assert "No example checks this I." in page


def test_other_units_than_the_problems_are_announced(passing, changed, page_one):
    record = changed(passing, problem=passing.problem.model_copy(update={"units": "si"}))
    assert "all values in this report are in US units" in page_one(record)
    assert "all values in" not in page_one(passing)


def test_sign_offs_count_only_for_this_design_and_by_each_reviewers_last_word(passing, page_one):
    reviews = (
        review("approval", "Reviewer A", "0" * 64),
        review("approval", "Reviewer B", passing.digest),
        review("rejection", "reviewer b", passing.digest),
    )
    page = page_one(passing.model_copy(update={"reviews": reviews}))
    assert "Rejected by reviewer b" in page
    assert "Approved" not in page
    assert "1 earlier sign-off is stale" in page
    edited = page_one(passing.model_copy(update={"reviews": reviews[1:2], "title": "Another"}))
    assert "This record was edited" in edited
    assert "Approved" not in edited


def test_custom_rule_files_are_named(examples):
    record = pitchline.design(examples / "wood_chipper.toml", rules=examples / "house_rules")
    custom = [name for name in record.sources if name.startswith("custom/")]
    assert custom
    assert all(name in render_html(record) for name in custom)


def test_users_text_stays_text(design_with, words):
    text = '</style><img x="1">"; } {{ 7*7 }} & \\'
    record = design_with({"JP": {"value": 0.5, "reason": text}, "JG": 0.41}, title=text)
    html = render_html(record.model_copy(update={"reviews": (review("approval", text, record.digest, text),)}))
    assert "<img" not in html
    assert "7*7" not in re.search("<style>.*?</style>", html, re.DOTALL)[0]
    assert words(html).count(text) >= 7


def test_the_paper_follows_the_units(passing, design_with):
    assert "size: letter" in render_html(passing)
    assert "size: A4" in render_html(passing, paper="a4")
    assert "size: A4" in render_html(design_with({}, units="si"))
    with pytest.raises(InputError, match="letter or a4"):
        render_html(passing, paper="a3")
