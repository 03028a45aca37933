"""What can be changed at a step, and what a failed check's remedies would give."""

from dataclasses import dataclass, replace

from ..designing import RulesFolder, as_kind, prepare
from ..engine.method import Method, Rule
from ..engine.part_record import address_of
from ..engine.problem import Problem
from ..engine.record import CheckRecord, Record, RemedyRecord, ValueRecord
from ..engine.remedies import lowest_safety
from ..engine.scope import Scope
from ..engine.symbols import symbols_named
from ..engine.values import NoValueError, Value, format_value
from ..guide.addresses import group_of, key_for, namesakes, plain_name
from ..guide.editing import with_value
from ..guide.reshaping import without_stale_pins
from ..inputs.errors import InputError
from ..inputs.units import unit_of
from ..report.typeset import symbol_html
from .duty import suggestions

# More options than fill a few lines are only suggested while typing.
_BUTTON_CHARS = 130
_PADDING_CHARS = 4
_NEIGHBOURS = 5


@dataclass(frozen=True)
class Choice:
    rule: Rule
    entry: ValueRecord | None  # None where the design has no such value unless it is given
    unit: str  # of a bare number
    options: dict[str, Value]  # by their text
    suggestions: list[str]
    shared_by: str = ""  # what the parts that all have such a value are called, such as "stage"
    otherwise: ValueRecord | None = None  # what is in force while it is not given

    @property
    def given_for_all(self) -> bool:
        """Whether it has its value from an entry that serves every stage."""
        return self.entry is not None and self.given and not address_of(self.entry.field.partition(".")[2])

    @property
    def given(self) -> bool:
        return self.entry is not None and self.entry.origin == "given"

    @property
    def name(self) -> str:
        """Without the title of its stage, which heads the page."""
        return self.rule.name.split(": ", self.rule.symbol.count("."))[-1]

    @property
    def symbol(self) -> str:
        if self.otherwise:
            return ""
        symbol = plain_name(self.rule.symbol)
        return symbol_html(self.entry.shown or symbol) if self.entry else symbol

    @property
    def current(self) -> str:
        """The text of the option that is in force, if any is."""
        entry = self.entry or self.otherwise
        return next((text for text, option in self.options.items() if entry and option == entry.value), "")

    @property
    def prominent(self) -> bool:
        """Whether it is the designer's to settle, rather than worked out."""
        return self.entry is not None and (self.entry.decision or self.entry.pinned)

    @property
    def recommended(self) -> Value | None:
        return self.entry.computed if self.entry and self.given else self.entry.value if self.entry else None

    @property
    def buttons(self) -> dict[str, Value]:
        """All the options if they are few; of many numbers, those nearest to the one in force."""
        if sum(len(text) + _PADDING_CHARS for text in self.options) <= _BUTTON_CHARS:
            return self.options
        if self.entry is None or isinstance(now := self.entry.value, str):
            return {}
        ordered = sorted(self.options.items(), key=lambda option: float(option[1]))
        first = max(0, sum(float(value) < now for _, value in ordered) - _NEIGHBOURS)
        return dict(ordered[first : first + 2 * _NEIGHBOURS + 1])


@dataclass(frozen=True)
class Offer:
    """A remedy, with what comes of designing again with it. The record's own figure holds all else as it is."""

    remedy: RemedyRecord
    lowest_safety: float | None
    passes: bool


Trials = dict[tuple[str, Value | None], Offer | None]


def choice_of(method: Method, record: Record, rule: Rule) -> Choice:
    values = {symbol: entry.value for symbol, entry in record.values.items()}
    scope = Scope(method, {symbol: values[symbol] for symbol, one in record.values.items() if one.origin == "given"})
    scope.update(values)
    unit = unit_of(rule.spec.unit, method.problem_units)
    # An option's text must mean the same when it is typed, so it has its unit unless a bare number would do.
    shown_unit = rule.unit if unit != rule.unit else ""
    try:
        options = {format_value(option, shown_unit, 6): _plain(option) for option in scope.options(rule)}
    except NoValueError:
        options = {}
    shared_by = group_of(method, rule.symbol) if namesakes(method, rule.symbol) else ""
    entry = record.values.get(rule.symbol)
    return Choice(rule, entry, unit, options, suggestions(method, rule) or list(options), shared_by)


def can_be_pinned(method: Method, record: Record, rule: Rule) -> bool:
    """An optional input is offered. A result that nobody asked for is not, nor a value that a stage is handed."""
    if rule.symbol in record.values:
        return record.values[rule.symbol].pinned or not (rule.is_linked and rule.spec.exact)
    if method.parts and (rule.spec.intermediate or not rule.spec.name):
        return False
    is_unasked = bool(rule.on_request or record.problem.find) and bool(rule.cases)
    belongs_to = address_of(key_for(method, rule.symbol))  # the kind of a stage is on that stage's page
    return not is_unasked and belongs_to == address_of(rule.symbol)


def choices_of_part(method: Method, record: Record, address: str) -> list[Choice]:
    """The whole design's values that go by this part's address, such as the kind of a stage."""
    own = (method.head or method).rules
    rules = [method.rules[symbol] for symbol in own if address_of(key_for(method, symbol)) == address]
    choices = []
    for rule in rules:
        choice = choice_of(method, record, rule)
        # It has the options of the value that it stands in for, which is the one with its plain name.
        general = symbols_named(method, plain_name(key_for(method, rule.symbol)))[0]
        offered = choice_of(method, record, method.rules[general])
        choices.append(
            replace(choice, options=offered.options, suggestions=offered.suggestions, otherwise=offered.entry)
        )
    return [choice for choice in choices if len(choice.options) > 1]


def offers(method: Method, record: Record, check: CheckRecord, rules: RulesFolder, tried: Trials) -> list[Offer]:
    """The best first. Checks often share a remedy, so what comes of each is kept in `tried`."""
    found = []
    for remedy in (remedy for remedy in check.remedies if remedy.value is not None):
        change = remedy.symbol, remedy.value
        if change not in tried:
            tried[change] = _trial(method, record, check, remedy, rules)
        if offer := tried[change]:
            found.append(replace(offer, remedy=remedy))
    return sorted(found, key=lambda offer: not (offer.passes and offer.remedy.mends))


def with_remedy(
    problem: Problem, method: Method, check: CheckRecord, remedy: RemedyRecord, rules: RulesFolder
) -> Problem:
    """The problem with the remedy's value pinned, or as the other kind that the remedy names."""
    if remedy.value is None:
        return problem
    if remedy.symbol == "kind":
        return as_kind(problem, str(remedy.value))
    changed = problem
    for symbol in symbols_named(method, remedy.symbol):
        changed = with_value(changed, method, symbol, remedy.value, f"{remedy.advice} Otherwise: {check.message}")
    return without_stale_pins(problem, changed, rules)[0]


def _plain(option: Value) -> Value:
    """So that the problem file says 12 and not 12.0."""
    return int(option) if isinstance(option, float) and option.is_integer() else option


def _trial(
    method: Method, record: Record, check: CheckRecord, remedy: RemedyRecord, rules: RulesFolder
) -> Offer | None:
    try:
        walk = prepare(with_remedy(record.problem, method, check, remedy, rules), rules=rules).walk()
    except InputError:
        return None  # it clashes with another pin, so its button could only fail
    return Offer(remedy, lowest_safety(walk.scope), walk.passes)
