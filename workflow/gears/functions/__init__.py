"""The functions that the built-in rule files call. Each module here lists its own in FUNCTIONS."""

from collections.abc import Iterator
from importlib import import_module
from pkgutil import iter_modules

from ...engine.functions import Function


def built_in_functions() -> Iterator[Function]:
    for module in iter_modules(__path__):
        yield from import_module(f".{module.name}", __name__).FUNCTIONS
