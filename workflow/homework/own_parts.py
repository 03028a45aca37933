"""Marks on the parts that a student's own choices give a composed method: three stages, say, in place of two."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache

from ..designing import Job, RulesFolder, method_for
from ..engine.givens import admit, read_entries, values_of
from ..engine.method import Method
from ..engine.posing import posed
from ..engine.scope import Scope
from ..engine.symbols import symbols_to_find
from ..engine.values import Value
from ..inputs.errors import InputError
from .answers import Stated
from .attempt import Attempt, Setting
from .candidates import readings_in
from .choices import fails, is_choice, settle
from .graph import in_order_of_work
from .habits import habits_of
from .homes import address_in
from .marker import Marker
from .scheme import read_scheme
from .script import Script, read_script

_MOST_ROUNDS = 3

Chosen = Mapping[str, Value]


class OwnParts:
    """`setting` is that of the problem as it was set."""

    def __init__(self, job: Job, setting: Setting, rules: RulesFolder) -> None:
        self.job = job
        self.setting = setting
        self.rules = rules
        self.habits = habits_of(job.method)

    def marker(self, script: Script, *, hints: bool) -> Marker:
        """A student who does not say how many parts they chose has as many as their keys number, if that fits."""
        setting, read = self._seeming(script, {})
        counts = self._counts_shown(setting, read)
        try:
            counted = self._marker(*self._seeming(script, counts), counts, hints) if counts else None
        except InputError:
            counted = None
        is_more = any(int(count) > self._count(setting.problem.method, symbol) for symbol, count in counts.items())
        if counted and (is_more or _meets_the_duty(counted.attempt)):
            return counted
        as_set = self._marker(setting, read, {}, hints)
        if counted and _wrong_results(counted) < _wrong_results(as_set):
            return counted
        # Fewer parts may be work that is not finished, or a design that misses the duty.
        if counted and as_set.attempt.choices.followed:
            as_set.why_unrated = (
                f"The design is not rated: you show only a part of it. If that is all, state {', '.join(counts)}."
            )
        return as_set

    def _marker(self, setting: Setting, script: Script, counts: Chosen, hints: bool) -> Marker:
        marker = Marker(setting, script, hints=hints)
        # Only the figures told what some entries mean.
        with suppress(InputError):
            followed = _admitted(setting.problem.method, marker.attempt.choices.followed)
            own = self._setting(followed, counts)
            if own.problem.method is not setting.problem.method:
                marker = Marker(own, read_script(own.problem.method, script.typed), hints=hints)
        for symbol, count in counts.items():
            marker.remarks.append(f"Your answers are taken to have {symbol} = {count}. If that is not so, state it.")
        return marker

    def _seeming(self, script: Script, counts: Chosen) -> tuple[Setting, Script]:
        """By the entries that most plainly are choices. One part's entries can be read only once it is there."""
        setting = self._setting({}, counts)
        script = read_script(setting.problem.method, script.typed)
        for _ in range(_MOST_ROUNDS):
            method, chosen = setting.problem.method, _seeming_choices(setting, script)
            try:
                setting = self._setting(_admitted(method, chosen), counts)
            except InputError as error:
                if counts:
                    raise
                script = self._with_arrangement_refused(script, chosen, error)
                continue
            if setting.problem.method is method:
                break
            script = read_script(setting.problem.method, script.typed)
        return setting, script

    def _setting(self, chosen: Chosen, counts: Chosen) -> Setting:
        """The problem, with the parts that these choices call for. Raises InputError if it cannot have them."""
        problem = self.job.problem.model_copy(update={"choices": {**self.job.problem.choices, **counts}})
        with_choices = problem.model_copy(update={"choices": {**problem.choices, **chosen}, "find": ()})
        method = method_for(with_choices, rules=self.rules)
        if method.parts == self.job.method.parts:
            return self.setting
        given = values_of(read_entries(problem, method))
        if problem.find:
            to_find = tuple(name for name in problem.find if _is_there(method, name))
            method = posed(method, problem.model_copy(update={"find": to_find}))
        method = in_order_of_work(method, frozenset(given))
        scheme = replace(read_scheme(method, problem.marking, lenient=True), explains=self.setting.scheme.explains)
        # Without the student's teeth and the like, these parts have no sizes by which to tell an absurd one.
        counted = {symbol: value for symbol, value in chosen.items() if not isinstance(value, float)}
        usual = Scope(method, {symbol: value for symbol, value in (counted | given).items() if symbol in method.rules})
        return Setting(
            Scope(method, given), usual, scheme, cache(lambda: settle(method, given)), self.setting.reference
        )

    def _with_arrangement_refused(self, script: Script, chosen: Chosen, error: InputError) -> Script:
        """The entries that would arrange the parts in a way that cannot be are unreadable, for that reason."""
        changed = {
            each for each in self.habits.arranges if chosen.get(each) not in (None, self.setting.problem.find(each))
        }
        keys = {entry.key for entry in script.entries if not changed.isdisjoint(entry.symbols)}
        typed = (replace(each, raw=InputError(error.problem)) if each.key in keys else each for each in script.typed)
        return read_script(script.entries[0].method, typed)

    def _counts_shown(self, setting: Setting, script: Script) -> Chosen:
        """The highest number that the keys give a part, where nobody states another count and the method has one."""
        method = setting.problem.method
        stated = {*setting.problem.given, *_seeming_choices(setting, script)}
        addresses = {address_in(method, typed.key)[0] for typed in script.typed if typed.text}
        counts = {}
        for symbol, group in self.habits.counts.items():
            highest = max((int(address[-1]) for address in addresses if address[:-1] == group), default=0)
            is_open = symbol not in stated and not is_settled(Scope(method, dict.fromkeys(stated, True)), symbol)
            if is_open and highest not in (0, self._count(method, symbol)):
                counts[symbol] = highest
        return _admitted(method, counts)

    def _count(self, method: Method, symbol: str) -> int:
        return sum(part.group == self.habits.counts[symbol] for part in method.parts)


def is_settled(problem: Scope, symbol: str) -> bool:
    """Whether what is given leaves a count no choice, as a list of teeth does the number of stages."""
    arranging = problem.given.keys() & habits_of(problem.method).arranges
    cases = problem.method.rules[symbol].cases
    return any(case.when and not arranging.isdisjoint(case.when.asked_if_given) for case in cases)


def _seeming_choices(setting: Setting, script: Script) -> dict[str, Value]:
    stated: dict[str, Stated] = {}
    for entry in (entry for entry in script.entries if not (entry.is_blank or entry.is_numbered)):
        for reading in readings_in(setting, script, entry)[:1]:
            stated.update(reading.stated)
    rules = setting.problem.method.rules
    return {symbol: each.value for symbol, each in stated.items() if is_choice(setting.problem, rules[symbol], stated)}


def _admitted(method: Method, chosen: Chosen) -> dict[str, Value]:
    """Those of the choices that lie within their bounds."""
    kept = {}
    for symbol, value in chosen.items():
        with suppress(InputError):
            admit(method, method.rules[symbol], value)
            kept[symbol] = value
    return kept


def _is_there(method: Method, name: str) -> bool:
    with suppress(InputError):
        return bool(symbols_to_find(method, name))
    return False


def _meets_the_duty(attempt: Attempt) -> bool:
    """Whether the student's own choices settle a limit on the whole design, such as its speed, and break none."""
    design, graph = attempt.working.design, attempt.working.graph
    method, unsaid = design.method, set(graph.decisions) - design.given.keys()
    limits = [check for check in method.checks() if check.spec.kind == "limit" and not method.step(check.step).part]
    if any(fails(design, check) for check in limits):
        return False
    for check in limits:
        behind = graph.distances(check.holds.symbols, design.given).keys()
        if behind & attempt.choices.followed.keys() and behind.isdisjoint(unsaid):
            return True
    return False


def _wrong_results(marker: Marker) -> int:
    return sum(judgement.verdict == "wrong" for judgement in marker.attempt.working.judged.values())
