"""Reads the user's lines: from a terminal, with editing and completion, or else from a pipe or a file."""

import sys
from collections.abc import Callable, Sequence

from ..inputs.text import decode
from ..inputs.typography import printable

# Takes the prompt and the names to complete from. Raises EOFError at the end of the input.
Reader = Callable[[str, Sequence[str]], str]

_MENU_ROWS = 4


def has_terminal() -> bool:
    return bool(sys.stdin and sys.stdin.isatty() and sys.stderr.isatty())


def line_reader() -> Reader:
    # On Windows, prompt_toolkit draws through standard output's console, whichever stream it is given.
    can_edit = has_terminal() and (sys.platform != "win32" or sys.stdout.isatty())
    return _terminal_reader() if can_edit else _read_plain


def _terminal_reader() -> Reader:
    from prompt_toolkit import PromptSession
    from prompt_toolkit.completion import WordCompleter
    from prompt_toolkit.output import create_output

    session: PromptSession[str] = PromptSession(output=create_output(stdout=sys.stderr))

    def read(prompt: str, names: Sequence[str]) -> str:
        return session.prompt(
            [("bold", printable(prompt))],
            completer=WordCompleter(list(names), ignore_case=True, sentence=True, match_middle=True),
            reserve_space_for_menu=_MENU_ROWS if names else 0,
        )

    return read


def _read_plain(prompt: str, _names: Sequence[str]) -> str:
    print(printable(prompt), end="", file=sys.stderr, flush=True)
    data = sys.stdin.buffer.readline() if sys.stdin else b""
    line = decode(data, "standard input").rstrip("\n")
    if not has_terminal():  # a terminal has shown it already
        print(printable(line), file=sys.stderr)
    if not data:
        raise EOFError
    return line
