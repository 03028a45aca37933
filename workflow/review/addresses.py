"""Finds the part of a recorded train or planetary set that a typed name is meant for."""

import re

from ..engine.record import Record
from ..inputs.errors import InputError
from ..inputs.names import either
from ..inputs.typography import shown


def split_typed(record: Record, typed: str) -> tuple[str, str]:
    """The address that a name begins with, as "stage2.Kv" and "Stage 2 Kv" do, and the rest of it.

    Raises InputError for an address that the design does not have.
    """
    address, rest = "", typed
    for part in reversed(record.parts):  # a part comes after the one that holds it
        spaced = r"[ _.:,]*".join(re.findall(r"[a-z]+|\d+", part.address))
        if found := re.match(rf"\s*{spaced}\s*(?:[._:, ]\s*(.*)|$)", typed, re.IGNORECASE):
            address, rest = part.address, found[1] or ""
            break
    if record.parts and (unknown := re.match(r"\s*([A-Za-z]\w+)\.", rest)):
        known = either([part.address for part in record.parts])
        raise InputError(f"this design has no {shown(unknown[1])} there; an address is {known}")
    return address, rest
