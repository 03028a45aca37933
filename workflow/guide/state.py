"""What the user has answered so far. Everything else is worked out again from this."""

from typing import Any, Self

from ..engine.models import Model
from ..engine.problem import Problem
from ..engine.values import Value

# Saved guides must resume for ever: a new field needs a default, and any other change needs a new format.
FORMAT = 1


class Remedied(Model):
    """A value that a remedy set. Unlike a pin, a later remedy may change it."""

    value: Value
    reason: str = ""
    held: bool = False  # for one attempt only
    routine: bool = False  # set without asking


class State(Model):
    format: int
    started_from: Problem | None = None  # None if the guide began with no file
    problem: Problem = Problem()
    answered: tuple[str, ...] = ()  # the opening questions, in order
    accepted: tuple[tuple[str, Value], ...] = ()  # with the value, so a recommendation that moves is asked again
    remedied: dict[str, Remedied] = {}
    declined: tuple[str, ...] = ()  # the messages of failed checks that the user let stand
    exhausted: tuple[str, ...] = ()  # the ids of checks that the automatic remedies could not mend
    visiting: str = ""  # a step that the user went back to
    accepts_rest: bool = False

    def but(self, **changes: Any) -> Self:
        return self.model_copy(update=changes)
