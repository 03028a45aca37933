"""Follows a student's working value by value, on the clean path and on the path of their own slips."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations

from ..engine.method import Rule
from ..engine.scope import Scope
from ..engine.values import AbsentError, NoValueError, Value, format_value, is_number
from .answers import FIGURES, Stated
from .closeness import is_degenerate, within
from .graph import graph_of
from .handing_on import Routes
from .mistakes import LEAST_SLIP, TOO_FEW_FIGURES, Diagnosis, diagnose, known_mistakes
from .paths import Path, copied
from .results import Verdict
from .scheme import Scheme
from .unstated import choices_that_explain

_REACH_OF_READINGS = 0.08  # how far several honest readings can move a result together
_TO_THE_FIGURE = 0.002
_IN_THOUSANDS = 0.01
_MOST_SLIPS_MIXED = 4


@dataclass(frozen=True)
class Judgement:
    verdict: Verdict
    expected: Value | None = None
    on_own_numbers: Value | None = None
    diagnoses: tuple[Diagnosis, ...] = ()
    remark: str = ""  # never holds a value
    follows: tuple[str, ...] = ()
    unsaid: tuple[str, ...] = ()  # choices that the student did not state, and of which another option would give it
    repeats: str = ""  # the earlier answer whose slip it makes again


class Working:
    def __init__(self, design: Scope, stated: Mapping[str, Stated], scheme: Scheme, chosen: frozenset[str]) -> None:
        """Judge each stated value but the `chosen`. `design` holds the problem's values and the student's choices."""
        self.design = design
        self.stated = stated
        self.scheme = scheme
        self.rules = design.method.rules
        self._chosen = chosen
        self.graph = graph_of(design.method)
        self.clean = self.own = Path.start(design, stated)
        self._routes = Routes(design)
        self.judged: dict[str, Judgement] = {}
        self._roots: dict[str, frozenset[str]] = {}  # for each wrong or carried value, the wrong ones behind it
        self._degenerate: set[str] = set()
        for symbol in self.graph.in_order(stated.keys() - chosen):
            if judgement := self._judge(self.rules[symbol], stated[symbol]):
                self.judged[symbol] = judgement

    def slips_before(self, position: int) -> dict[str, Value]:
        """The student's wrong and carried values before a place in the method, that a choice may rest on."""
        usable = (symbol for symbol in self._roots.keys() - self._degenerate if self.graph.order[symbol] < position)
        slips = {symbol: self.stated[symbol].value for symbol in usable}
        return {symbol: value for symbol, value in slips.items() if not self._is_in_thousands(symbol, value)}

    def _is_in_thousands(self, symbol: str, value: Value) -> bool:
        """A stress in ksi is the right stress. Taken as psi, it would make any material strong enough."""
        right = self.clean.unrounded.find(symbol)
        is_stress = self.rules[symbol].spec.unit == "stress"
        return is_stress and isinstance(value, float) and isinstance(right, float) and value < _IN_THOUSANDS * right

    def slips_that_size(self, symbol: str) -> tuple[str, ...] | None:
        """The slips from which a choice is worked out by its own rule, if it is."""
        slips = self.graph.upstream[symbol] & self._roots.keys()
        rule = self.rules[symbol]
        is_sized = rule.spec.decision and symbol in self.stated and is_number(self.stated[symbol].value)
        if not (slips and is_sized) or slips & self._degenerate:
            return None
        tolerance = self.scheme.tolerance(rule)
        with suppress(NoValueError):
            if within(self.stated[symbol].value, self.own.written.compute(rule), tolerance):
                return self.roots(slips)
        return None

    def would_accept(self, rule: Rule, stated: Stated) -> bool:
        """Whether a value that the student has not stated would be correct or carried."""
        tolerance = self._tolerance(rule)
        if self._is_correct(rule, stated, tolerance):
            return True
        return any(self._sources_that_give(rule, stated, tolerance))

    def roots(self, symbols: Iterable[str]) -> tuple[str, ...]:
        return self.graph.in_order(frozenset().union(*(self._roots[symbol] for symbol in symbols)))

    def _tolerance(self, rule: Rule) -> float:
        return self.scheme.tolerance(rule) if rule.spec.type == "number" else 0

    def _is_correct(self, rule: Rule, stated: Stated, tolerance: float) -> bool:
        if self.clean.gives(rule, stated, tolerance) or within(stated.value, self.design.find(rule.symbol), tolerance):
            return True
        return rule in self.design.method.reading_ahead and within(stated.value, self._before_choosing(rule), tolerance)

    def _before_choosing(self, rule: Rule) -> Value | None:
        """A value that the method would fit to the student's later choices, although they came from it."""
        later = {symbol for symbol in self._chosen if self.rules[symbol].position > rule.position}
        if rule.spec.exact or rule.spec.decision or not later:
            return None
        given = {symbol: value for symbol, value in self.design.given.items() if symbol not in later}
        return Scope(self.design.method, given).find(rule.symbol)

    def _is_right_by_chance(self, rule: Rule, stated: Stated, tolerance: float) -> bool:
        """Whether it is only near the right value, while a known mistake on earlier slips gives it exactly."""
        symbol, closely = rule.symbol, stated.rounding + _TO_THE_FIGURE
        if self.graph.upstream[symbol].isdisjoint(self._roots) or stated.figures <= FIGURES:
            return False
        if any(
            within(stated.value, scope.find(symbol), closely) for scope in (self.clean.written, self.clean.unrounded)
        ):
            return False
        is_carried = within(stated.value, self.own.written.find(symbol), tolerance)
        return not is_carried and bool(known_mistakes(self.own.written, rule, stated, slack=_TO_THE_FIGURE / 4))

    def _sources_that_give(self, rule: Rule, stated: Stated, tolerance: float) -> list[tuple[str, ...]]:
        for way in (self._slips_that_give, self._mates_that_give, self._routes_that_give, self._handed_on):
            if sources := list(way(rule, stated, tolerance)):
                return sources
        return []

    def _judge(self, rule: Rule, stated: Stated) -> Judgement | None:
        symbol, tolerance = rule.symbol, self._tolerance(rule)
        expected = self.clean.unrounded.find(symbol)
        if self._is_correct(rule, stated, tolerance) and not self._is_right_by_chance(rule, stated, tolerance):
            for path in {self.clean, self.own}:
                path.take(rule, stated, tolerance)
            return Judgement("correct", expected)
        if expected is None and self.own.unrounded.find(symbol) is None:
            return self._without_value(rule, stated)

        own = self.own.unrounded.find(symbol)
        own = None if own is None or within(own, expected, tolerance) else own
        sources = self._sources_that_give(rule, stated, tolerance)
        sound = next((slips for slips in sources if self._degenerate.isdisjoint(slips)), None)
        if sound and not is_degenerate(rule, stated.value, own or expected):
            self._depart(rule, stated, frozenset(self.roots(sound)), slip=False)
            return Judgement("carried", expected, own, follows=self.roots(sound))

        if sources:
            self._degenerate.add(symbol)
            self._depart(rule, stated, frozenset([symbol]), slip=True)
            return Judgement("wrong", expected, remark="It follows from an impossible number, which earns no credit.")
        if not self.scheme.explains:
            self._depart(rule, stated, frozenset([symbol]), slip=True)
            return Judgement("wrong", expected, own)
        diagnoses = diagnose(self.own, rule, stated, self.stated)
        if not diagnoses and own is not None:
            diagnoses = diagnose(self.clean, rule, stated, self.stated)
        if is_degenerate(rule, stated.value, expected) and (not diagnoses or is_degenerate(rule, stated.value, None)):
            self._degenerate.add(symbol)
        elif first := self._first_with_same_slip(diagnoses):
            self._depart(rule, stated, self._roots[first], slip=True)
            return Judgement("carried", expected, own, follows=self.roots([first]), repeats=first)
        diagnoses = diagnoses or self._contradiction(rule, expected)
        remark, unsaid = ("", ()) if diagnoses else self._doubt(rule, stated, expected)
        self._depart(rule, stated, frozenset([symbol]), slip=True)
        return Judgement("wrong", expected, own, tuple(diagnoses), remark, unsaid=unsaid)

    def _first_with_same_slip(self, diagnoses: list[Diagnosis]) -> str | None:
        """One slip costs once, although it is made again, as for the other gear."""
        slips = {diagnosis.id for diagnosis in diagnoses} - {TOO_FEW_FIGURES}
        for symbol, judgement in self.judged.items():
            if symbol in self._roots and not slips.isdisjoint(diagnosis.id for diagnosis in judgement.diagnoses):
                return symbol
        return None

    def _depart(self, rule: Rule, stated: Stated, roots: frozenset[str], *, slip: bool) -> None:
        if self.own is self.clean:
            self.own = self.clean.copy()
        self._roots[rule.symbol] = roots
        self.own.take(rule, stated, self.scheme.tolerance(rule), slip=slip)
        decision = self.graph.stand_ins.get(rule.symbol) if rule.spec.exact else None
        source = decision or self.graph.restated.get(rule.symbol)
        if source and source not in self.stated:
            # It is another form of an earlier value, such as a pinned choice, so that has slipped too.
            implied = Scope(self.design.method, {rule.symbol: stated.value}).find(source)
            if implied is not None:
                self.own.forget_all_from(source)
                self.own.take(self.rules[source], Stated(implied), 0, slip=True)
                self._roots[source] = roots
                self.stated = {**self.stated, source: Stated(implied)}

    def _slips_that_give(self, rule: Rule, stated: Stated, tolerance: float) -> Iterator[tuple[str, ...]]:
        """Sets of earlier slips from which the answer follows."""
        symbol, own = rule.symbol, self.own
        if self.graph.upstream[symbol].isdisjoint(self._roots):
            return
        slips = tuple(source for source in own.sources(symbol) if source in self._roots)
        if slips and own.gives(rule, stated, tolerance):
            yield slips
            if self._degenerate.isdisjoint(slips):
                return
        # A wrong figure may be a slip of the pen, with the right one used from there on.
        closely = min(tolerance, stated.rounding + _TO_THE_FIGURE)  # there are many mixtures for chance to pick from
        for size in range(len(slips) - 1, 0, -1) if len(slips) <= _MOST_SLIPS_MIXED else ():
            for used in combinations(slips, size):
                right = {slip: self.clean.written.find(slip) for slip in slips if slip not in used}
                changes = {slip: value for slip, value in right.items() if value is not None}
                if within(stated.value, own.changed(own.written, symbol, changes).find(symbol), closely):
                    yield used
        # A slip may have led to other choices, which the student does not show.
        taken = {source: own.written[source] for source in (*self.judged, *self._roots)}
        if within(stated.value, Scope(own.written.method, self.design.given, taken).find(symbol), tolerance):
            stops = {*taken, *self.design.given}
            reached = self.graph.distances(self.graph.inputs[symbol], stops)
            if slips := tuple(source for source in reached if source in self._roots):
                yield slips

    def _mates_that_give(self, rule: Rule, stated: Stated, tolerance: float) -> Iterator[tuple[str, ...]]:
        """The other gear's wrong value, if the answer is in proportion to it, as the books teach for a stress."""
        written = self.own.written
        for mate in () if rule.spec.read_from_chart else written.method.pairs.get(rule.base, ()):
            if mate not in self.judged or self.judged[mate].verdict != "wrong":
                continue
            with suppress(NoValueError):
                values = self.stated[mate].value, written.compute(self.rules[mate]), written[rule.symbol]
                if all(isinstance(value, float) and value for value in values):
                    ratio = float(values[0]) / float(values[1])
                    # A small mistake that is made afresh for each gear would be in proportion by chance.
                    telling = abs(ratio - 1) > LEAST_SLIP or not self.judged[mate].diagnoses
                    if telling and within(stated.value, ratio * float(values[2]), tolerance):
                        yield (mate,)

    def _routes_that_give(self, rule: Rule, stated: Stated, tolerance: float) -> Iterator[tuple[str, ...]]:
        """The slips behind the answer, if it was worked out in another way that the books teach."""
        if rule.also is None or not self._roots:
            return
        behind = self.graph.distances(rule.also.symbols, self.own.anchors)
        with suppress(NoValueError):
            slips = tuple(source for source in behind if source in self._roots)
            if slips and within(stated.value, rule.also(copied(self.own.written)), tolerance):
                yield slips

    def _handed_on(self, rule: Rule, stated: Stated, tolerance: float) -> Iterator[tuple[str, ...]]:
        """The slips behind the answer, if it was worked out from the student's figures for another part."""
        if not (self._roots and self.design.method.parts):
            return
        for value, slips in self._routes.results(self.own, rule.symbol, self._roots):
            if slips and within(stated.value, value, tolerance):
                yield slips
                return

    def _without_value(self, rule: Rule, stated: Stated) -> Judgement | None:
        """Judge a value that the method cannot give. None if this design simply has no such value."""
        if diagnoses := known_mistakes(self.own.written, rule, stated):
            return Judgement("wrong", diagnoses=tuple(diagnoses))
        try:
            self.design[rule.symbol]
        except AbsentError:
            return None
        except NoValueError:
            pass
        # An inadmissible choice has led off the method's tables. The student's figure is all there is to go on with.
        if is_degenerate(rule, stated.value, None):
            return Judgement("wrong")
        for path in {self.clean, self.own}:
            path.take(rule, stated, 0, slip=True)
        return Judgement("carried", remark="The method has no value for your choices, so yours is taken on trust.")

    def _contradiction(self, rule: Rule, expected: Value | None) -> list[Diagnosis]:
        """If the value is the problem's to set, itself or in another form."""
        twins = {twin: decision for twin, decision in self.graph.stand_ins.items() if self.rules[twin].spec.exact}
        forms = {rule.symbol, twins.get(rule.symbol), *(twin for twin in twins if twins[twin] == rule.symbol)}
        if expected is None or (not rule.spec.duty and forms.isdisjoint(self.design.given.keys() - self._chosen)):
            return []
        says = f"It contradicts the problem. There {rule.symbol} is {format_value(expected, rule.unit)}."
        return [Diagnosis("pinned", says, "")]

    def _doubt(self, rule: Rule, stated: Stated, expected: Value | None) -> tuple[str, tuple[str, ...]]:
        """What the student left unsaid that could account for the difference: in words, and the likely choices."""
        symbol, rules = rule.symbol, self.rules
        if symbol in self._degenerate:
            return "No design has such a value.", ()
        unsaid = self.graph.in_order(self.own.sources(symbol).keys() - self.stated.keys() - self.design.given.keys())
        readings = [source for source in unsaid if rules[source].spec.read_from_chart and source in self.own.written]
        decisions = [source for source in unsaid if rules[source].spec.decision and source in self.own.written]
        decisions = [source for source in decisions if source not in self.graph.copies]
        if readings and within(stated.value, expected, _REACH_OF_READINGS):
            return f"If you read {', '.join(readings)} from a chart, give your readings too.", ()
        fitting, possible = choices_that_explain(self.own, self.design, decisions, rule, stated, self._tolerance(rule))
        chosen = self.graph.in_order({*fitting, *possible})
        return f"You did not state {', '.join(chosen)}; if you chose otherwise, say so." if chosen else "", fitting
