"""A design, step by step, and the changes that can be made to it. Each change is designed and saved at once."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from fastapi import APIRouter, Response
from starlette.exceptions import HTTPException

from ..designing import design
from ..engine.givens import read_entries
from ..engine.method import Method
from ..engine.part_record import address_of
from ..engine.problem import Problem
from ..engine.record import CheckRecord, Record, ValueRecord
from ..engine.standing import standings
from ..export import outlines
from ..guide.addresses import group_of, key_for, namesakes, plain_name
from ..guide.editing import with_typed, with_value, without
from ..guide.reshaping import without_stale_pins
from ..inputs.errors import InputError
from ..review.saving import is_kept_revision, require_digest
from .choices import Offer, Trials, can_be_pinned, choice_of, choices_of_part, offers, with_remedy
from .duty import design_from_form, duty_fields, part_fields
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
        if dropped := _pins_without_place(self.record, record, symbol):
            messages.append(f"These pins have no place any more, and are gone: {', '.join(dropped)}.")
        if any(standing.carried_over for standing in standings(saved.record)):
            messages.append("No input, decision or result has changed, so the sign-offs carry over.")
        elif saved.kept:
            messages.append(f"The reviewed revision is kept as {saved.kept.name}; its sign-offs are now stale.")
        warnings = (f"{file} in the folder does not show this change." for file in folder.reports(self.name))
        undo = {"problem": self.record.problem.to_toml(), "digest": saved.record.digest}
        note = Note("change", undo, {}, tuple(messages), tuple(warnings))
        return self.visit.redirect(self._page_after(posted.back, record), note)

    def _page_after(self, address: str, record: Record) -> str:
        """The page that the form was on, or the overview if the change has taken its step or stage away."""
        if record.problem.kind != self.record.problem.kind:
            return url("design", self.name)
        is_gone = address.partition("?")[0] in self._pages(self.record) - self._pages(record)
        return url("design", self.name) if is_gone else address

    def _pages(self, record: Record) -> set[str]:
        steps = {url("design", self.name, "step", step.number) for step in record.steps}
        return steps | {url("design", self.name, "part", part.address) for part in record.parts}

    def _step_of(self, symbol: str) -> str:
        return f"{url('design', self.name, 'step', self.record.values[symbol].step)}#value-{symbol}"

    def _offers(self, check: CheckRecord) -> list[Offer]:
        if self.lock:
            return []
        tried: Trials = self.visit.remembered((self.record.digest, "remedies"), dict)
        return offers(self.method, self.record, check, self.visit.rules, tried)


@router.get("")
def overview(visit: Here, name: str) -> Response:
    return _Opened(visit, name).page("overview")


@router.get("/step/{number}")
def step(visit: Here, name: str, number: str) -> Response:
    opened = _Opened(visit, name)
    record = opened.record
    shown = next((one for one in record.steps if one.number == number), None)
    if shown is None:
        raise HTTPException(404)
    choices = []
    if not opened.lock:
        method = opened.method
        rules = [rule for rule in method.step(number).rules if can_be_pinned(method, record, rule)]
        choices = [choice_of(method, record, rule) for rule in rules]
    return opened.page("step", step=shown, inside=shown.part, choices=choices)


@router.get("/part/{address}")
def part(visit: Here, name: str, address: str) -> Response:
    """The overview of one stage or shaft."""
    opened = _Opened(visit, name)
    shown = next((one for one in opened.record.parts if one.address == address), None)
    if shown is None:
        raise HTTPException(404)
    choices = [] if opened.lock else choices_of_part(opened.method, opened.record, address)
    fields = [] if opened.lock else part_fields(opened.method, opened.record.problem, address)
    return opened.page("part", part=shown, inside=address, choices=choices, fields=fields)


@router.post("/part/{address}")
def change_part(visit: Here, name: str, address: str, posted: Form) -> Response:
    """Give the inputs that a shaft needs together."""
    opened = _Opened(visit, name)
    problem = opened.record.problem
    return opened.change(
        posted, lambda: design_from_form(opened.method, problem, posted, visit.rules, address), "Saved."
    )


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
    """Pin a value as it was typed or as the option that was picked, or unpin it: in one stage, or in every one."""
    opened, symbol = _Opened(visit, name), posted["symbol"]
    text = posted["option"] or posted["value"]
    unpins = "unpin" in posted.typed
    in_parts = bool(opened.record.parts) and not opened.lock and symbol in opened.method.rules
    alike = namesakes(opened.method, symbol) if in_parts and "all" in posted.typed else ()
    earlier = opened.record.values.get(symbol)

    def redesign() -> Record:
        method, problem = opened.method, opened.record.problem
        if symbol not in method.rules:
            raise InputError("This method has no such value.")
        if not (text or unpins):
            raise FormError({"value": "Give a value to pin."})
        reason = posted.limited("reason", _LONGEST_REASON)
        try:
            symbols = alike or (symbol,)
            if unpins:
                problem = without(problem, method, set(symbols))
            else:
                # The form shows the reason of the value in force. Left as it was, it is no reason for another value.
                is_old_reason = earlier and reason.split() == earlier.reason.split()
                if earlier and is_old_reason and not _keeps(method, text, earlier, opened.record):
                    reason = ""
                problem = _pinned(method, opened.record, symbols, text, reason)
            return design(without_stale_pins(opened.record.problem, problem, visit.rules)[0], rules=visit.rules)
        except InputError as error:
            names = ("", symbol, plain_name(symbol), key_for(method, symbol), method.rules[symbol].spec.duty)
            own = error.field.partition(".")[2] in names
            raise FormError({"value": sentence(error.problem if own else str(error))}) from None

    subject, where = key_for(opened.method, symbol) if in_parts else symbol, ""
    if alike:
        subject, where = plain_name(symbol), f" in every {group_of(opened.method, symbol)}"
    said = f"{subject} is unpinned{where}." if unpins else f"{subject} is set to {text}{where}."
    return opened.change(posted, redesign, said, symbol)


def _pinned(method: Method, record: Record, symbols: Sequence[str], text: str, reason: str) -> Problem:
    """The record's problem with one symbol pinned, or with its namesake in every stage."""
    symbol, problem = symbols[0], record.problem
    if len(symbols) > 1:
        return with_typed(without(problem, method, set(symbols)), method, plain_name(symbol), text, reason)
    rule = method.rules[symbol]
    options = choice_of(method, record, rule).options
    if text in options and not rule.spec.duty:
        return with_value(problem, method, symbol, options[text], reason)
    return with_typed(problem, method, symbol, text, reason)


def _keeps(method: Method, text: str, entry: ValueRecord, record: Record) -> bool:
    """Whether this text gives the symbol the value that it has now."""
    given = read_entries(_pinned(method, record, [entry.symbol], text, ""), method).get(entry.symbol)
    return given is not None and given.value == entry.value


def _pins_without_place(before: Record, after: Record, changed: str) -> list[str]:
    """The pins that a change to a train's parts has taken away with it."""
    lost = []
    for symbol, entry in before.values.items() if before.parts and after.parts else ():
        now = after.values.get(symbol)
        is_gone = now is None or (now.linked and not now.pinned)
        if entry.pinned and is_gone and address_of(symbol) and symbol != changed:
            lost.append(entry.field.partition(".")[2])
    return [key for key in dict.fromkeys(lost) if key not in after.problem.choices]


@router.post("/remedy")
def take_remedy(visit: Here, name: str, posted: Form) -> Response:
    opened = _Opened(visit, name)
    record = opened.record
    require_digest(visit.folder.record_file(name), record.digest, posted["digest"])
    for check in (check for check in record.checks if check.id == posted["check"]):
        for remedy in (remedy for remedy in check.remedies if remedy.id == posted["remedy"]):
            problem = with_remedy(record.problem, opened.method, check, remedy, visit.rules)
            return opened.change(posted, partial(design, problem, rules=visit.rules), remedy.advice, remedy.symbol)
    raise InputError("This design has no such remedy.")


@router.post("/undo")
def undo(visit: Here, name: str, posted: Form) -> Response:
    problem = parse_problem(posted["problem"].encode(), "the earlier problem")
    return _Opened(visit, name).change(posted, lambda: design(problem, rules=visit.rules), "The change is undone.")
