"""Values, moves, offers and errors in a few words."""

import re
from collections.abc import Sequence

from rich.text import Text

from ..engine.part_record import address_of
from ..engine.record import ValueRecord
from ..engine.values import Value, digits_to_tell_apart, format_number, format_value
from ..inputs.errors import InputError
from ..inputs.typography import printable
from .addresses import plain_name
from .changes import Move
from .questions import Offer

_OPTIONS_WIDTH = 200  # characters


def origin_note(entry: ValueRecord) -> str:
    if entry.pinned:
        how = "given" if entry.computed is None else "pinned"
        why = f": {entry.reason.rstrip('.')}" if entry.reason else ""
        own = ""
        if entry.computed is not None and entry.computed != entry.value:
            own = f"; the method gives {format_value(entry.computed)}"
        return f"({how}{why}{own})"
    if entry.origin == "table":
        return f"({'; '.join(dict.fromkeys(cell.label for cell in entry.cells))})"
    if entry.origin == "chosen" and entry.computed not in (None, entry.value):
        return "(by a remedy)"
    return "(default)" if entry.origin == "default" else ""


def choice_text(entry: ValueRecord) -> str:
    """For a list of steps, whose numbers give the address already."""
    return f"{plain_name(entry.symbol)} = {entry.text()}{' (pinned)' * entry.pinned}"


def within_part(entry: ValueRecord, working: str) -> str:
    """A value's working, with the symbols of its own part as the book has them."""
    address = "" if entry.linked else address_of(entry.symbol)
    return re.sub(rf"(?<![\w.]){re.escape(address)}\.", "", working) if address else working


def sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:].rstrip('.')}. " if text else ""


def offer_text(offer: Offer, recommended: bool) -> Text:
    pin = f" (changes your own {' and '.join(offer.repins)})" if offer.repins else ""
    return Text.assemble(printable(offer.advice), (pin, "yellow"), (" (recommended)" * recommended, "bold green"))


def factor_text(lowest: float | None) -> str:
    return "unknown" if lowest is None else format_number(lowest)


def from_to(move: Move) -> str:
    before, after = move.before, move.after
    digits = digits_to_tell_apart(entry.value for entry in (before, after) if entry)
    return " → ".join(entry.text(digits) if entry else "none" for entry in (before, after))


def some_options(options: Sequence[Value], chosen: Value) -> str:
    """All the options if they are few, or else those around the chosen one."""
    texts = [format_value(option) for option in options]
    fit = max(3, _OPTIONS_WIDTH * len(texts) // len(" | ".join(texts)))
    if fit >= len(texts):
        return " | ".join(texts)
    start = max(0, min((options.index(chosen) if chosen in options else 0) - fit // 4, len(texts) - fit // 2))
    return f"{' | '.join(texts[start : start + fit // 2])} (type options for all {len(texts)})"


def explained(error: InputError) -> str:
    """The message without the problem file's section, which the user of the guide does not see."""
    name = error.field.removeprefix("duty.").removeprefix("choices.")
    return f"{name}: {error.problem}" if name else error.problem
