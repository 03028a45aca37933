"""A problem as an exercise: what it asks, and the marks for a student's answers to it."""

from dataclasses import replace
from functools import cached_property

from ..designing import Job, RulesFolder, naming, prepare
from ..engine.givens import read_givens, values_of
from ..engine.models import digest_of
from ..engine.problem import Problem, ProblemSource
from ..engine.scope import Scope
from .asking import questions_of
from .attempt import Setting
from .choices import settle
from .graph import graph_of, in_order_of_work
from .interpreting import interpret
from .marker import Marker
from .own_parts import OwnParts
from .results import Marking, Question
from .scheme import Scheme, read_scheme
from .script import Script


class Exercise:
    def __init__(
        self, job: Job, scheme: Scheme, varied_from: "Exercise | None" = None, rules: RulesFolder = None
    ) -> None:
        self.job = job
        self.rules: RulesFolder = varied_from.rules if varied_from else rules
        self.method = job.method
        self.scheme = scheme
        self.problem = Scope(job.method, values_of(job.givens))
        self.graph = graph_of(job.method)
        # A variant's sizes are of the same order as the original's, which are worked out once for the whole class.
        usual = varied_from.problem if varied_from and varied_from.method is job.method else self.problem
        self.setting = Setting(self.problem, usual, scheme, lambda: self.reference)

    @classmethod
    def read(cls, problem: ProblemSource, rules: RulesFolder) -> "Exercise":
        job = _prepared(problem, rules)
        with naming(job.file):
            exercise = cls(job, read_scheme(job.method, job.problem.marking), rules=rules)
        exercise.reference = job.walk().scope  # a problem that `design` refuses is refused here too
        return exercise

    def varied(self, problem: Problem) -> "Exercise":
        """A variant of it. Other numbers may call for other parts."""
        if not self.method.parts:
            return Exercise(Job(problem, self.method, read_givens(problem, self.method)), self.scheme, self)
        job = _prepared(problem, self.rules)
        return Exercise(job, read_scheme(job.method, problem.marking, lenient=True), self)

    @cached_property
    def reference(self) -> Scope:
        return settle(self.method, self.problem.given)

    @cached_property
    def code(self) -> str:
        """Tells this problem from its variants."""
        return digest_of(dict(self.problem.given))[:6]

    def questions(self, script: Script | None = None) -> tuple[Question, ...]:
        """Given a student's answers, they are about the parts that the student's design has."""
        if script is None or not self.method.parts:
            return questions_of(self.setting, self.reference)
        marker = self._marker(self.setting, script, hints=True)
        return questions_of(marker.setting, marker.attempt.working.design)

    def verdicts(self, script: Script) -> dict[str, str]:
        """Those on the worked values alone, by symbol. This is for telling which problem a script answers."""
        setting = replace(self.setting, scheme=replace(self.scheme, explains=False))
        attempt = (
            self._marker(setting, script, hints=True).attempt if self.method.parts else interpret(setting, script)[1]
        )
        judged = attempt.working.judged
        return {symbol: judgement.verdict for symbol, judgement in judged.items()}

    def mark(self, script: Script, *, hints: bool = False) -> Marking:
        marking = self._marker(self.setting, script, hints=hints).marking(self.job.problem.title)
        if (script.labels.get("variant") or self.code).endswith(self.code):
            return marking
        note = "This answer sheet was made for another variant of the problem than it is marked against."
        return replace(marking, notes=(*marking.notes, note))

    def _marker(self, setting: Setting, script: Script, *, hints: bool) -> Marker:
        if self.method.parts:
            return OwnParts(self.job, setting, self.rules).marker(script, hints=hints)
        return Marker(setting, script, hints=hints)


def _prepared(problem: ProblemSource, rules: RulesFolder) -> Job:
    job = prepare(problem, rules=rules)
    return replace(job, method=in_order_of_work(job.method, frozenset(job.givens)))
