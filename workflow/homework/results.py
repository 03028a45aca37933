"""What marking returns."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Literal, get_args

from ..engine.values import Value, format_value

Verdict = Literal["correct", "carried", "wrong", "missing", "unreadable"]
EntryVerdict = Verdict | Literal["ambiguous", "unknown"]


@dataclass(frozen=True)
class Question:
    """A symbol to ask a student for. `unit` is that of a bare number."""

    symbol: str
    name: str
    unit: str
    step: str
    step_title: str
    position: int  # orders the questions of one method
    choice: bool = False
    required: bool = False
    shown: str = ""  # how the book prints it: what follows the first underscore is a subscript
    part: str = ""  # such as "Stage 2", with which its name and its step's title then begin

    @property
    def step_in_part(self) -> str:
        """The step's number without its address."""
        return self.step.rpartition(".")[2] if self.part else self.step

    def in_part(self, text: str) -> str:
        """Its name or its step's title, without the part's."""
        return text.removeprefix(f"{self.part}: ")


@dataclass(frozen=True)
class Answer:
    """One marked answer. Its numbers are in the problem's units; with hints they are None."""

    question: Question
    verdict: Verdict
    typed: str = ""
    expected: Value | None = None  # from the student's choices and accepted readings
    on_own_numbers: Value | None = None  # from their earlier wrong numbers too, where that differs
    mistake: str | None = None  # the likely mistake, or why a choice is inadmissible
    mistake_ids: tuple[str, ...] = ()  # several, if they fit equally
    mend: str = ""
    remark: str = ""
    follows: tuple[str, ...] = ()  # the wrong answers that it is carried from
    weight: float = 0  # 0 if it is not scored
    credit: float = 0
    key: str = ""  # the student's own spelling of the symbol

    @property
    def label(self) -> str:
        """What to call it when speaking to the student."""
        return self.key or self.question.symbol

    @property
    def right(self) -> bool:
        return self.verdict in ("correct", "carried")

    @property
    def correction(self) -> str:
        """The right value with its unit, unless the student has it or it is withheld."""
        return (
            ""
            if self.verdict == "correct" or self.expected is None
            else format_value(self.expected, self.question.unit)
        )

    @property
    def comment(self) -> str:
        """All that there is to tell the student about it."""
        return " ".join(filter(None, (self.mistake, self.mend, self.remark)))


@dataclass(frozen=True)
class MarkedEntry:
    """How one line of the student's answers was read."""

    symbols: tuple[str, ...]  # those that it was taken for or, if it is ambiguous, could be
    verdict: EntryVerdict  # the worst of theirs


@dataclass(frozen=True)
class Safety:
    """The student's design, rated afresh from their choices alone."""

    safe: bool | None  # whether it passes every check of the method; None if it cannot be rated
    lowest_safety: float | None
    failures: tuple[str, ...]
    assumed: Mapping[str, str]  # the choices that the student did not state, with the values taken (none with hints)
    summary: str

    @property
    def assumptions(self) -> str:
        taken = ", ".join(f"{symbol} = {value}" if value else symbol for symbol, value in self.assumed.items())
        return f"Choices that you did not state are the method's own: {taken}." if taken else ""


@dataclass(frozen=True)
class Marking:
    title: str
    method: str
    units: str
    score: float  # 0 to 1
    answers: Mapping[str, Answer]  # in the order of the steps
    ignored: Mapping[str, str]  # entries that name no one symbol of this problem, each with the reason
    design: Safety
    notes: tuple[str, ...]
    hints: bool
    entries: Mapping[str, MarkedEntry] = field(default_factory=dict)  # by the keys as the student typed them

    def labels_of(self, symbols: Iterable[str]) -> str:
        """These symbols as the student spells them."""
        return ", ".join(self.answers[symbol].label if symbol in self.answers else symbol for symbol in symbols)

    def is_ambiguous(self, key: str) -> bool:
        return key in self.entries and self.entries[key].verdict == "ambiguous"

    @property
    def all_right(self) -> bool:
        return bool(self.answers) and all(answer.right for answer in self.answers.values())

    @property
    def percent(self) -> str:
        """The score, never rounded up to full marks."""
        return f"{min(round(100 * self.score), 100 if self.score == 1 else 99)} %"

    @property
    def tally(self) -> str:
        counts = Counter(answer.verdict for answer in self.answers.values())
        return ", ".join(f"{counts[verdict]} {verdict}" for verdict in get_args(Verdict) if counts[verdict])

    @property
    def first_wrong(self) -> Answer | None:
        return next((answer for answer in self.answers.values() if answer.verdict == "wrong"), None)

    @property
    def pointer(self) -> str:
        """Where to start looking; empty if nothing is wrong."""
        if not self.first_wrong:
            return ""
        asked = self.first_wrong.question
        step = f"step {asked.step_in_part} of {asked.part.lower()}" if asked.part else f"step {asked.step}"
        return f"The first wrong answer is {self.first_wrong.label}, in {step}: {asked.in_part(asked.step_title)}."

    def as_json(self) -> dict[str, Any]:
        first = self.first_wrong
        return {
            "score": self.score,
            "answers": {symbol: _answer_json(answer) for symbol, answer in self.answers.items()},
            "entries": {
                key: {"symbols": list(one.symbols), "verdict": one.verdict} for key, one in self.entries.items()
            },
            "first_wrong": first.question.symbol if first else None,
            "safe": self.design.safe,
            "design": asdict(self.design),
            "ignored": dict(self.ignored),
            "notes": list(self.notes),
        }


def _answer_json(answer: Answer) -> dict[str, Any]:
    asked = answer.question
    fields = {key: value for key, value in vars(answer).items() if key != "question"}
    return {**fields, "name": asked.name, "unit": asked.unit, "step": asked.step}
