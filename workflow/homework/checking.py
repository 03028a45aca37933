"""Marks one student."""

from contextlib import suppress
from dataclasses import replace

from ..designing import RulesFolder
from ..engine.problem import ProblemSource
from ..inputs.errors import InputError
from .answers import AnswersSource, typed_entries
from .exercise import Exercise
from .results import Marking, Question
from .script import read_script
from .variants import Variants


def check(problem: ProblemSource, answers: AnswersSource, *, rules: RulesFolder = None, hints: bool = False) -> Marking:
    """Mark one student's answers: a file, its content as bytes, or a mapping from symbols to what was typed.

    With `hints` the result holds no right values. Raises InputError if the problem or the whole file cannot be used.
    """
    exercise = Exercise.read(problem, rules)
    script = read_script(exercise.method, typed_entries(answers))
    student, label = script.labels.get("student"), script.labels.get("variant", "")
    if student and label and not label.endswith(exercise.code):
        with suppress(InputError):
            variant = Variants(exercise, label.rpartition("-")[0]).of(student)
            if variant.label == label:
                marking = variant.exercise.mark(script, hints=hints)
                return replace(marking, notes=(*marking.notes, "Marked against the variant that this sheet names."))
    return exercise.mark(script, hints=hints)


def questions(
    problem: ProblemSource, *, rules: RulesFolder = None, answers: AnswersSource | None = None
) -> tuple[Question, ...]:
    """What to ask a student for, in order: the required answers, and the choices and chart readings behind them.

    Where the problem requires nothing, the method's main results and the working behind them stand in. With a student's
    `answers` so far, they are about the stages that this student's train has.
    """
    exercise = Exercise.read(problem, rules)
    return exercise.questions(None if answers is None else read_script(exercise.method, typed_entries(answers)))
