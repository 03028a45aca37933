"""From a design record to the files of its outlines."""

import math
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from ..engine.record import Record
from ..engine.values import format_value
from ..gears.outline import Pair
from ..inputs.errors import InputError
from ..inputs.files import safe_name, write_atomic
from ..inputs.names import match_name
from ..inputs.quantities import read_quantity
from ..inputs.units import convert, unit_of
from .formats import WRITERS, Shape, Sheet
from .parts import ShowLength, check_bore, check_teeth, with_backlash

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

    def content(self, part: str, format: str = "dxf") -> bytes:
        """The file of the "pinion" or the "gear" about the origin, or of the "pair" in mesh, as "dxf" or "svg"."""
        return WRITERS[match_name(format, FORMATS, "format")](
            self._sheets[match_name(part, list(self._sheets), "part")]
        )

    def write(self, out: str | PathLike[str], name: str, formats: Iterable[str] = FORMATS) -> list[Path]:
        """Write NAME.pinion.dxf, NAME.gear.dxf, NAME.pair.dxf and so on into the folder `out`."""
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
    `bore` is one diameter for both gears, or (pinion, gear) with None for a solid blank.
    """
    if not record.summary.geometry:
        raise InputError("this design has no tooth geometry to export", field="summary.geometry")
    unit = unit_of("length", record.problem.units or record.units)
    size = convert(1.0, unit, "mm")

    def show(millimetres: float) -> str:
        return format_value(millimetres / size, unit, 5 if millimetres >= 1 else 3)

    designed = Pair.from_geometry(record.summary.geometry)
    pair, backlash_note = with_backlash(designed, _read_length(backlash, unit, "backlash"), show)
    tolerance = CHORD_TOLERANCE * min(1.0, pair.pinion.module)
    typed_bores = bore if isinstance(bore, tuple | list) else (bore, bore)
    if len(typed_bores) != 2:
        raise InputError("give one diameter for both gears, or two: the pinion's and the gear's", field="bore")
    cautions = list(_record_warnings(record))
    passes = not cautions
    alone, in_mesh = [], []
    placings = zip(pair.members, typed_bores, pair.outlines(tolerance), (0.0, pair.center_distance), strict=True)
    for member, typed, meshed, center in placings:
        diameter = _read_length(typed, unit, f"{member.name} bore")
        if diameter is not None:
            cautions += check_bore(member, diameter, show)
        alone.append(Shape(member.name, member.outline(tolerance), 0.0, diameter).divided(size))
        in_mesh.append(Shape(member.name, meshed, center, diameter).divided(size))
    cautions += check_teeth(pair, show)
    notes = (*_notes(pair, tolerance, show), backlash_note)
    description = " ".join([*notes, *cautions, f"Design {record.digest}."])
    parts = {"pinion": alone[:1], "gear": alone[1:], "pair": in_mesh}
    sheets = {part: Sheet(f"{record.title}: {part}", description, unit, shapes) for part, shapes in parts.items()}
    return Outlines(notes, tuple(cautions), passes, sheets)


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


def _notes(pair: Pair, tolerance: float, show: ShowLength) -> Iterator[str]:
    for member in pair.members:
        yield (
            f"{member.name.capitalize()}: {member.teeth} teeth, tip diameter {show(2 * member.outer_radius)},"
            f" root diameter {show(member.root_diameter)}."
        )
    yield f"Center distance {show(pair.center_distance)}. Scale 1:1, within {show(tolerance)} of the true curves."
    if helix := abs(pair.pinion.helix_angle):
        leads = " and ".join(show(math.tau * member.reference_radius / math.tan(helix)) for member in pair.members)
        yield f"These are transverse sections: sweep them along helices of opposite hand, with leads of {leads}."
