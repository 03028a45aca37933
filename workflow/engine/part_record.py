"""The parts of a composed design's record: their titles, and each as a record of its own, under its own symbols."""

import re
from collections.abc import Mapping
from functools import partial
from typing import Any

from .record import CheckRecord, PartRecord, Record, RemedyRecord, Summary, SummaryRow, ValueRecord

_SUMMARY_TABLES = ("found", "duty", "design", "safety", "results", "shop")


def address_of(symbol: str) -> str:
    """The address of the part that a symbol, or a part within it, belongs to. It is empty for the whole design's."""
    return symbol.rpartition(".")[0]


def title_of(record: Record, address: str) -> str:
    """Such as "Stage 3: Sun mesh", with which the part's names and messages begin."""
    holders = (part for part in record.parts if f"{address}.".startswith(f"{part.address}."))
    return ": ".join(part.title for part in holders)


def untitled(record: Record, address: str, text: str) -> str:
    """A name or a message of the part, without the part's title."""
    return text.removeprefix(f"{title_of(record, address)}: ") if address else text


def titled(record: Record, address: str, text: str) -> str:
    """A text of the part that begins with the part's title."""
    return f"{title_of(record, address)}: {untitled(record, address, text)}" if address else text


def addressed_summary(part: PartRecord) -> Summary | None:
    """The part's summary, in the symbols of the whole design."""
    if part.summary is None:
        return None

    def at(symbol: str) -> str:
        return symbol and f"{part.address}.{symbol}"

    def addressed(row: SummaryRow) -> SummaryRow:
        return SummaryRow(label=row.label, symbols=tuple(map(at, row.symbols)), required=at(row.required))

    tables = {name: tuple(map(addressed, getattr(part.summary, name))) for name in _SUMMARY_TABLES}
    return part.summary.model_copy(update={**tables, "lowest": at(part.summary.lowest)})


def record_of_part(record: Record, address: str) -> Record:
    """The part's steps, values, checks and attempts, without its address or title.

    It is a view for showing the part, and keeps the whole design's digest. A value that the part is handed keeps its
    `formula` and `inputs` in the symbols of the whole design.
    """
    part = next(part for part in record.parts if part.address == address)
    local = _Local(record, address)
    checks = tuple(local.check(check) for check in record.checks if local.has(check.step))
    verdict = "fail" if any(check.fails_design for check in checks) else "pass"
    steps = [step for step in record.steps if local.has(step.number)]
    attempts = [attempt for attempt in record.attempts if local.has(attempt.step)]
    changes = {
        "title": part.title,
        "verdict": "not rated" if record.verdict == "not rated" else verdict,
        "method_title": part.method_title,
        "method_scope": part.method_scope,
        "summary": part.summary or Summary(headline="", lowest=""),
        "parts": tuple(local.part(inner) for inner in record.parts if local.has(inner.address)),
        "steps": tuple(local.changed(step, "number", "title", part=local.name(f"{step.part}.")[:-1]) for step in steps),
        "values": {local.name(key): local.value(entry) for key, entry in record.values.items() if local.has(key)},
        "checks": checks,
        "attempts": tuple(
            local.changed(attempt, "step", "check", "cause", "change", decisions=local.keyed(attempt.decisions))
            for attempt in attempts
        ),
        "sensitivity": (),
    }
    return Record.model_construct(**{**{key: getattr(record, key) for key in Record.model_fields}, **changes})


class _Local:
    def __init__(self, record: Record, address: str) -> None:
        self._prefix = f"{address}."
        self._title = f"{title_of(record, address)}: "
        self._in_formula = partial(re.compile(rf"(?<![\w.]){re.escape(self._prefix)}").sub, "")

    def has(self, name: str) -> bool:
        return name.startswith(self._prefix)

    def name(self, text: str) -> str:
        """A symbol, number, name or message, as the part alone would have it."""
        return text.removeprefix(self._prefix).replace(self._title, "")

    def keyed(self, values: Mapping[str, Any]) -> dict[str, Any]:
        return {self.name(symbol): value for symbol, value in values.items() if self.has(symbol)}

    def changed(self, model: Any, *texts: str, **others: Any) -> Any:
        return model.model_copy(update={key: self.name(getattr(model, key)) for key in texts} | others)

    def part(self, part: PartRecord) -> Any:
        return self.changed(part, "address")

    def value(self, entry: ValueRecord) -> Any:
        changes: dict[str, Any] = {"warnings": tuple(map(self.name, entry.warnings))}
        if not entry.linked:
            changes["formula"] = self._in_formula(entry.formula)
            changes["condition"] = self._in_formula(entry.condition)
            changes["inputs"] = self._inputs(entry.inputs)
        return self.changed(entry, "symbol", "name", "step", "reason", **changes)

    def check(self, check: CheckRecord) -> Any:
        holds, inputs = self._in_formula(check.holds), self._inputs(check.inputs)
        remedies = tuple(map(self._remedy, check.remedies))
        return self.changed(check, "id", "step", "title", "message", holds=holds, inputs=inputs, remedies=remedies)

    def _remedy(self, remedy: RemedyRecord) -> Any:
        return self.changed(remedy, "advice")

    def _inputs(self, inputs: Mapping[str, Any]) -> dict[str, Any]:
        return {self.name(symbol): value for symbol, value in inputs.items()}
