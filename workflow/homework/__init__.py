"""Marks homework as a teaching assistant would: for one student, or for a class with a variant each."""

from .assigning import Assignment, Handout, assign
from .checking import check, questions
from .feedback import feedback_html, write_feedback
from .gradebook import GradeFiles, gradebook_csv, summary_html, write_grades
from .grading import Graded, Grades, grade
from .results import Answer, MarkedEntry, Marking, Question, Safety

__all__ = [
    "Answer",
    "Assignment",
    "GradeFiles",
    "Graded",
    "Grades",
    "Handout",
    "MarkedEntry",
    "Marking",
    "Question",
    "Safety",
    "assign",
    "check",
    "feedback_html",
    "grade",
    "gradebook_csv",
    "questions",
    "summary_html",
    "write_feedback",
    "write_grades",
]
