"""The rule files, as their authors write them. docs/plugins.md explains each key."""

from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from ..inputs.units import System
from .models import Model
from .values import Value

Severity = Literal["refuse", "fail", "warning", "advice"]
CheckKind = Literal["range", "strength", "limit", "other"]


class Way(Model):
    """One way to get a value, and what the record says when it is taken."""

    formula: str = ""
    text: str = ""
    default: Value | None = None
    assumed: bool = False  # the formula stands in for something that the user did not say
    reason: str = ""
    note: str = ""
    warning: str = ""
    unconfirmed: str = ""
    source: str = ""

    @property
    def ways(self) -> int:
        return bool(self.formula) + bool(self.text) + (self.default is not None)

    @model_validator(mode="after")
    def _at_most_one_way(self) -> Self:
        if self.ways > 1:
            raise ValueError("give only one of formula, text and default")
        return self


class CaseSpec(Way):
    when: str = ""
    member: str = ""
    units: System | None = None
    ahead: bool = False  # it may read later symbols, because the problem gives things in another order


class ValueSpec(Way):
    symbol: str
    name: str = ""
    shown: str = ""
    unit: str = ""
    type: Literal["number", "integer", "text", "flag"] = "number"
    units: System | None = None
    when: str = ""
    case: tuple[CaseSpec, ...] = ()
    before: str = ""  # in a file that extends a step: the value that this new one precedes
    amends: bool = False  # in such a file: its keys and cases are added to those of its namesake
    intermediate: bool = False
    not_the_pair: bool = False  # its symbol means this value, although the members have one each by that name
    on_request: bool | str = False  # whether (or when) it is worked out only for a problem that asks for it
    settles: str = ""  # the input that takes this value, where a problem asks for it and does not give that input
    settles_by: Literal["min", "max"] = "max"  # if several such values are asked for
    answers: str = ""  # the input by whose name a problem may ask for this value, as for the face width needed
    answers_if: str = ""
    exact: bool = False
    read_from_chart: float | None = Field(default=None, gt=0)
    vary: str = ""
    also: str = ""  # another formula by which the books reach it
    free_if: str = ""  # when a student may take a figure of their own for it
    may_be: str = ""  # other values that the book leaves a designer free to take
    may_lie_between: str = ""  # the same, as the two ends of a band

    decision: bool = False
    options: str = ""

    duty: str = ""
    end: Literal["low", "high"] | None = None
    within: float = Field(default=0, ge=0, lt=1)
    required: bool | str = False
    help: str = ""
    example: Value | tuple[Value, ...] | None = None  # what a starter file gives it
    basic: bool = False  # a first-time user is asked for it; of several forms, a bare number takes this one

    allowed: str = ""
    synonyms: tuple[str, ...] = ()  # other names for the symbol under [choices]
    aliases: dict[str, Value] = {}
    needless_words: str = ""  # words without which a name is tried, if it is not known with them
    else_pins: tuple[str, ...] = ()
    listed: bool = False  # a text that may be typed as a list, or as a list of lists
    prefix: str = ""
    signed: bool = False
    minimum: float | None = None
    maximum: float | None = None


class CheckSpec(Model):
    id: str = ""
    title: str = ""
    holds: str
    otherwise: str
    when: str = ""
    units: System | None = None
    severity: Severity = "fail"
    kind: CheckKind = "other"
    field: str = ""
    shop: bool = False  # if it does not hold, the shop must hear of it too
    remedies: tuple[str, ...] = ()
    else_kind: str = ""  # the kind of problem to offer in place of this one, if the check fails


class RemedySpec(Model):
    id: str
    change: str
    to: str
    advice: str
    when: str = ""
    provided: str = ""
    obstacle: str = ""
    reset: tuple[str, ...] = ()
    hold: tuple[str, ...] = ()
    units: System | None = None
    automatic: bool = True
    routine: bool = False


class MistakeSpec(Model):
    id: str
    symbol: str
    says: str
    mend: str
    formula: str = ""
    exact: bool = False  # it is no reading, although the value is read from a chart
    using: dict[str, str] = {}
    when: str = ""
    member: str = ""
    units: System | None = None


class PointSpec(Model):
    x: str
    y: str
    label: str = ""
    when: str = ""


class CurvesSpec(Model):
    """A curve of `y` as the symbol `x` sweeps the chart, or one for each value that `family` takes in `each`."""

    x: str
    y: str
    label: str = ""
    family: str = ""
    each: str = ""
    where: str = ""
    units: System | None = None


class ChartSpec(Model):
    title: str
    x_label: str
    y_label: str
    x_unit: str = ""
    y_unit: str = ""
    log_x: bool = False
    log_y: bool = False
    over: str
    samples: int = Field(default=25, ge=2, le=200)
    when: str = ""
    curves: tuple[CurvesSpec, ...]
    points: tuple[PointSpec, ...] = ()


class StepSpec(Model):
    number: str = ""
    title: str = ""
    why: str = ""
    source: str = ""
    after: str = ""
    extends: str = ""
    closing: bool = False  # in a composed method, it comes after all the parts
    provides: tuple[str, ...] = ()  # the method's features that this step takes account of
    rename: dict[str, str] = {}  # symbols of the extended step, each with the name that it takes here
    drop: tuple[str, ...] = ()
    value: tuple[ValueSpec, ...] = ()
    check: tuple[CheckSpec, ...] = ()
    remedy: tuple[RemedySpec, ...] = ()
    mistake: tuple[MistakeSpec, ...] = ()
    chart: tuple[ChartSpec, ...] = ()


class Member(Model):
    suffix: str
    name: str
    stands_for: str = ""  # the member that shared steps name, where a kind calls it otherwise


class SafetySpec(Model):
    symbol: str
    required: str


class SummarySpec(Model):
    headline: str = ""
    lowest: str = ""
    safety: tuple[SafetySpec, ...] = ()
    design: tuple[str, ...] = ()
    results: tuple[str, ...] = ()
    capacities: tuple[str, ...] = ()  # asking for one of these, where the load is known, is asking for a verdict
    strengths: tuple[str, ...] = ()  # a problem that gives one of these says what the gears can bear
    shop: tuple[str, ...] = ()
    geometry: dict[str, str] = {}


class NotationSpec(Model):
    """Spellings that are not the method's symbols, each with what it can mean."""

    own: dict[str, tuple[str, ...]] = {}  # in the method's book
    other: dict[str, tuple[str, ...]] = {}  # in other books, or by habit
    members: dict[str, tuple[str, ...]] = {}  # by each member's name, the subscripts that stand for it
    shown: dict[str, str | dict[System, str]] = {}  # how the book prints a symbol, where the step has it otherwise
    shares: str = ""  # another notation file, whose entries serve where this one has none


class MethodSpec(Model):
    title: str
    scope: str = ""
    default_units: System = "si"
    computes_in: System | None = None
    kind: str = ""  # in method.toml, the one that it rates if a problem names none
    borrows: str = ""
    built_as: str = ""  # in a kind's file: a method that takes the place of this one, which then serves its parts
    assembled_by: str = ""  # the function that says which parts a problem has, and how they are linked
    ports: dict[str, str | dict[System, str]] = {}
    terms_of: str = ""  # a method whose terms serve where this one has none
    members: tuple[Member, ...] = ()
    lacks: dict[str, str] = {}  # symbols of shared steps that this kind does not have, each with what to say of it
    pairs: dict[str, str] = {}  # values defined one member at a time, such as N for NP and NG, with their names
    per_member: tuple[str, ...] = ()
    terms: dict[str, str | dict[System, str]] = {}
    features: dict[str, tuple[str, ...]] = {}  # terms that are true only while each of these steps provides for them
    steps: tuple[str, ...] = Field(min_length=1)
    summary: SummarySpec = SummarySpec()

    def terms_in(self, units: System) -> dict[str, str]:
        """The terms that this system of units has, each with its text there."""
        return {
            name: term if isinstance(term, str) else term[units]
            for name, term in self.terms.items()
            if isinstance(term, str) or units in term
        }

    @field_validator("members")
    @classmethod
    def _at_most_two(cls, members: tuple[Member, ...]) -> tuple[Member, ...]:
        if len(members) > 2:
            raise ValueError("give at most two, because {j} stands for the one mate of a member")
        return members
