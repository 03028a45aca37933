"""Rates a record's own decisions by the present rules, and says whether its results stand."""

from dataclasses import dataclass, replace
from typing import Any

from ..designing import Job, RulesFolder, method_for
from ..engine.givens import Given, admit, read_entries, spellings, values_of
from ..engine.method import Method
from ..engine.record import Record, ValueRecord
from ..engine.results_digest import substance
from ..engine.scope import Scope, as_type
from ..engine.values import NoValueError, Value
from ..engine.walk import Walk
from ..inputs.errors import InputError
from .comparing import Difference, diff
from .leaves import Mismatch, Place, same


@dataclass(frozen=True)
class Rerating:
    moved: list[Mismatch]  # the recorded values, and the verdict, that the present rules do not give
    reworded: list[Mismatch]
    new_warnings: tuple[str, ...]
    difference: Difference


def rerated(record: Record, rules: RulesFolder) -> Record:
    """What the present rules give for the record's problem, with each decision taken as it was then.

    Raises InputError if they cannot read the problem, or do not allow one of the decisions.
    """
    job = _job_of(record, rules)
    walk = Walk(job.method, job.givens, _decisions_to_hold(job, record))
    while not walk.finished:
        walk.next()
    return job.record(walk)


def _job_of(record: Record, rules: RulesFolder) -> Job:
    """An entry that today's reader questions keeps the value that it was read as. The question becomes a warning."""
    method = method_for(record.problem, rules=rules)
    readable = record.problem
    as_recorded: dict[str, Given] = {}
    while True:
        try:
            return Job(record.problem, method, read_entries(readable, method) | as_recorded)
        except InputError as error:
            section, _, key = error.field.partition(".")
            entries = [entry for entry in record.values.values() if entry.field == error.field]
            if not entries or any(e.symbol not in method.rules for e in entries):
                raise
            for entry in entries:
                doubt = (
                    f"{key} was read as {entry.name.lower()} = {entry.text()}. Today it is questioned: {error.problem}"
                )
                value = _admitted(method, entry)
                as_recorded[entry.symbol] = Given(value, entry.field, entry.typed, entry.reason, entry.pinned, doubt)
            rest = {name: raw for name, raw in getattr(readable, section).items() if name != key}
            readable = readable.model_copy(update={section: rest})


def compare(record: Record, rated: Record) -> Rerating:
    """Compare a record with its `rerated` twin. Values that only the twin has do not count."""
    moved, reworded = [], []
    if record.verdict != rated.verdict:
        moved.append(Mismatch(("verdict",), record.verdict, rated.verdict))
    if record.summary.headline != rated.summary.headline:
        reworded.append(Mismatch(("summary", "headline"), record.summary.headline, rated.summary.headline))
    for symbol, entry in record.values.items():
        twin = rated.values.get(symbol)
        mismatch = Mismatch(("values", symbol, "value"), entry.value, twin.value if twin else None)
        if twin is None or not _agrees(entry, twin):
            moved.append(mismatch)
        elif not same(entry.value, twin.value):
            reworded.append(mismatch)
    rated_sizes = _sizes(rated)
    for place, size in _sizes(record).items():
        if not same(size, rated_sizes.get(place)):
            moved.append(Mismatch(place, size, rated_sizes.get(place)))
    return Rerating(moved, reworded, new_warnings(record, rated), _without_added_values(diff(record, rated)))


def new_warnings(earlier: Record, later: Record) -> tuple[str, ...]:
    """What the later record warns of and the earlier did not. A warning in other words is not new."""
    unmet_before = {check.id for check in earlier.checks if not check.passed and check.severity != "advice"}
    found = []
    for check in later.checks:
        if not check.passed and check.severity != "advice" and check.id not in unmet_before:
            found.append(check.message)
    for symbol, entry in later.values.items():
        before = _cautions(earlier.values[symbol]) if symbol in earlier.values else ()
        if len(_cautions(entry)) > len(before):
            found += [text for text in _cautions(entry) if text not in before]
    return tuple(dict.fromkeys(found))


def _sizes(record: Record) -> dict[Place, float]:
    """The geometry from which the gears are drawn and cut, by its place in the record."""
    sizes: dict[Place, float] = {("summary", "geometry", key): size for key, size in record.summary.geometry.items()}
    for part in record.parts:
        for key, size in part.summary.geometry.items() if part.summary else ():
            sizes["parts", part.address, "summary", "geometry", key] = size
    return sizes


def _cautions(entry: ValueRecord) -> tuple[str, ...]:
    return (*entry.warnings, *entry.unconfirmed)


def _agrees(entry: ValueRecord, twin: ValueRecord) -> bool:
    if entry.unit != twin.unit:
        return False
    return same(entry.value, twin.value) or same(substance(entry), substance(twin))


def _decisions_to_hold(job: Job, record: Record) -> dict[str, Value]:
    """The recorded decisions that the present rules would take otherwise. The rest keep their reasons and remarks."""
    method, given = job.method, values_of(job.givens)
    remedied = {symbol for remedy in method.remedies.values() if remedy.spec.automatic for symbol in remedy.symbols}
    held: dict[str, Value] = {}
    scope = Scope(method, given)
    for symbol, rule in method.rules.items():
        entry = record.values.get(symbol)
        if entry is None or symbol in given:
            continue
        was_decided = rule.spec.decision or (entry.origin == "chosen" and symbol in remedied)
        if was_decided and not same(scope.find(symbol), entry.value):
            held[symbol] = _admitted(method, entry)
            scope = scope.branch(given, dict(held), [symbol])
    return held


def _admitted(method: Method, entry: ValueRecord) -> Value:
    rule = method.rules[entry.symbol]
    try:
        value = as_type(rule, entry.value)
        admit(method, rule, value)
        if isinstance(value, str) and rule.allowed and value not in spellings(method, rule.symbol).values():
            raise InputError(f"{value} is not among its options")
    except (InputError, NoValueError) as error:
        raise InputError(f"the recorded decision is not allowed: {error}", field=entry.symbol) from None
    return value


def _without_added_values(found: Difference) -> Difference:
    kept: dict[str, Any] = {}
    for group in ("inputs", "decisions", "safety", "results", "others"):
        kept[group] = tuple(change for change in getattr(found, group) if change.before is not None)
    return replace(found, notes=(), **kept)
