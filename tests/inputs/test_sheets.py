import contextlib
import csv
import io
import random

import openpyxl
import pytest

from pitchline.inputs.errors import InputError
from pitchline.inputs.sheets import parse_sheet, read_sheet, sheet_text

CLEAN = "student,Wt (lbf),Kv\n007,144.2,1.355\n012,1440,1.21\n"
EXPECTED = [("007", 144.2, 1.355), ("012", 1440, 1.21)]
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


def parse(text, **options):
    return parse_sheet(text.encode(), "class.csv", **options)


def values(sheet):
    assert [column.name for column in sheet.columns] == ["student", "Wt", "Kv"]
    return [(row.cells[0], sheet.quantity(row, 1, "lbf"), sheet.quantity(row, 2, "")) for row in sheet.rows]


def workbook(*sheets, formats=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    for cell, number_format in formats:
        sheet[cell].number_format = number_format
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        GERMAN,
        GERMAN.replace(";", "\t"),
        "Marks, week 3\nGears, spur\n" + GERMAN,
        CLEAN.replace(",", "\t"),
        "sep=|\n" + CLEAN.replace(",", "|"),
        "Homework 3\n\n" + CLEAN,
        "Course:,Machine design\nExported,2024-01-02\n\n" + CLEAN,
        ",Answers,\n" + CLEAN,
        "".join(f",{line},\n,,,,\n" for line in CLEAN.splitlines()),
        CLEAN.replace(",", " , ").replace("(lbf)", "[lb]"),
        CLEAN.replace(" (lbf),Kv", ",Kv\n,lbf,-"),
        CLEAN.replace("007", '="007"').replace("1440", '"1,440 lb"'),
        CLEAN + "Total,1584.2,\n",
        f"```csv\n{CLEAN}```\n",
    ],
)
def test_saved_forms_read_alike(text):
    assert values(parse(text)) == EXPECTED


def test_unicode_text_from_excel(tmp_path):
    path = tmp_path / "class.TXT"
    path.write_bytes(CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"))
    assert values(read_sheet(path)) == EXPECTED


def test_only_units_are_taken_from_headings():
    sheet = parse("Student(s),Name (last),Wt [N],I (-),Cp (√(N/mm²))\na,b,4448.2216152605,2,3\n")
    assert [(column.name, column.unit) for column in sheet.columns] == [
        ("Student(s)", None),
        ("Name (last)", None),
        ("Wt", "N"),
        ("I", None),
        ("Cp", "√(N/mm²)"),
    ]
    assert sheet.quantity(sheet.rows[0], sheet.columns[2], "lbf", bare_unit="lbf") == 1000


def test_rosters_without_numbers():
    assert [row.cells for row in parse("Roster\n\nname\nMin\nStudent B\n").rows] == [("Min",), ("Student B",)]
    assert len(parse("id,name\na,Student A\nb,Student,B\nc\n").rows) == 3


def test_expected_names_find_a_header_under_notes_of_the_same_width():
    sheet = parse("Course,Gears\nTerm,Spring\nStudent,Name\na,Student A\n", expect=["student"])
    assert [(row.line, row.cells) for row in sheet.rows] == [(4, ("a", "Student A"))]


def test_an_odd_row_spoils_only_itself():
    sheet = parse('id,Wt,note\n1,1,440,x\n2,"5,x\n3,7\n4,8,"two\nlines"\n5,9,x\n')
    assert [(row.line, bool(row.problem)) for row in sheet.rows] == [(2, 1), (3, 1), (4, 0), (5, 0), (7, 0)]
    assert [sheet.quantity(row, 1, "N") for row in sheet.rows[2:]] == [7, 8, 9]
    with pytest.raises(InputError, match=r'class\.csv: line 2, column "Wt": .*more cells'):
        sheet.quantity(sheet.rows[0], 1, "N")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("id;x\na;1,355\nb;2,2", 1.355),
        ("id;x\na;1.440\nb;17.745,5", 1440),
        ("id;x\na;1,440\nb;2.2", 1440),
        ("id;x\na;1.355\nb;2", 1.355),
        ('id,x,y\na,1.355,0.5\nb,"2,2","0,5"', 1.355),
        ("id;x\na;1,355\nb;2", None),
        ("id;x\na;1.440\nb;2,2", None),
        ("id;x\na;1,750 rpm\nb;2,2", None),
        ('id,x\na,"1,750"\nb,"2,2"', None),
        ('id,x,y\na,"1,750","0,5"\nb,2.2,0.5', None),
    ],
)
def test_three_digits_are_settled_only_by_evidence(text, value):
    sheet = parse(text)
    if value is None:
        with pytest.raises(InputError, match="ambiguous"):
            sheet.quantity(sheet.rows[0], 1, "rpm")
    else:
        assert sheet.quantity(sheet.rows[0], 1, "rpm") == value


def test_a_quote_that_swallows_the_next_row_is_reported():
    sheet = parse('id,Wt,Kv\n"007,1,2\n008,3,4"\n009,1,1')
    assert ["quote" in row.problem for row in sheet.rows] == [True, False]


def test_workbook_with_notes_a_title_and_padded_numbers():
    table = [
        ["Homework 3"],
        [],
        [None, "student", "Wt (lbf)", "Kv"],
        [None, 7, "144,2", 1.355],
        [None, "012", 1440, 1.21],
    ]
    sheet = parse_sheet(workbook([["Notes"], ["See the next sheet"]], table, formats=[("B4", "000")]), "class.xlsx")
    assert values(sheet) == EXPECTED
    assert [row.line for row in sheet.rows] == [4, 5]


def test_workbook_percentages_and_uncalculated_formulas():
    sheet = parse_sheet(workbook([["id", "R (%)", "x"], ["a", 0.99, "=1+1"]], formats=[("B2", "0%")]), "class.xlsx")
    assert sheet.quantity(sheet.rows[0], 1, "") == 0.99
    assert sheet.rows[0].cells[2] == "=1+1"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\n,,\n", "empty"),
        (b"007,Student A\n008,Student B", "no header"),
        (b"PK\x03\x04junk", "not a readable"),
        (b"\xd0\xcf\x11\xe0", "old"),
    ],
)
def test_unusable_files(data, cause):
    with pytest.raises(InputError, match=f"^class: .*{cause}"):
        parse_sheet(data, "class")


def test_written_text_cannot_become_a_formula():
    text = sheet_text([["=1+1", " @x", "-2+3", "\t+x", "a;=1", -2.5, "-3", "007", None, 'say "a, b"']])
    assert next(csv.reader(io.StringIO(text))) == [
        *("'=1+1", "' @x", "'-2+3", "'\t'+x", "a;'=1"),
        *("-2.5", "-3", "007", "", 'say "a, b"'),
    ]


def test_what_is_written_reads_back():
    rows = [("id", "name"), ("007", "=Student"), ("008", 'A, "B"; C\nD')]
    assert [row.cells for row in parse(sheet_text(rows)).rows] == rows[1:]


def test_any_text_gives_a_square_table_or_our_error():
    rng = random.Random(4)
    pieces = [*',,;\t\n\n"" a1.-', "(N)", "mm", "Total", "sep=", "1,355"]
    for _ in range(2000):
        with contextlib.suppress(InputError):
            sheet = parse("".join(rng.choices(pieces, k=rng.randint(1, 30))))
            assert all(len(row.cells) == len(sheet.columns) for row in sheet.rows)
