"""A problem as an exercise: what it asks, and the marks for a student's answers to it."""

from dataclasses import replace
from functools import cached_property, lru_cache

from ..designing import Job, RulesFolder, naming, prepare
from ..engine.givens import values_of
from ..engine.method import Method
from ..engine.models import digest_of
from ..engine.problem import ProblemSource
from ..engine.scope import Scope, read_ahead
from .attempt import Setting
from .choices import settle
from .graph import graph_of
from .interpreting import interpret
from .marker import Marker, question_in
from .results import Marking, Question
from .scheme import Scheme, read_scheme
from .script import Script

_ENOUGH_QUESTIONS = 60  # the working nearest to the results comes first


class Exercise:
    def __init__(self, job: Job, scheme: Scheme, varied_from: "Exercise | None" = None) -> None:
        self.job = job
        self.method = job.method
        self.scheme = scheme
        self.problem = Scope(job.method, values_of(job.givens))
        self.graph = graph_of(job.method)
        # A variant's sizes are of the same order as the original's, which are worked out once for the whole class.
        self.setting = Setting(self.problem, (varied_from or self).problem, scheme, lambda: self.reference)

    @classmethod
    def read(cls, problem: ProblemSource, rules: RulesFolder) -> "Exercise":
        job = prepare(problem, rules=rules)
        if read_ahead(job.method, given := frozenset(job.givens)):
            job = replace(job, method=_posed_with(job.method, given))
        with naming(job.file):
            exercise = cls(job, read_scheme(job.method, job.problem.marking))
        exercise.reference = job.walk().scope  # a problem that `design` refuses is refused here too
        return exercise

    @cached_property
    def reference(self) -> Scope:
        return settle(self.method, self.problem.given)

    @cached_property
    def code(self) -> str:
        """Tells this problem from its variants."""
        return digest_of(dict(self.problem.given))[:6]

    def questions(self) -> tuple[Question, ...]:
        method, graph, required = self.method, self.graph, self.scheme.required
        summary = method.spec.summary
        results = [*summary.design, *summary.results, *(safety.symbol for safety in summary.safety)]
        main = {symbol for entry in results for symbol in method.symbols_for(entry)}
        wanted = required or main
        behind = graph.distances(wanted, self.problem.given)
        asked = set(required)
        for symbol in sorted(behind.keys() - self.problem.given.keys(), key=lambda s: (behind[s], graph.order[s])):
            spec = method.rules[symbol].spec
            shown = not (required or spec.intermediate or spec.duty) and (spec.type != "text" or symbol in main)
            shown = shown and len(asked) < _ENOUGH_QUESTIONS
            if (spec.decision or spec.read_from_chart or shown) and self.reference.find(symbol) is not None:
                asked.add(symbol)
        return tuple(question_in(self.setting, symbol) for symbol in graph.in_order(asked))

    def verdicts(self, script: Script) -> dict[str, str]:
        """Those on the worked values alone, by symbol. This is for telling which problem a script answers."""
        setting = replace(self.setting, scheme=replace(self.scheme, explains=False))
        judged = interpret(setting, script)[1].working.judged
        return {symbol: judgement.verdict for symbol, judgement in judged.items()}

    def mark(self, script: Script, *, hints: bool = False) -> Marking:
        marking = Marker(self.setting, script, hints=hints).marking(self.job.problem.title)
        if (script.labels.get("variant") or self.code).endswith(self.code):
            return marking
        note = "This answer sheet was made for another variant of the problem than it is marked against."
        return replace(marking, notes=(*marking.notes, note))


@lru_cache(maxsize=32)
def _posed_with(method: Method, given: frozenset[str]) -> Method:
    return replace(method, posed_with=given)
