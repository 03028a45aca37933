"""A class's marks as a gradebook, a summary and each student's feedback."""

from collections import Counter
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from statistics import mean, median

from ..inputs.files import write_atomic
from ..inputs.sheets import sheet_text
from .feedback import feedback_html
from .grading import Graded, Grades, Progress
from .results import Question
from .writing import file_stems, write_documents

_MOST_BARS = 20


@dataclass(frozen=True)
class Trouble:
    """How the class did on one question."""

    question: Question
    verdicts: Counter[str]
    first_wrong: int


@dataclass(frozen=True)
class GradeFiles:
    gradebook: Path
    summary: Path
    feedback: Path  # a folder
    messages: tuple[str, ...]


def gradebook_csv(grades: Grades) -> str:
    """A row for each submission, with its score from 0 to 1 and the verdict on each answer."""
    symbols = [trouble.question.symbol for trouble in _troubles(grades)]
    heading = ["student", "name", "score", "safe", "first wrong", "likely mistake", "flags", "source", *symbols]
    return sheet_text([heading, *(_row(each, symbols) for each in grades.students)])


def summary_html(grades: Grades, *, paper: str | None = None) -> str:
    from ..report.documents import paper_for, render_template
    from ..report.plot import Bar, bars_svg

    markings, troubles = grades.markings, _troubles(grades)
    scores = [100 * marking.score for marking in markings]
    worst = sorted(troubles, key=lambda each: -each.verdicts["wrong"])[:_MOST_BARS]
    bars = [
        Bar(
            f"{each.question.symbol}: {each.question.name}",
            100 * each.verdicts["wrong"] / len(markings),
            text=f"{each.verdicts['wrong']} of {len(markings)}",
            strong=each.verdicts["wrong"] == worst[0].verdicts["wrong"],
        )
        for each in troubles
        if each in worst and each.verdicts["wrong"]
    ]
    return render_template(
        "homework/summary.html",
        paper=paper_for(grades.units, paper),
        grades=grades,
        marked=len(markings),
        scores=(mean(scores), median(scores), min(scores), max(scores)) if scores else None,
        unsafe=sum(marking.design.safe is False for marking in markings),
        chart=bars_svg("Wrong answers", bars, label="Share of the class (%)", width=730) if bars else "",
        mistakes=_common_mistakes(grades),
        troubles=troubles,
    )


def write_grades(
    grades: Grades,
    folder: str | PathLike[str],
    *,
    pdf: bool = False,
    paper: str | None = None,
    progress: Progress | None = None,
) -> GradeFiles:
    """Write gradebook.csv, summary.pdf, and feedback/ with a page for each student: HTML, or with `pdf` a PDF."""
    from ..report.documents import write_document

    gradebook, feedback = Path(folder, "gradebook.csv"), Path(folder, "feedback")
    write_atomic(gradebook, "\ufeff" + gradebook_csv(grades))  # without the mark, Excel misreads accented names
    summary = write_document(summary_html(grades, paper=paper), Path(folder, "summary.pdf"))
    marked = [(each, each.marking) for each in grades.students if each.marking]
    stems = file_stems(each.student for each, _ in marked)
    paths = [feedback / f"{stem}.{'pdf' if pdf else 'html'}" for stem in stems]
    pages = (feedback_html(marking, student=_caption(each), paper=paper) for each, marking in marked)
    written = write_documents(pages, paths, "Writing feedback", progress)
    messages = [summary.message] if summary.message else written
    current = {*paths, *(path.with_suffix(".html") for path in paths if written)}
    if feedback.is_dir() and (stale := sum(path not in current for path in feedback.iterdir())):
        messages.append(f"{feedback} also holds {stale} file{'s' * (stale > 1)} that this run did not write.")
    return GradeFiles(gradebook, summary.path, feedback, tuple(messages))


def _caption(each: Graded) -> str:
    return f"{each.name} ({each.student})" if each.name and each.student else each.name or each.student


def _row(each: Graded, symbols: list[str]) -> list[object]:
    marking, flags = each.marking, " ".join(each.flags)
    if marking is None:
        return [each.student, each.name, "", "", "", "", flags, each.source, *[""] * len(symbols)]
    first = marking.first_wrong
    safe = {True: "yes", False: "no", None: "not rated"}[marking.design.safe]
    lead = (first.question.symbol, first.mistake) if first else ("", "")
    verdicts = (marking.answers[symbol].verdict if symbol in marking.answers else "" for symbol in symbols)
    return [each.student, each.name, f"{marking.score:.4f}", safe, *lead, flags, each.source, *verdicts]


def _troubles(grades: Grades) -> list[Trouble]:
    """For each question that anyone answered, in the order of the steps."""
    questions = {
        symbol: answer.question
        for each in grades.students
        if each.marking
        for symbol, answer in each.marking.answers.items()
    }
    verdicts: dict[str, Counter[str]] = {symbol: Counter() for symbol in questions}
    for marking in grades.markings:
        for symbol, answer in marking.answers.items():
            verdicts[symbol][answer.verdict] += 1
    firsts = Counter(first.question.symbol for marking in grades.markings if (first := marking.first_wrong))
    ordered = sorted(questions.values(), key=lambda question: question.position)
    return [Trouble(question, verdicts[question.symbol], firsts[question.symbol]) for question in ordered]


def _common_mistakes(grades: Grades) -> list[tuple[int, str, str]]:
    """How many students made each named mistake, where, and its words for the first of them."""
    students: Counter[str] = Counter()
    places: dict[str, dict[str, None]] = {}
    words: dict[str, str] = {}
    for marking in grades.markings:
        named = [answer for answer in marking.answers.values() if len(answer.mistake_ids) == 1]
        students.update(dict.fromkeys((answer.mistake_ids[0] for answer in named), 1))
        for answer in named:
            places.setdefault(answer.mistake_ids[0], {})[answer.question.symbol] = None
            words.setdefault(answer.mistake_ids[0], answer.mistake or "")
    return [(count, ", ".join(places[key]), words[key]) for key, count in students.most_common()]
