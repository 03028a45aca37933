"""Marking, for a student and for an instructor. Answers and marks are held in memory, never in the folder."""

import re
from collections import Counter
from itertools import groupby

from fastapi import APIRouter, Response
from starlette.exceptions import HTTPException

from ..designing import Job, method_for, naming, prepare
from ..engine.form_inputs import label_of
from ..engine.problem import Problem
from ..homework import Grades, Marking, check, feedback_html, grade, gradebook_csv, questions, summary_html
from ..homework.answers import LABELS, typed_entries
from ..homework.homes import address_of, title_of, under_its_heading
from ..inputs.errors import InputError
from ..inputs.names import fold
from ..inputs.typography import shown
from ..inputs.units import unit_of
from .folder import parse_problem
from .forms import Form, FormError, Note, Posted, Upload, beside, sentence
from .site import Here, Visit, download, url
from .sources import problem_from, source_groups
from .views import body_of

router = APIRouter(prefix="/homework")

_ANSWER = "answer:"
_LONGEST_WORKING = 5000
_BARE = re.compile(r"[-+\d.,e]+( to [-+\d.,e]+)?")
_VARIANTS = {"yes": True, "no": False}
_SHEET_FIELDS = {"class sheet": "sheet", "roster": "roster"}
# Where `grade` advises an option of the command line: the field that stands for it here, and the words to use.
_OPTIONS = {
    "with --id-column": ("id_column", 'under "Heading of the id column"'),
    "add --no-variants": ("variants", "answer No"),
    "add --variants": ("variants", "answer Yes"),
}
_FORGOTTEN = "These marks are no longer in memory. Upload the class sheet again."


@router.get("")
def start(visit: Here) -> Response:
    return visit.page("homework", sources=source_groups(visit))


@router.post("/problem")
def choose_problem(visit: Here, posted: Form) -> Response:
    source = posted["source"]
    if upload := posted.files.get("problem"):
        _uploaded_problem(visit, upload)
        source = f"file:{visit.folder.add_problem(upload.data, upload.stem)}"
    return visit.redirect(url("homework", "answers", source=source))


@router.get("/answers")
def answer_form(visit: Here, source: str = "") -> Response:
    problem = problem_from(visit, source)
    marking: Marking | None = visit.note.of("answers").result
    so_far = {symbol: answer.typed for symbol, answer in marking.answers.items()} if marking else None
    asked = {question.symbol: question for question in questions(problem, rules=visit.rules, answers=so_far)}
    # An uploaded file may answer more than the form asks.
    asked = {one.question.symbol: one.question for one in (marking.answers.values() if marking else ())} | asked
    ordered = sorted(asked.values(), key=lambda question: question.position)
    steps = [list(group) for _, group in groupby(ordered, lambda question: question.step)]
    job = prepare(problem, rules=visit.rules)
    return visit.page("answers", problem=problem, method=job.method, stated=_stated(job), steps=steps, marking=marking)


@router.post("/answers")
def mark_answers(visit: Here, posted: Form, source: str = "") -> Response:
    problem, hints = problem_from(visit, source), not posted["reveal"]
    if upload := posted.files.get("file"):
        with beside("file"):
            method = method_for(problem, rules=visit.rules)
            entries = [under_its_heading(method, entry) for entry in typed_entries(upload.data, upload.name)]
            marking = check(problem, upload.data, rules=visit.rules, hints=hints)
            if not any(answer.typed for answer in marking.answers.values()):
                raise InputError("this file has no answers; write a line such as Ko = 1.25 for each", file=upload.name)
        answers = {entry.key: entry.text for entry in entries}
    else:
        fields = ((name, text) for name, text in posted.typed.items() if name.startswith(_ANSWER) and text)
        answers = {name.removeprefix(_ANSWER): text for name, text in fields} | _other_working(posted)
        if not answers:
            raise InputError("Type at least one answer, or choose a file of answers.")
        marking = check(problem, answers, rules=visit.rules, hints=hints)
    typed = _refilled(answers, marking) | {"reveal": posted["reveal"]}
    return visit.redirect(url("homework", "answers", source=source), Note("answers", typed, result=marking))


@router.post("/class")
def mark_class(visit: Here, posted: Form) -> Response:
    upload, roster, sheet = posted.files.get("problem"), posted.files.get("roster"), posted.upload("sheet")
    problem = _uploaded_problem(visit, upload) if upload else problem_from(visit, posted["source"])
    try:
        grades = grade(
            problem,
            sheet.data,
            variants=_VARIANTS.get(posted["variants"]),
            seed=posted["seed"] or None,
            roster=roster.data if roster else None,
            id_column=posted["id_column"] or None,
            rules=visit.rules,
        )
    except InputError as error:
        raise _on_class_form(error, posted) from None
    return visit.redirect(url("homework", "class"), Note("grades", result=grades))


@router.get("/class")
def class_summary(visit: Here) -> Response:
    grades = _grades(visit)
    return visit.page("class", grades=grades, summary=body_of(summary_html(grades)), token=visit.query["note"])


@router.get("/class/gradebook")
def gradebook(visit: Here) -> Response:
    return download(gradebook_csv(_grades(visit)), "gradebook.csv", "text/csv")


@router.get("/class/summary")
def summary_file(visit: Here) -> Response:
    return download(summary_html(_grades(visit)), "summary.html", "text/html")


@router.get("/class/student/{place}")
def student_feedback(visit: Here, place: str) -> Response:
    graded = {str(at): one for at, one in enumerate(_grades(visit).students, 1)}.get(place)
    if not (graded and graded.marking):
        raise HTTPException(404)
    feedback = body_of(feedback_html(graded.marking, student=graded.student))
    return visit.page("feedback", graded=graded, feedback=feedback, token=visit.query["note"])


def _other_working(posted: Posted) -> dict[str, str]:
    answers = {}
    for line in filter(None, map(str.strip, posted.limited("more", _LONGEST_WORKING).splitlines())):
        key, equals, text = line.partition("=")
        if not (key and equals):
            raise FormError({"more": f"Write {shown(line)} as a symbol, an equals sign and a value."})
        answers[key.strip()] = text.strip().strip('"')
    return answers


def _refilled(answers: dict[str, str], marking: Marking) -> dict[str, str]:
    """The form's fields after marking. An entry that has no field of its own stays among the other working."""
    fields = {_ANSWER + symbol: answer.typed for symbol, answer in marking.answers.items()}
    left = []
    for key, text in answers.items():
        if key not in marking.entries:
            fields[_ANSWER + LABELS.get(fold(key), key)] = text
        elif key in marking.ignored or (key in marking.answers and marking.answers[key].question.symbol != key):
            left.append(f"{key} = {text}")
    return fields | {"more": "\n".join(left)}


def _stated(job: Job) -> list[tuple[str, str]]:
    """What the problem gives, as its author wrote it, with the unit of each bare number."""
    stated = {}
    parts = {(given.field, address_of(symbol)) for symbol, given in job.givens.items()}
    served = Counter(field for field, _ in parts)
    for symbol, given in job.givens.items():
        rule = job.method.rules[symbol]
        unit = unit_of(rule.spec.unit, job.method.problem_units) if _BARE.fullmatch(given.typed) else ""
        label = label_of(rule)
        if rule.spec.duty or served[given.field] > 1:  # it serves every stage, and is shown once
            label = label.removeprefix(f"{title_of(job.method, symbol)}: ")
        stated[label] = f"{given.typed} {unit}".strip()
    return list(stated.items())


def _uploaded_problem(visit: Visit, upload: Upload) -> Problem:
    with beside("problem"), naming(upload.name):
        problem = parse_problem(upload.data, upload.name)
        questions(problem, rules=visit.rules)
    return problem


def _on_class_form(error: InputError, posted: Posted) -> FormError:
    problem, name = error.problem, ""
    for option, (field, words) in _OPTIONS.items():
        if option in problem:
            problem, name = problem.replace(option, words), field
    upload = posted.files.get(sheet := _SHEET_FIELDS.get(error.file, ""))
    reworded = InputError(problem, file=upload.name if upload else error.file, field=error.field)
    return FormError({sheet or name: sentence(str(reworded))})


def _grades(visit: Visit) -> Grades:
    grades: Grades | None = visit.note.of("grades").result
    if grades is None:
        raise HTTPException(410, _FORGOTTEN)
    return grades
