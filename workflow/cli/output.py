"""Results go to standard output; messages and progress go to standard error."""

import json
import sys
from typing import TYPE_CHECKING, Any

from ..inputs.typography import printable

if TYPE_CHECKING:
    from rich.console import Console


def say(message: str) -> None:
    print(printable(message), file=sys.stderr)


def print_json(data: Any) -> None:
    print(json.dumps(data, indent=2))


def console(*, stderr: bool = False) -> "Console":
    """A console that takes text as text. Pass what a user wrote through `printable` too."""
    from rich.console import Console

    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)
