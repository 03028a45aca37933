"""Pitchline: a rules-driven workflow engine for gear design."""

from importlib import import_module
from typing import TYPE_CHECKING

from .version import __version__

if TYPE_CHECKING:
    from .designing import design
    from .engine.functions import Function
    from .engine.record import Record
    from .engine.storage import read_record
    from .inputs.errors import InputError

__all__ = ["Function", "InputError", "Record", "__version__", "design", "read_record"]

# Each name is imported when it is first used, so that a command loads only what it needs.
_HOMES = {
    "design": ".designing",
    "Function": ".engine.functions",
    "Record": ".engine.record",
    "read_record": ".engine.storage",
    "InputError": ".inputs.errors",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(_HOMES[name], __name__), name)
    return value


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
