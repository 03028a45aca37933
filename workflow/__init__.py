"""Pitchline: a rules-driven workflow engine for gear design."""

from .designing import design
from .engine.functions import Function
from .engine.record import Record
from .engine.storage import read_record
from .inputs.errors import InputError
from .version import __version__

__all__ = ["Function", "InputError", "Record", "__version__", "design", "read_record"]
