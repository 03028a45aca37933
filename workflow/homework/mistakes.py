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
from .between_parts import between_parts
from .closeness import within
from .paths import Path, copied
from .unit_slips import slips_in_answer, slips_in_input

# A mistake is named only if it gives the very figure, allowing this much for the rounding of its inputs.
_INPUT_ROUNDING = 0.003
# A mistake made on a chart, such as the wrong curve, is read off it: within half its tolerance, and at most this.
_MOST_MISREAD = 0.015
# A value that hardly depends on an input is moved a little by any slip in it, so a small error points to none.
LEAST_SLIP = 0.1
# The share of all figures that one mistake's alternatives may account for. So the fewer digits, the fewer are tried.
_MOST_CHANCE = 0.03
_FEW_INPUTS = 8
_REACH = 5  # how many values that are not shown may lie between a mistake and the answer that shows it
_MOST_NAMED = 3
_MOST_ALTERNATIVES = 100
_TELLING = 0.025
_MOST_ROUNDED = 0.08  # a figure that is further off is another figure, however round
_FIGURES_FOR_TWO_SLIPS = 4

TOO_FEW_FIGURES = "too_few_figures"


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
    if stated.value == 0:
        return []  # on earlier zeros, any mistake gives it
    found = _fitting(path, rule, stated, shown)
    expected = path.unrounded.find(rule.symbol)
    if not found and stated.as_written > stated.rounding and _rounds_to(expected, stated):
        says = "It is rounded too far."
        found.append(Diagnosis(TOO_FEW_FIGURES, says, "Write at least three significant figures."))
    return found if len(found) <= _MOST_NAMED else []


def known_mistakes(scope: Scope, rule: Rule, stated: Stated, slack: float = _INPUT_ROUNDING) -> list[Diagnosis]:
    """The first of the rule files' mistakes for this very value, such as a choice, that gives the figure."""
    path = Path(scope, scope, dict.fromkeys(scope.given, ()))
    tolerance = stated.rounding + slack
    return [
        _described(mistake, trial)
        for mistake in _by_symbol(scope.method).get(rule.symbol, ())
        for value, trial in _mistaken(path, scope, mistake)
        if within(stated.value, value, tolerance)
    ][:1]


def _rounds_to(expected: Value | None, stated: Stated) -> bool:
    value = stated.value
    if value == 1:
        return False  # a factor of 1 is one that was left out
    # 10 may be two figures, or one.
    reach = stated.as_written / 10 if isinstance(value, float) and value % 10 == 0 else stated.as_written
    reach = min(reach, _MOST_ROUNDED)
    return isinstance(expected, float) and isinstance(value, float) and within(expected, value, reach)


def _fitting(path: Path, rule: Rule, stated: Stated, shown: Container[str]) -> list[Diagnosis]:
    symbol, rules = rule.symbol, path.written.method.rules
    tight = stated.rounding + _INPUT_ROUNDING
    loose = max(tight, stated.rounding + min((rule.spec.read_from_chart or 0) / 2, _MOST_MISREAD))
    sources = path.sources(symbol)
    direct = [source for source, distance in sources.items() if distance == 0]
    # A mistake in a value that the student did not show comes to light in the next one that they did.
    near_enough = (source for source, distance in sources.items() if distance < _REACH)
    hidden = [source for source in near_enough if source not in path.anchors and source not in shown]
    further = [source for source in sources if source not in direct and slips_in_input(rules[source])]
    if rule.spec.read_from_chart:
        # A reading is too rough, and moves too little, to tell of anything but itself.
        hidden, direct, further = [source for source in hidden if rules[source].spec.intermediate], [], []
    suspects = [*path.graph.in_order(hidden), symbol]
    exact = list(_known_fits(path, suspects, stated, tight))
    if path.written.method.parts:
        exact.sort(key=lambda fit: not fit[1])  # a mistake in this very value before one in another part
    in_answer = _answer_slips(path, rule, stated, loose)
    found = [*(diagnosis for diagnosis, _ in exact), *in_answer]
    # A mistake that is known for this very value is likelier than a slip of units that happens to do the same.
    if not in_answer and not any(specific for _, specific in exact):
        found += _input_slips(path, symbol, stated, direct)
    if not found and loose > tight:
        found = [diagnosis for diagnosis, _ in _known_fits(path, suspects, stated, loose)]
    if not found and len(further) <= _FEW_INPUTS:  # among many, one would fit by chance
        found = _input_slips(path, symbol, stated, further)
    if not found and stated.figures >= _FIGURES_FOR_TWO_SLIPS and not rule.spec.read_from_chart:
        found = _two_slips(path, suspects, stated)
    return found


def _two_slips(path: Path, suspects: list[str], stated: Stated) -> list[Diagnosis]:
    """Two known mistakes that together give the answer. Of the many pairs, just one may fit, and to the last figure."""
    symbol, scope = suspects[-1], path.written
    known, right = _by_symbol(scope.method), scope.find(symbol)
    tolerance = stated.as_written + _INPUT_ROUNDING / 10
    fits: dict[frozenset[str], Diagnosis] = {}
    for suspect in suspects:
        for first in (mistake for mistake in known.get(suspect, ()) if suspect != symbol or not mistake.formula):
            for value, made in islice(_mistaken(path, scope, first), _MOST_NAMED):
                after = made if suspect == symbol else path.changed(scope, symbol, {suspect: value})
                halfway = after.find(symbol)
                for second in (mistake for mistake in known.get(symbol, ()) if mistake.spec.id != first.spec.id):
                    for result, trial in islice(_mistaken(path, after, second), _MOST_NAMED):
                        both_count = not (within(result, halfway, 2 * tolerance) or halfway == right)
                        if both_count and within(stated.value, result, tolerance):
                            pair = _described(first, made), _described(second, trial)
                            fits.setdefault(frozenset(each.id for each in pair), _joined(*pair))
    return list(fits.values()) if len(fits) == 1 else []


def _joined(first: Diagnosis, second: Diagnosis) -> Diagnosis:
    says = f"There are two slips in it. {first.says} {second.says}"
    return Diagnosis(
        f"{first.id}+{second.id}", says, f"{first.mend} {second.mend}", first.worked_out or second.worked_out
    )


def _known_fits(path: Path, suspects: list[str], stated: Stated, reach: float) -> Iterator[tuple[Diagnosis, bool]]:
    """The rule files' mistakes that give the answer, which is the last suspect, and whether each is its own."""
    symbol, method = suspects[-1], path.written.method
    named = set()
    for scope, suspect in product((path.written, path.unrounded), suspects):
        is_own = suspect == symbol or method.rules[suspect].spec.intermediate
        is_near = suspect == symbol or suspect in path.graph.inputs[symbol]
        for mistake in _by_symbol(method).get(suspect, ()):
            outcomes = [] if mistake.spec.id in named else list(_mistaken(path, scope, mistake))
            specific = is_own and len(outcomes) <= _MOST_NAMED
            tolerance = reach if specific and not mistake.spec.exact else _closely(stated)
            outcomes = [outcome for outcome in outcomes if not within(outcome[0], scope.find(suspect), 0)]
            for value, trial in outcomes[: max(_MOST_NAMED, int(_MOST_CHANCE / (2 * tolerance)))]:
                result = value if suspect == symbol else path.changed(scope, symbol, {suspect: value}).find(symbol)
                # Far up the working, a mistake that hardly moves the answer is one of many that would fit.
                is_telling = is_near or not within(stated.value, scope.find(symbol), _TELLING)
                if is_telling and within(stated.value, result, tolerance):
                    named.add(mistake.spec.id)
                    yield _described(mistake, trial, "" if is_own else suspect), specific
                    break


def _answer_slips(path: Path, rule: Rule, stated: Stated, reach: float) -> list[Diagnosis]:
    values = (scope.find(rule.symbol) for scope in (path.written, path.unrounded))
    rights = [value for value in values if isinstance(value, float)]
    return [
        Diagnosis(slip.id, slip.says, slip.mend)
        for slip in slips_in_answer(rule, path.written.method.problem_units)
        if any(within(stated.value, right * slip.factor, reach) for right in rights)
    ]


def _closely(stated: Stated) -> float:
    """How near one of many far-fetched explanations must come, for it not to fit by chance."""
    return stated.rounding + _INPUT_ROUNDING / 2


def _input_slips(path: Path, symbol: str, stated: Stated, sources: list[str]) -> list[Diagnosis]:
    tight, rules = _closely(stated), path.written.method.rules
    if within(stated.value, path.written.find(symbol), LEAST_SLIP):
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
    aside = copied(scope)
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
    of_steps = (mistake for step in method.steps for mistake in step.mistakes)
    for mistake in (*between_parts(method).mistakes, *of_steps):
        mistakes.setdefault(mistake.spec.symbol, []).append(mistake)
    return mistakes
