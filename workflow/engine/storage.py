"""Records as text and as files."""

from os import PathLike
from pathlib import Path

import tomli_w

from ..inputs.errors import InputError
from ..inputs.text import parse_toml, read_text
from .models import validated
from .record import FORMAT, Record

RECORD_SUFFIX = ".record.toml"
_FIRST_LINE = "# Pitchline design record. Change the problem file, not this one: `pitchline verify` shows any edit."
# TOML cut off at the end of a line is still TOML, so only a closing line shows that the file is whole.
_LAST_LINE = "# End of record."


def record_to_toml(record: Record) -> str:
    return f"{_FIRST_LINE}\n{tomli_w.dumps(record.model_dump(exclude_defaults=True))}\n{_LAST_LINE}\n"


def parse_record(text: str, name: str) -> Record:
    """Read a record's text. This does not verify it."""
    if text.startswith(_FIRST_LINE[:26]) and _LAST_LINE not in text.splitlines():
        raise InputError("the record is cut short; restore it from a copy, or design it again", file=name)
    data = parse_toml(text, name, strict=True)
    version = data.get("format")
    if not isinstance(version, int) or version < 1:
        raise InputError(
            f"this is not a design record; `pitchline design` writes one as NAME{RECORD_SUFFIX}", file=name
        )
    if version > FORMAT:
        newer = f"the record has format {version}, and this Pitchline reads up to {FORMAT}; upgrade Pitchline"
        raise InputError(newer, file=name, field="format")
    try:
        record = validated(Record, data, name)
        _require_symbols(record)
    except InputError as error:
        fault = error.problem.partition(";")[0]
        damaged = f"{fault}, so the record is damaged; restore it from a copy, or design it again"
        raise InputError(damaged, file=name, field=error.field) from None
    return record


def read_record(path: str | PathLike[str]) -> Record:
    return parse_record(read_text(Path(path)), str(path))


def _require_symbols(record: Record) -> None:
    summary = record.summary
    rows = (*summary.found, *summary.duty, *summary.design, *summary.safety, *summary.results, *summary.shop)
    for symbol in (summary.lowest, *(symbol for row in rows for symbol in (*row.symbols, row.required))):
        if symbol and symbol not in record.values:
            raise InputError("is missing", field=f"values.{symbol}")
