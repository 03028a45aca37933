"""The command line. Each module in commands/ holds one command, as a function of the module's name."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module

import typer

from ..inputs.errors import InputError
from ..version import __version__
from .output import say
from .process import guarded_output, tidy_on_kill

# In the order in which --help lists them, under these headings.
_COMMANDS = {
    "Design": ("new", "design", "guide", "explore", "materials", "export", "serve"),
    "Review": ("report", "verify", "explain", "diff", "review"),
    "Homework": ("check", "assign", "grade"),
    "Reference": ("steps", "tables"),
}


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"Pitchline {__version__}")
        raise typer.Exit


def _options(
    version: bool = typer.Option(False, "--version", callback=_print_version, is_eager=True, help="Print the version."),
) -> None:
    """Design, review and teach gears. Start with: pitchline new my_drive.toml"""


def _application(arguments: Sequence[str]) -> typer.Typer:
    """The application. Where the arguments name a command, only that one is imported."""
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
    app.callback()(_options)
    panels = {name: panel for panel, names in _COMMANDS.items() for name in names}
    for name in [arguments[0]] if arguments and arguments[0] in panels else panels:
        module = import_module(f".commands.{name}", __name__)
        app.command(name, rich_help_panel=panels[name])(getattr(module, name))
    return app


def main(arguments: Sequence[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else arguments
    # numpy would start threads for linear algebra, which nothing here uses.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # pydantic would search every installed package for plug-ins.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # Loading rules and laying out pages make many objects that all live on; collecting so often only costs time.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe may be cp1252, which has no φ or √.
        if hasattr(stream, "reconfigure") and not stream.isatty():
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        with tidy_on_kill(), guarded_output():
            _application(arguments)(list(arguments), prog_name="pitchline")
    except InputError as error:
        with guarded_output():
            say(f"error: {error}")
        sys.exit(2)
