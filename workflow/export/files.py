"""From a design record to the files of its outlines."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from ..engine.record import Record
from ..engine.values import format_value
from ..gears.curves import moved
from ..gears.mesh import Mesh
from ..gears.meshes import mesh_of
from ..gears.rack_form import Rack
from ..gears.rack_mesh import RackMesh
from ..gears.ring_form import Ring
from ..inputs.errors import InputError
from ..inputs.files import safe_name, write_atomic
from ..inputs.names import match_name
from ..inputs.quantities import read_quantity
from ..inputs.units import convert, unit_of
from .formats import WRITERS, Shape, Sheet
from .notes import notes_on
from .parts import check_bore, check_teeth, with_backlash

Length = float | str  # a text such as "0.1 mm", or a bare number in the problem's units
Bores = Length | tuple[Length | None, Length | None] | None

FORMATS = tuple(WRITERS)
CHORD_TOLERANCE = 0.001  # mm, or modules if that is less


@dataclass(frozen=True)
class Outlines:
    """Both gears, ready to be written. `notes` say what was drawn; `warnings`, what to look at before cutting."""

    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    passes: bool  # whether the design passes its checks, and its record matches its digest
    _sheets: dict[str, Sheet] = field(repr=False)

    @property
    def parts(self) -> tuple[str, ...]:
        """The names of the files' parts: "pinion"; then "gear", "ring" or "rack"; and "pair"."""
        return tuple(self._sheets)

    def part_named(self, name: str) -> str:
        """The one of `parts` that `name` stands for. "gear" is taken for a ring or a rack too."""
        _, mate, _ = self.parts
        return match_name(name, {part: part for part in self.parts} | {"gear": mate}, "part")

    def content(self, part: str, format: str = "dxf") -> bytes:
        """The file of one member by itself, or of the "pair" in mesh, as "dxf" or "svg"."""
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
    """Both gears' outlines at 1:1 in the problem's units.

    `backlash` is the pair's total, along the working pitch circles in the transverse section.
    `bore` is one diameter for both gears, or (pinion, gear) with None for a solid blank. A ring or a rack has none.
    """
    if not record.summary.geometry:
        raise InputError("this design has no tooth geometry to export", field="summary.geometry")
    unit = unit_of("length", record.problem.units or record.units)
    size = convert(1.0, unit, "mm")

    def show(millimetres: float) -> str:
        return format_value(millimetres / size, unit, 5 if millimetres >= 1 else 3)

    designed = mesh_of(record.summary.geometry)
    pair, backlash_note = with_backlash(designed, _read_length(backlash, unit, "backlash"), show)
    tolerance = CHORD_TOLERANCE * min(1.0, pair.pinion.module)
    typed_bores = bore if isinstance(bore, tuple | list) else (bore, bore)
    if len(typed_bores) != 2:
        raise InputError("give one diameter for both gears, or two: the pinion's and the gear's", field="bore")
    cautions = list(_record_warnings(record))
    passes = not cautions
    bores = []
    for member, typed in zip(pair.members, typed_bores, strict=True):
        bores.append(_read_length(typed, unit, f"{member.name} bore"))
        if bores[-1] is not None:
            cautions += check_bore(member, bores[-1], show)
    parts = _parts(pair, bores, tolerance)
    cautions += check_teeth(pair, show)
    notes = (*notes_on(pair, tolerance, show), backlash_note)
    description = " ".join([*notes, *cautions, f"Design {record.digest}."])
    sheets = {}
    for part, shapes in parts.items():
        sheets[part] = Sheet(f"{record.title}: {part}", description, unit, [shape.divided(size) for shape in shapes])
    return Outlines(notes, tuple(cautions), passes, sheets)


def _parts(pair: Mesh, bores: Sequence[float | None], tolerance: float) -> dict[str, list[Shape]]:
    """The shapes of each file, in mm."""
    pinion, mate = pair.members
    pinion_bore, circle = bores
    center = pair.center_distance
    if isinstance(mate, Ring):
        center, circle = -center, mate.rim_diameter
    if isinstance(pair, RackMesh):
        mate_alone = moved(pair.gear.outline(tolerance, range(len(pair.rack_teeth))), 0.0, pair.gear.back)
    else:
        assert not isinstance(mate, Rack)
        mate_alone = mate.outline(tolerance)
    pinion_in_mesh, mate_in_mesh = pair.outlines(tolerance)
    return {
        pinion.name: [Shape(pinion.name, pinion.outline(tolerance), 0.0, pinion_bore)],
        mate.name: [Shape(mate.name, mate_alone, 0.0, circle)],
        "pair": [Shape(pinion.name, pinion_in_mesh, 0.0, pinion_bore), Shape(mate.name, mate_in_mesh, center, circle)],
    }


def _read_length(typed: Length | None, unit: str, name: str) -> float | None:
    try:
        return None if typed is None else read_quantity(typed, "mm", bare_unit=unit)
    except InputError as error:
        raise error.at(field=name) from None


def _record_warnings(record: Record) -> Iterator[str]:
    if record.digest != record.content_digest():
        yield "The record does not match its digest: it was edited, and these may not be the gears that were rated."
    if record.verdict == "fail":
        yield "This design fails its checks: do not make these gears for this duty."
    if record.verdict == "not rated":
        yield "No strength was rated for these gears."
