import pytest

from pitchline import design
from pitchline.review import open_record, save_record

DUTY = {"power": 3, "input_speed": 1750, "output_speed": [82, 88], "driver": "electric motor", "driven": "uniform"}


@pytest.fixture
def start(client, folder):
    """Saves a design as "box", and gives the function that opens its pages."""

    def save(choices=None, kind="train"):
        problem = {"method": "mott", "kind": kind, "duty": DUTY, "choices": choices or {}}
        save_record(design(problem), folder / "box.record.toml")
        return lambda page="": client.page(f"/design/box{page}")

    return save


@pytest.fixture
def record(folder):
    return lambda name="box": open_record(folder / f"{name}.record.toml")


def test_the_rail_lists_the_steps_of_the_open_stage_only(start):
    page = start()
    assert not [link for link in page("/duty").links if "/step/stage" in link and "#" not in link]
    links = page("/step/stage2.4").links
    assert {"/design/box/step/stage2.17", "/design/box/part/stage1", "/design/box/part/shaft3"} <= set(links)
    assert "/design/box/step/stage1.17" not in links
    assert page("/part/stage3").status == 404


def test_the_gauges_mark_the_stage_that_governs(start):
    gauges = start({"Pd": 10})("/part/stage1").html.partition("<aside")[2]
    # With one size of teeth, the slow stage carries several times the load.
    assert gauges.count('class="governs"') == 1
    assert "Stage 2" in gauges.partition('class="governs"')[2].partition("</tr>")[0]


def test_a_pin_serves_one_stage_or_every_stage(start, record):
    page = start()("/step/stage2.25").submit("pin-stage2.SF", {"value": "1.5"})
    assert record().problem.choices == {"stage2.SF": 1.5}
    page = page.submit("pin-stage2.SF", {"value": "1.25", "all": "yes"})
    assert record().problem.choices == {"SF": 1.25}
    assert "SF is set to 1.25 in every stage" in page.text
    page.submit("pin-stage2.SF", {"unpin": "yes"})
    assert record().problem.choices == {"stage1.SF": 1.25}


def test_one_stages_own_duty_is_not_the_trains(start, record):
    page = start()
    page("/step/stage1.26").submit("pin-stage1.R", {"value": "0.999"})
    assert page("/duty").value("duty", "duty.reliability") == ""
    page("/duty").submit("duty", {"duty.reliability": "0.9"})
    assert [record().values[f"stage{number}.R"].value for number in (1, 2)] == [0.999, 0.9]


def test_a_stage_that_is_gone_takes_its_pins_along(start, record):
    page = start({"stages": 3, "stage3.NP": 21, "stage1.NP": 20})("/duty").submit("duty", {"choices.stages": "2"})
    assert record().problem.choices == {"stage1.NP": 20, "stages": 2}
    assert "are gone: stage3.NP." in page.text


def test_a_stages_page_changes_its_kind(start, record):
    page = start()("/part/stage2").submit("pin-kind2", {"value": "planetary"})
    assert record().problem.choices == {"stage2.kind": "planetary"}
    assert "/design/box/part/stage2.sun_mesh" in page.links


def test_one_click_turns_a_pair_into_a_train_and_undo_turns_it_back(start, record):
    page = start(kind="helical")("/step/9").submit("remedy", {"remedy": "train"})
    assert (record().problem.kind, record().problem.choices) == ("train", {"stage_kind": "helical"})
    assert (page.url.path, record().verdict) == ("/design/box", "pass")
    page.submit("undo")
    assert record().problem.kind == "helical"


def test_the_duty_form_names_no_stage_and_asks_for_what_is_missing(client, record):
    form = client.page("/new", method="mott", kind="train")
    assert "Stage 1" not in form.text
    typed = {"title": "box", "duty.power": "3", "duty.input_speed": "1750", "duty.output_speed": "82-88"}
    page = form.submit("new", typed | {"choices.stages": "3"})
    assert page.error("new", "duty.driver") == "This is needed."
    page.submit("new", {"duty.driver": "electric motor", "duty.driven": "uniform"})
    assert "stage3.Wt" in record().values


def test_the_review_reaches_into_a_stage(client, start):
    start()
    assert "part-stage2" in client.page("/review/box").by_id
    assert "/review/box/value/shaft2.n" in client.page("/review/box/value/stage2.n_in").links


def test_a_train_is_typed_in_from_paper_in_any_order(client, record):
    givens = "stage 3 P = 4 teeth/in\nP = 8 teeth/in\ninput speed = 1200\nteeth = 20-40, 20-60, 18-36"
    typed = {"method": "shigley train", "title": "box", "givens": givens, "find": "n_out, stage3.C, stage1.C"}
    client.page("/paper").submit("paper", typed | {"solve": "yes"})
    found = record().results()
    assert [found["n_out"], found["stage3.C"], found["stage1.C"]] == pytest.approx([1200 / 12, 54 / 8, 60 / 16])


def test_a_shafts_bearings_are_placed_together(start, record):
    page = start()("/part/shaft1").submit("part", {"choices.shaft1.z_A": "0"})
    assert page.error("part", "choices.shaft1.z_B") == "This is needed."
    page = page.submit("part", {"choices.shaft1.z_B": "4", "choices.shaft1.z_driving": "1"})
    found = record().results()
    assert found["shaft1.R_A"] == pytest.approx(0.75 * found["stage1.Wn"])
    page.submit("part", {f"choices.shaft1.z_{place}": "" for place in ("A", "B", "driving")})
    assert record().problem.choices == {}
