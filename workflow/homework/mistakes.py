"""Names the mistake that would give a wrong answer: one from the rule files, or a slip of units."""

import re
from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice, product
from typing import Any

from ..engine.method import Method, Mistake, Rule
from ..engine.scope import Scope
from ..engine.templates import Template
from ..engine.values import NoValueError, Value
from .answers import Stated
from .closeness import within
from .paths import Path
from .unit_slips import slips_in_answer, slips_in_input

# A mistake is named only if it gives the very figure, allowing this much for the rounding of its inputs.
_INPUT_ROUNDING = 0.003
# A value that hardly depends on an input is moved a little by any slip in it, so a small error points to none.
_LEAST_SLIP = 0.1
_FEW_INPUTS = 8
_REACH = 5  # how many values that are not shown may lie between a mistake and the answer that shows it
_MOST_NAMED = 3
_MOST_ALTERNATIVES = 100


@dataclass(frozen=True)
class Diagnosis:
    id: str
    says: str
    mend: str
    worked_out: bool = False  # whether its words take values from the design

    def as_hint(self) -> "Diagnosis":
        """Without the sentences that hold a number."""
        says, mend = (" ".join(_without_numbers(text)) for text in (self.says, self.mend))
        return Diagnosis(self.id, "" if self.worked_out else says, "" if self.worked_out else mend)


def _without_numbers(text: str) -> list[str]:
    return [sentence for sentence in re.split(r"(?<=\.) ", text) if not re.search(r"(?<!\w)\d", sentence)]


def diagnose(path: Path, rule: Rule, stated: Stated, shown: Container[str]) -> list[Diagnosis]:
    """The mistakes that fit best. Empty if none does, or too many to tell anything."""
    found = _fitting(path, rule, stated, shown)
    expected = path.unrounded.find(rule.symbol)
    if not found and stated.as_written > stated.rounding and _rounds_to(expected, stated):
        says = "It is rounded too far."
        found.append(Diagnosis("too_few_figures", says, "Write at least three significant figures."))
    return found if len(found) <= _MOST_NAMED else []


def known_mistakes(scope: Scope, rule: Rule, stated: Stated) -> list[Diagnosis]:
    """The rule files' mistakes for a value that nothing is worked out for, such as a choice."""
    path = Path(scope, scope, dict.fromkeys(scope.given, ()))
    tolerance = stated.rounding + _INPUT_ROUNDING
    return [
        _described(mistake, trial)
        for mistake in _by_symbol(scope.method).get(rule.symbol, ())
        for value, trial in _mistaken(path, scope, mistake)
        if within(stated.value, value, tolerance)
    ][:1]


def _rounds_to(expected: Value | None, stated: Stated) -> bool:
    value = stated.value
    # 10 may be two figures, or one.
    reach = stated.as_written / 10 if isinstance(value, float) and value % 10 == 0 else stated.as_written
    return isinstance(expected, float) and isinstance(value, float) and within(expected, value, reach)


def _fitting(path: Path, rule: Rule, stated: Stated, shown: Container[str]) -> list[Diagnosis]:
    symbol, method = rule.symbol, path.written.method
    tight = stated.rounding + _INPUT_ROUNDING
    loose = max(tight, rule.spec.read_from_chart or 0)
    sources, scopes = path.sources(symbol), (path.written, path.unrounded)
    # A mistake in a value that the student did not show comes to light in the next one that they did.
    hidden = (source for source, distance in sources.items() if source not in path.anchors and distance < _REACH)
    suspects = [*path.graph.in_order(source for source in hidden if source not in shown), symbol]
    exact: dict[str, Diagnosis] = {}
    near: dict[str, Diagnosis] = {}
    specific: set[str] = set()
    for scope, suspect in product(scopes, suspects):
        for mistake in _by_symbol(method).get(suspect, ()):
            outcomes = [] if mistake.spec.id in exact else list(_mistaken(path, scope, mistake))
            is_own = suspect == symbol or method.rules[suspect].spec.intermediate
            reach = _closely(stated)
            if is_own and 0 < len(outcomes) <= _MOST_NAMED:
                specific.add(mistake.spec.id)
                reach = loose
            for value, trial in outcomes:
                result = value if suspect == symbol else path.changed(scope, symbol, {suspect: value}).find(symbol)
                if within(stated.value, result, reach):
                    fits = exact if within(stated.value, result, tight) else near
                    fits.setdefault(mistake.spec.id, _described(mistake, trial, "" if is_own else suspect))
    in_answer = {
        slip.id: Diagnosis(slip.id, slip.says, slip.mend)
        for scope, slip in product(scopes, slips_in_answer(rule, method.problem_units))
        if isinstance(right := scope.find(symbol), float) and within(stated.value, right * slip.factor, loose)
    }
    direct = [source for source, distance in sources.items() if distance == 0]
    found = [*exact.values(), *in_answer.values()]
    # A mistake that is known for this very value is likelier than a slip of units that happens to do the same.
    if not in_answer and specific.isdisjoint(exact):
        found += _input_slips(path, symbol, stated, direct)
    if found or near:
        return found or list(near.values())
    further = [source for source in sources if source not in direct and slips_in_input(method.rules[source])]
    # Among many, one would fit by chance.
    return _input_slips(path, symbol, stated, further) if len(further) <= _FEW_INPUTS else []


def _closely(stated: Stated) -> float:
    """How near one of many far-fetched explanations must come, for it not to fit by chance."""
    return stated.rounding + _INPUT_ROUNDING / 2


def _input_slips(path: Path, symbol: str, stated: Stated, sources: list[str]) -> list[Diagnosis]:
    tight, rules = _closely(stated), path.written.method.rules
    if within(stated.value, path.written.find(symbol), _LEAST_SLIP):
        return []
    found: dict[str, Diagnosis] = {}
    for source, scope in product(sources, (path.written, path.unrounded)):
        for slip in slips_in_input(rules[source]):
            if isinstance(value := scope.get(source), float):
                result = path.misusing(scope, symbol, {source: value * slip.factor}).find(symbol)
                if within(stated.value, result, tight):
                    found.setdefault(slip.id, Diagnosis(slip.id, slip.says, slip.mend))
    return list(found.values())


def _mistaken(path: Path, scope: Scope, mistake: Mistake) -> Iterator[tuple[Value, Scope]]:
    """Each value that a mistake could give, with the scope that it was made in. A list offers alternatives."""
    symbol = mistake.spec.symbol
    # Its conditions may read later values, which must not be worked out in the path before their time.
    aside = Scope(scope.method, scope.given)
    aside.update(scope)
    try:
        if mistake.when and not mistake.when(aside):
            return
        options = [_alternatives(expression(aside)) for expression in mistake.using.values()]
    except NoValueError:
        return
    for values in islice(product(*options), _MOST_ALTERNATIVES):
        changes = dict(zip(mistake.using, values, strict=True))
        trial = path.misusing(aside, symbol, changes) if changes else aside
        try:
            result = mistake.formula(trial) if mistake.formula else trial[symbol]
        except NoValueError:
            continue
        yield from ((value, trial) for value in _alternatives(result))


def _alternatives(result: Any) -> list[Value]:
    return list(result) if isinstance(result, list | Mapping) else [result]


def _described(mistake: Mistake, scope: Scope, unshown: str = "") -> Diagnosis:
    where = f"In {unshown}, which you do not show: " if unshown else ""
    worked_out = bool(mistake.says.expressions or mistake.mend.expressions)
    return Diagnosis(mistake.spec.id, where + worded(mistake.says, scope), worded(mistake.mend, scope), worked_out)


def worded(template: Template, scope: Scope) -> str:
    try:
        return template(scope)
    except NoValueError:
        return template.text


@lru_cache(maxsize=32)
def _by_symbol(method: Method) -> dict[str, list[Mistake]]:
    mistakes: dict[str, list[Mistake]] = {}
    for mistake in (mistake for step in method.steps for mistake in step.mistakes):
        mistakes.setdefault(mistake.spec.symbol, []).append(mistake)
    return mistakes
