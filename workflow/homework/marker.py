"""Turns the judgements on one student's answers into marks and feedback."""

from collections.abc import Iterator
from dataclasses import replace

from ..engine.symbols import ambiguity
from ..engine.values import Value
from ..inputs.units import convert
from .attempt import Attempt, Setting
from .closeness import agrees
from .graph import graph_of
from .habits import habits_of
from .interpreting import interpret
from .results import Answer, EntryVerdict, MarkedEntry, Marking, Question, Safety
from .scheme import question_for
from .script import Script
from .unread_choices import why_another_design
from .wording import far_from, in_own_symbols, respellings
from .working import Judgement

_WORST_FIRST = ("unreadable", "wrong", "missing", "carried", "correct")


def question_in(setting: Setting, symbol: str) -> Question:
    method = setting.problem.method
    parts = method.pairs.get(symbol, (symbol,))
    choice = any(method.rules[part].spec.decision and part not in setting.problem.given for part in parts)
    choice = choice or (symbol in habits_of(method).arranges and symbol not in setting.problem.given)
    return question_for(method, symbol, choice, symbol in setting.scheme.required)


class Marker:
    def __init__(self, setting: Setting, script: Script, *, hints: bool) -> None:
        self.setting = setting
        self.script = script
        self.hints = hints
        self.method = setting.problem.method
        self.scheme = setting.scheme
        self.graph = graph_of(self.method)
        self.understood, self.attempt = interpret(setting, script)
        self.judged = self.attempt.judgements(hints=hints)
        self.respelled = respellings(self.understood.keys)
        # From whoever chose the parts that the student is marked on:
        self.remarks: list[str] = []
        self.why_unrated = ""

    def marking(self, title: str) -> Marking:
        answers = self._weighed(dict(self._answers()))
        total = sum(answer.weight for answer in answers.values())
        entries = dict(self._entries(answers))
        ignored = dict(self._ignored(entries))
        return Marking(
            title=title,
            method=self.method.name,
            units=self.method.problem_units,
            score=sum(answer.weight * answer.credit for answer in answers.values()) / total if total else 0.0,
            answers=answers,
            ignored=ignored,
            design=self._safety(answers),
            notes=(*self.remarks, *self._notes(answers)),
            hints=self.hints,
            entries=entries,
        )

    def _answers(self) -> Iterator[tuple[str, Answer]]:
        """By their symbols. A value of the pair that is worked again for the other gear goes by its own key."""
        understood = self.understood
        repeats = list(self._repeats())
        for symbol in self.graph.in_order({*understood.typed, *self.scheme.required}):
            if judgement := self._judgement(symbol):
                yield (
                    symbol,
                    self._answer(symbol, understood.keys.get(symbol, ""), understood.typed.get(symbol, ""), judgement),
                )
            yield from ((answer.key, answer) for answer in repeats if answer.question.symbol == symbol)

    def _repeats(self) -> Iterator[Answer]:
        """Judge each on the student's other answers. What is wrong only because it rests on one is carried."""
        for entry, reading in self.understood.repeats.items():
            again = Attempt(self.setting, {**self.attempt.stated, **reading.stated}).judgements(hints=self.hints)
            for symbol in reading.parts.keys() & again.keys():
                yield self._answer(symbol, entry.key, reading.texts[symbol], again[symbol])
            for symbol, judgement in again.items():
                is_wrong = symbol in self.judged and self.judged[symbol].verdict == "wrong"
                if is_wrong and judgement.verdict != "wrong" and symbol not in reading.parts:
                    follows = tuple(entry.key if root in reading.parts else root for root in judgement.follows)
                    self.judged[symbol] = replace(judgement, follows=follows)

    def _judgement(self, symbol: str) -> Judgement | None:
        """None if there is nothing to report."""
        understood, judged, working = self.understood, self.judged, self.attempt.working
        if symbol in judged and symbol in understood.parts.get(symbol, ()):
            return judged[symbol]
        expected = working.clean.unrounded.find(symbol)
        if symbol in understood.unreadable:
            problem = understood.unreadable[symbol]
            return Judgement("unreadable", expected, remark=f"{problem[:1].upper()}{problem[1:]}".rstrip(".") + ".")
        parts = understood.parts.get(symbol, {})
        if any(not agrees(stated, working.stated[part].value) for part, stated in parts.items()):
            return Judgement("wrong", expected, remark="It disagrees with your answer for one of the gears.")
        # An answer may be given through others: `material` for both gears, or the module for the pitch.
        stand_ins = self.graph.stand_ins.items()
        twins = [twin for twin, of in stand_ins if of == symbol and self.method.rules[twin].spec.exact]
        # What a part is handed is given through the choices that it comes from.
        rule = self.method.rules[symbol]
        handed = list(rule.reads) if rule.is_linked and rule.reads <= self.attempt.choices.followed.keys() else []
        for others in (list(parts), [symbol], list(self.method.pairs.get(symbol, ())), twins, handed):
            if others and all(other in judged for other in others):
                worst = min((judged[other] for other in others), key=lambda each: _WORST_FIRST.index(each.verdict))
                if others is handed and worst.verdict == "wrong":
                    return Judgement("carried", follows=tuple(handed))
                keeps_own = worst.verdict == "wrong" and others is not twins
                return worst if keeps_own else replace(worst, expected=expected, on_own_numbers=None)
        asked = symbol in self.scheme.required or not self.scheme.required
        return Judgement("missing", expected) if asked and not parts and expected is not None else None

    def _answer(self, symbol: str, key: str, typed: str, judgement: Judgement) -> Answer:
        question, unit = question_in(self.setting, symbol), self.method.rules[symbol].unit

        def shown(value: Value | None) -> Value | None:
            if self.hints:
                return None
            return convert(value, unit, question.unit) if isinstance(value, float) else value

        named = [each.as_hint() if self.hints else each for each in judgement.diagnoses]
        named = named if all(each.says for each in named) else []
        says = [each.says for each in named]
        if len(named) > 1:
            says = ["More than one mistake gives this figure. Either:", " Or: ".join(says)]
        follows = f"It follows from {', '.join(judgement.follows)}." if judgement.follows else ""
        if judgement.repeats:
            follows = f"It has the same slip as {judgement.repeats}."
        return Answer(
            question=question,
            verdict=judgement.verdict,
            typed=typed,
            expected=shown(judgement.expected),
            on_own_numbers=shown(judgement.on_own_numbers),
            mistake=self._respell(" ".join(says)) or None,
            mistake_ids=tuple(each.id for each in named),
            mend=self._respell(" ".join(dict.fromkeys(each.mend for each in named if each.mend))),
            remark=judgement.remark
            if judgement.verdict == "unreadable"
            else self._respell(judgement.remark or follows),
            follows=judgement.follows,
            weight=self.scheme.weights.get(symbol, 1.0),
            credit={"correct": 1.0, "carried": self.scheme.carried}.get(judgement.verdict, 0.0),
            key=key,
        )

    def _respell(self, text: str) -> str:
        return in_own_symbols(text, self.respelled) if self.respelled else text

    def _weighed(self, answers: dict[str, Answer]) -> dict[str, Answer]:
        """With the weight taken off what is not scored."""
        required = self.scheme.required
        # Else a made-up figure that nobody asked for would turn any wrong answer into a carried one, for nothing.
        roots = {root for symbol in required & answers.keys() for root in answers[symbol].follows}
        # And a design with too few parts would be spared the required answers of the others.
        arranging = answers.keys() & habits_of(self.method).arranges
        roots |= {symbol for symbol in arranging if answers[symbol].verdict == "wrong"}
        for symbol, answer in answers.items():
            scored = symbol in required or symbol in roots if required else answer.verdict != "missing"
            if not scored:
                answers[symbol] = replace(answer, weight=0.0)
        return answers

    def _entries(self, answers: dict[str, Answer]) -> Iterator[tuple[str, MarkedEntry]]:
        for entry in (*self.script.entries, *self.script.guesses):
            if entry in self.understood.ambiguous:
                yield entry.key, MarkedEntry(self.understood.ambiguous[entry], "ambiguous")
                continue
            symbols = self.understood.symbols.get(entry.key, ())
            reported = (entry.key,) if entry in self.understood.repeats else symbols
            verdicts = [answers[symbol].verdict for symbol in reported if symbol in answers]
            nothing: EntryVerdict = "missing" if entry.is_blank and symbols else "unknown"
            yield entry.key, MarkedEntry(symbols, min(verdicts, key=_WORST_FIRST.index) if verdicts else nothing)
        yield from ((key, MarkedEntry((), "unknown")) for key in self.script.unknown if key in self.method.duty)

    def _ignored(self, entries: dict[str, MarkedEntry]) -> Iterator[tuple[str, str]]:
        strays = {entry.key for entry in self.understood.strays}
        reasons = self.script.unknown | {entry.key: reason for entry, reason in self.understood.passed_over.items()}
        for key, entry in entries.items():
            if key in strays:
                yield key, far_from(self.method, entry.symbols)
            elif entry.verdict == "ambiguous":
                yield key, ambiguity(self.method, key, list(entry.symbols))
            elif entry.verdict == "unknown":
                yield key, reasons.get(key, "this design has no such value")

    def _safety(self, answers: dict[str, Answer]) -> Safety:
        admission = self.attempt.admission
        if not admission.rates_strength:
            return Safety(None, None, (), {}, "The problem rates no strength, so the design is not rated.")
        why = why_another_design(self.attempt, self.script, self.understood, self.judged, answers) or self.why_unrated
        if why:
            return Safety(None, None, (), {}, self._respell(why))
        safety = admission.safety(hints=self.hints)
        return replace(safety, failures=tuple(map(self._respell, safety.failures)))

    def _notes(self, answers: dict[str, Answer]) -> tuple[str, ...]:
        if not any(answer.verdict != "missing" for answer in answers.values()):
            return ("There are no answers to mark. Write one on each line, as symbol = value.",)
        if not self.scheme.required:
            return ("The problem lists no required answers, so only those given are scored.",)
        return ()
