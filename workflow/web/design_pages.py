"""A design, step by step, and the changes that can be made to it. Each change is designed and saved at once."""

from collections.abc import Callable
from functools import partial
from typing import Any

from fastapi import APIRouter, Response
from starlette.exceptions import HTTPException

from ..designing import design
from ..engine.givens import read_entries
from ..engine.method import Method, Rule
from ..engine.problem import Problem
from ..engine.record import CheckRecord, Record, ValueRecord
from ..engine.standing import standings
from ..export import outlines
from ..guide.editing import with_typed, with_value, without
from ..inputs.errors import InputError
from ..review.saving import is_kept_revision, require_digest
from .choices import Offer, choice_of, offers, with_remedy
from .duty import design_from_form, duty_fields
from .folder import parse_problem
from .forms import Form, FormError, Note, Posted, sentence
from .site import Here, Visit, url
from .views import PageView, effects

router = APIRouter(prefix="/design/{name}")

_LONGEST_REASON = 1000


class _Opened:
    """A design from the folder. `lock` says why it cannot be changed: designing it again would hide what it is."""

    def __init__(self, visit: Visit, name: str) -> None:
        self.visit, self.name = visit, name
        self.record = visit.folder.open(name)
        status = visit.folder.verification(self.record).status
        is_revision = is_kept_revision(visit.folder.record_file(name))
        self.lock = status if status != "intact" else "revision" if is_revision else ""

    @property
    def method(self) -> Method:
        return self.visit.method(self.record.problem)

    def page(self, template: str, **context: Any) -> Response:
        view = PageView(self.record, self._step_of)
        return self.visit.page(template, name=self.name, view=view, lock=self.lock, offers=self._offers, **context)

    def change(self, posted: Posted, redesign: Callable[[], Record], said: str, symbol: str = "") -> Response:
        folder = self.visit.folder
        require_digest(folder.record_file(self.name), self.record.digest, posted["digest"])
        if self.lock:
            raise InputError("This record cannot be changed. Design a copy of it, and change that.")
        record = redesign()
        if record.digest == self.record.digest:
            return self.visit.redirect(posted.back, Note(messages=("Nothing changed.",)))
        saved = folder.replace(self.name, record, posted["digest"])
        messages = [said, *effects(self.record, record, symbol)]
        if any(standing.carried_over for standing in standings(saved.record)):
            messages.append("No input, decision or result has changed, so the sign-offs carry over.")
        elif saved.kept:
            messages.append(f"The reviewed revision is kept as {saved.kept.name}; its sign-offs are now stale.")
        warnings = (f"{file} in the folder does not show this change." for file in folder.reports(self.name))
        undo = {"problem": self.record.problem.to_toml(), "digest": saved.record.digest}
        return self.visit.redirect(posted.back, Note("change", undo, {}, tuple(messages), tuple(warnings)))

    def _step_of(self, symbol: str) -> str:
        return f"{url('design', self.name, 'step', self.record.values[symbol].step)}#value-{symbol}"

    def _offers(self, check: CheckRecord) -> list[Offer]:
        if self.lock:
            return []
        find = partial(offers, self.method, self.record, check, self.visit.rules)
        return self.visit.remembered((self.record.digest, check.id), find)


@router.get("")
def overview(visit: Here, name: str) -> Response:
    return _Opened(visit, name).page("overview")


@router.get("/step/{number}")
def step(visit: Here, name: str, number: str) -> Response:
    opened = _Opened(visit, name)
    record = opened.record
    place = next((place for place, one in enumerate(record.steps) if one.number == number), None)
    if place is None:
        raise HTTPException(404)
    rules = [] if opened.lock else [rule for rule in opened.method.step(number).rules if _can_be_pinned(rule, record)]
    return opened.page("step", place=place, choices=[choice_of(opened.method, record, rule) for rule in rules])


def _can_be_pinned(rule: Rule, record: Record) -> bool:
    """An optional input is offered. A result that nobody asked for is not."""
    is_unasked = bool(rule.on_request or record.problem.find) and bool(rule.cases)
    return rule.symbol in record.values or not is_unasked


@router.get("/duty")
def duty(visit: Here, name: str) -> Response:
    opened = _Opened(visit, name)
    return opened.page("duty", fields=[] if opened.lock else duty_fields(opened.method, opened.record.problem))


@router.get("/files")
def files(visit: Here, name: str) -> Response:
    opened = _Opened(visit, name)
    try:
        return opened.page("files", outlines=outlines(opened.record), no_outlines="")
    except InputError as error:
        return opened.page("files", outlines=None, no_outlines=error.problem)


@router.post("/duty")
def change_duty(visit: Here, name: str, posted: Form) -> Response:
    opened = _Opened(visit, name)
    return opened.change(
        posted, lambda: design_from_form(opened.method, opened.record.problem, posted, visit.rules), "Duty saved."
    )


@router.post("/pin")
def pin(visit: Here, name: str, posted: Form) -> Response:
    """Pin a value as it was typed or as the option that was picked, or unpin it."""
    opened, symbol = _Opened(visit, name), posted["symbol"]
    text = posted["option"] or posted["value"]
    unpins = "unpin" in posted.typed
    earlier = opened.record.values.get(symbol)

    def redesign() -> Record:
        method, problem = opened.method, opened.record.problem
        if symbol not in method.rules:
            raise InputError("This method has no such value.")
        if not (text or unpins):
            raise FormError({"value": "Give a value to pin."})
        reason = posted.limited("reason", _LONGEST_REASON)
        try:
            if unpins:
                return design(without(problem, method, {symbol}), rules=visit.rules)
            problem = _pinned(method, opened.record, symbol, text, reason)
            # The form shows the reason of the value in force. Left as it was, it is no reason for another value.
            if earlier and reason.split() == earlier.reason.split() and not _keeps(problem, method, earlier):
                problem = _pinned(method, opened.record, symbol, text, "")
            return design(problem, rules=visit.rules)
        except InputError as error:
            own = error.field.partition(".")[2] in ("", symbol, method.rules[symbol].spec.duty)
            raise FormError({"value": sentence(error.problem if own else str(error))}) from None

    said = f"{symbol} is unpinned." if unpins else f"{symbol} is set to {text}."
    return opened.change(posted, redesign, said, symbol)


def _pinned(method: Method, record: Record, symbol: str, text: str, reason: str) -> Problem:
    rule = method.rules[symbol]
    options = choice_of(method, record, rule).options
    if text in options and not rule.spec.duty:
        return with_value(record.problem, method, symbol, options[text], reason)
    return with_typed(record.problem, method, symbol, text, reason)


def _keeps(problem: Problem, method: Method, entry: ValueRecord) -> bool:
    """Whether the problem gives this symbol the value that it has now."""
    given = read_entries(problem, method).get(entry.symbol)
    return given is not None and given.value == entry.value


@router.post("/remedy")
def take_remedy(visit: Here, name: str, posted: Form) -> Response:
    opened = _Opened(visit, name)
    record = opened.record
    require_digest(visit.folder.record_file(name), record.digest, posted["digest"])
    for check in (check for check in record.checks if check.id == posted["check"]):
        for remedy in (remedy for remedy in check.remedies if remedy.id == posted["remedy"]):
            problem = with_remedy(record.problem, opened.method, check, remedy)
            return opened.change(posted, partial(design, problem, rules=visit.rules), remedy.advice, remedy.symbol)
    raise InputError("This design has no such remedy.")


@router.post("/undo")
def undo(visit: Here, name: str, posted: Form) -> Response:
    problem = parse_problem(posted["problem"].encode(), "the earlier problem")
    return _Opened(visit, name).change(posted, lambda: design(problem, rules=visit.rules), "The change is undone.")
