"""The sections of a train's or a planetary set's report: one for each stage and mesh, without what an earlier has."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ..engine.part_record import addressed_summary, record_of_part, title_of
from ..engine.record import PartRecord, Record, StepRecord, Summary, SummaryRow, ValueRecord
from ..gears.gearing import Meshing
from .stage_tables import meshings_of, roles_text


@dataclass(frozen=True)
class Repeat:
    """What a step has in common with the steps of earlier stages or shafts, each of which is named by its number."""

    step: str = ""  # the whole step is as this one
    why: bool = False  # its purpose has been explained
    duty_step: str = ""
    duty: Sequence[ValueRecord] = ()  # the entries that are as in `duty_step`
    tables: Mapping[str, str] = field(default_factory=dict)  # by a table's name, the step that read the same cells


@dataclass(frozen=True)
class Section:
    part: PartRecord
    title: str
    summary: Summary | None  # in the whole design's symbols
    roles: str  # which gears the method's pinion and gear are, where they have other names
    steps: list[tuple[StepRecord, Repeat]]


@dataclass(frozen=True)
class ShopTable:
    address: str
    title: str
    members: tuple[str, ...]
    rows: list[SummaryRow]
    note: str


def own_steps(record: Record) -> list[tuple[StepRecord, Repeat]]:
    """The steps of the whole design and of its shafts. A step that every shaft takes is explained for the first."""
    shafts = {part.address for part in record.parts if part.group == "shaft"}
    used = {entry.step for entry in record.values.values()} | {check.step for check in record.checks}
    steps = []
    purposes: set[str] = set()
    for step in record.steps:
        if not step.part:
            steps.append((step, Repeat()))
        elif step.part in shafts and step.number in used:
            steps.append((step, Repeat(why=step.why in purposes)))
            purposes.add(step.why)
    return steps


def sections_of(record: Record) -> list[Section]:
    """A section for each stage and mesh that has any steps."""
    meshings, repeats, sections = meshings_of(record), _Repeats(record), []
    for part in record.parts:
        if part.group != "shaft" and (steps := list(repeats.steps_of(part.address))):
            roles = roles_text(meshings[part.address]) if part.address in meshings else ""
            sections.append(Section(part, title_of(record, part.address), addressed_summary(part), roles, steps))
    return sections


def shop_tables(record: Record) -> list[ShopTable]:
    """A table for each mesh. A gear that is in two stands in the first."""
    summaries = {part.address: addressed_summary(part) for part in record.parts}
    first_listed: dict[str, tuple[Meshing, dict[str, ValueRecord]]] = {}
    tables = []
    for meshing in meshings_of(record).values():
        summary = summaries[meshing.address]
        if summary is None or not summary.shop:
            continue
        rows = [_with_role(row, summary.members, meshing.roles) for row in summary.shop]
        members = [gear.role + f", {gear.count} of them" * (gear.count > 1) for gear in meshing.gears]
        table = ShopTable(meshing.address, meshing.title, tuple(members), rows, roles_text(meshing))
        for at, gear in enumerate(meshing.gears):
            data = _data_of(record, rows, at, gear.role)
            if gear.name in first_listed:
                table = _without_gear(table, meshing, data, *first_listed[gear.name])
            first_listed.setdefault(gear.name, (meshing, data))
        tables.append(table)
    return tables


class _Repeats:
    """Remembers what the sections so far have printed."""

    def __init__(self, record: Record) -> None:
        self._record = record
        self._steps: dict[str, str] = {}
        self._purposes: set[str] = set()
        self._duties: list[tuple[str, list[ValueRecord]]] = []
        self._readings: dict[tuple[str, frozenset[tuple[int, int]]], StepRecord] = {}

    def steps_of(self, address: str) -> Iterator[tuple[StepRecord, Repeat]]:
        alone = record_of_part(self._record, address)
        for at, local in enumerate(step for step in alone.steps if not step.part):
            step = next(step for step in self._record.steps if step.number == f"{address}.{local.number}")
            entries = alone.values_of(local.number)
            checks = [check for check in alone.checks if check.step == local.number]
            first = self._steps.setdefault(repr((local, entries, checks)), step.number)
            # A failure or a warning is spelled out wherever it arises.
            is_quiet = all(check.passed for check in checks) and not any(entry.warnings for entry in entries)
            if first != step.number and is_quiet:
                yield step, Repeat(step=first)
                continue
            duty_step, duty = self._same_duty(step, entries) if at == 0 else ("", [])
            yield step, Repeat("", step.why in self._purposes, duty_step, duty, self._same_tables(step))
            if entries or checks:
                self._purposes.add(step.why)

    def _same_duty(self, step: StepRecord, entries: list[ValueRecord]) -> tuple[str, list[ValueRecord]]:
        """The earlier stage's first step that has most of these inputs, and those."""
        inputs = [entry for entry in entries if entry.origin in ("given", "default") and not entry.warnings]
        number, earlier = max(self._duties, key=lambda duty: sum(one in duty[1] for one in inputs), default=("", []))
        self._duties.append((step.number, [entry for entry in inputs if entry not in earlier]))
        return number, [self._record.values[f"{step.part}.{entry.symbol}"] for entry in inputs if entry in earlier]

    def _same_tables(self, step: StepRecord) -> dict[str, str]:
        cells = [cell for entry in self._record.values_of(step.number) for cell in entry.cells]
        same = {}
        for name in {cell.table for cell in cells}:
            read = frozenset((cell.row, cell.column) for cell in cells if cell.table == name)
            first = self._readings.setdefault((name, read), step)
            if first.part != step.part:
                same[name] = first.number
        return same


def _with_role(row: SummaryRow, members: Sequence[str], roles: Sequence[str]) -> SummaryRow:
    """A row that is one member's alone ends with its name."""
    stem, _, member = row.label.rpartition(", ")
    if len(row.symbols) == 1 and stem and member in members:
        return row.model_copy(update={"label": f"{stem}, {roles[members.index(member)]}"})
    return row


def _data_of(record: Record, rows: Sequence[SummaryRow], at: int, role: str) -> dict[str, ValueRecord]:
    """One gear's own entries, by what they are."""
    data = {}
    for row in rows:
        if len(row.symbols) > 1:
            data[row.label] = record.values[row.symbols[at]]
        elif row.label.endswith(f", {role}"):
            data[row.label.removesuffix(f", {role}")] = record.values[row.symbols[0]]
    return data


def _without_gear(
    table: ShopTable,
    meshing: Meshing,
    data: Mapping[str, ValueRecord],
    first: Meshing,
    listed: Mapping[str, ValueRecord],
) -> ShopTable:
    """The table without a gear that the `first` mesh has `listed`. Whatever this mesh has otherwise is kept."""
    at = next(at for at, gear in enumerate(meshing.gears) if gear in first.gears)
    role, symbols = meshing.roles[at], {entry.symbol for entry in data.values()}
    rows = []
    for row in table.rows:
        if others := tuple(symbol for symbol in row.symbols if symbol not in symbols):
            rows.append(row.model_copy(update={"symbols": others}))
    for label, entry in data.items():
        if label in listed and listed[label].text(8) != entry.text(8):
            rows.append(SummaryRow(label=f"{label}, as this mesh has the {role}", symbols=(entry.symbol,)))
    title = f"{table.title}: {table.members[1 - at]}"
    return ShopTable(table.address, title, (), rows, f"{table.note} The {role} is listed under {first.title}.")
