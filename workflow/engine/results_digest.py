"""What makes two records the same design: their inputs, decisions and results, however they are worded."""

import re
from collections.abc import Iterable

from .models import digest_of
from .record import Record, ValueRecord
from .values import Value

_FIGURE = re.compile(r"\d+(?:\.\d+)?")


def substance(entry: ValueRecord) -> Value:
    """The value itself or, of a text that the rules compose, just the figures in it."""
    is_composed_text = isinstance(entry.value, str) and entry.origin != "given" and not entry.decision
    if is_composed_text:
        return " ".join(_FIGURE.findall(str(entry.value)))
    return entry.value


def results_digest(record: Record, symbols: Iterable[str] | None = None) -> str:
    """A digest of the record's inputs, its verdict and the values of `symbols`, which are all by default.

    Reviews and signatures hold such digests, so the way in which it is worked out must never change.
    """
    inputs = {}
    for symbol, entry in record.values.items():
        if entry.origin == "given":
            inputs[symbol] = [_comparable(entry), entry.reason]
    results = {}
    for symbol in record.values if symbols is None else symbols:
        results[symbol] = _comparable(record.values[symbol]) if symbol in record.values else None
    problem = record.problem
    return digest_of([problem.title, problem.label, problem.units, record.verdict, inputs, results])


def _comparable(entry: ValueRecord) -> str:
    value = substance(entry)
    if isinstance(value, float):
        # Machines differ in the last bits, and can leave a trace where the exact result is zero.
        value = f"{round(value, 12) + 0.0:.9g}"
    return f"{value} {entry.unit}"
