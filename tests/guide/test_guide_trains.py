import tomllib

import pytest

from pitchline import InputError, design
from pitchline.designing import load_method, prepare
from pitchline.guide import Decision, Failure, Opening, Session
from pitchline.guide.changes import what_moved
from pitchline.guide.files import GuideFiles
from pitchline.guide.prompts import symbol_completions
from pitchline.starter import starter_file

DUTY = {"power": 3, "input_speed": 1750, "output_speed": [82, 88], "driver": "electric motor", "driven": "uniform"}


def guide(choices=None, kind="train", **duty):
    return Session({"method": "mott", "kind": kind, "duty": DUTY | duty, "choices": choices or {}})


def values(session, *symbols):
    return [session.forecast.values[symbol].value for symbol in symbols]


def test_the_duty_is_asked_for_once_and_names_no_stage():
    session, labels = Session(), []
    answers = DUTY | {"method": "mott train", "output_speed": "82-88"}
    while isinstance(question := session.question, Opening):
        labels.append(question.label)
        session.answer(str(answers.get(question.key, "")))
    assert labels.count("Driving machine") == 1
    assert not [label for label in labels if "Stage" in label]
    assert question.entry.symbol == "stages"


def test_what_serves_every_stage_is_asked_once(enter_until):
    session, asked = guide(), []
    assert enter_until(session, "stage1.phi").also_for == ("stage2.phi",)
    session.answer("25")
    assert session.state.problem.choices == {"phi": 25}
    while (symbol := session.question.entry.symbol) != "stage2.treatmentP":
        asked.append(symbol)
        session.accept()
    assert {"stage1.SF", "stage2.Pd", "stage2.F"} <= set(asked)
    assert not {"stage2.phi", "stage2.SF", "stage2.enclosure"} & set(asked)
    session.back("SF")
    session.answer("1.3")
    assert values(session, "stage1.SF", "stage2.SF") == [1, 1.3]


def test_one_stages_pin_comes_before_that_for_every_stage():
    session = guide()
    session.give("Stage 2 Pd", "4")
    session.give("Pd", "6")
    assert values(session, "stage1.Pd", "stage2.Pd") == [6, 4]
    assert "Yours stay: stage2.Pd" in session.notices[0]
    session.give("stage1.Pd", "8")
    assert session.state.problem.choices == {"stage2.Pd": 4, "stage1.Pd": 8}
    session.unpin("Pd")
    assert session.state.problem.choices == {}


def test_a_stage_that_is_gone_leaves_no_pin_or_remedy():
    session = guide({"stages": 3, "stage3.kind": "spur", "stage3.Pd": 6, "stage1.NP": 20}, power=20)
    session.accept_rest()
    assert any(symbol.startswith("stage3.") for symbol in session.state.remedied)
    before = session.state
    session.give("stages", "2")
    assert session.state.problem.choices == {"stage1.NP": 20, "stages": 2}
    assert "stage3" not in session.state.but(started_from=None).model_dump_json()
    assert "stage3.Pd" in session.notices[0]
    session.undo()
    assert session.state == before


def test_teeth_replace_a_stages_own_pin_on_them():
    session = guide({"stage1.NP": 19})
    session.give("teeth", "20-90, 18-82")
    assert session.state.problem.choices == {"teeth": "20-90, 18-82"}
    with pytest.raises(InputError, match="has 2 stages"):
        session.give("stage3.kind", "helical")


def test_back_goes_by_address_or_within_the_stage(enter_until):
    session = guide()
    enter_until(session, "stage2.Av")
    session.back()  # past the decisions that the first stage's settled
    assert session.question.entry.symbol == "stage2.F"
    for target, symbol in (("4", "stage2.Pd"), ("stage1.8", "stage1.NG"), ("stage 1", "stage1.Pd")):
        session.back(target)
        assert session.question.entry.symbol == symbol


@pytest.mark.parametrize(("kind", "speed"), [("train", [82, 88]), ("planetary", [340, 360])])
def test_the_problem_file_gives_the_guided_design(kind, speed):
    session = guide({"Pd": 8}, kind, power=15, output_speed=speed)
    session.give("SF", "1.1")
    session.accept_rest()
    written = tomllib.loads(session.problem().to_toml())
    assert what_moved(prepare(written).walk().values, session.forecast.values) == []


def test_one_choice_turns_a_pair_into_a_train_and_it_resumes(tmp_path, enter_until):
    source = tmp_path / "pair.toml"
    source.write_text(guide(kind="").state.problem.to_toml(), encoding="utf-8")
    files = GuideFiles(source, tmp_path)
    session, _ = files.open()
    failure = enter_until(session, Failure)
    assert failure.recommended is None  # as `design` leaves it
    session.take(failure.offers[0])
    session.give("stage1.kind", "helical")
    files.save(session)
    source.write_text(source.read_text(encoding="utf-8").replace("power = 3", "power = 4"), encoding="utf-8")
    resumed, _ = files.open()
    assert isinstance(resumed.question, Decision)
    assert values(resumed, "stages", "kind1", "P") == [2, "helical", 4]


def test_an_address_completes_before_its_symbols():
    symbols = ["stages", "stage1.Pd", "stage2.Pd", "stage2.Kv", "Pd"]
    assert symbol_completions("sta", symbols) == ("sta", ["stages", "stage1", "stage2"])
    assert symbol_completions("back stage2.k", symbols) == ("stage2.k", ["stage2.Kv"])
    assert symbol_completions("Pd = 4 because sta", symbols) == ("", [])


def test_why_and_steps_reach_into_a_stage(cli, tmp_path):
    (tmp_path / "box.toml").write_text(guide().state.problem.to_toml(), encoding="utf-8")
    said = cli("guide", "box.toml", input="why stage2.n_in\nsteps stage 2\nstages = 1\nmoved\nquit\n").stderr
    assert "stage2.n_in = shaft2.n" in said
    assert "stage2.17" in said
    assert "stage1.17" not in said
    assert "Traceback" not in said


@pytest.mark.parametrize(("kind", "address"), [("train", "stage2"), ("planetary", "ring_mesh")])
def test_the_starter_files_pins_by_address_can_be_used(kind, address):
    text = starter_file(load_method("mott", kind=kind)).replace(f"# {address}.", f"{address}.")
    assert design(tomllib.loads(text)).values[f"{address}.enclosure"].value == "open"


def test_the_steps_of_a_train_list_a_stages_once(run):
    listed = run("steps", "--kind", "train")[1]
    assert listed.count("Dynamic factor") == 1
    assert "stage2.Kv" in run("steps", "stage2.17", "--kind", "train")[1]
