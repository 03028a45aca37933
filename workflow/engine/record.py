"""The design record: the only thing that reports, reviews and pages read.

Stored records must open for ever, and their digests leave out fields at their default.
So a new field needs a default, and an existing default never changes.
"""

from datetime import datetime
from functools import cached_property
from typing import Literal

from ..inputs.units import System, convert, unit_of
from .models import Model, digest_of
from .problem import Problem
from .schema import CheckKind
from .tables import Column
from .values import Value, format_value

FORMAT = 1

Origin = Literal["given", "chosen", "default", "table", "formula"]
Verdict = Literal["pass", "fail", "not rated"]


class CellRecord(Model):
    table: str
    row: int  # counted from 0 in the whole table, as is the column
    column: int
    label: str
    value: Value


class ValueRecord(Model):
    symbol: str
    name: str
    value: Value
    unit: str = ""
    origin: Origin
    step: str
    shown: str = ""  # how the symbol prints: what follows the first underscore is its subscript
    quantity: str = ""  # the kind of quantity, where the unit depends on the system
    formula: str = ""
    condition: str = ""  # why this case of the rule applied
    inputs: dict[str, Value] = {}
    cells: tuple[CellRecord, ...] = ()
    source: str = ""
    reason: str = ""
    decision: bool = False
    intermediate: bool = False
    pinned: bool = False
    linked: bool = False  # it is handed to its part, and `formula` says from where
    computed: Value | None = None  # what the rule gives, where a pin or a retry overrode it
    field: str = ""  # the entry of the problem file that gave it
    typed: str = ""
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    unconfirmed: tuple[str, ...] = ()

    def text(self, digits: int = 4) -> str:
        return format_value(self.value, self.unit, digits)


class RemedyRecord(Model):
    """A change that was tried on a failed check, with all else as it is; or the obstacle to any such change."""

    id: str
    symbol: str
    value: Value | None = None
    advice: str
    mends: bool = False
    pinned: bool = False
    lowest_safety: float | None = None


class CheckRecord(Model):
    id: str
    step: str
    title: str
    passed: bool
    severity: Literal["fail", "warning", "advice"]
    kind: CheckKind = "other"
    holds: str = ""
    inputs: dict[str, Value] = {}
    margin: float | None = None  # the fraction by which it holds or, if negative, fails
    message: str = ""
    remedies: tuple[RemedyRecord, ...] = ()
    shop: bool = False  # its message belongs with the data for the shop

    @property
    def fails_design(self) -> bool:
        return not self.passed and self.severity == "fail"


class AttemptRecord(Model):
    step: str
    check: str
    cause: str
    change: str
    decisions: dict[str, Value]
    lowest_safety: float | None = None


class CurveRecord(Model):
    label: str = ""
    points: str  # "x,y x,y ...": as arrays they would take thousands of lines

    @property
    def xy(self) -> list[tuple[float, float]]:
        return [(float(x), float(y)) for x, y in (point.split(",") for point in self.points.split())]


class PointRecord(Model):
    label: str = ""
    x: float
    y: float


class ChartRecord(Model):
    title: str
    x_label: str
    y_label: str
    log_x: bool = False
    log_y: bool = False
    curves: tuple[CurveRecord, ...]
    points: tuple[PointRecord, ...] = ()


class StepRecord(Model):
    number: str
    title: str
    why: str = ""
    source: str = ""
    charts: tuple[ChartRecord, ...] = ()
    part: str = ""  # the address of the part that it belongs to


class TableRecord(Model):
    """A table that the design read. Of a long one, only the rows around those used."""

    name: str
    title: str
    source: str
    columns: tuple[Column, ...]
    row_count: int
    row_numbers: tuple[int, ...]
    rows: tuple[tuple[Value, ...], ...]


class SummaryRow(Model):
    label: str
    symbols: tuple[str, ...]  # one, or one for each member
    required: str = ""  # for a safety factor, the symbol of the least that it may be


class Summary(Model):
    headline: str
    members: tuple[str, ...] = ()
    lowest: str  # empty if no strength was rated
    found: tuple[SummaryRow, ...] = ()  # what a partial problem asked for
    duty: tuple[SummaryRow, ...] = ()
    design: tuple[SummaryRow, ...] = ()
    safety: tuple[SummaryRow, ...] = ()
    results: tuple[SummaryRow, ...] = ()
    shop: tuple[SummaryRow, ...] = ()
    geometry: dict[str, float] = {}


class PartRecord(Model):
    """A part of a composed design. Its values, steps and checks are in the record, under its address."""

    address: str
    title: str
    group: str = ""
    kind: str = ""
    method_title: str
    method_scope: str = ""
    summary: Summary | None = None  # in the part's own symbols; None unless it is a whole design


class SensitivityRecord(Model):
    """The lowest safety factor of the same design, had one assumed or pinned value been different."""

    symbol: str
    alternative: Value
    lowest_safety: float
    fails: bool = False  # a strength check would then fail


class Review(Model):
    kind: Literal["comment", "approval", "rejection"]
    name: str
    time: datetime
    digest: str  # of the design that the reviewer saw
    step: str = ""
    text: str = ""
    # Reviews made with Pitchline 0.1.0 have none of the fields below.
    results: str = ""  # the digest of that design's inputs, decisions and results alone
    follows: tuple[str, ...] = ()  # the digests of the reviews just before it, which chain them together
    key: str = ""  # the fingerprint of the SSH key that signed it
    signature: str = ""

    def content_digest(self) -> str:
        """The digest by which the log and later reviews refer to this one."""
        return digest_of(self.model_dump(mode="json", exclude_defaults=True))


class CarryOver(Model):
    """An earlier record of the same design, whose reviews still count for this one."""

    digest: str
    results: str  # as in a review
    symbols: str  # those that it held, with spaces between: as an array they would take hundreds of lines


# Reviewing a design adds to these fields, so they are no part of the design or its digest.
REVIEW_FIELDS = frozenset({"reviews", "review_log", "carried_over"})


class Record(Model):
    format: int
    digest: str = ""
    made_with: str
    title: str
    verdict: Verdict
    method_title: str
    method_scope: str = ""
    units: System  # of the recorded values; `problem.units` are the user's
    problem: Problem
    summary: Summary
    parts: tuple[PartRecord, ...] = ()  # those within parts too, each after the one that holds it
    steps: tuple[StepRecord, ...]
    values: dict[str, ValueRecord]
    checks: tuple[CheckRecord, ...] = ()
    attempts: tuple[AttemptRecord, ...] = ()
    sensitivity: tuple[SensitivityRecord, ...] = ()
    tables: dict[str, TableRecord] = {}
    sources: dict[str, str]  # the digest of each rule and table file
    reviews: tuple[Review, ...] = ()
    review_log: tuple[str, ...] = ()  # a line for each review, so that one that was removed can be named
    carried_over: tuple[CarryOver, ...] = ()

    def content_digest(self) -> str:
        """The digest of everything but the reviews. It equals `digest` unless the record was edited."""
        return digest_of(self.model_dump(exclude={"digest", *REVIEW_FIELDS}, exclude_defaults=True))

    @property
    def lowest_safety(self) -> float | None:
        """The lowest safety factor; None if no strength was rated."""
        entry = self.values.get(self.summary.lowest)
        return None if entry is None or isinstance(entry.value, str) else float(entry.value)

    def results(self) -> dict[str, Value]:
        """Every value by symbol, in the problem's units."""
        system = self.problem.units or self.units
        return {
            symbol: convert(entry.value, entry.unit, unit_of(entry.quantity, system))
            if entry.quantity and system != self.units and isinstance(entry.value, float)
            else entry.value
            for symbol, entry in self.values.items()
        }

    @property
    def failures(self) -> list[CheckRecord]:
        return [check for check in self.checks if check.fails_design]

    @property
    def remedies(self) -> list[RemedyRecord]:
        """The remedies of all the failed checks, each once."""
        return list({remedy.advice: remedy for check in self.failures for remedy in check.remedies}.values())

    @property
    def warnings(self) -> list[str]:
        """Each warning once: from checks, then from values."""
        messages = self._messages("warning") + [text for entry in self.values.values() for text in entry.warnings]
        return list(dict.fromkeys(messages))

    @property
    def advice(self) -> list[str]:
        return self._messages("advice")

    def _messages(self, severity: str) -> list[str]:
        return [check.message for check in self.checks if not check.passed and check.severity == severity]

    def values_of(self, step: str) -> list[ValueRecord]:
        return [entry for entry in self.values.values() if entry.step == step]

    def unconfirmed_behind(self, symbol: str) -> frozenset[str]:
        """The symbols, itself included, through which a value rests on an unconfirmed branch of its method."""
        return self._unconfirmed.get(symbol, frozenset())

    @cached_property
    def _unconfirmed(self) -> dict[str, frozenset[str]]:
        behind: dict[str, frozenset[str]] = {}
        for symbol, entry in self.values.items():
            inherited = () if entry.origin == "given" else (behind.get(name, frozenset()) for name in entry.inputs)
            behind[symbol] = frozenset([symbol] if entry.unconfirmed else []).union(*inherited)
        return behind
