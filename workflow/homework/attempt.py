"""A student's attempt at a problem: the design that their choices make, and their working held against it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from ..engine.method import Rule
from ..engine.scope import Scope
from ..engine.values import NoValueError, Value
from .admissibility import Admission
from .answers import Stated
from .choices import Choices, find_choices, settle
from .closeness import within
from .graph import graph_of
from .mistakes import TOO_FEW_FIGURES
from .scheme import Scheme
from .working import Judgement, Working

_READ_OFF_A_CHART = 0.004  # beside the rounding of the figure itself


@dataclass(frozen=True)
class Setting:
    """What is the same for every attempt at one problem."""

    problem: Scope  # the problem's own values, and nothing of a student's
    usual: Scope  # tells what size is absurd
    scheme: Scheme
    reference: Callable[[], Scope]  # the method's own solution
    as_set: Callable[[], Scope] | None = None  # that of the problem as it was set, if the student's has other parts


class Attempt:
    def __init__(self, setting: Setting, stated: Mapping[str, Stated]) -> None:
        self.setting = setting
        self.stated = stated
        self.choices = find_choices(setting.problem, stated, setting.usual)
        self.working = self._follow(self.choices)
        if liberties := self._liberties():
            self.choices = replace(self.choices, liberties=liberties)
            self.working = self._follow(self.choices)
        self.admission = Admission(setting.problem, self.choices, self.working, setting.as_set or setting.reference)

    def judgements(self, *, hints: bool) -> dict[str, Judgement]:
        judged = {**self._beside_pins(), **self.admission.judgements(hints=hints)}
        for decision, twin in self.choices.shown_as.items():
            if judged[decision].verdict != "correct":
                judged[twin] = replace(judged[decision], expected=None)
        return self._each_fault_once(judged) if self.setting.problem.method.parts else judged

    def _each_fault_once(self, judged: dict[str, Judgement]) -> dict[str, Judgement]:
        """A faulty choice may be made again for the next part, or show again in the result that it was made for."""
        chosen = self.choices.followed
        firsts: dict[object, str] = {}
        for symbol in self.working.graph.in_order(judged):
            judgement = judged[symbol]
            slips: list[object] = [each.id for each in judgement.diagnoses if judgement.verdict == "wrong"]
            if symbol in chosen and slips:
                again = symbol.rpartition(".")[2], chosen[symbol], str(slips[0]).rpartition(".")[2]
                is_a_mistake = bool(judgement.diagnoses[0].mend)  # and no mere failure of a check
                slips = [again, *slips * is_a_mistake]
            if first := next((firsts[slip] for slip in slips if slip in firsts), None):
                judged[symbol] = Judgement("carried", judgement.expected, follows=(first,), repeats=first)
                for later, its in judged.items():
                    roots = dict.fromkeys(first if root == symbol else root for root in its.follows)
                    judged[later] = replace(its, follows=tuple(roots))
            elif symbol in chosen:
                firsts.update(dict.fromkeys(slips, symbol))
        return judged

    def _follow(self, choices: Choices) -> Working:
        setting, taken = self.setting, choices.taken
        design = settle(setting.problem.method, {**setting.problem.given, **taken}) if taken else setting.reference()
        return Working(design, self.stated, setting.scheme, frozenset(taken) | choices.absurd)

    def _liberties(self) -> dict[str, Value]:
        """The answers that are not the method's own, but that the book leaves a designer free to take."""
        design = self.working.design
        taken: dict[str, Value] = {}
        for symbol, judgement in self.working.judged.items():
            rule, stated = design.method.rules[symbol], self.stated[symbol]
            follows_a_liberty = bool(judgement.follows) and taken.keys() >= set(judgement.follows)
            if not (judgement.verdict == "wrong" or follows_a_liberty) or symbol in design.given:
                continue
            # In a band, any figure might be a reading. One that a known mistake gives to four figures is not.
            is_named = any(each.id != TOO_FEW_FIGURES for each in judgement.diagnoses)
            is_mistaken = is_named and stated.figures > 2
            if is_an_option(design, rule, stated) or (is_in_band(design, rule, stated) and not is_mistaken):
                taken[symbol] = stated.value
        return taken

    def _beside_pins(self) -> dict[str, Judgement]:
        """Where the student overruled a pin, what rests on that is carried, and what rests on the pin is correct."""
        choices, working, problem = self.choices, self.working, self.setting.problem
        if not choices.overruled:
            return working.judged
        graph = graph_of(problem.method)
        design = settle(problem.method, {**choices.taken, **problem.given})
        pinned = Working(design, self.stated, self.setting.scheme, frozenset(choices.taken) | choices.absurd).judged
        judged = dict(working.judged)
        for symbol, judgement in working.judged.items():
            other = pinned.get(symbol, judgement)
            if other.verdict == "correct":
                judged[symbol] = other
            elif judgement.verdict == "correct":
                follows = graph.in_order(choices.overruled & graph.upstream[symbol])
                judged[symbol] = Judgement("carried", other.expected, judgement.expected, follows=follows)
        return judged


def is_an_option(design: Scope, rule: Rule, stated: Stated) -> bool:
    """Whether it is one of the other values that the book allows, or an end of its band."""
    options = [*_listed(design, rule.may_be), *_listed(design, rule.may_lie_between)]
    return any(within(stated.value, float(option), stated.rounding + _READ_OFF_A_CHART) for option in options)


def is_in_band(design: Scope, rule: Rule, stated: Stated) -> bool:
    ends = _listed(design, rule.may_lie_between)
    return bool(ends) and isinstance(stated.value, float) and min(ends) <= stated.value <= max(ends)


def _listed(design: Scope, expression: Callable[[Scope], list[float]] | None) -> list[float]:
    try:
        return expression(design) if expression else []
    except NoValueError:
        return []
