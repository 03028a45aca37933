"""Assigning variants, and grading a class."""

import csv
import hashlib
import io
import math
import shutil
import tomllib

import pytest

from pitchline import InputError, design
from pitchline.engine.storage import record_to_toml
from pitchline.homework import assign, check, grade, gradebook_csv, summary_html, write_grades
from pitchline.homework.exercise import Exercise
from pitchline.homework.variants import Variants

IDS = ["007", "7", "012", "ab34", "099"]


def duty_of(problem, student, seed=None):
    return Variants(Exercise.read(problem, None), seed).of(student).exercise.problem


def sheet(problem, *, own=True, seed=None, ids=IDS):
    """Each student's speed and load for 18 teeth of pitch 12."""
    lines = ["Student ID,Pd,NP,vt,Wt"]
    for student in ids:
        duty = duty_of(problem, student, seed) if own else {"P": 3, "n_in": 1750}
        speed = math.pi * 1.5 * duty["n_in"] / 12
        lines.append(f"{student},12,18,{speed:.4g},{33000 * duty['P'] / speed:.4g}")
    return "\n".join(lines).encode()


def scores(grades):
    return [each.marking.score if each.marking else None for each in grades.students]


def test_a_variant_is_a_hash_of_the_seed_and_the_id(chipper):
    chipper["assign"] = {"seed": 5, "power": {"from": 2, "to": 4, "step": 0.1}}
    for student in IDS:
        fraction = int(hashlib.sha256(f"5\0{student}\0power\0000".encode()).hexdigest()[:12], 16) / 2**48
        assert duty_of(chipper, student)["P"] == pytest.approx(2 + 0.1 * int(21 * fraction))
    assert duty_of(chipper, "AB34 ").given == duty_of(chipper, "ab34").given


def test_the_default_varies_load_and_speeds_and_keeps_the_ratio(chipper):
    duties = [duty_of(chipper, student) for student in IDS]
    assert len({(duty["P"], duty["n_in"]) for duty in duties}) == len(IDS)
    for duty in duties:
        assert 2.4 <= duty["P"] <= 3.6
        assert duty["n_out_min"] <= duty["n_in"] * 460 / 1750 < duty["n_in"] * 465 / 1750 <= duty["n_out_max"]


def test_variants_that_would_fail_are_drawn_again(chipper, choices):
    chipper |= {"choices": choices | {"HB": 325}, "assign": {"power": "50 %"}}
    drawn = Variants(Exercise.read(chipper, None))
    assert all(design(drawn.of(student).exercise.job.problem).verdict == "pass" for student in IDS)
    chipper["assign"] = {"power": [30]}
    with pytest.raises(InputError, match="would pit"):
        duty_of(chipper, "007")
    chipper["assign"]["must_pass"] = False
    assert duty_of(chipper, "007")["P"] == 30


@pytest.mark.parametrize(
    "table",
    [{"powr": "5 %"}, {"power": 3}, {"power": []}, {"power": {"from": 4, "to": 2}}, {"driver": "5 %"}, {"life": ["x"]}],
)
def test_a_faulty_assign_table_is_refused(table, chipper):
    with pytest.raises(InputError, match=f"assign.{next(iter(table))}"):
        duty_of(chipper | {"assign": table}, "007")


def test_what_is_assigned_can_be_graded(chipper, tmp_path):
    assignment = assign(chipper, b"id,name\n007,Student 007\n../x,=1+1\n", tmp_path / "out", seed=9)
    first = assignment.handouts[0]
    assert tomllib.loads(first.sheet.read_text(encoding="utf-8"))["Wt"] == ""
    assert check(first.problem, first.sheet).score == 0
    assert [path.name for path in tmp_path.iterdir()] == ["out"]
    keys = tmp_path / "out/solutions"
    assert check(first.problem, keys / "007.answers.toml").score == check(chipper, keys / "007.answers.toml").score == 1
    shutil.copytree(keys, tmp_path / "in", ignore=shutil.ignore_patterns("*.html"))
    assert scores(grade(assignment.problem, tmp_path / "in")) == scores(grade(chipper, tmp_path / "in")) == [1, 1]
    with pytest.raises(InputError, match="made with the seed"):
        grade(chipper, tmp_path / "in", seed=8)
    shutil.copy(keys / "007.answers.toml", first.sheet)
    with pytest.raises(InputError, match="has been filled in"):
        assign(chipper, ["007"], tmp_path / "out")


def test_a_roster_with_a_duplicate_is_refused(chipper, tmp_path):
    with pytest.raises(InputError, match="also on line 2"):
        assign(chipper, b"id\nab1\nAB1\n", tmp_path)


def test_grading_finds_out_whether_variants_were_assigned(chipper):
    assert (grade(chipper, sheet(chipper)).seed, grade(chipper, sheet(chipper, own=False)).seed) == ("0", None)
    assert scores(grade(chipper, sheet(chipper))) == [1] * len(IDS)
    assert "own variants" in grade(chipper, sheet(chipper), variants=False).warnings[0]
    assert "fit neither" in grade(chipper, sheet(chipper, seed=4)).warnings[0]
    chipper["assign"] = {"seed": 1}
    with pytest.raises(InputError, match="--no-variants"):
        grade(chipper, sheet(chipper, own=False))
    assert scores(grade(chipper, sheet(chipper, own=False), variants=False)) == [1] * len(IDS)


def test_the_roster_restores_leading_zeros_and_lists_the_absent(chipper):
    chipper["assign"] = {"seed": 1}
    stripped = sheet(chipper, ids=["012", "ab34", "cd56"]).replace(b"\n012", b"\n12")
    assert "check the id" in grade(chipper, stripped).students[0].flags[0]
    grades = grade(chipper, stripped, roster=["012", "ab34", "099"])
    assert scores(grades) == [1, 1, 1, None]
    assert [(each.student, each.flags[-1][:11]) for each in grades.flagged] == [
        ("012", 'The id "12"'),
        ("cd56", "This id is "),
        ("099", "Nothing was"),
    ]


@pytest.mark.parametrize(
    ("heading", "cell", "symbol"),
    [
        ("Q3. What is the transmitted load Wt (in lbf)?", "144", "Wt"),
        ("What is the contact stress, in ksi?", "113.7", "sc"),
        ("Give the contact stress s_c [ksi], to three figures", "114", "sc"),
        ("Pitting geometry factor (I)", "0.104", "I"),
        ("Which face width F did you choose (mm)?", "25.4", "F"),
        ("Center distance (C)", "3.58", "C"),
        ("Which module (m) is that?", "2.117", "m"),
        ("Transmitted load (N)", "641", "Wt"),
        ("Number of teeth on the pinion", "18", "NP"),
        ("Bending stress in the gear (psi)", "11200", "stG"),
        ("4) Kv: read it from the chart for your Av", "1.28", "Kv"),
        ("Which material did you choose?", "4140 OQT 1000", "material"),
    ],
)
def test_a_form_s_headings_are_understood(heading, cell, symbol, chipper):
    rows = [
        [
            "ID",
            "Start time",
            "Email",
            "Name",
            "What is your student number?",
            heading,
            f"Points - {heading}",
            "I worked alone",
        ],
        ["1", "2026-03-01 10:00", "s@example.org", "Student 007", "007", cell, "", "yes"],
    ]
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    grades = grade(chipper, text.getvalue().encode())
    assert grades.columns == {heading: symbol}
    assert (grades.students[0].student, grades.students[0].name, scores(grades)) == ("007", "Student 007", [1])
    assert "I worked alone" in grades.warnings[0]


def test_a_workbook_and_decimal_commas_give_the_same(chipper):
    import openpyxl

    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in (["Homework 3"], ["student", "Kv", "sc (ksi)"], ["007", 1.281, 113.7]):
        book.active.append(row)
    book.save(data)
    assert (
        scores(grade(chipper, data.getvalue()))
        == scores(grade(chipper, b"student;Kv;sc (ksi)\n007;1,281;113,7"))
        == [1]
    )


def test_broken_and_duplicate_submissions_are_flagged_and_the_rest_marked(chipper, tmp_path):
    files = {
        "a.toml": b"Wt = 144",
        "b.toml": b"\x00\x01\x02",
        "c.toml": b'student = "A"\nWt = 252',
        ".DS_Store": b"\x00",
    }
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    grades = grade(chipper, tmp_path)
    assert scores(grades) == [1, None, 0]
    assert [each.flags[0].partition(":")[0] for each in grades.students] == ["Duplicate", "Not marked", "Duplicate"]
    assert "design power" in summary_html(grades)
    assert "<svg" in summary_html(grades)


def test_names_stay_text_and_steer_no_path(chipper, tmp_path):
    grades = grade(chipper, b'student,name,Wt\n../../up,"=HYPERLINK(1)",144\nup,<b>,144\nUP,@x,144\n')
    rows = list(csv.DictReader(io.StringIO(gradebook_csv(grades))))
    assert (rows[0]["name"], rows[0]["score"], rows[0]["Wt"]) == ("'=HYPERLINK(1)", "1.0000", "correct")
    files = write_grades(grades, tmp_path / "out")
    assert [path.name for path in tmp_path.iterdir()] == ["out"]
    assert sorted(path.name for path in files.feedback.iterdir()) == ["UP (3).html", "up (2).html", "up.html"]
    assert files.summary.stat().st_size > 1000


def test_the_worked_class_is_marked_as_its_page_says(examples):
    folder = examples / "class"
    grades = grade(folder / "problem.toml", folder / "responses.csv", roster=folder / "roster.csv")
    firsts = {each.student: each.marking.first_wrong for each in grades.students if each.marking}
    assert firsts["001"] is None
    assert firsts["002"].mistake_ids == ("load_from_design_power",)
    assert {each.student for each in grades.flagged} == {"009", "012"}


def test_handouts_may_come_back_whole(chipper, tmp_path):
    assignment = assign(chipper, ["007", "008"], tmp_path)
    for handout in assignment.handouts:
        handout.sheet.write_bytes((tmp_path / "solutions" / handout.sheet.name).read_bytes())
    grades = grade(assignment.problem, tmp_path / "handouts")
    assert [(each.student, each.marking.score, each.flags) for each in grades.students] == [
        ("007", 1, ()),
        ("008", 1, ()),
    ]
    assert "007/007.toml" in grades.warnings[0]


def test_a_blank_duplicate_does_not_displace_the_work(chipper):
    grades = grade(chipper, b"Student ID,Ko\n007,1.75\n007,\n", variants=False)
    assert [marking.score for marking in grades.markings] == [1]
    assert len(grades.flagged) == 2


def test_one_answers_file_is_not_a_class(chipper, examples):
    with pytest.raises(InputError, match="`check` marks a single file"):
        grade(chipper, examples / "class/answers.toml")


def test_required_must_be_a_list(chipper):
    with pytest.raises(InputError, match="give a list of symbols"):
        grade(chipper | {"marking": {"required": "Wt"}}, b"Student ID,Wt\n007,144\n")


def test_headings_may_be_in_capitals(chipper):
    sheet = b"STUDENT ID,WHICH MATERIAL DID YOU CHOOSE?,YOUR SAC_REQP (PSI)\n007,4140 OQT 1000,123000\n"
    assert list(grade(chipper, sheet, variants=False).columns.values()) == ["material", "sac_reqP"]


def test_an_answer_that_the_whole_class_lacks_gets_a_warning(chipper):
    problem = chipper | {"marking": {"required": ["Ko", "Pdes", "KR"]}}
    grades = grade(problem, b"Student ID,Ko,KR\n007,1.75,one\n008,1.75,one\n009,,1\n", variants=False)
    assert [warning.partition(" as ")[0] for warning in grades.warnings] == [
        "Most students lose the marks for Pdes, KR"
    ]


def test_a_sheets_variant_column_shows_a_wrong_seed(chipper):
    chipper["assign"] = {"seed": 2026}
    handed_out = Variants(Exercise.read(chipper, None), 7)
    header, *rows = sheet(chipper, seed=7).decode().split("\n")
    rows = [f"{row},{handed_out.of(student).label}" for row, student in zip(rows, IDS, strict=True)]
    with pytest.raises(InputError, match='seed "7"'):
        grade(chipper, "\n".join([f"{header},Variant", *rows]).encode())


def test_a_design_record_is_not_taken_for_answers(chipper):
    with pytest.raises(InputError, match="is a design record"):
        check(chipper, record_to_toml(design(chipper)).encode())
