"""Hands out a variant of a problem to each student on a roster."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import tomli_w

from ..designing import RulesFolder
from ..engine.givens import as_typed
from ..engine.problem import ProblemSource
from ..engine.record import Record
from ..inputs.errors import InputError
from ..inputs.files import write_atomic
from ..inputs.sheets import sheet_text
from ..inputs.typography import printable
from .answers import LABELS, typed_entries
from .exercise import Exercise
from .grading import Progress
from .habits import habits_of
from .results import Question
from .submissions import ANSWERS_SUFFIX, RosterSource, read_roster
from .variants import Variant, Variants
from .writing import file_stems, write_documents

_SHEET_RULES = """\
# Write each answer between its quotes, to at least three figures: "144" or "144 lbf".
# A bare number is in the unit shown. State your choices and chart readings, so that they can be followed.
"""
_OTHER_PARTS = "# If your design has more parts than these, add lines like them. If it has fewer, leave theirs blank.\n"


@dataclass(frozen=True)
class Handout:
    student: str
    name: str
    duty: Mapping[str, str]  # the entries that vary
    problem: Path
    sheet: Path


@dataclass(frozen=True)
class Assignment:
    problem: Path  # the problem with its seed and all that varies: the file to grade with
    seed: str
    handouts: tuple[Handout, ...]
    messages: tuple[str, ...]


def assign(
    problem: ProblemSource,
    roster: RosterSource,
    folder: str | PathLike[str],
    *,
    seed: int | str | None = None,
    id_column: str | None = None,
    pdf: bool = False,
    paper: str | None = None,
    rules: RulesFolder = None,
    progress: Progress | None = None,
) -> Assignment:
    """Write each student's problem and blank answer sheet under handouts/, and a worked solution under solutions/.

    `roster` is a CSV or xlsx sheet (a path or its bytes), or a list of ids. Nothing is written unless every variant
    can be solved. The solutions are HTML, or with `pdf` PDFs.
    """
    from ..report import render_html
    from ..report.documents import paper_for

    base = Exercise.read(problem, rules)
    drawn, students = Variants(base, seed), read_roster(roster, id_column)
    variants = []
    for student in students:
        variants.append(drawn.of(student))
        if progress:
            progress("Drawing variants", len(variants), len(students))
    stems, out = file_stems(students), Path(folder)
    handouts, sheets = [], {}
    for (student, name), variant, stem in zip(students.items(), variants, stems, strict=True):
        duty = {key: as_typed(raw) for key, raw in variant.changes.items()}
        own = out / "handouts" / stem
        handouts.append(Handout(student, name, duty, own / f"{stem}.toml", own / f"{stem}{ANSWERS_SUFFIX}"))
        sheets[student] = _sheet(variant, student, name, {})
        _keep_filled_in(handouts[-1].sheet)

    master = out / "assignment.toml"
    write_atomic(master, base.job.problem.model_copy(update={"assign": drawn.table}).to_toml())
    rows = [[each.student, each.name, *each.duty.values()] for each in handouts]
    write_atomic(out / "variants.csv", "\ufeff" + sheet_text([["student", "name", *handouts[0].duty], *rows]))

    def solutions() -> Iterator[str]:
        for handout, variant, stem in zip(handouts, variants, stems, strict=True):
            record = drawn.solution(variant)
            write_atomic(handout.problem, variant.exercise.job.problem.to_toml())
            write_atomic(handout.sheet, sheets[handout.student])
            key = _sheet(variant, handout.student, handout.name, _rounded(record))
            write_atomic(out / "solutions" / f"{stem}{ANSWERS_SUFFIX}", key)
            yield render_html(record, paper=paper_for(base.method.problem_units, paper))

    paths = [out / "solutions" / f"{stem}.{'pdf' if pdf else 'html'}" for stem in stems]
    messages = write_documents(solutions(), paths, "Writing solutions", progress)
    if repeated := len(variants) - len({variant.label for variant in variants}):
        messages.append(f"{repeated} of the variants repeat another; let more vary under [assign] to avoid that.")
    if not base.scheme.required:
        messages.append("The problem lists no `required` answers under [marking], so only those given will be scored.")
    return Assignment(master, drawn.seed, tuple(handouts), tuple(messages))


def _keep_filled_in(sheet: Path) -> None:
    if sheet.is_file() and any(entry.text and entry.key not in LABELS for entry in typed_entries(sheet)):
        raise InputError(
            "this answer sheet has been filled in; move it, or assign into another folder", file=str(sheet)
        )


def _rounded(record: Record) -> dict[str, str]:
    values = record.results()
    return {symbol: f"{value:.6g}" if isinstance(value, float) else as_typed(value) for symbol, value in values.items()}


def _sheet(variant: Variant, student: str, name: str, values: Mapping[str, str]) -> str:
    """An answer sheet, blank but for `values`."""
    title = " ".join(printable(variant.exercise.job.problem.title).split())
    labels = {"student": student, **({"name": name} if name else {}), "variant": variant.label}
    questions = variant.exercise.questions()
    lines, asked = _lines(questions, values), {question.symbol for question in questions}
    rules = _SHEET_RULES + _OTHER_PARTS * bool(habits_of(variant.exercise.method).counts.keys() & asked)
    return f"# {title or 'Answers'}\n{rules}\n{tomli_w.dumps(labels)}\n" + "\n".join(lines) + "\n"


def _lines(questions: Sequence[Question], values: Mapping[str, str]) -> Iterator[str]:
    entries = [tomli_w.dumps({each.symbol: values.get(each.symbol, "")}).strip() for each in questions]
    width = max(map(len, entries), default=0) + (2 if values else 10)
    any_required = any(each.required for each in questions)
    for entry, each in zip(entries, questions, strict=True):
        remarks = ["your choice"] * each.choice + ["optional"] * (any_required and not each.required)
        unit = f" ({each.unit})" if each.unit else ""
        step = f"{each.part}, step {each.step_in_part}" if each.part else f"Step {each.step}"
        yield f"{entry:<{width}}# {step}: {each.in_part(each.name)}{unit}{'; ' * bool(remarks)}{', '.join(remarks)}"
