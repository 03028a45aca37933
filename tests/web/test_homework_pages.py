import shutil

import pytest

from pitchline.homework import grade, gradebook_csv


@pytest.fixture
def questions(client, folder, examples):
    shutil.copy(examples / "class/problem.toml", folder)
    return client.page("/homework").submit("student", {"source": "file:problem.toml"})


def test_hints_hold_no_right_value_until_it_is_asked_for(questions):
    # vt = π · 1.5 in · 1750 rpm / 12 = 687.2 ft/min
    typed = {"answer:Pd": "12", "answer:NP": "18", "answer:vt": "900"}
    page = questions.submit("answers", typed)
    assert page.by_id["answer:vt"]["aria-invalid"] == "true"
    assert page.by_id["answer:vt"]["value"] == "900"
    assert "687" not in page.html.replace(str(page.url.query), "")
    assert "The right value is 687.2 ft/min" in page.submit("answers", {"reveal": "yes"}).text


def test_an_uploaded_file_fills_the_form_and_keeps_its_variant(questions, examples):
    page = questions.submit("answers", files={"file": ("a.toml", (examples / "class/answers.toml").read_bytes())})
    assert page.by_id["answer:Wt"]["value"] == "193"
    assert "1 wrong" in page.text
    assert page.submit("answers").by_id["score"] == page.by_id["score"]


@pytest.mark.parametrize("data", [b"just words", b"", b'title = "A problem, not its answers"'])
def test_a_file_without_answers_leaves_the_typed_ones(questions, data):
    page = questions.submit("answers", {"answer:Ko": "1.75"}, files={"file": ("a.toml", data)})
    assert "a.toml" in page.error("answers", "file")
    assert page.by_id["answer:Ko"]["value"] == "1.75"


def test_an_uploaded_problem_overwrites_nothing_and_is_kept_once(client, folder, examples, contents):
    (folder / "problem.toml").write_text("mine", "utf-8")
    data = (examples / "class/problem.toml").read_bytes()
    for _ in range(2):
        assert (
            "Homework 3" in client.page("/homework").submit("student", files={"problem": ("problem.toml", data)}).text
        )
    assert contents() == {"problem.toml": b"mine", "problem-2.toml": data}


def test_the_gradebook_is_that_of_the_command_line_and_nothing_is_stored(client, examples, contents):
    paths = {"problem": "problem.toml", "sheet": "responses.csv", "roster": "roster.csv"}
    problem, sheet, roster = (examples / "class" / name for name in paths.values())
    files = {field: (name, (examples / "class" / name).read_bytes()) for field, name in paths.items()}
    page = client.page("/homework").submit("class", files=files)
    assert "Where the class went wrong" in page.text
    link = next(link for link in page.links if "gradebook" in link)
    assert client.get(link).content == gradebook_csv(grade(problem, sheet, roster=roster)).encode()
    assert "Feedback for 001" in client.page(next(link for link in page.links if "/student/" in link)).text
    assert contents() == {}


def test_a_missing_sheet_and_forgotten_marks_are_explained(client):
    page = client.page("/homework").submit("class", {"source": "example:mott"})
    assert page.error("class", "sheet") == "Choose a file."
    assert "Upload the class sheet again" in client.page("/homework/class", note="old").text


@pytest.mark.parametrize(
    ("sheets", "field", "words"),
    [
        ({"sheet": b""}, "sheet", "sheet.csv: the sheet is empty"),
        ({"sheet": b"Ko,Pd\n1.75,12\n"}, "sheet", 'under "Heading of the id column"'),
        ({"sheet": b"Student ID,Ko\n1,1.75\n", "roster": b"Student ID\n1\n1\n"}, "roster", "roster.csv: line 3"),
        ({"sheet": b"Student ID,Pd,NP,vt,Wt\n1,12,18,687,144\n2,12,18,687,144\n"}, "variants", "answer No"),
    ],
)
def test_a_class_that_cannot_be_marked_is_explained_beside_the_field_to_mend(questions, client, sheets, field, words):
    files = {name: (f"{name}.csv", data) for name, data in sheets.items()}
    error = client.page("/homework").submit("class", {"source": "file:problem.toml"}, files).error("class", field)
    assert words in error
    assert "--" not in error
