"""Marks homework as a teaching assistant would: for one student, or for a class with a variant each."""

from .exercise import check, questions
from .feedback import feedback_html, write_feedback
from .results import Answer, Marking, Question, Safety

__all__ = ["Answer", "Marking", "Question", "Safety", "check", "feedback_html", "questions", "write_feedback"]
