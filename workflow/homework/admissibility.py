"""Judges a student's choices by the method's own bounds and checks, and rates the design that they make."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from ..engine.givens import admit
from ..engine.method import Check
from ..engine.remedies import lowest_safety
from ..engine.scope import Scope
from ..engine.values import NoValueError, Value, format_number, format_value
from ..inputs.errors import InputError
from .answers import LAST_BITS, Stated
from .choices import Choices, breaks_pin, checks_made, fails, settle
from .closeness import within
from .graph import graph_of
from .habits import habits_of
from .mistakes import Diagnosis, known_mistakes, worded
from .results import Safety
from .working import Judgement, Working

_THREE_FIGURES = 0.005


@dataclass(frozen=True)
class Fault:
    id: str
    reason: str
    hint: str  # the reason, without values
    check: Check | None = None


class Admission:
    """`reference` gives the problem's own solution: what that fails too is the problem's fault, not the student's."""

    def __init__(self, problem: Scope, choices: Choices, working: Working, reference: Callable[[], Scope]) -> None:
        self.problem = problem
        self.choices = choices
        self.working = working
        self.design = working.design
        self.method = problem.method
        self.graph = graph_of(self.method)
        self.reference = reference
        self._without: dict[frozenset[str], Scope] = {}  # the designs that the method makes without some choices
        required = (safety.required for safety in self.method.spec.summary.safety)
        self.bars = {symbol for entry in required for symbol in self.method.symbols_for(entry)}

    @cached_property
    def checks(self) -> list[Check]:
        checks = [check for check in checks_made(self.design) if check.spec.severity != "advice"]
        # A student may list the teeth for a problem that says how to split the ratio, although no problem gives both.
        arranged = self.choices.followed.keys() & habits_of(self.method).arranges
        checks = [check for check in checks if check.holds.symbols or arranged.isdisjoint(check.holds.asked_if_given)]
        if not self.method.wanted:
            return checks
        # The problem was not refused, so a refusal that its own solution meets is about something that it does not ask.
        return [check for check in checks if check.spec.severity != "refuse" or not self._fails_anyhow(check)]

    @cached_property
    def failed(self) -> list[Check]:
        return [check for check in self.checks if fails(self.design, check)]

    @cached_property
    def inadmissible(self) -> frozenset[str]:
        """The choices that are at fault for anything but their strength."""
        return frozenset(symbol for symbol, fault in self.faults if not (fault.check and _is_strength(fault.check)))

    @cached_property
    def faults(self) -> list[tuple[str, Fault]]:
        return list(self._faults())

    def judgements(self, *, hints: bool) -> dict[str, Judgement]:
        judged = {symbol: Judgement("correct", value) for symbol, value in self.choices.taken.items()}
        for symbol, fault in self.faults:
            if symbol in judged and judged[symbol].verdict == "wrong":
                continue
            slips = self._excuse(fault.check, symbol) if fault.check else None
            if slips is None:
                judged[symbol] = self._wrong(symbol, fault, hints)
            elif slips:
                remark = "It follows from your own earlier numbers, but would not do on the right ones."
                judged[symbol] = Judgement("carried", self.design[symbol], remark=remark, follows=slips)
        return judged

    @property
    def rates_strength(self) -> bool:
        return any(check.rates_strength for check in self.checks)

    @cached_property
    def unsaid(self) -> dict[str, Value]:
        """The decisions that neither the problem nor the student makes, as the method makes them."""
        design = self.design
        said = {*design.given, *self.working.stated, *self.graph.copies}
        symbols = [symbol for symbol in self.graph.decisions if symbol not in said]
        if self.method.wanted:
            used = self.graph.distances(self.method.wanted, design.given)
            symbols = [symbol for symbol in symbols if symbol in used]
        return {symbol: value for symbol in symbols if (value := design.find(symbol)) is not None}

    def safety(self, *, hints: bool) -> Safety:
        """The verdict on the student's choices, whatever their arithmetic."""
        impossible = {symbol for symbol, value in self.choices.followed.items() if self._out_of_bounds(symbol, value)}
        design = self._rated_design(impossible)
        failed = self.failed if design is self.design else [check for check in self.checks if fails(design, check)]
        failed = [check for check in failed if check.binds]
        failures = tuple(_hint(check) if hints else _sentence(worded(check.otherwise, design)) for check in failed)
        rules = self.method.rules
        assumed = {
            symbol: "" if hints else format_value(value, rules[symbol].unit) for symbol, value in self.unsaid.items()
        }
        lowest = self._lowest_safety(design)
        is_unreal = any(rules[symbol].spec.decision for symbol in impossible - self.bars)
        if self.choices.absurd or ((lowest is None or is_unreal) and not failed):
            return Safety(None, None, failures, assumed, "The design cannot be rated with these choices.")
        if not failed and self._is_saved_by_overruling():
            summary = "The design is not rated: it passes only with a value that the problem sets otherwise."
            return Safety(None, None, (), assumed, summary)
        if any(map(_is_strength, failed)):
            summary = "The design is not safe."
        elif failed:
            summary = "The design does not pass the method's checks."
        elif self._leaves_a_strength_unrated():
            summary = "The design is safe in what was rated, but the problem lacks the inputs for the rest."
        else:
            summary = "The design is safe."
        if lowest is not None and not hints:
            summary += f" Worked out from the choices alone, its lowest safety factor is {format_number(lowest)}."
        return Safety(not failed, None if hints else lowest, failures, assumed, summary)

    def _is_saved_by_overruling(self) -> bool:
        if not self.choices.overruled:
            return False
        as_set = settle(self.method, {**self.choices.taken, **self.problem.given})
        return any(fails(as_set, check) for check in self.checks if _is_strength(check))

    def _leaves_a_strength_unrated(self) -> bool:
        """Whether a partial problem lacks what one of the method's checks of strength would need."""
        if not self.method.wanted:
            return False
        for check in filter(_is_strength, self.method.checks()):
            try:
                self.design.holds(check)
            except NoValueError:
                return True
        return False

    def _rated_design(self, impossible: set[str]) -> Scope:
        """The student can neither lower the bar that the problem sets, nor gain by a factor that cannot be."""
        design = self.design
        if factors := {symbol for symbol in impossible - self.bars if not self.method.rules[symbol].spec.decision}:
            design = settle(self.method, {each: value for each, value in design.given.items() if each not in factors})
        if lowered := self.bars & (impossible | self.choices.overruled):
            design = design.what_if({symbol: self.problem[symbol] for symbol in lowered})
        return design

    def _lowest_safety(self, design: Scope) -> float | None:
        if not self.method.wanted:
            return lowest_safety(design)
        rated = {symbol for check in self.checks for symbol in check.holds.symbols} & set(self.method.safety_factors)
        return min((float(factor) for symbol in rated if (factor := design.find(symbol))), default=None)

    def _wrong(self, symbol: str, fault: Fault, hints: bool) -> Judgement:
        stated = self.working.stated.get(symbol) or Stated(self.design[symbol])
        known = known_mistakes(self.design, self.method.rules[symbol], stated) if fault.check else []
        known = [each.as_hint() if hints else each for each in known]
        reason = " ".join([fault.hint if hints else fault.reason, *(each.says for each in known)]).strip()
        diagnosis = Diagnosis(known[0].id if known else fault.id, reason, known[0].mend if known else "")
        if symbol in self.problem.given:
            return Judgement("wrong", self.problem[symbol], diagnoses=(diagnosis,))
        others = {other: value for other, value in self.design.given.items() if other != symbol}
        instead = None if hints else settle(self.method, others).find(symbol)
        if instead is not None and fault.check and fails(settle(self.method, {**others, symbol: instead}), fault.check):
            instead = None  # no value of this choice alone would do
        return Judgement("wrong", None if within(stated.value, instead, 0) else instead, diagnoses=(diagnosis,))

    def _faults(self) -> Iterator[tuple[str, Fault]]:
        followed, rules = self.choices.followed, self.method.rules
        for symbol in self.choices.overruled:
            pin = format_value(self.problem[symbol], rules[symbol].unit)
            yield symbol, Fault("pinned", f"The problem sets {symbol} to {pin}.", "The problem sets this value.")
        at_fault = set(self.choices.overruled)
        for symbol in (*followed, *self.choices.absurd):
            value = followed.get(symbol) if symbol in followed else self.working.stated[symbol].value
            if reason := self._out_of_bounds(symbol, value):
                at_fault.add(symbol)
                yield symbol, Fault("not_allowed", reason, "The method does not allow this value.")
        for check in self.failed:
            culprit = self._culprit(check, at_fault)
            if culprit and not self._fails_anyhow(check):
                reason = _sentence(worded(check.otherwise, self.design))
                yield culprit, Fault(check.spec.id, reason, _hint(check), check)
                # A size that is merely unusual is no excuse for a later choice that fails.
                if check.spec.severity != "warning" and self._excuse(check, culprit) is None:
                    at_fault.add(culprit)
        for symbol, pin_value in self.problem.given.items():
            if breaks_pin(self.design, symbol):
                culprit = self._nearest(self.graph.distances(self.graph.inputs[symbol], self.design.given))
                reference = self.reference()
                if culprit and not (symbol in reference.given and breaks_pin(reference, symbol)):
                    hint = f"It does not give the {symbol} that the problem sets"
                    yield (
                        culprit,
                        Fault("pinned", f"{hint}, {format_value(pin_value, rules[symbol].unit)}.", f"{hint}."),
                    )

    def _fails_anyhow(self, check: Check) -> bool:
        """Whether the problem's own solution fails it too. That may have other parts than the student's design."""
        reference = self.reference()
        if reference.method is self.method:
            return fails(reference, check)
        return any(fails(reference, own) for own in reference.method.checks() if own.spec.id == check.spec.id)

    def _out_of_bounds(self, symbol: str, value: Value | None) -> str:
        rule = self.method.rules[symbol]
        if rule.spec.type == "integer" and isinstance(value, float):
            return "It must be a whole number."
        try:
            if value is not None:
                admit(self.method, rule, value)
        except InputError as error:
            return _sentence(f"it {error.problem}")
        return "No design has such a value." if symbol in self.choices.absurd else ""

    def _culprit(self, check: Check, at_fault: set[str]) -> str | None:
        """The choice to blame: the nearest that a remedy would change. None if an earlier fault accounts for it."""
        spec, followed = check.spec, self.choices.followed
        if spec.severity == "warning":
            # A warning rules a choice out only where the choice's own step makes it, about that choice.
            rules = self.method.rules
            own = [symbol for symbol in check.holds.symbols if symbol in followed and rules[symbol].step == check.step]
            return self._nearest(dict.fromkeys(own, 0))
        reached = self.graph.distances(check.holds.symbols, self.design.given)
        remedies = [self.method.remedies[name] for name in spec.remedies]
        changed = {spec.field}.union(*(remedy.symbols for remedy in remedies if remedy.spec.automatic))
        culprit = self._nearest({symbol: far for symbol, far in reached.items() if symbol in changed})
        culprit = culprit or self._nearest(reached)
        if culprit in self.graph.sizes and spec.kind == "strength":
            # A width can do only so much: blame the first choice without which the method finds a way.
            suspects = (symbol for remedy in remedies for symbol in remedy.symbols if symbol in followed)
            culprit = next(
                (each for each in dict.fromkeys((culprit, *suspects)) if self._mended_without(check, {each})), culprit
            )
        # Blame falls on the latest choice only if no earlier fault bears on the check, so that one fault costs once.
        return None if culprit not in at_fault and self._mended_without(check, at_fault & reached.keys()) else culprit

    def _mended_without(self, check: Check, faulty: set[str]) -> bool:
        if not faulty:
            return False
        if (key := frozenset(faulty)) not in self._without:
            kept = {symbol: value for symbol, value in self.design.given.items() if symbol not in faulty}
            self._without[key] = settle(self.method, {**self.problem.given, **kept})
        return not fails(self._without[key], check)

    def _nearest(self, distances: Mapping[str, int]) -> str | None:
        chosen = distances.keys() & self.choices.followed.keys()
        return min(chosen, key=lambda symbol: (distances[symbol], -self.graph.order[symbol]), default=None)

    def _excuse(self, check: Check, symbol: str) -> tuple[str, ...] | None:
        """The slips that led to a choice: none if the check holds on accepted figures, and None if it fails anyhow."""
        working, graph, given = self.working, self.graph, self.design.given
        reached = graph.distances(check.holds.symbols, given)
        last = max(graph.order[each] for each in (symbol, *reached.keys() & {*graph.decisions, *self.choices.followed}))
        right = {each: working.stated[each].value for each, its in working.judged.items() if its.verdict == "correct"}
        readings = {each: value for each, value in right.items() if self.method.rules[each].spec.read_from_chart}
        accepted = readings | {each: value for each, value in right.items() if graph.order[each] < last}
        # The choice may be a limit, rounded: 2.67 for 16/6.
        sizes = [given[symbol]]
        rule = self.method.rules[symbol]
        if rule.spec.type == "number" and not (rule.options or rule.allowed or rule.spec.exact):
            sizes += [float(given[symbol]) * (1 + nudge) for nudge in (-_THREE_FIGURES, _THREE_FIGURES)]

        def holds(figures: Mapping[str, Value]) -> bool:
            fixed = {**working.clean.written.fixed, **figures}
            return any(not fails(Scope(self.method, given, {**fixed, symbol: size}), check) for size in sizes)

        if holds({}) or holds(readings) or holds(accepted):
            return ()
        slips = working.slips_before(last)
        figures = accepted | slips
        if restated := self._own_bar(check, figures):
            need, bar = restated
            if holds(figures | bar):
                return working.roots({need} & slips.keys())
            if need not in slips:
                return None  # whatever slipped before, the student had the right figure to choose against
        if (used := slips.keys() & reached.keys()) and holds(figures):
            return working.roots(used)
        return working.slips_that_size(symbol)

    def _own_bar(self, check: Check, figures: Mapping[str, Value]) -> tuple[str, dict[str, Value]] | None:
        """The student's last figure for what a check needs, and the required safety at which that figure is right.

        A material is chosen against the hardness needed, which the check of its safety factor never reads.
        """
        graph, compared = self.graph, set(check.holds.symbols)
        reads = {read for symbol in compared - self.bars for read in graph.inputs[symbol]}
        for bar, need in product(self.bars & compared, reversed(graph.in_order(figures))):
            loads = {read for read in reads if graph.order[read] < graph.order[need]}
            if not graph.upstream[need] >= {bar, *loads}:
                continue
            before = {each: value for each, value in figures.items() if bar not in graph.upstream[each]}
            fixed = {**self.working.clean.written.fixed, **before}
            at_1, at_2 = (Scope(self.method, self.design.given, {**fixed, bar: x}).find(need) for x in (1.0, 2.0))
            if isinstance(at_1, float) and isinstance(at_2, float) and at_1 != at_2:
                value = 1 + (float(figures[need]) - at_1) / (at_2 - at_1)
                return need, {bar: value * (1 - LAST_BITS)}
        return None


def _is_strength(check: Check) -> bool:
    return check.spec.kind == "strength"


def _hint(check: Check) -> str:
    return f"This check fails: {check.spec.title[:1].lower()}{check.spec.title[1:]}."


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?")) else ".")
