"""The places where the guide waits for the user."""

from dataclasses import dataclass

from ..engine.method import Step
from ..engine.record import CheckRecord, TableRecord, ValueRecord
from ..engine.values import Value
from ..inputs.errors import InputError
from .state import Remedied


@dataclass(frozen=True)
class Opening:
    """A question before the first step."""

    key: str  # method, units, title, a key of the duty, or a symbol
    label: str
    help: str = ""
    unit: str = ""  # of a bare number
    default: str = ""
    required: bool = False
    names: tuple[str, ...] = ()  # to complete from


@dataclass(frozen=True)
class Decision:
    step: Step
    entry: ValueRecord  # the recommendation, or the user's pin
    options: tuple[Value, ...]
    tables: tuple[TableRecord, ...]
    also_for: tuple[str, ...] = ()  # the same decision in the later stages, which this answer settles too


@dataclass(frozen=True)
class Offer:
    advice: str
    lowest_safety: float | None
    mends: bool
    remedied: dict[str, Remedied]  # all that remedies would then have set
    repins: tuple[str, ...] = ()  # the user's own pins, or values of the duty, that it would change
    leaves: tuple[str, ...] = ()  # the checks that the automatic remedies leave failing
    kind: str = ""  # the kind that the problem would become, such as a train


@dataclass(frozen=True)
class Failure:
    step: Step
    checks: tuple[CheckRecord, ...]
    offers: tuple[Offer, ...]
    obstacles: tuple[str, ...]
    recommended: Offer | None  # None recommends carrying on


@dataclass(frozen=True)
class Visit:
    """A step without decisions, to which the user went back."""

    step: Step


@dataclass(frozen=True)
class Blocked:
    """A step that cannot be worked out until an input changes."""

    step: Step
    error: InputError


@dataclass(frozen=True)
class Finished:
    pass


Question = Opening | Decision | Failure | Visit | Blocked | Finished
