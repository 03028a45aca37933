"""One part of a composed design as a record of its own, under its own symbols."""

import re
from collections.abc import Mapping
from functools import partial
from typing import Any

from .record import CheckRecord, PartRecord, Record, RemedyRecord, Summary, ValueRecord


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
        titles = {part.address: part.title for part in record.parts}
        names = address.split(".")
        path = [".".join(names[: count + 1]) for count in range(len(names))]
        self._prefix = f"{address}."
        self._title = "".join(f"{titles[each]}: " for each in path)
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
