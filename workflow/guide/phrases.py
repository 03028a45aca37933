"""Values, moves and offers in a few words."""

from collections.abc import Sequence

from rich.text import Text

from ..engine.record import ValueRecord
from ..engine.values import Value, format_number, format_value
from ..inputs.typography import printable
from .changes import Move
from .questions import Offer

_OPTIONS_WIDTH = 200  # characters


def origin_note(entry: ValueRecord) -> str:
    if entry.pinned:
        own = "" if entry.computed in (None, entry.value) else f"; the method gives {format_value(entry.computed or 0)}"
        return f"(pinned{': ' * bool(entry.reason)}{entry.reason.rstrip('.')}{own})"
    if entry.origin == "table":
        return f"({entry.cells[0].label})"
    return "(default)" if entry.origin == "default" else ""


def sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:].rstrip('.')}. " if text else ""


def offer_text(offer: Offer, recommended: bool) -> Text:
    pin = f" (changes your pin of {' and '.join(offer.repins)})" if offer.repins else ""
    return Text.assemble(printable(offer.advice), (pin, "yellow"), (" (recommended)" * recommended, "bold green"))


def factor_text(lowest: float | None) -> str:
    return "unknown" if lowest is None else format_number(lowest)


def from_to(move: Move) -> str:
    before, after = move.before, move.after
    digits = next((n for n in range(4, 12) if not (before and after) or before.text(n) != after.text(n)), 12)
    return " → ".join(entry.text(digits) if entry else "none" for entry in (before, after))


def some_options(options: Sequence[Value], chosen: Value) -> str:
    """All the options if they are few, or else those around the chosen one."""
    texts = [format_value(option) for option in options]
    fit = max(3, _OPTIONS_WIDTH * len(texts) // len(" | ".join(texts)))
    if fit >= len(texts):
        return " | ".join(texts)
    start = max(0, min((options.index(chosen) if chosen in options else 0) - fit // 4, len(texts) - fit // 2))
    return f"{' | '.join(texts[start : start + fit // 2])} (type options for all {len(texts)})"
