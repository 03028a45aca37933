import shutil
from pathlib import Path

import pytest

from pitchline import InputError, design
from pitchline.engine.storage import record_to_toml
from pitchline.guide.files import GuideFiles

SAMPLE = Path(__file__).parent / "format_1.guide.json"


@pytest.fixture
def source(examples, tmp_path):
    return Path(shutil.copy(examples / "wood_chipper.toml", tmp_path / "drive.toml"))


@pytest.fixture
def files(source, tmp_path):
    """A saved guide in which the user has chosen a pitch of 10."""
    files = GuideFiles(source, tmp_path)
    session, _ = files.open()
    session.answer("10", "in stock")
    files.save(session)
    return files


def test_the_first_format_still_resumes(tmp_path):
    files = GuideFiles(None, tmp_path)
    shutil.copy(SAMPLE, files.saved)
    session, messages = files.open()
    assert "Resuming" in messages[0]
    assert session.question.step.number == "18"
    values = session.forecast.values
    assert (values["Pd"].value, values["Pd"].reason, values["F"].value) == (16, "in stock", 1)


def test_a_changed_problem_keeps_both_its_change_and_the_answers(files, source, tmp_path):
    saved = files.saved.read_bytes()
    source.write_text(source.read_text(encoding="utf-8").replace("3 hp", "4 hp"), encoding="utf-8")
    session, messages = files.open()
    assert "has changed" in messages[0]
    assert (session.forecast.values["P"].value, session.forecast.values["Pd"].value) == (4, 10)
    assert (tmp_path / "drive.guide.1.json").read_bytes() == saved
    assert "Resuming" in files.open()[1][0]


def test_the_file_wins_where_both_changed_a_choice(files, source):
    source.write_text(source.read_text(encoding="utf-8") + "[choices]\nPd = 8\n", encoding="utf-8")
    assert files.open()[0].forecast.values["Pd"].value == 8


@pytest.mark.parametrize(
    "spoil",
    [
        lambda text: text[: len(text) // 2],
        lambda text: "",
        lambda text: "[]",
        lambda text: text.replace('"accepted"', '"other"'),
        lambda text: text.replace('"value": 10', '"value": "ten"'),
        lambda text: text.replace('"format": 1', '"format": 1, "remedied": {"Zz": {"value": 1}}'),
        lambda text: text.replace('"format": 1', '"format": 1, "remedied": {"F": {"value": "wide"}}'),
    ],
)
def test_damaged_answers_are_set_aside(files, tmp_path, spoil):
    damaged = spoil(files.saved.read_text(encoding="utf-8"))
    files.saved.write_text(damaged, encoding="utf-8")
    session, messages = files.open()
    assert "cannot be used" in messages[0]
    assert session.question.entry.value == 12
    assert (tmp_path / "drive.guide.1.json").read_text(encoding="utf-8") == damaged


def test_a_newer_format_is_refused_and_left_alone(files):
    files.saved.write_text('{"format": 2}', encoding="utf-8")
    with pytest.raises(InputError, match="newer Pitchline"):
        files.open()
    assert files.saved.read_text(encoding="utf-8") == '{"format": 2}'


def test_a_record_starts_from_its_problem(chipper, tmp_path):
    chipper["choices"] = {"Pd": 10}
    path = tmp_path / "drive.record.toml"
    path.write_text(record_to_toml(design(chipper)), encoding="utf-8")
    entry = GuideFiles(path, tmp_path).open()[0].question.entry
    assert (entry.value, entry.pinned) == (10, True)


def test_no_problem_file_is_overwritten(files, tmp_path):
    session, _ = files.open()
    session.accept_rest()
    first = files.write_problem(session.problem())
    assert files.write_problem(session.problem()) == first == tmp_path / "drive-guided.toml"
    again = GuideFiles(first, tmp_path)
    session, _ = again.open()
    session.answer("8")
    session.accept_rest()
    assert again.write_problem(session.problem()).name == "drive-guided-2.toml"
    assert design(first).values["Pd"].value == 10
