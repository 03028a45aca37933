"""A train or a planetary set at a glance: its shafts, its stages, and the duty that they share."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from math import isclose

from ..engine.part_record import address_of, title_of, untitled
from ..engine.record import PartRecord, Record, SummaryRow, ValueRecord
from ..engine.values import at_most, format_number
from ..gears.gearing import Meshing, gearing_of
from ..inputs.errors import InputError

BEARING_COLUMNS = {"R_A": "Bearing A", "R_B": "Bearing B", "thrust": "Thrust"}
_SHAFT_COLUMNS = {"n": "Speed", "sense": "Sense", "T": "Torque", "P": "Power", **BEARING_COLUMNS}
_SAFETY_WORDS = re.compile(r"^Safety (factor )?(in|against) ")
_SET_MEMBERS = ("sun", "carrier", "ring", "planet")
_SET_ROLES = {"input": "input", "output": "output", "fixed": "held"}


@dataclass(frozen=True)
class ShaftLine:
    title: str
    cells: list[ValueRecord | str]  # under the table's headings


@dataclass(frozen=True)
class ShaftTable:
    title: str
    headings: list[str]
    lines: list[ShaftLine]

    def only(self, headings: Sequence[str]) -> "ShaftTable":
        """The table with these columns, less the columns and the lines that would be empty."""
        columns = [at for at in map(self.headings.index, headings) if any(line.cells[at] for line in self.lines)]
        lines = [ShaftLine(line.title, [line.cells[at] for at in columns]) for line in self.lines]
        return ShaftTable(self.title, [self.headings[at] for at in columns], [one for one in lines if any(one.cells)])


@dataclass(frozen=True)
class Factor:
    entry: ValueRecord
    row: SummaryRow
    place: str  # such as "contact, pinion"
    required: float
    governs: bool = False

    @property
    def share(self) -> float:
        """Of the required factor."""
        return float(self.entry.value) / self.required

    @property
    def too_low(self) -> bool:
        return not at_most(self.required, self.entry.value)


@dataclass(frozen=True)
class StageLine:
    part: PartRecord
    ratio: str
    roles: str  # which gears of a planetary set the messages call the pinion and the gear
    factors: list[Factor]  # the lowest, and any other that is nearer to its own required value

    @property
    def gears(self) -> str:
        return self.part.summary.headline if self.part.summary else ""


def whole_name(record: Record) -> str:
    """What the whole design is called: "train" or "set"."""
    return "train" if any(part.group == "stage" for part in record.parts) else "set"


def meshings_of(record: Record) -> dict[str, Meshing]:
    """By address. An edited record may have none that can be read, and still gets its report."""
    with suppress(InputError):
        return {meshing.address: meshing for stage in gearing_of(record) for meshing in stage.meshings}
    return {}


def roles_text(meshing: Meshing, where: str = "this mesh") -> str:
    """Which gears the method's pinion and gear are, where they have other names."""
    members = ("pinion", "ring" if meshing.roles[1] == "ring" else "gear")
    pairs = zip(members, meshing.roles, strict=True)
    renamed = [f"the {member} is the {role}" for member, role in pairs if member != role]
    return f"In {where}, {' and '.join(renamed)}." if renamed else ""


def shaft_table(record: Record, address: str = "") -> ShaftTable:
    """A train's shafts, or the members of the planetary set at `address`, with as much as the record knows."""
    if address or whole_name(record) == "set":
        headings = ["Speed", "Sense", "Torque"]
        return ShaftTable("Members", headings, list(_set_members(record, address))).only(headings)
    shafts = [part for part in record.parts if part.group == "shaft"]
    roles = {gear.shaft: "idler" for one in meshings_of(record).values() for gear in one.gears if gear.role == "idler"}
    roles |= {shafts[0].address: "input", shafts[-1].address: "output"}
    lines = []
    for shaft in shafts:
        title = f"{shaft.title}, {roles[shaft.address]}" if shaft.address in roles else shaft.title
        lines.append(ShaftLine(title, [record.values.get(f"{shaft.address}.{name}", "") for name in _SHAFT_COLUMNS]))
    headings = list(_SHAFT_COLUMNS.values())
    return ShaftTable("Shafts", headings, lines).only(headings)


def stage_lines(record: Record) -> list[StageLine]:
    """A line for each stage, or each mesh of a set alone. The factor that has least to spare governs."""
    parts = [part for part in record.parts if part.group != "shaft" and "." not in part.address]
    factors = list(_factors(record))
    least = min((factor.share for factor in factors), default=0.0)
    lines = []
    for number, part in enumerate(parts, 1):
        own = [factor for factor in factors if factor.entry.symbol.startswith(f"{part.address}.")]
        shown = []
        if own:
            lowest = min(own, key=lambda factor: factor.entry.value)
            tightest = min(own, key=lambda factor: factor.share)
            shown = [lowest] * (lowest is not tightest) + [replace(tightest, governs=isclose(tightest.share, least))]
        if shown or part.summary:
            lines.append(StageLine(part, _ratio(record, number), _set_roles(record, part), shown))
    return lines


def shared_rows(record: Record, rows: Iterable[SummaryRow]) -> list[SummaryRow]:
    """The rows, where what holds for every mesh alike stands once, without a stage's name."""
    meshes = mesh_addresses(record)
    kept: dict[object, SummaryRow] = {}
    for row in rows:
        address = address_of(row.symbols[0])
        names = tuple(symbol.rpartition(".")[2] for symbol in row.symbols)
        values = [record.values[symbol].value for symbol in row.symbols]
        if address and all(_values(record, mesh, names) == values for mesh in meshes):
            kept.setdefault(names, row.model_copy(update={"label": untitled(record, address, row.label)}))
        else:
            kept[row] = row
    return list(kept.values())


def mesh_addresses(record: Record) -> list[str]:
    """The parts that are one pair of gears each."""
    holders = {address_of(part.address) for part in record.parts}
    return [part.address for part in record.parts if part.group != "shaft" and part.address not in holders]


def named_together(record: Record, addresses: Iterable[str]) -> str:
    """Such as "Stage 1, Stage 2", or "Every stage"."""
    listed = list(dict.fromkeys(addresses))
    if len(listed) > 1 and listed == mesh_addresses(record):
        return "Every stage" if whole_name(record) == "train" else "Both meshes"
    titles = [title_of(record, address) for address in listed if address]
    if len(titles) > 1:
        titles = [title.replace(": ", "’s ").capitalize() for title in titles]
    return ", ".join(titles)


def _values(record: Record, address: str, names: Sequence[str]) -> list[object]:
    entries = (record.values.get(f"{address}.{name}") for name in names)
    return [entry and entry.value for entry in entries]


def _set_members(record: Record, address: str) -> Iterator[ShaftLine]:
    prefix = f"{address}." if address else ""
    values = {
        symbol.removeprefix(prefix): entry for symbol, entry in record.values.items() if symbol.startswith(prefix)
    }
    roles = {values[symbol].value: role for symbol, role in _SET_ROLES.items() if symbol in values}
    for member in _SET_MEMBERS:
        speed, sense = values.get(f"n_{member}"), ""
        if speed and speed.value and "n_in" in values:
            is_alike = (float(speed.value) > 0) == (float(values["n_in"].value) > 0)
            sense = "as the input" if is_alike else "against the input"
        title = f"{member}, {roles[member]}" if member in roles else member
        yield ShaftLine(title.capitalize(), [speed or "", sense, values.get(f"T_{member}", "")])


def _factors(record: Record) -> Iterator[Factor]:
    meshings = meshings_of(record)
    for row in record.summary.safety:
        address = address_of(row.symbols[0])
        for at, symbol in enumerate(row.symbols):
            entry = record.values[symbol]
            place = _SAFETY_WORDS.sub("", untitled(record, address, entry.name))
            if address in meshings and len(row.symbols) > 1:
                place = f"{place.rpartition(', ')[0]}, {meshings[address].roles[at]}"
            yield Factor(entry, row, place, float(record.values[row.required].value))


def _set_roles(record: Record, part: PartRecord) -> str:
    for address, meshing in meshings_of(record).items():
        if "sun" in meshing.roles and part.address in (address, address_of(address)):
            return roles_text(meshing, "the sun’s mesh")
    return ""


def _ratio(record: Record, number: int) -> str:
    """The input speed of a train's stage to its output speed."""
    before, after = (record.values.get(f"shaft{each}.pace") for each in (number, number + 1))
    if not (before and after and before.value and after.value):
        return ""
    ratio = float(before.value) / float(after.value)
    return f"{format_number(ratio)}:1" if ratio >= 1 else f"1:{format_number(1 / ratio)}"
