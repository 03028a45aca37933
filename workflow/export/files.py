"""From a design record to the files of its outlines."""

import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from ..engine.record import Record
from ..engine.values import format_value
from ..gears.gearing import gearing_of
from ..gears.mesh import Mesh
from ..gears.meshes import mesh_of
from ..inputs.errors import InputError
from ..inputs.files import safe_name, write_atomic
from ..inputs.names import match_name
from ..inputs.quantities import read_quantity
from ..inputs.units import convert, unit_of
from .formats import WRITERS, Shape, Sheet
from .notes import notes_on
from .parts import check_bore, check_teeth, with_backlash
from .shapes import shapes_of, tolerance_of
from .train import LAYOUT, train_outlines

Length = float | str  # a text such as "0.1 mm", or a bare number in the problem's units
Bores = Length | tuple[Length | None, Length | None] | Mapping[str, Length | None] | None

FORMATS = tuple(WRITERS)


@dataclass(frozen=True)
class Outlines:
    """The gears, ready to be written. `notes` say what was drawn; `warnings`, what to look at before cutting."""

    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    passes: bool  # whether the design passes its checks, and its record matches its digest
    _sheets: dict[str, Sheet] = field(repr=False)

    @property
    def parts(self) -> tuple[str, ...]:
        """The names of the files' parts: "pinion"; then "gear", "ring" or "rack"; and "pair".

        A train or a planetary set has these under each stage's address, as in "stage2.pinion", and then "layout".
        """
        return tuple(self._sheets)

    def part_named(self, name: str) -> str:
        """The one of `parts` that `name` stands for. "gear" is taken for a ring or a rack too."""
        if LAYOUT in self.parts:
            return match_name(name, self.parts, "part")
        _, mate, _ = self.parts
        return match_name(name, {part: part for part in self.parts} | {"gear": mate}, "part")

    def content(self, part: str, format: str = "dxf") -> bytes:
        """The file of one member by itself, of a "pair" in mesh or of the "layout", as "dxf" or "svg"."""
        return WRITERS[match_name(format, FORMATS, "format")](self._sheets[self.part_named(part)])

    def write(self, out: str | PathLike[str], name: str, formats: Iterable[str] = FORMATS) -> list[Path]:
        """Write NAME.PART.dxf and NAME.PART.svg for each of `parts` into the folder `out`."""
        listed = [formats] if isinstance(formats, str) else formats
        suffixes = dict.fromkeys(match_name(format, FORMATS, "format") for format in listed)
        files = {
            Path(out) / f"{safe_name(name)}.{part}.{suffix}": self.content(part, suffix)
            for suffix in suffixes
            for part in self._sheets
        }
        for path, content in files.items():
            write_atomic(path, content)
        return list(files)


def export(
    record: Record,
    out: str | PathLike[str],
    *,
    backlash: Length | None = None,
    bore: Bores = None,
    formats: Iterable[str] = FORMATS,
    name: str | None = None,
) -> list[Path]:
    """Write `outlines(record)` into the folder `out`, under `name` or the design's title.

    Its warnings are issued through Python's `warnings`.
    """
    drawn = outlines(record, backlash=backlash, bore=bore)
    for message in drawn.warnings:
        warnings.warn(message, stacklevel=2)
    return drawn.write(out, name or record.title, formats)


def outlines(record: Record, *, backlash: Length | None = None, bore: Bores = None) -> Outlines:
    """Every gear's outline at 1:1 in the problem's units.

    `backlash` is each mesh's total, along the working pitch circles in the transverse section.
    `bore` maps the name of a gear, or of a train's shaft, to a diameter. For a pair it may also be one diameter for
    both gears, or (pinion, gear) with None for a solid blank. A ring or a rack has none.
    """
    is_composed = any(part.summary for part in record.parts)
    if not (record.summary.geometry or is_composed):
        raise InputError("this design has no tooth geometry to export", field="summary.geometry")
    scale = _Scale(unit_of("length", record.problem.units or record.units))
    return (_of_train if is_composed else _of_pair)(record, scale, scale.read(backlash, "backlash"), bore)


@dataclass(frozen=True)
class _Scale:
    """Between the problem's unit of length and the millimetres in which the outlines are worked out."""

    unit: str

    def read(self, typed: Length | None, name: str) -> float | None:
        try:
            return None if typed is None else read_quantity(typed, "mm", bare_unit=self.unit)
        except InputError as error:
            raise error.at(field=name) from None

    def show(self, millimetres: float) -> str:
        return format_value(millimetres / convert(1.0, self.unit, "mm"), self.unit, 5 if millimetres >= 1 else 3)

    def sheet(self, record: Record, part: str, shapes: Iterable[Shape], remarks: Iterable[str]) -> Sheet:
        size, description = convert(1.0, self.unit, "mm"), " ".join([*remarks, f"Design {record.digest}."])
        return Sheet(f"{record.title}: {part}", description, self.unit, [shape.divided(size) for shape in shapes])


def _of_pair(record: Record, scale: _Scale, backlash: float | None, bore: Bores) -> Outlines:
    pair, backlash_note = with_backlash(mesh_of(record.summary.geometry), backlash, scale.show)
    tolerance = tolerance_of(pair.pinion)
    cautions = list(_record_warnings(record))
    passes = not cautions
    bores = []
    for member, typed in zip(pair.members, _bores_of_pair(pair, bore), strict=True):
        bores.append(scale.read(typed, f"{member.name} bore"))
        if bores[-1] is not None:
            cautions += check_bore(member, bores[-1], scale.show)
    parts = shapes_of(pair, bores, tolerance)
    cautions += check_teeth(pair, scale.show)
    notes = (*notes_on(pair, tolerance, scale.show), backlash_note)
    sheets = {part: scale.sheet(record, part, shapes, [*notes, *cautions]) for part, shapes in parts.items()}
    return Outlines(notes, tuple(cautions), passes, sheets)


def _bores_of_pair(pair: Mesh, bore: Bores) -> Sequence[Length | None]:
    if isinstance(bore, Mapping):
        names = {member.name: member.name for member in pair.members} | {"gear": pair.gear.name}
        named = {match_name(name, names, "gear"): typed for name, typed in bore.items()}
        return [named.get(member.name) for member in pair.members]
    bores = bore if isinstance(bore, tuple | list) else (bore, bore)
    if len(bores) != 2:
        raise InputError("give one diameter for both gears, or two: the pinion's and the gear's", field="bore")
    return bores


def _of_train(record: Record, scale: _Scale, backlash: float | None, bore: Bores) -> Outlines:
    if not isinstance(bore, Mapping) and bore not in (None, (None, None)):
        example = gearing_of(record)[0].gears[0].name
        raise InputError(f'this design has several meshes, so name each gear: --bore "{example}=1 in"', field="bore")
    bores = {}
    for name, typed in bore.items() if isinstance(bore, Mapping) else ():
        if (diameter := scale.read(typed, f"{name} bore")) is not None:
            bores[name] = diameter
    drawn, cautions = train_outlines(record, backlash, bores, scale.show), list(_record_warnings(record))
    sheets = {}
    for part, shapes in drawn.shapes.items():
        sheets[part] = scale.sheet(record, part, shapes, [*cautions, *drawn.remarks[part]])
    return Outlines(tuple(drawn.notes), (*cautions, *drawn.warnings), not cautions, sheets)


def _record_warnings(record: Record) -> Iterator[str]:
    if record.digest != record.content_digest():
        yield "The record does not match its digest: it was edited, and these may not be the gears that were rated."
    if record.verdict == "fail":
        yield "This design fails its checks: do not make these gears for this duty."
    if record.verdict == "not rated":
        yield "No strength was rated for these gears."
