"""Marks a class."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ..designing import RulesFolder
from ..engine.problem import ProblemSource
from ..inputs.errors import InputError
from ..inputs.typography import shown
from .exercise import Exercise
from .results import Marking
from .submissions import RosterSource, SheetSource, Submission, read_roster, read_submissions
from .variants import Variants, identity

Progress = Callable[[str, int, int], None]  # what is being done, how many are done, and how many there are

_SAMPLE = 20


@dataclass(frozen=True)
class Graded:
    student: str
    name: str
    source: str
    marking: Marking | None  # None if it could not be marked; a flag says why
    flags: tuple[str, ...] = ()  # what the instructor should look at
    superseded: bool = False  # another submission with the same id counts in its place


@dataclass(frozen=True)
class Grades:
    title: str
    units: str
    students: tuple[Graded, ...]
    seed: str | None  # of the variants; None if all were marked against the one problem
    columns: Mapping[str, str]  # each heading of a sheet, with the symbol that it was read as
    warnings: tuple[str, ...]

    @property
    def markings(self) -> list[Marking]:
        """One for each student who was marked: of duplicates, the last that holds answers."""
        return [each.marking for each in self.students if each.marking and not each.superseded]

    @property
    def flagged(self) -> list[Graded]:
        return [each for each in self.students if each.flags]

    @property
    def basis(self) -> str:
        if self.seed is None:
            return "Everyone is marked against the same problem."
        return f"Each student is marked against their own variant (seed {self.seed})."


def grade(
    problem: ProblemSource,
    submissions: SheetSource,
    *,
    variants: bool | None = None,
    seed: int | str | None = None,
    roster: RosterSource | None = None,
    id_column: str | None = None,
    rules: RulesFolder = None,
    progress: Progress | None = None,
) -> Grades:
    """Mark a folder of answer files, or a CSV or xlsx sheet (a path or its bytes) with a row for each student.

    Unless `variants` says whether each student had their own, the problem's [assign] table and the answers themselves
    do; where those disagree, InputError is raised. A broken submission is flagged, and the rest are marked.
    """
    base = Exercise.read(problem, rules)
    pile = read_submissions(base.method, submissions, id_column)
    enrolled = read_roster(roster) if roster is not None else {}
    flags: list[list[str]] = [[] for _ in pile.submissions]
    work = _enrolled(pile.submissions, enrolled, flags) if enrolled else pile.submissions
    drawn, warnings = _which_problem(base, work, variants, seed)
    places: dict[str, list[int]] = {}
    for place, each in enumerate(work):
        places.setdefault(identity(each.student), []).append(place)
    # Of a student's duplicates the last counts, unless it holds no answers.
    counted = {
        key: max(same, key=lambda at: (work[at].has_answers, bool(work[at].script), at))
        for key, same in places.items()
        if key
    }

    students = []
    for place, each in enumerate(work):
        marking = _mark(base, drawn, each, flags[place])
        same = places[identity(each.student)] if each.student else [place]
        if others := [work[other].source for other in same[:4] if other != place]:
            flags[place].append(f"Duplicate: the same student is also in {', '.join(others)}.")
        superseded = place != counted.get(identity(each.student), place)
        students.append(Graded(each.student, each.name, each.source, marking, tuple(flags[place]), superseded))
        if progress:
            progress("Marking", place + 1, len(work))
    absent = (student for student in enrolled if identity(student) not in places)
    students += [Graded(student, enrolled[student], "", None, ("Nothing was handed in.",)) for student in absent]
    warnings += _class_warnings(base, [each.marking for each in students if each.marking])
    title, units, used = base.job.problem.title, base.method.problem_units, drawn.seed if drawn else None
    return Grades(title, units, tuple(students), used, pile.columns, (*pile.warnings, *warnings))


def _class_warnings(base: Exercise, markings: Sequence[Marking]) -> Iterator[str]:
    """What is likelier a fault of the sheet or the marking scheme than of the students."""
    counts = {sum(bool(answer.weight) for answer in marking.answers.values()) for marking in markings}
    if not base.scheme.required and len(counts) > 1:
        yield (
            "Students gave different numbers of answers, and each is scored only on those given. "
            "List the `required` symbols under [marking] to score all alike."
        )
    lost = Counter(
        symbol
        for marking in markings
        for symbol, answer in marking.answers.items()
        if answer.weight and answer.verdict in ("missing", "unreadable")
    )
    if symbols := [symbol for symbol, count in lost.items() if count > max(1, len(markings) / 2)]:
        yield (
            f"Most students lose the marks for {', '.join(symbols)} as missing or unreadable. "
            "Check that each was asked for, and how its heading and its numbers are written."
        )


def _mark(base: Exercise, drawn: Variants | None, work: Submission, flags: list[str]) -> Marking | None:
    if work.script is None:
        flags.append(f"Not marked: {work.problem}.")
        return None
    if not work.student:
        flags.append("Not marked: there is no student id to find the variant by." if drawn else "There is no id.")
        if drawn:
            return None
    try:
        exercise = drawn.of(work.student).exercise if drawn else base
    except InputError as error:
        flags.append(f"Not marked: {error.problem}")
        return None
    marking = exercise.mark(work.script)
    if not work.has_answers:
        flags.append("It holds no answer that can be read.")
    elif work.script.labels.get("variant") and not work.script.labels["variant"].endswith(exercise.code):
        flags.append("Its answer sheet was made for another student or another version of the problem.")
    elif drawn and _fit(drawn, {symbol: one.verdict for symbol, one in marking.answers.items()}) == 0:
        flags.append("No answer fits this student's variant; check the id.")
    if marking.ignored:
        flags.append(
            f"Entries that name no one symbol were skipped: {', '.join(map(shown, list(marking.ignored)[:5]))}."
        )
    return marking


def _enrolled(work: Sequence[Submission], roster: Mapping[str, str], flags: list[list[str]]) -> list[Submission]:
    """The submissions under the roster's ids and names. A spreadsheet may have dropped an id's leading zeros."""
    known = {identity(student): student for student in roster}
    unpadded = Counter(key.lstrip("0") for key in known)
    short = {key.lstrip("0"): student for key, student in known.items() if unpadded[key.lstrip("0")] == 1}
    matched = []
    for each, own_flags in zip(work, flags, strict=True):
        key = identity(each.student)
        student = known.get(key) or (short.get(key.lstrip("0")) if key else None)
        if student is None:
            own_flags.append("This id is not on the roster.")
        elif key not in known:
            own_flags.append(f"The id {shown(each.student)} is taken for the roster's {shown(student)}.")
        matched.append(replace(each, student=student, name=roster[student] or each.name) if student else each)
    return matched


def _which_problem(
    base: Exercise, work: Sequence[Submission], wanted: bool | None, seed: int | str | None
) -> tuple[Variants | None, list[str]]:
    """Whether the class had variants. What the instructor says is tested against a sample of the answers."""
    table = base.job.problem.assign
    labels = (each.script.labels.get("variant", "") if each.script else "" for each in work)
    on_sheets, sheets = Counter(label.rpartition("-")[0] for label in labels).most_common(1)[0]
    declared = wanted if wanted is not None else bool(table or seed is not None or on_sheets)
    try:
        drawn = Variants(base, on_sheets if on_sheets and seed is None and "seed" not in table else seed)
    except InputError:
        if declared:
            raise
        return None, []
    if wanted is None and on_sheets not in ("", drawn.seed) and sheets > 1:
        raise InputError(f"the answer sheets were made with the seed {shown(on_sheets)}; give that with --seed")

    votes = _votes(base, drawn, work)
    sampled = votes.total()
    for_own, for_common = (2 * votes[side] > sampled for side in ("own", "common"))
    if wanted is None and declared and for_common and votes["common"] > 1:
        raise InputError(
            f"variants are expected, but {votes['common']} of {sampled} submissions answer the problem as it stands. "
            "If no variants were handed out, add --no-variants; to mark against them anyway, add --variants."
        )
    use_variants = declared or (wanted is None and for_own)
    warnings = []
    if use_variants and for_common:
        warnings.append("Most of the answers fit the problem as it stands, not the students' variants.")
    elif not use_variants and for_own:
        warnings.append("Most of the answers fit the students' own variants, not the problem as it stands.")
    elif 2 * votes["neither"] > sampled:
        warnings.append(
            f"{votes['neither']} of {sampled} sampled submissions fit neither this problem nor its variants with the "
            f"seed {drawn.seed}. If variants were assigned, grade with the file that `assign` wrote."
        )
    return drawn if use_variants else None, warnings


def _votes(base: Exercise, drawn: Variants, work: Sequence[Submission]) -> Counter[str]:
    votes: Counter[str] = Counter()
    usable = [(each.student, each.script) for each in work if each.student and each.script and each.has_answers]
    for student, script in usable[:: max(1, len(usable) // _SAMPLE)][:_SAMPLE]:
        if (common := _fit(drawn, base.verdicts(script))) is None:
            continue
        try:
            own = _fit(drawn, drawn.of(student).exercise.verdicts(script)) or 0
        except InputError:
            break  # if they are wanted, each student's flag says why there are none
        if own != common or not own:
            votes["own" if own > common else "common" if common else "neither"] += 1
    return votes


def _fit(drawn: Variants, marked: Mapping[str, str]) -> int | None:
    """How many of the answers that tell one variant from another are correct; None if there are no such answers."""
    judged = ("correct", "carried", "wrong")
    verdicts = [verdict for symbol, verdict in marked.items() if symbol in drawn.telling and verdict in judged]
    return verdicts.count("correct") if verdicts else None
