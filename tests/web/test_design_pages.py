import random
import re
import tomllib

import pytest

from pitchline import design, read_record
from pitchline.review import add_review, save_record, verify

DUTY = {
    "duty.power": "2,2 kW",
    "duty.input_speed": "1750",
    "duty.output_speed": "460-465 rpm",
    "duty.driver": "Electric Motor",
    "duty.driven": "wood chipper",
}
ROPE = {
    "rules/rope/method.toml": """
        title = "Rope sizing"
        steps = ["size"]
        summary = { headline = "A rope of {d}", lowest = "n" }
    """,
    "rules/rope/size.toml": """
        number = "1"
        title = "Size"
        value = [
          { symbol = "W", name = "Hanging load", unit = "force", duty = "load", required = true, help = "Weigh it." },
          { symbol = "d", name = "Diameter", unit = "mm", decision = true, formula = "4", options = "[4, 6, 8]" },
          { symbol = "n", formula = "100 * d / W" },
        ]
    """,
}


@pytest.mark.parametrize("method", ["mott", "shigley", "lewis", "iso6336"])
def test_each_example_is_one_click_away_and_all_its_pages_open(client, folder, method):
    page = client.page("/").submit("example", {"source": f"example:{method}"})
    record = read_record(folder / f"{method}_example.record.toml")
    assert record.verdict == "pass"
    assert record.summary.headline in page.text
    own = {link for link in page.links if link.startswith("/design/") and "#" not in link}
    assert len(own) == len(record.steps) + 3
    for link in (*own, f"/review/{method}_example", f"/review/{method}_example/value/{record.summary.lowest}"):
        assert client.get(link).status_code == 200, link
    assert "Nothing changed" in client.page(f"/design/{method}_example/duty").submit("duty").text


def test_the_form_gives_the_design_that_a_problem_file_gives(client, folder):
    client.page("/new", units="si").submit("new", DUTY | {"title": "Mixer 2.1"})
    duty = {"power": 2.2, "input_speed": 1750, "output_speed": [460, 465]}
    expected = design({"units": "si", "duty": duty | {"driver": "electric motor", "driven": "wood chipper"}})
    assert read_record(folder / "Mixer_2_1.record.toml").results() == expected.results()


def test_every_bad_field_is_explained_and_what_was_typed_survives_a_reload(client, contents):
    typed = DUTY | {"duty.power": "3 rpm", "duty.driven": "wood chiper x", "duty.input_speed": ""}
    page = client.page(client.page("/new").submit("new", typed).url)
    assert page.status == 422
    assert "3 rpm" in page.error("new", "duty.power")
    assert "wood chipper" in page.error("new", "duty.driven")
    assert page.error("new", "duty.input_speed") == "This is needed."
    assert {name: page.value("new", name) for name in typed} == typed
    assert contents() == {}


def test_power_and_torque_together_are_refused_and_one_can_replace_the_other(client, saved):
    page = client.page("/design/chipper/duty").submit("duty", {"duty.torque": "100"})
    assert "not both" in page.error("duty", "duty.torque")
    page.submit("duty", {"duty.power": ""})
    # P = T n / 63025
    assert read_record(saved).values["P"].value == pytest.approx(100 * 1750 / 63025, rel=1e-4)


def test_a_value_is_pinned_with_a_reason_then_unpinned(client, saved):
    before = saved.read_bytes()
    page = client.page("/design/chipper/step/17").submit("pin-Kv", {"value": "1,35", "reason": "read from the chart"})
    pinned = read_record(saved).values["Kv"]
    assert (pinned.value, pinned.reason) == (1.35, "read from the chart")
    assert verify(saved).intact
    page.submit("pin-Kv", {"unpin": "yes"})
    assert saved.read_bytes() == before


def test_a_reason_stays_with_its_own_value(client, saved, chipper):
    save_record(design(chipper | {"choices": {"m": 1.5, "NP": 18, "material": "SAE 4140 OQT 1000"}}), saved)
    client.page("/design/chipper").submit("remedy", {"check": "contactP", "remedy": "coarser_module"})
    remedied = read_record(saved).values["m"]
    assert remedied.reason.startswith("Use a coarser module")
    client.page("/design/chipper/step/4").submit("pin-m", {"value": f"{remedied.value} mm"})
    assert read_record(saved).values["m"].reason == remedied.reason
    client.page("/design/chipper/step/4").submit("pin-m", {"value": "4"})
    assert (read_record(saved).values["m"].value, read_record(saved).values["m"].reason) == (4, "")
    client.page("/design/chipper/step/4").submit("pin-m", {"value": "5", "reason": "in stock"})
    assert read_record(saved).values["m"].reason == "in stock"


def test_an_option_is_pinned_and_the_change_undone(client, saved):
    before = saved.read_bytes()
    page = client.page("/design/chipper/step/4").submit("pin-Pd", {"option": "10"})
    assert read_record(saved).problem.choices == {"Pd": 10}
    assert "Pd is set to 10." in page.text
    assert "The method would choose 12" in page.text
    page.submit("undo")
    assert saved.read_bytes() == before


def test_a_bad_pin_is_explained_beside_its_field(client, saved):
    before = saved.read_bytes()
    page = client.page("/design/chipper/step/13").submit("pin-F", {"value": "-1", "reason": "why not"})
    assert "greater than zero" in page.error("pin-F", "value")
    assert (page.value("pin-F", "value"), page.value("pin-F", "reason")) == ("-1", "why not")
    assert saved.read_bytes() == before


def test_each_remedy_gives_the_safety_factor_on_its_button(client, saved, chipper):
    failing = design(chipper | {"choices": {"Pd": 16, "NP": 18, "F": 0.8, "material": "SAE 4140 OQT 1000"}})
    save_record(failing, saved)
    page = client.page("/design/chipper")
    pattern = r'name="check" value="([^"]+)">\s*<button class="remedy" name="remedy" value="([^"]+)">.*?<b>(.*?)</b>(.*?)</button>'  # noqa: E501
    buttons = re.findall(pattern, page.html, re.DOTALL)
    assert len(buttons) > 1
    for check, remedy, factor, verdict in buttons:
        save_record(failing, saved)
        page.submit("remedy", {"check": check, "remedy": remedy})
        mended = read_record(saved)
        assert mended.values["SF_lowest"].value == pytest.approx(float(factor), abs=0.005)
        assert ("passes" in verdict) == (mended.verdict == "pass")


def test_rejected_attempts_are_shown(client, saved, chipper):
    record = save_record(design(chipper | {"choices": {"material": "SAE 4140 OQT 1300"}}), saved).record
    assert record.attempts[0].cause in client.page("/design/chipper").text


def test_a_stale_tab_is_refused_and_its_second_try_keeps_the_other_tabs_change(client, saved):
    first, second = client.page("/design/chipper/duty"), client.page("/design/chipper/duty")
    first.submit("duty", {"duty.power": "4 hp"})
    refused = second.submit("duty", {"duty.life": "5000 h"})
    assert refused.status == 409
    assert "changed elsewhere" in refused.text
    assert (refused.value("duty", "duty.life"), refused.value("duty", "duty.power")) == ("5000 h", "4 hp")
    assert read_record(saved).problem.duty["life"] == 3000
    refused.submit("duty")
    assert read_record(saved).problem.duty.items() >= {"power": "4 hp", "life": "5000 h"}.items()


def test_a_change_keeps_the_signed_revision_once(client, saved, contents):
    add_review(saved, "Reviewer A", "approval")
    signed = saved.read_bytes()
    client.page("/design/chipper/step/4").submit("pin-Pd", {"option": "10"}).submit("pin-Pd", {"option": "8"})
    assert contents().keys() == {"chipper.record.toml", "chipper.revision-1.record.toml"}
    assert contents()["chipper.revision-1.record.toml"] == signed
    assert "earlier revision" in client.page("/design/chipper.revision-1").text


@pytest.mark.parametrize("kind", ["was edited", "other rules"])
def test_a_record_that_does_not_verify_is_never_redesigned(client, saved, chipper, examples, contents, kind):
    if kind == "was edited":
        saved.write_text(saved.read_text("utf-8").replace("Wood chipper drive", "Other"), "utf-8")
    else:
        save_record(design(chipper, rules=examples / "house_rules"), saved)
    before = saved.read_bytes()
    page = client.page("/design/chipper/step/4")
    assert kind in page.text
    assert "pin-Pd" not in page.by_id
    change = {"symbol": "Pd", "value": "10", "digest": read_record(saved).digest, "back": "/design/chipper"}
    assert "cannot be changed" in client.post("/design/chipper/pin", data=change).text
    page.submit("copy", {"source": "design:chipper"})
    assert saved.read_bytes() == before
    assert verify(saved.with_name("chipper-2.record.toml")).intact


def test_damaged_files_are_listed_as_such(client, saved):
    saved.with_name("cut.record.toml").write_bytes(saved.read_bytes()[:5000])
    for address in ("/", "/review"):
        assert re.search(r"cut.record.toml.*Damaged.*cut short", client.page(address).text)
    assert client.page("/design/cut").status == 400


def test_a_plug_in_step_appears_by_itself(client_with, examples):
    client = client_with(examples / "house_rules")
    assert "Bearing load" in client.page("/").submit("example", {"source": "example:mott"}).text
    assert "pin-W_bearing" in client.page("/design/mott_example/step/12a").by_id


def test_a_plug_in_method_gets_its_form_and_its_options(client_with, tmp_path, folder):
    (tmp_path / "own/rules/rope").mkdir(parents=True)
    for name, text in ROPE.items():
        (tmp_path / "own" / name).write_text(text, encoding="utf-8")
    client = client_with(tmp_path / "own")
    assert "Rope sizing" in client.page("/").text
    form = client.page("/new", method="rope")
    assert "Hanging load" in form.text
    assert "Weigh it." in form.text
    assert "A rope of 4 mm" in form.submit("new", {"duty.load": "200"}).text
    client.page("/design/design/step/1").submit("pin-d", {"option": "8"})
    assert read_record(folder / "design.record.toml").values["n"].value == 100 * 8 / 200
    assert {client.get(address).status_code for address in ("/design/design/files", "/review/design")} == {200}


def test_downloads(client, saved):
    record = read_record(saved)
    assert client.get("/download/chipper/record").content == saved.read_bytes()
    assert design(tomllib.loads(client.get("/download/chipper/problem").text)).digest == record.digest
    assert record.digest in client.get("/download/chipper/html").text
    dxf = client.get("/download/chipper/dxf/pinion")
    assert b"LWPOLYLINE" in dxf.content
    assert dxf.headers["content-disposition"].endswith("chipper.pinion.dxf")


def test_any_text_in_any_field_gives_a_design_or_a_message(client, saved):
    odd = ["", "0", "-1", "1e308", "1e-300", "nan", "9" * 400, "\x00", "[1,", "1/0", "yes", "3 hp", "٣", "7", "0.5"]
    record, chance = read_record(saved), random.Random(7)
    for _ in range(40):
        entry, text = chance.choice(list(record.values.values())), chance.choice(odd)
        page = client.page(f"/design/chipper/step/{entry.step}").submit(f"pin-{entry.symbol}", {"value": text})
        assert page.status in (200, 422), (entry.symbol, text)
        assert page.status == 200 or page.error(f"pin-{entry.symbol}", "value")
        if "undo" in page.by_id:
            assert verify(saved).intact
            page.submit("undo")
    assert read_record(saved) == record


def test_a_wrong_problem_file_is_explained_beside_its_field(client):
    page = client.page("/").submit("upload", files={"file": ("answers.toml", b'student = "007"')})
    assert page.error("upload", "file").startswith("answers.toml: ")
    assert not page.error("upload", "file").endswith(".).")


def test_a_command_in_a_help_text_is_set_as_code(client, saved):
    assert "<code>pitchline tables steels</code>" in client.page("/design/chipper/step/38").html
    page = client.page("/design/chipper/step/13").submit("pin-F", {"value": "`<i>`"})
    assert "<code>&lt;i&gt;</code>" in page.html


def test_a_warning_stays_in_view_on_other_steps(client, saved):
    assert 'class="unmet"' not in client.page("/design/chipper/step/2").html
    client.page("/design/chipper/step/13").submit("pin-F", {"value": "0.2"})
    assert "! 1 warning" in client.page("/design/chipper/step/2").text


def test_an_unconfirmed_step_is_not_called_a_warning(client):
    page = client.page("/").submit("example", {"source": "example:iso6336"})
    assert "there are no warnings" in page.text
    assert "has a warning" not in page.text
    assert "† Not confirmed by a published example" in client.page("/design/iso6336_example/step/2").text


def test_failures_with_the_same_remedies_do_not_bury_a_step(client, folder, chipper):
    save_record(design(chipper | {"duty": chipper["duty"] | {"power": "1e9 hp"}}), folder / "weak.record.toml")
    assert client.page("/design/weak").text.count("Fails:") == 4  # pitting and bending, of both gears
    step = client.page("/design/weak/step/2").text
    assert step.count("Fails:") < 4
    assert "4 checks fail" in step


def test_another_kind_is_designed_from_its_own_form(client):
    assert "/new?method=mott&kind=rack" in client.page("/").links
    duty = {"force": "500", "speed": "100", "travel": "60", "driver": "uniform", "driven": "uniform"}
    typed = {f"duty.{key}": text for key, text in duty.items()}
    page = client.page("/new", method="mott", kind="rack").submit("new", typed)
    assert "teeth on a rack" in page.text
