"""What differs between two designs: the causes first, then their effects."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ..designing import RulesFolder, design
from ..engine.part_record import addressed_summary
from ..engine.record import CheckRecord, Record, ValueRecord
from ..engine.storage import RECORD_SUFFIX
from ..engine.values import Value, is_number
from ..inputs.errors import InputError
from ..inputs.files import read_bytes
from ..inputs.names import either
from ..inputs.text import decode, parse_toml
from ..inputs.typography import shown
from ..inputs.units import System, convert, unit_of
from .addresses import split_typed
from .describing import FileChange, file_changes, told_apart
from .leaves import is_whole, same
from .opening import RecordSource, is_pdf, load_record

CheckState = Literal["passes", "fails", "warns", "advises", "absent"]
_UNMET: dict[str, CheckState] = {"fail": "fails", "warning": "warns", "advice": "advises"}


@dataclass(frozen=True)
class Change:
    symbol: str
    name: str
    before: Value | None  # None where that design has no such value
    after: Value | None
    unit: str
    before_text: str
    after_text: str
    percent: float | None = None
    note: str = ""  # a change in where the value comes from, or in its reason


@dataclass(frozen=True)
class CheckChange:
    id: str
    title: str
    before: CheckState
    after: CheckState
    message: str


@dataclass(frozen=True)
class Difference:
    titles: tuple[str, str]
    methods: tuple[str, str]
    verdicts: tuple[str, str]
    headlines: tuple[str, str]
    inputs: tuple[Change, ...]  # the duty and the pins
    decisions: tuple[Change, ...]  # those left to the method
    files: tuple[FileChange, ...]
    safety: tuple[Change, ...]
    results: tuple[Change, ...]  # those of the design's summary
    others: tuple[Change, ...]
    checks: tuple[CheckChange, ...]
    notes: tuple[str, ...]

    @property
    def effects(self) -> tuple[Change, ...]:
        return (*self.safety, *self.results, *self.others)

    @property
    def unchanged(self) -> bool:
        pairs = (self.titles, self.methods, self.verdicts)
        changes = (self.inputs, self.decisions, self.files, self.effects, self.checks)
        return all(one == other for one, other in pairs) and not any(changes)


def diff(a: RecordSource, b: RecordSource, *, rules: RulesFolder = None, part: str = "") -> Difference:
    """Compare two records, PDF reports or problem files, in the units of the first.

    A problem file is designed first, with `rules`. `part`, such as "stage2", keeps to that part's values and checks.
    """
    first, second = _record_or_design(a, rules), _record_or_design(b, rules)
    prefix = _prefix_of(part, first, second) if part else ""
    one_method = first.problem.method == second.problem.method and first.problem.kind == second.problem.kind
    groups: dict[str, list[Change]] = {name: [] for name in ("inputs", "decisions", "safety", "results", "others")}
    places = _summary_places(first) | _summary_places(second)
    for before, after in _counterparts(first, second, one_method):
        if (change := _change(before, after, _system(first))) and change.symbol.startswith(prefix):
            entries = [entry for entry in (before, after) if entry]
            if any(entry.origin == "given" for entry in entries):
                groups["inputs"].append(change)
            elif any(entry.decision or entry.origin in ("chosen", "default") for entry in entries):
                groups["decisions"].append(change)
            else:
                groups[places.get(entries[-1].symbol, "others")].append(change)
    groups["safety"].sort(key=lambda change: change.symbol != first.summary.lowest)
    return Difference(
        titles=(first.title, second.title),
        methods=(first.problem.label, second.problem.label),
        verdicts=(first.verdict, second.verdict),
        headlines=(first.summary.headline, second.summary.headline),
        files=file_changes(first, second) if one_method else (),
        checks=tuple(check for check in _check_changes(first, second) if check.id.startswith(prefix)),
        notes=tuple(_notes(first, second, one_method, prefix)),
        **{name: tuple(changes) for name, changes in groups.items()},
    )


def _record_or_design(source: RecordSource, rules: RulesFolder) -> Record:
    if isinstance(source, Record):
        return source
    path = Path(source)
    data = read_bytes(path)
    if is_pdf(data) or path.name.endswith(RECORD_SUFFIX) or _holds_record(decode(data, str(path))):
        return load_record(data, str(path))
    return design(path, rules=rules)


def _prefix_of(part: str, first: Record, second: Record) -> str:
    """What the symbols of a part that either design has begin with."""
    parts = tuple({each.address: each for each in (*first.parts, *second.parts)}.values())
    address, rest = split_typed(first.model_copy(update={"parts": parts}), part)
    if rest or not address:
        advice = f"choose {either([each.address for each in parts])}" if parts else "they are single pairs"
        raise InputError(f"these designs have no part {shown(part)}; {advice}", field="part")
    return f"{address}."


def _holds_record(text: str) -> bool:
    try:
        return "format" in parse_toml(text, "", strict=True)
    except InputError:
        return "\nformat = " in text  # a record that was cut short, or a problem file with loose syntax


def _system(record: Record) -> System:
    return record.problem.units or record.units


def _summary_places(record: Record) -> dict[str, str]:
    places: dict[str, str] = {}
    for summary in (record.summary, *filter(None, map(addressed_summary, record.parts))):
        rows = (*summary.found, *summary.design, *summary.results)
        places |= {symbol: "results" for row in rows for symbol in row.symbols}
        places |= {symbol: "safety" for row in summary.safety for symbol in row.symbols} | {summary.lowest: "safety"}
    return places


def _counterparts(
    first: Record, second: Record, one_method: bool
) -> Iterator[tuple[ValueRecord | None, ValueRecord | None]]:
    """Between methods one symbol can mean two things, so values pair up only if their names agree."""
    if one_method:
        yield from ((first.values.get(symbol), second.values.get(symbol)) for symbol in first.values | second.values)
        return
    if first.summary.lowest or second.summary.lowest:
        yield first.values.get(first.summary.lowest), second.values.get(second.summary.lowest)
    unpaired = {symbol: entry for symbol, entry in second.values.items() if symbol != second.summary.lowest}
    for entry in (entry for symbol, entry in first.values.items() if symbol != first.summary.lowest):
        namesakes = [other for other in unpaired.values() if other.name.casefold() == entry.name.casefold()]
        if namesakes:
            yield entry, unpaired.pop(min(namesakes, key=lambda other: other.symbol != entry.symbol).symbol)
        elif entry.origin == "given":
            yield entry, None
    yield from ((None, entry) for entry in unpaired.values() if entry.origin == "given")


def _change(before: ValueRecord | None, after: ValueRecord | None, system: System) -> Change | None:
    lead = next(entry for entry in (before, after) if entry)
    unit = unit_of(lead.quantity, system) if lead.quantity else lead.unit
    (old, old_unit), (new, new_unit) = _in_unit(before, unit), _in_unit(after, unit)
    note = _note(before, after) if before and after else ""
    equal = same(old, new) and old_unit == new_unit
    if equal and not note:
        return None
    percent = _percent(old, new) if old_unit == new_unit and not equal else None
    if before and after and before.symbol != after.symbol:
        note = "; ".join(filter(None, (f"{after.symbol} in B", note)))
    texts = told_apart(old, old if equal else new, old_unit, new_unit)
    return Change(lead.symbol, lead.name, old, new, unit, *texts, percent, note)


def _percent(old: Value | None, new: Value | None) -> float | None:
    """None unless both are positive numbers: across zero a ratio means nothing."""
    numbers = [float(value) for value in (old, new) if value and is_number(value) and float(value) > 0]
    return 100 * (numbers[1] / numbers[0] - 1) if len(numbers) == 2 else None


def _in_unit(entry: ValueRecord | None, unit: str) -> tuple[Value | None, str]:
    if entry is None:
        return None, unit
    try:
        if isinstance(entry.value, float):
            return convert(entry.value, entry.unit, unit), unit
    except InputError:
        pass  # two methods measure it differently, so it keeps its own unit
    return entry.value, entry.unit


def _note(before: ValueRecord, after: ValueRecord) -> str:
    reason = f": {after.reason}" if after.reason else ""
    if before.origin != "given" and after.origin == "given":
        return f"now {'pinned' if after.pinned else 'given'}{reason}"
    if before.origin == "given" and after.origin != "given":
        return f"no longer {'pinned' if before.pinned else 'given'}"
    if before.origin == "given" and before.reason != after.reason:
        return f"new reason{reason}" if reason else "its reason is gone"
    return ""


def _check_changes(first: Record, second: Record) -> Iterator[CheckChange]:
    before, after = ({check.id: check for check in record.checks} for record in (first, second))
    for name, check in (before | after).items():
        states = _state(before.get(name)), _state(after.get(name))
        if states[0] != states[1] and set(states) != {"passes", "absent"}:
            yield CheckChange(name, check.title, *states, after[name].message if name in after else "")


def _state(check: CheckRecord | None) -> CheckState:
    return "absent" if check is None else "passes" if check.passed else _UNMET[check.severity]


def _notes(first: Record, second: Record, one_method: bool, prefix: str) -> Iterator[str]:
    if prefix:
        yield f"Only the values and checks of {prefix[:-1]} are compared. The verdicts are those of the whole designs."
    for label, record in (("A", first), ("B", second)):
        if not is_whole(record):
            yield f"{label} was edited after it was made; `pitchline verify` shows where."
    if not one_method:
        yield "The methods differ: only the inputs, the lowest safety factor and values of the same name are compared."
    if _system(first) != _system(second):
        yield f"B is in {_system(second).upper()} units; its values are shown in A's."
    if first.made_with != second.made_with:
        yield f"A was made with {first.made_with}, and B with {second.made_with}."
