"""A problem as an exercise: what it asks, and the marks for a student's answers to it."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

from ..designing import Job, RulesFolder, naming, prepare
from ..engine.givens import values_of
from ..engine.models import digest_of
from ..engine.problem import ProblemSource
from ..engine.scope import Scope
from ..engine.values import Value
from ..inputs.units import convert
from .admissibility import Admission
from .answers import Script
from .choices import Choices, find_choices, settle
from .closeness import agrees
from .graph import graph_of
from .results import Answer, Marking, Question
from .scheme import Scheme, question_for, read_scheme
from .working import Judgement, Working

_ENOUGH_QUESTIONS = 60  # the working nearest to the results comes first
_WORST_FIRST = ("wrong", "carried", "correct")


class Exercise:
    def __init__(self, job: Job, scheme: Scheme, varied_from: "Exercise | None" = None) -> None:
        self.job = job
        self.method = job.method
        self.scheme = scheme
        self.problem = Scope(job.method, values_of(job.givens))
        self.graph = graph_of(job.method)
        # A variant's sizes are of the same order as the original's, which are worked out once for the whole class.
        self._usual = (varied_from or self).problem

    @classmethod
    def read(cls, problem: ProblemSource, rules: RulesFolder) -> "Exercise":
        job = prepare(problem, rules=rules)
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
        return tuple(self._question(symbol) for symbol in graph.in_order(asked))

    def mark(self, script: Script, *, hints: bool = False) -> Marking:
        stated = script.stated
        choices = find_choices(self.problem, stated, self._usual)
        design = settle(self.method, {**self.problem.given, **choices.followed}) if choices.followed else self.reference
        working = Working(design, stated, self.scheme, frozenset(choices.followed) | choices.absurd)
        admission = Admission(self.problem, choices, working, lambda: self.reference)
        judged = {**self._beside_pins(choices, working), **admission.judgements(hints=hints)}
        for decision, twin in choices.shown_as.items():
            if judged[decision].verdict != "correct":
                judged[twin] = replace(judged[decision], expected=None)

        answers, ignored = {}, dict(script.ignored)
        for symbol in self.graph.in_order({*script.typed, *self.scheme.required}):
            judgement = self._judgement(symbol, script, judged, working)
            if judgement:
                answers[symbol] = self._answer(symbol, script.typed.get(symbol, ""), judgement, hints)
            elif script.typed.get(symbol):
                ignored[symbol] = "this design has no such value"
        self._weigh(answers)
        unknown = [symbol for symbol, answer in answers.items() if _is_unknown_choice(answer)]
        total = sum(answer.weight for answer in answers.values())
        return Marking(
            title=self.job.problem.title,
            method=self.method.name,
            units=self.method.problem_units,
            score=sum(answer.weight * answer.credit for answer in answers.values()) / total if total else 0.0,
            answers=answers,
            ignored=ignored,
            design=admission.safety(unknown, hints=hints),
            notes=self._notes(script, answers),
            hints=hints,
        )

    def _beside_pins(self, choices: Choices, working: Working) -> dict[str, Judgement]:
        """Where the student overruled a pin, what rests on that is carried, and what rests on the pin is correct."""
        if not choices.overruled:
            return working.judged
        design = settle(self.method, {**choices.followed, **self.problem.given})
        pinned = Working(design, working.stated, self.scheme, frozenset(choices.followed) | choices.absurd).judged
        judged = dict(working.judged)
        for symbol, judgement in working.judged.items():
            other = pinned.get(symbol, judgement)
            if other.verdict == "correct":
                judged[symbol] = other
            elif judgement.verdict == "correct":
                follows = self.graph.in_order(choices.overruled & self.graph.upstream[symbol])
                judged[symbol] = Judgement("carried", other.expected, judgement.expected, follows=follows)
        return judged

    def _judgement(
        self, symbol: str, script: Script, judged: Mapping[str, Judgement], working: Working
    ) -> Judgement | None:
        """None if there is nothing to report."""
        if symbol in judged and symbol in script.parts.get(symbol, ()):
            return judged[symbol]
        expected = working.clean.unrounded.find(symbol)
        if symbol in script.unreadable:
            problem = script.unreadable[symbol]
            return Judgement("unreadable", expected, remark=f"{problem[:1].upper()}{problem[1:]}".rstrip(".") + ".")
        parts = script.parts.get(symbol, {})
        if any(not agrees(stated, working.stated[part].value) for part, stated in parts.items()):
            return Judgement("wrong", expected, remark="It disagrees with your answer for one of the gears.")
        # An answer may be given through others: `material` for both gears, or the module for the pitch.
        twins = [
            twin for twin, of in self.graph.stand_ins.items() if of == symbol and self.method.rules[twin].spec.exact
        ]
        for others in (list(parts), [symbol], list(self.method.pairs.get(symbol, ())), twins):
            if others and all(other in judged for other in others):
                worst = min((judged[other] for other in others), key=lambda each: _WORST_FIRST.index(each.verdict))
                keeps_own = worst.verdict == "wrong" and others is not twins
                return worst if keeps_own else replace(worst, expected=expected, on_own_numbers=None)
        asked = symbol in self.scheme.required or not self.scheme.required
        return Judgement("missing", expected) if asked and not parts and expected is not None else None

    def _question(self, symbol: str) -> Question:
        parts = self.method.pairs.get(symbol, (symbol,))
        choice = any(self.method.rules[part].spec.decision and part not in self.problem.given for part in parts)
        return question_for(self.method, symbol, choice, symbol in self.scheme.required)

    def _answer(self, symbol: str, typed: str, judgement: Judgement, hints: bool) -> Answer:
        question, unit = self._question(symbol), self.method.rules[symbol].unit

        def shown(value: Value | None) -> Value | None:
            if hints:
                return None
            return convert(value, unit, question.unit) if isinstance(value, float) else value

        named = [each.as_hint() if hints else each for each in judgement.diagnoses]
        named = named if all(each.says for each in named) else []
        says = [each.says for each in named]
        if len(named) > 1:
            says = ["More than one mistake gives this figure. Either:", " Or: ".join(says)]
        return Answer(
            question=question,
            verdict=judgement.verdict,
            typed=typed,
            expected=shown(judgement.expected),
            on_own_numbers=shown(judgement.on_own_numbers),
            mistake=" ".join(says) or None,
            mistake_ids=tuple(each.id for each in named),
            mend=" ".join(dict.fromkeys(each.mend for each in named if each.mend)),
            remark=judgement.remark
            or (f"It follows from {', '.join(judgement.follows)}." if judgement.follows else ""),
            follows=judgement.follows,
            weight=self.scheme.weights.get(symbol, 1.0),
            credit={"correct": 1.0, "carried": self.scheme.carried}.get(judgement.verdict, 0.0),
        )

    def _weigh(self, answers: dict[str, Answer]) -> None:
        """Take the weight off what is not scored."""
        required = self.scheme.required
        # Else a made-up figure that nobody asked for would turn any wrong answer into a carried one, for nothing.
        roots = {root for symbol in required & answers.keys() for root in answers[symbol].follows}
        for symbol, answer in answers.items():
            scored = symbol in required or symbol in roots if required else answer.verdict != "missing"
            if not scored:
                answers[symbol] = replace(answer, weight=0.0)

    def _notes(self, script: Script, answers: Mapping[str, Answer]) -> tuple[str, ...]:
        notes = []
        if not any(answer.verdict != "missing" for answer in answers.values()):
            notes.append("There are no answers to mark. Write one on each line, as symbol = value.")
        elif not self.scheme.required:
            notes.append("The problem lists no required answers, so only those given are scored.")
        if not (script.labels.get("variant") or self.code).endswith(self.code):
            notes.append("This answer sheet was made for another variant of the problem than it is marked against.")
        return tuple(notes)


def _is_unknown_choice(answer: Answer) -> bool:
    asked = answer.question
    return asked.choice and (answer.verdict == "unreadable" or (answer.verdict == "missing" and asked.required))
